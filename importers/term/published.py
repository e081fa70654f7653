"""The published sheet: the number and date of each issue, and a packed record of what it told people.

A record is whole, and does not lean on any other sheet, so no edit by hand can spoil it. It is unpacked only
to list changes or to make calendars; any other command copies it as it is.
"""

import base64
import json
import zlib
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Any

from importers.errors import InputError
from importers.grids import Cell, Grid
from importers.tables.calendar import read_date
from importers.tables.values import BadValue, text, whole_number

PUBLISHED_SHEET = "published"
HEADERS = ("issue", "date", "note", "part", "packed record")
"""A long record goes on in further rows, which have only the last two and the issue."""
_PART_LENGTH = 30_000
"""Characters of a record in one cell. Excel allows 32,767."""
_MARK = "r"
"""Begins each part, so that no spreadsheet takes one for a formula or a number."""
_MOST_BYTES = 1 << 29
"""Of an unpacked record. The largest term needs a fraction of this."""


@dataclass(frozen=True)
class SavedIssue:
    number: int
    date: date | None
    """None if `solve --from` or `import` took an earlier workbook for it."""
    note: str
    record: str = ""
    """Packed. Only the last two issues have one."""

    def unpacked(self) -> Any:
        with suppress(ValueError, zlib.error, RecursionError):
            stream = zlib.decompressobj()
            content = stream.decompress(base64.b64decode(self.record), _MOST_BYTES)
            if stream.eof:
                return json.loads(content)
        raise self.damaged()

    def damaged(self) -> InputError:
        remedy = (
            "Copy that sheet from an earlier workbook. Or delete it, and name that workbook with --since."
        )
        return InputError(
            f'sheet "{PUBLISHED_SHEET}"', f"the record of issue {self.number} is damaged.", remedy
        )

    def rows(self) -> list[list[Cell]]:
        parts = [
            _MARK + self.record[at : at + _PART_LENGTH] for at in range(0, len(self.record), _PART_LENGTH)
        ]
        first, *rest = parts or [""]
        more: list[list[Cell]] = [[self.number, "", "", nth, part] for nth, part in enumerate(rest, 2)]
        return [[self.number, self.date or "", self.note, 1, first], *more]


def packed(record: object) -> str:
    return base64.b64encode(zlib.compress(json.dumps(record, separators=(",", ":")).encode(), 3)).decode()


def read_issues(grids: Sequence[Grid]) -> tuple[SavedIssue, ...]:
    """In order. There are none if the sheet of that name is the user's own."""
    rows: dict[int, dict[int, dict[str, Cell]]] = defaultdict(dict)
    for grid in (each for each in grids if (each.place.sheet or "").casefold() == PUBLISHED_SHEET):
        headers = [text(cell) for cell in grid.first_row]
        for row in grid.rows[1:] if HEADERS[-1] in headers else ():
            cells = dict(zip(headers, row, strict=False))
            with suppress(BadValue, KeyError):
                rows[whole_number(cells["issue"])][whole_number(cells["part"])] = cells
    return tuple(
        _issue(number, [own[at] for at in sorted(own)]) for number, own in sorted(rows.items()) if own
    )


def _issue(number: int, rows: list[dict[str, Cell]]) -> SavedIssue:
    day = None
    with suppress(BadValue, KeyError):
        day = read_date(rows[0]["date"])
    record = "".join(str(row.get(HEADERS[-1], "")).removeprefix(_MARK) for row in rows)
    return SavedIssue(number, day, text(rows[0].get("note", "")), record)
