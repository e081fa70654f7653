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
from solvers.timetabling.clock import minute_of
from solvers.timetabling.seats import Earlier, Told
from solvers.timetabling.term import Term
from solvers.timetabling.words import day_and_time

_TIME_HEADERS = ("date", "period", "when")
"""Its third header: in a dated term, in an undated one, and in format 1, which gave the start in words."""


def is_seats_sheet(grid: Grid) -> bool:
    header = list(grid.first_row)
    is_timed = any(header[:3] == ["student", "exam", time] for time in _TIME_HEADERS)
    return is_timed and {"room", "seat"} <= set(header)


def exam_numbers(term: Term) -> dict[str, int]:
    """By the key of each code. A merged exam goes by any of its codes."""
    return {key(code): number for number, exam in enumerate(term.exams) for code in (*exam.merged, exam.code)}


def read_seats(grid: Grid, term: Term) -> Earlier:
    """Rows that no longer apply are passed over, as the sheet is written anew at every save."""
    header = list(grid.first_row)
    columns = header[2], "start", "room", "seat", "alternative"
    width = len(header) + 1  # One more, which is blank, stands for the columns that it lacks.
    pick = itemgetter(0, 1, *(header.index(name) if name in header else -1 for name in columns))
    students = {student: number for number, student in enumerate(term.students)}
    exam_of = _looking_up(exam_numbers(term))
    room_of = _looking_up({key(room.name): number for number, room in enumerate(term.rooms)})
    start_of, seat_of = cache(_start_reader(str(header[2]), term)), cache(_seat)
    found: dict[int, dict[int, Told]] = defaultdict(dict)
    blanks: Sequence[Cell] = [""] * width
    for row in islice(grid.rows, 1, None):
        who, code, day, time, room, seat, alternative = pick([*row, *blanks[min(len(row), width - 1) :]])
        student, exam, start = students.get(text(who)), exam_of(code), start_of(day, time)
        if student is not None and exam is not None and start is not None and exam in term.exams_of[student]:
            found[exam][student] = Told(start, room_of(room), seat_of(seat), alternative == "yes")
    return dict(found)


def _looking_up(numbers: dict[str, int]) -> Callable[[Cell], int | None]:
    return cache(lambda cell: numbers.get(key(text(cell))))


def _seat(cell: Cell) -> int:
    with suppress(BadValue):
        return whole_number(cell)
    return 0


def _start_reader(header: str, term: Term) -> Callable[[Cell, Cell], int | None]:
    """Gives the minute of a row's third cell and its start, or None if the term has no such time."""
    starts = {
        day_and_time(term, period) if header == "when" else str(period + 1): start
        for period, start in enumerate(term.calendar.starts)
    }

    def read(day: Cell, time: Cell) -> int | None:
        if header != "date":
            return starts.get(text(day))
        with suppress(BadValue):
            return minute_of(datetime.combine(read_date(day), read_time(time))) if term.dated else None
        return None

    return read
