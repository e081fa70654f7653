"""The hidden sheet that records how a workbook was saved, so that what was typed since can be told.

Each row starts with its kind:

- `period`: a period's number, date, start and minutes.
- `times`: a table's name, and one of its cells that has period numbers.
- `timetable`: an exam's code, and the `WATCHED` cells of one of its rows.
- `sheet`: a report's name and its digest.
- `seats`: an exam's code and the digest of its rows in the seats sheet.
"""

import re
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from itertools import islice, product
from typing import TypeVar

from importers.grids import Cell, Grid
from importers.saved_workbook import with_continuations
from importers.tables.calendar import read_date, read_time
from importers.tables.values import BadValue, key, text
from solvers.timetabling.clock import Period

RECORD_SHEET = "as saved"
RECORD_TITLE = "examtable uses this sheet to tell what has been typed since it saved the workbook."
"""Its first cell. A sheet without it is the user's own."""
WATCHED = (
    *("date", "start", "end", "end_date", "room", "building", "students", "own room", "apart"),
    *("title", "department", "instructor", "period name"),
)
"""The columns of the timetable sheet in which something typed may have no effect."""
_UNSTABLE = re.compile(r"_x[0-9A-Fa-f]{4}_|[\W_]")
"""What a spreadsheet program may change in a text that nobody has edited."""

_Row = TypeVar("_Row", bound=Sequence[Cell])


@dataclass(frozen=True)
class Record:
    periods: dict[int, Period] = field(default_factory=dict)
    """By number."""
    times: set[tuple[str, str]] = field(default_factory=set)
    """Each with its table's name."""
    timetable: dict[str, set[tuple[str, str]]] = field(default_factory=lambda: defaultdict(set))
    """By the key of an exam's code, its columns with their `steady` cells."""
    reports: dict[str, tuple[str, Grid]] = field(default_factory=dict)
    """By name, each report's digest at the save, and the sheet as it is now."""
    seats: dict[str, str] = field(default_factory=dict)
    """By the key of an exam's code."""


def read_record(grids: Sequence[Grid]) -> Record | None:
    """None if there is no such sheet. A row that has been damaged is passed over."""
    sheets = {grid.place.sheet: grid for grid in grids}
    if RECORD_SHEET not in sheets or list(sheets[RECORD_SHEET].first_row[:1]) != [RECORD_TITLE]:
        return None
    record = Record()
    for row in islice(with_continuations(sheets[RECORD_SHEET], grids).rows, 1, None):
        kind, name, *cells = map(text, [*row, *[""] * (len(WATCHED) + 2 - len(row))])
        if kind == "period":
            with suppress(BadValue, ValueError):
                start = datetime.combine(read_date(cells[0]), read_time(cells[1])) if cells[0] else None
                record.periods[int(name)] = Period(start, int(cells[2] or 0) or None)
        elif kind == "times":
            record.times.add((name, cells[0]))
        elif kind == "timetable":
            record.timetable[key(name)].update(zip(WATCHED, cells, strict=False))
        elif kind == "sheet" and name in sheets:
            record.reports[name] = cells[0], with_continuations(sheets[name], grids)
        elif kind == "seats":
            record.seats[key(name)] = cells[0]
    return record


def steady(cell: Cell) -> str:
    """A cell as text that is the same after a spreadsheet program has opened and saved it."""
    typed = text(round(cell, 4) if isinstance(cell, float) else cell)
    return typed if typed.isalnum() else _UNSTABLE.sub("", typed)


class _Checksums(dict[Cell, int]):
    """Of cells. Most of a long sheet's are repeats."""

    def __missing__(self, cell: Cell) -> int:
        self[cell] = checksum = zlib.crc32(steady(cell).encode(errors="replace"))
        return checksum

    def of_row(self, row: Iterable[Cell]) -> int:
        """Blank cells add nothing. The square ties a row's cells together, so that a swap shows."""
        return sum(map(self.__getitem__, row)) ** 2


def _spelled(total: int) -> str:
    """It starts with a letter, so that no spreadsheet takes it for a number."""
    return f"x{zlib.crc32(str(total).encode()):08x}"


def digest(rows: Iterable[Iterable[Cell]]) -> str:
    """It changes if a cell does, but not if the rows are sorted."""
    return _spelled(sum(map(_Checksums().of_row, rows)))


def digests_by_exam(rows: Iterable[Sequence[Cell]]) -> dict[str, str]:
    """Of the rows of a seats sheet, less its header. The keys are the codes as they are written."""
    totals, of_row = Counter[Cell](), _Checksums().of_row
    for row in rows:
        if len(row) > 1:
            totals[row[1]] += of_row(row)
    return {text(code): _spelled(total) for code, total in totals.items() if total}


def with_digest(wanted: str, choices: Sequence[Sequence[_Row]], most: int) -> list[_Row] | None:
    """A row from each of the `choices`, such that they have this digest. Only the `most` ways are tried."""
    of_row, rows = _Checksums().of_row, [own[0] for own in choices]
    total, doubtful = sum(map(of_row, rows)), [at for at, own in enumerate(choices) if len(own) > 1]
    steps = [{of_row(row) - of_row(rows[at]): row for row in choices[at]} for at in doubtful]
    for way in islice(product(*steps), most):
        if _spelled(total + sum(way)) == wanted:
            for at, own, step in zip(doubtful, steps, way, strict=True):
                rows[at] = own[step]
            return rows
    return None
