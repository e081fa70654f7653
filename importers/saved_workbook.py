"""The sheet that marks a workbook as examtable's own, and gives its format version."""

import zipfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from importers.errors import InputError, quoted
from importers.grids import Grid
from importers.grids.grid import Deferred
from importers.tables.values import text

ABOUT_SHEET = "about"
VERSION_LABEL = "examtable format version"
FORMAT_VERSION = 2
"""The newest. A coloring's or a plan's workbook is still of format 1, which older releases can open."""
OWN_DATE = (2001, 2, 3, 4, 5, 6)
"""examtable gives this date to one part of a workbook's archive. Any other program that saves it does not."""


def is_untouched(path: Path) -> bool:
    """Whether examtable was the last to save a workbook, so that its long sheets need no search for edits."""
    with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
        return any(part.date_time == OWN_DATE for part in archive.infolist())
    return False


def continuation_name(name: str, part: int) -> str:
    """A table with more rows than a sheet can hold goes on in further sheets, from part 2."""
    return f"{name} (part {part})"


def with_continuations(grid: Grid, grids: Sequence[Grid]) -> Grid:
    by_name = {other.place.sheet: other for other in grids}
    rest = list[Grid]()
    while more := by_name.get(continuation_name(grid.place.sheet or "", 2 + len(rest))):
        rest.append(more)
    if not rest:
        return grid
    return replace(
        grid, rows=Deferred(lambda: [*grid.rows, *(row for more in rest for row in more.rows[1:])])
    )


def is_saved_workbook(grids: Sequence[Grid]) -> bool:
    return format_of(grids) is not None


def format_of(grids: Sequence[Grid]) -> int | None:
    """None unless examtable wrote these sheets. A format that this release does not know is refused."""
    for grid in grids:
        for number, row in enumerate(
            grid.rows if (grid.place.sheet or "").casefold() == ABOUT_SHEET else (), 1
        ):
            if len(row) > 1 and row[0] == VERSION_LABEL:
                version = text(row[1])
                if version not in map(str, range(1, FORMAT_VERSION + 1)):
                    problem = f"its format is {quoted(version)}; this release reads up to {FORMAT_VERSION}."
                    raise InputError(grid.place.at(number), problem, "Upgrade examtable to open it.")
                return int(version)
    return None
