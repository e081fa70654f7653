"""The seats sheet: when and where each student was told to sit each exam."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import datetime
from functools import cache
from itertools import islice
from operator import itemgetter

from importers.grids import Cell, Grid
from importers.tables.calendar import read_date, read_time
from importers.tables.values import BadValue, key, text, whole_number
from importers.term.lineage import Enrollment, are_todays_codes, exam_numbers, successors
from solvers.timetabling.clock import minute_of
from solvers.timetabling.seats import Earlier, Told
from solvers.timetabling.term import Term
from solvers.timetabling.words import day_and_time

LOST_START = 1
"""Stands for the start of an undated period that is gone. No period starts at this minute."""
BY_HAND = "by hand"
"""Under `alternative`, in place of "yes": the sitting is from the alternatives table, and goes with
its row.
"""
_TIME_HEADERS = ("date", "period", "when")
"""Its third header: in a dated term, in an undated one, and in format 1, which gave the start in words."""


def is_seats_sheet(grid: Grid) -> bool:
    header = list(grid.first_row)
    is_timed = any(header[:3] == ["student", "exam", time] for time in _TIME_HEADERS)
    return is_timed and {"room", "seat"} <= set(header)


def seated_classes(grid: Grid) -> dict[Enrollment, str]:
    """The enrollments of a seats sheet or an enrollments sheet, each with the name of any room."""
    header, spelled = list(grid.first_row), cache(text)
    room = header.index("room") if is_seats_sheet(grid) else None
    return {
        (spelled(row[0]), spelled(row[1])): spelled(row[room]) if room and len(row) > room else ""
        for row in islice(grid.rows, 1, None)
        if len(row) > 1 and row[1] != ""
    }


def read_seats(grid: Grid, term: Term, is_whole: bool = True) -> Earlier:
    """Rows that no longer apply are passed over, as the sheet is written anew at every save.

    Exams that have been merged, divided or given a new code are traced, if the grid `is_whole`.
    """
    header = list(grid.first_row)
    columns = header[2], "start", "room", "seat", "alternative"
    width = len(header) + 1  # One more, which is blank, stands for the columns that it lacks.
    pick = itemgetter(0, 1, *(header.index(name) if name in header else -1 for name in columns))
    students = {student: number for number, student in enumerate(term.students)}
    exam_of = _looking_up(exam_numbers(term))
    is_traced = is_whole and not has_todays_codes(grid, term)
    traced = successors(seated_classes(grid), term) if is_traced else {}
    room_of = _looking_up({key(room.name): number for number, room in enumerate(term.rooms)})
    start_of, seat_of = cache(_start_reader(str(header[2]), term)), cache(_seat)
    found: dict[int, dict[int, Told]] = defaultdict(dict)
    blanks: Sequence[Cell] = [""] * width
    for row in islice(grid.rows, 1, None):
        who, code, day, time, room, seat, alternative = pick([*row, *blanks[min(len(row), width - 1) :]])
        exam = traced.get((text(who), text(code))) if is_traced else exam_of(code)
        student, start = students.get(text(who)), start_of(day, time)
        if student is not None and exam is not None and start is not None and exam in term.exams_of[student]:
            marks = alternative in ("yes", BY_HAND), alternative == BY_HAND
            found[exam][student] = Told(start, room_of(room), seat_of(seat), *marks)
    return dict(found)


def has_todays_codes(grid: Grid, term: Term) -> bool:
    """Whether a seats sheet has just the exams that the term has."""
    codes = {row[1] for row in islice(grid.rows, 1, None) if len(row) > 1}
    return are_todays_codes(map(text, codes - {""}), term)


def _looking_up(numbers: dict[str, int]) -> Callable[[Cell], int | None]:
    return cache(lambda cell: numbers.get(key(text(cell))))


def _seat(cell: Cell) -> int:
    with suppress(BadValue):
        return whole_number(cell)
    return 0


def _start_reader(header: str, term: Term) -> Callable[[Cell, Cell], int | None]:
    """Gives the minute of a row's third cell and its start, even if the term no longer has that period."""
    starts = {
        day_and_time(term, period) if header == "when" else str(period + 1): start
        for period, start in enumerate(term.calendar.starts)
    }

    def read(day: Cell, time: Cell) -> int | None:
        if header != "date":
            return starts[text(day)] if text(day) in starts else _lost_start(text(day), term)
        with suppress(BadValue):
            return minute_of(datetime.combine(read_date(day), read_time(time))) if term.dated else None
        return None

    return read


def _lost_start(words: str, term: Term) -> int | None:
    """Of a period that is gone. Format 1 gave no year, so the nearest is taken."""
    if not term.periods or (first := term.periods[0].start) is None:
        return LOST_START if words else None
    readings = []
    for year in range(first.year - 1, first.year + 2):
        with suppress(BadValue, ValueError):
            _, day, month, time = words.split()
            readings.append(datetime.combine(read_date(f"{day} {month} {year}"), read_time(time)))
    return minute_of(min(readings, key=lambda each: abs(each - first))) if readings else None
