"""A seats sheet that has been typed into: as it was saved, and with only those edits that can be used."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from itertools import islice
from typing import NamedTuple

from importers.grids import Cell, Grid
from importers.tables.table import Table
from importers.tables.values import key, text
from importers.term.record import Record, steady, with_digest
from importers.term.seats import BY_HAND
from solvers.timetabling.term import Term

_MOST_GUESSES = 20_000
"""The most ways to undo one exam's edits that are held against its digest."""


class SeatRow(NamedTuple):
    """The fields are the sheet's headers."""

    student: Cell
    exam: Cell
    period: Cell
    date: Cell
    start: Cell
    end: Cell
    end_date: Cell
    room: Cell
    seat: Cell
    alternative: Cell

    @property
    def whose(self) -> tuple[str, str]:
        return _key(self.student), _key(self.exam)

    @property
    def when(self) -> tuple[str, ...]:
        return steady(self.period), steady(self.date), steady(self.start)

    @property
    def place(self) -> tuple[str, str]:
        return _key(self.room), text(self.seat)

    def at_time_of(self, other: "SeatRow") -> "SeatRow":
        return other._replace(student=self.student, exam=self.exam, room=self.room, seat=self.seat)

    def overlaps(self, other: "SeatRow") -> bool:
        first, last = sorted((self, other), key=lambda each: each.when)
        is_on = first.when == last.when or bool(first.end_date) or steady(first.end) > steady(last.start)
        return first.when[:2] == last.when[:2] and is_on


class _Seats:
    """Who holds each seat."""

    def __init__(self, rows: Iterable[SeatRow], term: Term) -> None:
        self.sizes = {key(room.name): room.seats for room in term.rooms}
        self.holders = defaultdict[tuple[str, str], list[SeatRow]](list)
        for row in rows:
            self.holders[row.place].append(row)

    def is_free_for(self, row: SeatRow) -> bool:
        """Whether the row's seat exists, and no one else has it then."""
        room, seat = row.place
        if not (seat.isdecimal() and len(seat) < 10 and 0 < int(seat) <= self.sizes.get(room, 0)):
            return False
        return not any(each.whose != row.whose and each.overlaps(row) for each in self.holders[row.place])


def as_saved(seats: Grid, exams: Set[str], record: Record, published: Iterable[SeatRow], term: Term) -> Grid:
    """The sheet before the rows of these `exams` were edited, as far as that can be known.

    The `published` rows may be out of date, so an exam's digest decides whether they are the saved ones.
    """
    rows = _rows(seats)
    held, typed, issued = _Seats(rows, term), _by_exam(rows), _by_exam(published)
    rows = [row for row in rows if row.whose[1] not in exams]
    for exam in sorted(exams & record.seats.keys()):
        marks = {row.whose: row.alternative for row in typed[exam] if row.alternative == BY_HAND}
        were = [
            row._replace(alternative=row.alternative and marks.get(row.whose, "yes")) for row in issued[exam]
        ]
        found = with_digest(record.seats[exam], [[row] for row in were], 1)
        if found is None:
            guesses = _guesses(typed[exam], were, record.timetable.get(exam, set()), held, term)
            found = with_digest(record.seats[exam], guesses, _MOST_GUESSES) or [own[0] for own in guesses]
        rows += found
    # A code that is new to the sheet may have been typed over an old one throughout.
    gone = {row.whose[0] for row in rows if row.whose[1] in exams and not typed[row.whose[1]]}
    rows += (row for exam in exams - record.seats.keys() for row in typed[exam] if row.whose[0] not in gone)
    return _grid(seats, rows)


def _guesses(
    typed: list[SeatRow], published: list[SeatRow], cells: Set[tuple[str, str]], held: _Seats, term: Term
) -> list[list[SeatRow]]:
    """For each of an exam's rows, what it may have been, the likeliest first.

    `cells` are those that the exam had in the timetable sheet.
    """
    public = [row for row in typed if row.alternative == ""]
    times = Counter(row.when for row in public)

    def has_saved_time(row: SeatRow) -> bool:
        if ("date", "") in cells or not cells:  # With no dates, only the other rows can tell.
            return steady(row.period).isdecimal() and (times[row.when] > 1 or len(times) == len(public))
        return {("date", steady(row.date)), ("start", steady(row.start))} <= cells

    def has_saved_room(row: SeatRow) -> bool:
        return ("room", steady(row.room)) in cells or not cells

    sound = [row for row in (*published, *public) if row.alternative == "" and has_saved_time(row)]
    sessions = {(row.when, row.place[0]): row for row in reversed(sound) if has_saved_room(row)}
    for row in _in_listed_sessions(public[0], cells, term) if public else ():
        sessions.setdefault((row.when, row.place[0]), row)
    were = {row.whose: row for row in published}

    def in_free_seats(row: SeatRow) -> Iterator[SeatRow]:
        seats = (row._replace(seat=seat + 1) for seat in range(held.sizes.get(row.place[0], 0)))
        return filter(held.is_free_for, seats)

    def guesses(row: SeatRow) -> list[SeatRow]:
        was = were.get(row.whose)
        if row.alternative != "":
            return [row, row._replace(alternative="")] if has_saved_time(row) else [row]
        issued = [was] if was and (was.when, was.place[0]) in sessions else []
        is_seated = row.room == "" or held.is_free_for(row)
        if has_saved_time(row) and has_saved_room(row) and is_seated:
            return [row, *(each for each in issued if each.place != row.place)]
        near = [
            row.at_time_of(other)._replace(room=other.room)
            for other in sessions.values()
            if other.when == row.when or not has_saved_time(row)
            if other.place[0] == row.place[0] or not has_saved_room(row)
        ]
        likely = [each for each in (*issued, *near) if each.room == "" or held.is_free_for(each)]
        likely = [*(each for each in issued if each.place == row.place), *likely]
        if not likely and not held.is_free_for(row._replace(period="none")):  # There is no such seat.
            likely = [each._replace(seat="") for each in near]
        others = (seat for each in near if not is_seated for seat in in_free_seats(each))
        return [*dict.fromkeys((*likely, *near, row, *others))]

    return [guesses(row) for row in typed]


def _in_listed_sessions(row: SeatRow, cells: Set[tuple[str, str]], term: Term) -> Iterator[SeatRow]:
    """The row at each time and in each room that its exam's `cells` have. It may be a room's only row."""
    timed = [] if term.dated else [row]
    for start in filter(None, (period.start for period in term.periods)):
        if {("date", steady(start.date())), ("start", steady(start.time()))} <= cells:
            timed.append(row._replace(date=start.date(), start=start.time()))
    for name in ("", *(room.name for room in term.rooms)):
        yield from (each._replace(room=name) for each in timed if ("room", steady(name)) in cells)


def with_usable_edits(seats: Grid, saved: Grid, timetable: Table | None, term: Term) -> Grid:
    """The `saved` sheet with the rooms and seats that were typed into `seats` and can be had."""
    rows = {row.whose: row for row in _rows(saved)}
    moves = {
        row.whose: row.at_time_of(rows[row.whose])
        for row in _rows(seats)
        if row.whose in rows and row.place != rows[row.whose].place
    }
    counted = Counter[tuple[str, str]]()
    for each in timetable or ():
        counted[key(each.get("exam", "")), key(each.get("room", ""))] += each.get("students", 0)
    before = Counter(map(_booking, rows.values()))
    while moves:  # A student who stays may be in the way of another's move.
        now = (rows | moves).values()
        held, after, usable = _Seats(now, term), Counter(map(_booking, now)), {}
        for whose, row in moves.items():
            is_new_room = row.place[0] != rows[whose].place[0]
            if is_new_room and after[_booking(row)] > max(before[_booking(row)], counted[_booking(row)]):
                continue
            if held.is_free_for(row):
                usable[whose] = row
            elif is_new_room:
                usable[whose] = row._replace(seat="")
        if usable == moves:
            break
        moves = usable
    return _grid(seats, (rows | moves).values())


def _booking(row: SeatRow) -> tuple[str, str]:
    return row.whose[1], row.place[0]


def _key(cell: Cell) -> str:
    return key(text(cell))


def _by_exam(rows: Iterable[SeatRow]) -> Mapping[str, list[SeatRow]]:
    found = defaultdict(list)
    for row in rows:
        found[row.whose[1]].append(row)
    return found


def _rows(grid: Grid) -> list[SeatRow]:
    header = list(grid.first_row)
    columns = [header.index(name) if name in header else None for name in SeatRow._fields]
    return [
        SeatRow._make("" if at is None or at >= len(row) else row[at] for at in columns)
        for row in islice(grid.rows, 1, None)
        if len(row) > 1 and row[1] != ""
    ]


def _grid(like: Grid, rows: Iterable[SeatRow]) -> Grid:
    header = [name for name in like.first_row if name in SeatRow._fields]
    columns = [SeatRow._fields.index(str(name)) for name in header]
    cells: list[Sequence[Cell]] = [header, *([row[at] for at in columns] for row in rows)]
    return Grid(like.place, cells, "")
