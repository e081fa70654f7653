"""What the readers of every problem share."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

from importers.enrollments import LAYOUTS
from importers.kinds import kind_of
from importers.tables.table import Table
from importers.tables.values import text


def describe_table(table: Table) -> dict[str, Any]:
    known = list(table.headers or table.columns)
    first_rows = [
        [text(table.columns[name][row]) for name in known if name in table.columns]
        for row in range(min(5 if table.layout else 3, len(table)))
    ]
    return {
        "source": str(table.place),
        "container": table.container,
        "rows": len(table),
        "layout": table.layout or None,
        "layout_in_words": LAYOUTS.get(table.layout),
        "columns": {name: header for name, header in table.headers.items() if header},
        "skipped": table.skipped,
        "first_rows": first_rows,
    }


@contextmanager
def garbage_collection_paused() -> Iterator[None]:
    """Rows are many small objects with no cycles. Collecting garbage would take a third of the reading."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def input_kind(path: str | PathLike[str]) -> str:
    """`graph` for a DIMACS file or a graph's workbook, `network` for transmitters, and otherwise `term`."""
    return kind_of(Path(path))
