"""Reads a timetable for a term: its own, edited by hand, or from anywhere else."""

from collections import Counter
from datetime import datetime
from itertools import product

from importers.errors import InputError, Place, did_you_mean
from importers.tables.table import Row, Table
from importers.tables.values import key, text
from solvers.common.words import count, listing
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Booking, Timetable
from solvers.timetabling.words import when


def rows_by_exam(table: Table, term: Term) -> tuple[list[list[Row]], list[str]]:
    """Each exam's rows, and the codes that the term does not have. A merged exam goes by any of its codes."""
    exams = {
        key(code): number for number, exam in enumerate(term.exams) for code in (*exam.merged, exam.code)
    }
    rows: list[list[Row]] = [[] for _ in term.exams]
    unknown = {}
    for row in table:
        exam = _look_up(row.need("exam"), exams)
        if exam is None:
            unknown[row.get("exam")] = True
        else:
            rows[exam].append(row)
    return rows, list(unknown)


def read_timetable(table: Table, term: Term, warnings: list[str], lenient: bool = False) -> Timetable:
    """The table has a row for each exam and room. Exams that the term does not have are passed over.

    A `lenient` reading is of a timetable for an earlier state of the term: periods are matched by date and
    time, and those periods and rooms that are gone are left out.
    """
    if not {"date", "start"} <= table.columns.keys() and "period" not in table.columns:
        remedy = "A timetable needs a period column, or a date and a start."
        raise InputError(table.place, "it does not say when the exams are.", remedy)
    rooms = {key(room.name): number for number, room in enumerate(term.rooms)}
    rows, unknown = rows_by_exam(table, term)
    if unknown:
        warnings.append(
            f"{table.place}: {count(len(unknown), 'exam')} with no students: {listing(unknown, 6)}."
        )
    if not lenient and (edited := _edited_details(rows, term)):
        warnings.append(f"{edited}: this differs from the exams table, which decides. Change it there.")
    if lenient:
        periods = [next((_surviving_period(row, term) for row in own), None) for own in rows]
        rows = [[row for row in own if _look_up(row.get("room", ""), rooms) is not None] for own in rows]
    else:
        periods = [_exam_period(own, term, warnings) for own in rows]
    return Timetable(
        tuple(periods), tuple(_bookings(own, term, exam, rooms) for exam, own in enumerate(rows))
    )


def _edited_details(rows: list[list[Row]], term: Term) -> Place | None:
    """The first title, department or instructor in a saved timetable that differs from the exams table."""
    for exam, own in zip(term.exams, rows, strict=True):
        for row, name in product(own, ("title", "department", "instructor")):
            if row.get("saved period") and text(row.get(name, getattr(exam, name))) != getattr(exam, name):
                return row.place(name)
    return None


def _surviving_period(row: Row, term: Term) -> int | None:
    """The period of a row in an earlier timetable, or None if the term no longer has it."""
    typed = row.get("period", "")
    number = int(typed) - 1 if typed.isdecimal() and len(typed) < 10 else -1
    edited = row.get("saved period", number + 1) != number + 1
    if term.dated and row.get("date") and row.get("start") is not None and not edited:
        start = datetime.combine(row.get("date"), row.get("start"))
        alike = [at for at, period in enumerate(term.periods) if period.start == start]
        return number if number in alike else max(alike, default=None)
    return number if 0 <= number < len(term.periods) else None


def _look_up(name: str, numbers: dict[str, int]) -> int | None:
    # In CSV, text that would start a formula has an apostrophe before it.
    return numbers.get(key(name), numbers.get(key(name.removeprefix("'"))))


def _exam_period(rows: list[Row], term: Term, warnings: list[str]) -> int | None:
    """Where only some rows of a split exam were edited, the whole exam follows them."""
    periods = {period: row for row in rows if (period := _period(row, term, warnings)) is not None}
    edited = {
        period: row for period, row in periods.items() if period + 1 != row.get("saved period")
    } or periods
    if len(edited) > 1:
        first, second, *_ = edited.values()
        problem = f"has another period in row {first.number}."
        raise second.error("exam", problem, "Give all the rows of an exam the same period.")
    return next(iter(edited), None)


def _period(row: Row, term: Term, warnings: list[str]) -> int | None:
    """A row's period. Its number decides, unless that is blank, or only the date or start was edited."""
    typed, saved = row.get("period"), row.get("saved period")
    start = None
    if term.dated and row.get("date") and row.get("start") is not None:
        start = datetime.combine(row.get("date"), row.get("start"))
    by_clock = [number for number, period in enumerate(term.periods) if start and period.start == start]
    if typed is None or (by_clock and not typed.isdecimal()):
        if start and not by_clock:
            raise _no_such_start(row, term, start)
        return by_clock[-1] if by_clock else None
    number = int(typed) - 1 if typed.isdecimal() and len(typed) < 10 else -1
    if start and number not in by_clock and number + 1 == saved:
        if not by_clock:
            raise _no_such_start(row, term, start)
        return by_clock[-1]
    if not 0 <= number < len(term.periods):
        raise row.error(
            "period", "is not one of the periods.", f"Give a number from 1 to {len(term.periods)}."
        )
    if start and number not in by_clock and (saved is None or by_clock[:1] != [saved - 1]):
        disagreement = (
            f"{row.table.place}: where a period's number and its date disagree, the number was used."
        )
        if disagreement not in warnings:
            warnings.append(disagreement)
    return number


def _no_such_start(row: Row, term: Term, start: datetime) -> InputError:
    starts = [period.start or start for period in term.periods]
    nearest = min(range(len(starts)), key=lambda number: abs(starts[number] - start))
    remedy = f"The nearest is {when(term, nearest)}. Use that, or clear this row's date and give a period."
    return InputError(row.place("date"), f"no period starts at {start:%Y-%m-%d %H:%M}.", remedy)


def _bookings(rows: list[Row], term: Term, exam: int, rooms: dict[str, int]) -> tuple[Booking, ...]:
    """An exam's rooms. Students that no row counts fill the rooms that have no count, in order."""
    seated: Counter[int] = Counter()
    uncounted, solos = [], []
    for row in rows if term.rooms else ():
        if row.get("room") is None:
            continue
        room = _look_up(row.get("room"), rooms)
        if room is None:
            remedy = did_you_mean(row.get("room"), (room.name for room in term.rooms))
            raise row.error(
                "room", "is not one of the rooms.", remedy + "Correct it, or add it to the rooms."
            )
        if row.get("own room") == "yes":
            solos.append(room)
            continue
        seated[room] = max(seated[room], row.get("students", 0))
        if row.get("students") is None:
            uncounted.append(room)
    for room in uncounted:
        left = max(0, term.sizes[exam] - len(solos) - seated.total())
        seated[room] += left if room == uncounted[-1] else min(left, term.rooms[room].seats)
    needed = sum(term.arrangement(each).own_room for each in term.arranged_students.get(exam, ()))
    if rows and "own room" not in rows[0].table.columns:  # Then they are the last rooms with one student.
        solos = [room for room in reversed(seated) if seated[room] == 1][:needed]
        for room in solos:
            del seated[room]
    shared = (Booking(room, students) for room, students in seated.items())
    return (*shared, *(Booking(room, 1, at < needed) for at, room in enumerate(solos)))
