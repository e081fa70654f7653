"""The roster sheet: each duty as it was saved, or as it has since been typed."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from importers.grids import Cell, Grid
from importers.saved_workbook import with_continuations
from importers.tables.calendar import read_date, read_time
from importers.tables.values import BadValue, key, text, whole_number, yes_or_no
from solvers.timetabling.clock import DAY, minute_of
from solvers.timetabling.term import Term

ROSTER_SHEET = "roster"
"""It has a row for each duty."""
HIDDEN = ("id", "needed", "made for")
"""Its last columns: the duty's id, the people that its room needed, and a digest of what the roster met."""
HEADERS = ("name", "period", "date", "start", "end", "room", "exams", "role", "locked", *HIDDEN)
"""Any other column is the user's own."""


@dataclass(frozen=True)
class KeptRoster:
    """What a workbook says of its roster."""

    sheet: Grid | None = None
    format_1: Mapping[str, Grid] | None = None
    """The tables of a workbook of format 1, which saved no roster. They say which one it stood for."""
    is_outdated: bool = False
    """Whether the timetable has been solved afresh since, so that only locks and ids are worth keeping."""
    now: int = 0
    """No duty changes that started before this minute."""


class Entry(NamedTuple):
    """A row. A blank `name` asks for someone to be chosen."""

    name: str
    start: int
    end: int | None
    room: str
    label: str
    """Its exams."""
    id: str = ""
    is_locked: bool = False
    needed: int | None = None
    made_for: str = ""
    own: tuple[tuple[str, Cell], ...] = ()
    """The user's own columns, by header."""


def find_roster(grids: Sequence[Grid], version: int | None, tables: Mapping[str, Grid]) -> KeptRoster:
    """The user may have a sheet of their own with the roster's name."""
    if version == 1:
        return KeptRoster(format_1=dict(tables))
    for grid in grids if version else ():
        if (grid.place.sheet or "").casefold() == ROSTER_SHEET and {"name", HIDDEN[-1]} <= set(
            grid.first_row
        ):
            return KeptRoster(with_continuations(grid, grids))
    return KeptRoster()


def read_entries(sheet: Grid, term: Term, notes: list[str]) -> list[Entry]:
    """A row that cannot be read is left out, with a note: a slip here must not hold up the timetable."""
    headers, entries = [text(cell) for cell in sheet.first_row], []
    for number, row in enumerate(sheet.rows[1:], 2):
        cells = {header: cell for header, cell in zip(headers, row, strict=False) if header and text(cell)}
        if not cells.keys() - set(HIDDEN):
            continue
        try:
            entries.append(_entry(cells, term))
        except BadValue as bad:
            notes.append(f"{sheet.place.at(number)} is left out: {bad.problem} {bad.remedy}")
    return entries


def _entry(cells: Mapping[str, Cell], term: Term) -> Entry:
    start, end, needed, is_locked = _start(cells, term), None, None, True
    with suppress(BadValue, KeyError):
        time = read_time(cells["end"])
        end = start + ((60 * time.hour + time.minute - start) % DAY or DAY)
    with suppress(BadValue, KeyError):
        needed = whole_number(cells["needed"])
    with suppress(BadValue):  # Any other word in that cell is meant as a lock.
        is_locked = "locked" in cells and bool(yes_or_no(cells["locked"]))
    name, room, label, own_id, made_for = (
        text(cells.get(header, "")) for header in ("name", "room", "exams", "id", "made for")
    )
    own = tuple((header, cell) for header, cell in cells.items() if header not in HEADERS)
    return Entry(name, start, end, room, label, own_id, is_locked, needed, made_for, own)


def _start(cells: Mapping[str, Cell], term: Term) -> int:
    if term.dated and "period" not in cells:
        try:
            return minute_of(datetime.combine(read_date(cells["date"]), read_time(cells["start"])))
        except (BadValue, KeyError):
            raise BadValue("it has no date and start.", "Write them as 2027-04-26 and 09:00.") from None
    starts = {str(number): start for number, start in enumerate(term.calendar.starts, 1)}
    if (start := starts.get(key(text(cells.get("period", ""))))) is None:
        raise BadValue("it has none of the periods.", f"Give a number from 1 to {len(starts)}.")
    return start
