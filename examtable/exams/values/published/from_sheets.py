"""The issue that a workbook stood for when it was last saved, read from its sheets alone.

Its tables may have been edited since, which is how many a late change begins. The seats sheet still says what
students were told.
"""

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from functools import cache
from itertools import islice
from operator import itemgetter

from examtable.exams.values.issue import Issue, ListedExam, Slot, Watch
from examtable.exams.values.published.today import times
from importers.grids import Cell, Grid
from importers.tables.calendar import read_date, read_time
from importers.tables.table import Table
from importers.tables.values import BadValue, text, whole_number
from importers.term.carrying import in_timetable_codes
from importers.term.kept import Kept
from importers.term.lineage import Enrollment
from importers.term.roster_sheet import read_entries
from solvers.timetabling.clock import minute_of
from solvers.timetabling.term import Term

_SLOT = ("exam", "period", "date", "start", "end", "end_date", "room", "alternative")
"""The columns of the seats sheet that a `Slot` is made from."""


def has_timed_seats(kept: Kept) -> bool:
    """Whether its seats sheet has each student's own times. In format 1 it has not."""
    return bool(kept.seats and kept.has_seats and "when" not in kept.seats.first_row)


def issue_in(kept: Kept, timetable: Table, term: Term) -> Issue:
    """Without timed seats, each student has their exam's first time, and no known end. `term` is today's."""
    exams = {
        row.get("exam"): ListedExam(
            row.get("identity", row.get("exam")),
            *(text(row.get(each, "")) for each in ListedExam._fields[1:]),
        )
        for row in timetable
        if row.get("exam")
    }
    sittings = dict(_seated(kept.seats, exams) if kept.seats and kept.has_seats else ())
    if not has_timed_seats(kept):
        sittings = dict(_at_first_times(kept, timetable, exams, sittings))
    for (_, code), (slot, _) in sittings.items():
        if code not in exams:  # Its rows were deleted from the timetable sheet.
            exams[code] = ListedExam(slot.event, "", "", "")
    duties = [
        Watch(each.id, each.name, *times(term, each.start, each.end or 0), each.room, each.label)
        for each in (read_entries(kept.roster.sheet, term, []) if kept.roster.sheet else ())
        if each.id and each.name
    ]
    return Issue(exams, sittings, duties if kept.roster.format_1 is None else None, is_partial=True)


def _seated(grid: Grid, exams: dict[str, ListedExam]) -> Iterator[tuple[Enrollment, tuple[Slot, int]]]:
    header = list(grid.first_row)
    blanks: list[Cell] = [""] * (len(header) + 1)  # The last stands for the columns that it lacks.
    pick = itemgetter(*(header.index(name) if name in header else -1 for name in _SLOT))
    seat_at, seat_of = header.index("seat"), cache(_number)

    @cache
    def slot_of(cells: tuple[Cell, ...]) -> tuple[str, Slot]:
        code, period, day, start, end, last_day, room, alternative = cells
        event = exams[text(code)].identity if text(code) in exams else text(code)
        when = _number(period), _minute(day, start), _minute(last_day or day, end)
        return text(code), Slot(event, *when, text(room), bool(text(alternative)))

    for row in islice(grid.rows, 1, None):
        whole = [*row, *blanks[min(len(row), len(header)) :]]
        code, slot = slot_of(pick(whole))
        if code and (student := text(whole[0])):
            yield (student, code), (slot, seat_of(whole[seat_at]))


def _at_first_times(
    kept: Kept, timetable: Table, exams: dict[str, ListedExam], seated: dict[Enrollment, tuple[Slot, int]]
) -> Iterator[tuple[Enrollment, tuple[Slot, int]]]:
    first: dict[str, tuple[int, int]] = {}
    for row in timetable:
        start = _minute(row.get("date", ""), row.get("start", ""))
        first.setdefault(row.get("exam"), (0 if start else _number(row.get("saved period", "")), start))
    for pair, room in in_timetable_codes(kept.classes(), exams).items():
        seat = seated[pair][1] if pair in seated else 0
        yield pair, (Slot(exams[pair[1]].identity, *first[pair[1]], 0, room, False), seat)


def _number(cell: Cell) -> int:
    with suppress(BadValue):
        return whole_number(cell)
    return 0


def _minute(day: Cell, time: Cell) -> int:
    with suppress(BadValue):
        return minute_of(datetime.combine(read_date(day), read_time(time)))
    return 0
