"""Reads a timetable for a term: its own, edited by hand, or from anywhere else."""

from collections import Counter, defaultdict
from collections.abc import Callable
from datetime import datetime
from functools import partial

from importers.errors import InputError, did_you_mean
from importers.tables.table import Row, Table
from importers.tables.values import key
from importers.term.lineage import exam_numbers
from solvers.common.words import count, listing
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Booking, LaterSession, Timetable
from solvers.timetabling.words import when

EARLIER_CODE = "(earlier code)"
"""A column that `carrying.carried` adds: the code that the row had."""
SUPERSEDED = "(superseded)"
"""Another: it marks the rows of a code that has been merged into an exam at another time."""


def rows_by_exam(table: Table, term: Term, superseded: bool = False) -> tuple[list[list[Row]], list[str]]:
    """Each exam's rows, and the codes that the term does not have. A merged exam goes by any of its codes."""
    exams = exam_numbers(term)
    rows: list[list[Row]] = [[] for _ in term.exams]
    unknown = {}
    for row in table:
        exam = _look_up(row.need("exam"), exams)
        if exam is None:
            unknown[row.get("exam")] = True
        elif superseded or not row.get(SUPERSEDED):
            rows[exam].append(row)
    return rows, list(unknown)


def read_timetable(table: Table, term: Term, warnings: list[str], lenient: bool = False) -> Timetable:
    """The table has a row for each session and room. Exams that the term does not have are passed over.

    The result only counts students: `restoring.restored` says who they are.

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
    period_of = (
        partial(_first_surviving, term=term)
        if lenient
        else partial(_exam_period, term=term, warnings=warnings)
    )
    periods, first, later = [], [], list[LaterSession]()
    for exam, own in enumerate(rows):
        sessions = _sessions(own, term.exams[exam].sittings > 1, period_of)
        kept = [
            [row for row in each if not lenient or _look_up(row.get("room", ""), rooms) is not None]
            for each in sessions.values()
        ]
        (period, bookings), *rest = zip(sessions, _bookings(kept, term, exam, rooms), strict=True)
        periods.append(period)
        first.append(() if lenient and not term.needs_room(exam) else bookings)
        later += (LaterSession(exam, period or 0, (), bookings) for period, bookings in rest)
    return Timetable(tuple(periods), tuple(first), tuple(later))


def _sessions(
    rows: list[Row], may_divide: bool, period_of: Callable[[list[Row]], int | None]
) -> dict[int | None, list[Row]]:
    """An exam's rows by their period, in time order. The one key is None if no row has a period.

    Rows with one sitting number move together. Without numbers, an exam that may be divided has a session in
    each period that is named.
    """
    groups: dict[tuple[str, int], list[Row]] = defaultdict(list)
    for row in rows:
        if row.get("sitting") is not None:
            groups["sitting", row.get("sitting")].append(row)
        elif row.get("saved period") is None and may_divide:
            groups["row", row.index].append(row)
        else:
            groups["sitting", 1].append(row)
    sessions: dict[int | None, list[Row]] = defaultdict(list)
    for group in groups.values():
        sessions[period_of(group)] += group
    periods = sorted(period for period in sessions if period is not None)
    return {period: sessions[period] for period in periods} if periods else {None: rows}


def _first_surviving(rows: list[Row], term: Term) -> int | None:
    """A row whose period was edited comes first, as its session follows it."""
    periods = [(surviving_period(row, term), row.get("saved period")) for row in rows]
    edited = (period for period, saved in periods if saved and period is not None and period + 1 != saved)
    return next(edited, periods[0][0])


def period_typed(row: Row, term: Term) -> str | None:
    """A row's period cell. A name that just one period has is given as that period's number."""
    typed: str | None = row.get("period")
    if typed is None or typed.isdecimal():
        return typed
    named = [number for number, period in enumerate(term.periods, 1) if key(period.name) == key(typed)]
    return str(named[0]) if len(named) == 1 else typed


def surviving_period(row: Row, term: Term) -> int | None:
    """The period of a row in an earlier timetable, or None if the term no longer has it."""
    typed = period_typed(row, term) or ""
    number = int(typed) - 1 if typed.isdecimal() and len(typed) < 10 else -1
    edited = number >= 0 and row.get("saved period", number + 1) != number + 1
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
        raise second.error(
            "exam",
            problem,
            "Give all the rows of an exam the same period, or number its sittings in a sitting column.",
        )
    return next(iter(edited), None)


def _period(row: Row, term: Term, warnings: list[str]) -> int | None:
    """A row's period. Its number decides, unless that is blank, or only the date or start was edited."""
    typed, saved = period_typed(row, term), row.get("saved period")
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


def _bookings(
    sessions: list[list[Row]], term: Term, exam: int, rooms: dict[str, int]
) -> list[tuple[Booking, ...]]:
    """Of each of an exam's sessions. Students that no row counts fill the rooms with no count, in order."""
    seated, alone, apart = Counter[tuple[int, int]](), Counter[tuple[int, int]](), set[tuple[int, int]]()
    uncounted, counted = [], Counter[tuple[tuple[int, int], str]]()
    for session, rows in enumerate(sessions if term.rooms else ()):
        for row in (row for row in rows if row.get("room") is not None):
            place = session, room_in(row, term, rooms)
            if row.get("own room") == "yes":
                alone[place] += 1
                continue
            # A repeated row counts once, but the codes of a merged exam add up.
            more = max(0, row.get("students", 0) - counted[place, row.get(EARLIER_CODE)])
            counted[place, row.get(EARLIER_CODE)] += more
            seated[place] += more
            apart |= {place} if row.get("apart") == "yes" else set()
            uncounted += [place] * (row.get("students") is None)
    for place in uncounted:
        left = max(0, term.less_appointments.sizes[exam] - alone.total() - seated.total())
        seated[place] += left if place == uncounted[-1] else min(left, term.rooms[place[1]].seats)
    apart |= alone.keys() - seated.keys()
    seated.update(alone)
    return [
        tuple(
            Booking(room, students, (at, room) in apart)
            for (at, room), students in seated.items()
            if at == session
        )
        for session in range(len(sessions))
    ]


def room_in(row: Row, term: Term, rooms: dict[str, int]) -> int:
    """The room that a row names. `rooms` has their numbers by key."""
    if (room := _look_up(row.get("room"), rooms)) is None:
        remedy = did_you_mean(row.get("room"), (room.name for room in term.rooms))
        raise row.error("room", "is not one of the rooms.", remedy + "Correct it, or add it to the rooms.")
    return room
