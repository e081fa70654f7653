"""What each student has been told by an earlier timetable: the measure of how much a late change disturbs."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import datetime

from importers.tables.table import Row, Table
from importers.tables.values import key
from importers.term.carrying import Classes, in_timetable_codes
from importers.term.lineage import successors
from importers.term.seats import LOST_START
from importers.term.timetable import EARLIER_CODE, rows_by_exam, surviving_period
from solvers.timetabling.clock import minute_of
from solvers.timetabling.seats import Earlier, Told
from solvers.timetabling.sessions import Sessions
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable


def told_by(
    table: Table, term: Term, seats: Earlier, classes: Classes, previous: Timetable | None
) -> Earlier:
    """A `Told` for each student who had the exam before, even if its period or room is gone.

    A repair starts from this, so what was typed into `table` counts as told.

    `table` has been carried over to today's codes, and `previous` is its timetable. Its `seats` say the most.
    With none, the students of its `classes` have been told what its rows say.
    """
    rows, rooms = rows_by_exam(table, term, superseded=True)[0], _room_numbers(term)
    if seats:
        return {exam: _as_edited(dict(own), rows[exam], term, rooms) for exam, own in seats.items()}
    parts: dict[tuple[int, str], list[Row]] = defaultdict(list)
    for exam, own in enumerate(rows):
        for row in own:
            parts[exam, row.get(EARLIER_CODE, row.get("exam"))].append(row)
    shared = {part: _told_to_all(own, term, rooms) for part, own in parts.items()}
    students = {student: number for number, student in enumerate(term.students)}
    found: dict[int, dict[int, Told]] = defaultdict(dict)
    traced = successors(in_timetable_codes(classes(), {code for _, code in parts}), term)
    for (student, code), exam in traced.items():
        if told := shared.get((exam, code)):
            found[exam][students[student]] = told
    divided = {each.exam for each in previous.later} if previous else set()
    for session in Sessions(term, previous) if previous and (divided or previous.alternatives) else ():
        for each in session.students if session.exam in divided or not session.is_public else ():
            found[session.exam][each] = Told(session.start, None, 0, not session.is_public)
    return dict(found)


def before_moves(table: Table, term: Term, told: Earlier) -> Earlier:
    """What `told_by` found with no seats, less the moves by hand. A bare timetable shows none."""
    found, starts = dict(told), {str(at): start for at, start in enumerate(term.calendar.starts, 1)}
    for exam, rows in enumerate(rows_by_exam(table, term, superseded=True)[0]):
        saved = {str(row.get("saved period", "")) for row in rows}
        if exam in told and len(saved) == 1 and (start := starts.get(saved.pop())) is not None:
            found[exam] = {
                student: each if each.alternative else each._replace(start=start)
                for student, each in told[exam].items()
            }
    return found


def _room_numbers(term: Term) -> dict[str, int]:
    return {key(room.name): number for number, room in enumerate(term.rooms)}


def _start(row: Row, term: Term) -> int | None:
    """None if the row gives no time."""
    if (period := surviving_period(row, term)) is not None:
        return term.calendar.starts[period]
    if term.dated and row.get("date") and row.get("start") is not None:
        return minute_of(datetime.combine(row.get("date"), row.get("start")))
    return LOST_START if row.get("period") else None


def _told_to_all(rows: Sequence[Row], term: Term, rooms: dict[str, int]) -> Told | None:
    """The first start of an exam's rows, and its room if it has just one. A row that was moved leads."""
    moved = [
        row for row in rows if row.get("saved period") and row.get("period") != str(row.get("saved period"))
    ]
    starts = [start for row in moved or rows if (start := _start(row, term)) is not None]
    names = {key(row.get("room", "")) for row in rows}
    return Told(min(starts), rooms.get(names.pop()) if len(names) == 1 else None, 0) if starts else None


def _as_edited(
    seats: dict[int, Told], rows: Sequence[Row], term: Term, rooms: dict[str, int]
) -> dict[int, Told]:
    """An exam's seats, brought into line with what was typed in its rows since they were saved.

    A time, room or count that the user has typed is the one to keep, so a search must not undo it.
    """
    public = {student: told for student, told in seats.items() if not told.alternative}
    were, moves = {told.start for told in public.values()}, dict[int, int]()
    starts = [_start(row, term) for row in rows]
    for row, start in zip(rows, starts, strict=True):
        if start is not None and start not in were:
            beside = (each for other, each in zip(rows, starts, strict=True) if _is_beside(row, other))
            old = {*beside} & were or were - {*starts} - moves.keys()
            moves |= {min(each for each in old if each is not None): start} if old else {}
    places = Counter[tuple[int | None, int | None]]()
    for row, start in zip(rows, starts, strict=True):
        room = rooms.get(key(row.get("room", "")))
        places[moves.get(start or 0, start), room] += row.get("students", len(seats))
    for student, told in public.items() if rows else ():
        if told.start in moves:
            told = seats[student] = Told(moves[told.start], told.room, 0)
        places[told.start, told.room] -= 1
        if told.room is not None and places[told.start, told.room] < 0:
            seats[student] = Told(told.start, None, 0)
    return seats


def _is_beside(row: Row, other: Row) -> bool:
    """Whether two rows are of one session, which moves as a whole."""
    return all(row.get(name) == other.get(name) for name in ("sitting", EARLIER_CODE))
