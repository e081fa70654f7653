"""A term and its timetable as plain tables, which become sheets, CSV files and DataFrames."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import groupby

from examtable.output.view import View
from importers.grids import Cell
from importers.tables.table import Table
from importers.tables.values import key
from solvers.timetabling.check import Problem, Report
from solvers.timetabling.clock import datetime_of
from solvers.timetabling.rules import AtMost, Locked
from solvers.timetabling.sessions import Occupant, Session, Sessions, end_for, occupants_of
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable
from solvers.timetabling.words import at_minute

WHEN_HEADERS = ("period", "date", "start", "end", "end_date")
"""Of the cells that `when_cells` gives."""
INPUT_HEADERS = {
    "enrollments": ("student", "exam"),
    "exams": (
        *("exam", "title", "minutes", "department", "instructor", "needs"),
        *("mode", "window", "sittings", "fixed", "cross_listed"),
    ),
    "periods": ("period", "date", "start", "minutes", "penalty", "name"),
    "rooms": (
        *("room", "seats", "building", "features", "penalty"),
        *("site", "unavailable", "reserved", "rows", "columns", "invigilators"),
    ),
    "students": (
        *("student", "name", "extra_time", "own_room", "unavailable", "max_per_day"),
        *("rest_breaks", "max_in_room", "needs", "site", "group", "email"),
    ),
    "rules": ("rule", "applies_to", "value", "weight"),
    "invigilators": (
        "name",
        "department",
        "unavailable",
        "max_duties",
        "available",
        "site",
        "role",
        "student",
    ),
    "alternatives": ("student", "exam", "date", "start", "room", "reason"),
}


def input_views(term: Term, tables: dict[str, Table]) -> list[View]:
    """Each input table, the usual columns first.

    Every exam has a row, for its details to be filled in. So has every student whom another table names, so
    that they are still known if they withdraw.
    """
    views = []
    wanted = {
        "exams": [code for exam in term.exams for code in exam.merged or [exam.code]],
        "students": _named_students(term),
    }
    for name in dict.fromkeys([*INPUT_HEADERS, *tables]):
        columns, length = (tables[name].columns, len(tables[name])) if name in tables else ({}, 0)
        headers = list(dict.fromkeys([*INPUT_HEADERS.get(name, ()), *columns]))
        rows: list[Sequence[Cell]] = list(zip(*(columns.get(h, [""] * length) for h in headers), strict=True))
        if wanted.get(name):
            listed, blanks = {key(str(row[0])) for row in rows}, [""] * (len(headers) - 1)
            rows += [[each, *blanks] for each in wanted[name] if key(each) not in listed]
        views.append(View(name, headers, rows))
    return views


def _named_students(term: Term) -> list[str]:
    limited = (student for rule in term.rules_like(AtMost) if rule.whom for student in rule.students or ())
    return [
        term.students[each] for each in sorted({*limited, *(student for student, _ in term.appointments)})
    ]


def when_cells(term: Term, session: Session | None, end: int | None = None) -> list[Cell]:
    """The cells under `WHEN_HEADERS`. `end` is a minute on the clock, in place of the usual end.

    The end's date is blank unless it is a later one. So is the period of a sitting that starts in none.
    """
    if session is None:
        return [""] * len(WHEN_HEADERS)
    period = session.period if session.is_public else term.calendar.period_at(session.start)
    number: Cell = "" if period is None else period + 1
    if not term.dated:
        return [number, "", "", "", ""]
    first, last = datetime_of(session.start), datetime_of(session.end if end is None else end)
    return [
        number,
        first.date(),
        first.time(),
        last.time(),
        last.date() if last.date() > first.date() else "",
    ]


def timetable_view(term: Term, timetable: Timetable) -> View:
    """A row for each public session and room, in time order.

    The columns `sitting`, `end_date`, `apart` and `identity` are there only where some row has a use for
    them.
    """
    sessions, rows = Sessions(term, timetable), list[tuple[int, list[Cell]]]()
    locks = {rule.exams[0]: _lock_name(rule) for rule in term.rules if isinstance(rule, Locked)}
    for number, exam in enumerate(term.exams):
        public: Sequence[Session | None] = sessions.public(number) or [None]
        for nth, session in enumerate(public, 1):
            sitting: Cell = nth if exam.sittings > 1 or len(public) > 1 else ""
            about = exam.department, exam.instructor, locks.get(number, "") * (nth == 1), exam.inherited
            rows += (
                (session.period if session else 0, [exam.code, exam.title, sitting, *cells, *about])
                for cells in _times_and_rooms(term, timetable, number, session)
            )
    places = "room", "building", "students", "own room", "apart"
    headers = [
        "exam",
        "title",
        "sitting",
        *WHEN_HEADERS,
        *places,
        "department",
        "instructor",
        "locked",
        "identity",
    ]
    view = View("timetable", headers, [row for _, row in sorted(rows, key=lambda each: each[0])])
    view = view.without_blank_columns(*set(headers) - {"sitting", "end_date", "apart", "identity"})
    return with_period_names(term, view)


def with_period_names(term: Term, view: View) -> View:
    """With a column `period name` after the column `period`, if any period has a name."""
    names: dict[Cell, str] = {number: each.name for number, each in enumerate(term.periods, 1) if each.name}
    if not names or "period" not in view.headers:
        return view
    at = view.headers.index("period") + 1
    rows = [[*row[:at], names.get(row[at - 1], ""), *row[at:]] for row in view.rows]
    return View(view.name, [*view.headers[:at], "period name", *view.headers[at:]], rows)


def _times_and_rooms(
    term: Term, timetable: Timetable, exam: int, session: Session | None
) -> Iterator[list[Cell]]:
    """For each room of a session. One whose students are all seated apart has the end of the last of them."""
    bookings = session.bookings if session else timetable.bookings[exam]
    for room, students, apart, named in bookings:
        ends = [end_for(term, session, student) for student in named] if session and apart else []
        is_alone = apart and students == 1 and all(term.arrangement(each).own_room for each in named)
        place = term.rooms[room].name, term.rooms[room].building, students
        marks = "yes" * is_alone, "yes" * (apart and not is_alone)
        yield [*when_cells(term, session, max(ends, default=None)), *place, *marks]
    if not bookings:
        size = session.size if session else term.sizes[exam]
        yield [*when_cells(term, session), "", "", 0 if term.needs_room(exam) else size, "", ""]


def _lock_name(lock: Locked) -> str:
    if lock.period is None:
        return "rooms" if lock.bookings else ""
    return "both" if lock.bookings else "period"


def conflicts_view(term: Term, report: Report) -> View:
    """A row for each student and problem, worst first. Two exams are listed under their worst only."""
    spoken, rows = cache(partial(at_minute, term)), list[list[Cell]]()
    seen: dict[tuple[int, ...], tuple[int, ...]] = {}
    for problem in Problem:
        own: list[list[str]] = []
        for _, exams, students, starts in (each for each in report.hardships if each.problem is problem):
            cells = [
                cell
                for exam, start in zip(exams, starts, strict=True)
                for cell in (term.exams[exam].code, spoken(start))
            ]
            cells += [""] * (6 - len(cells))
            listed = set(seen.get(exams, ()))
            own += ([term.students[each], str(problem), *cells] for each in students if each not in listed)
            seen[exams] = seen.get(exams, ()) + students
        rows += map(list, sorted(own))
    headers = [f"{nth} {what}" for nth in ("first", "second", "third") for what in ("exam", "time")]
    return View("conflicts", ["student", "problem", *headers], rows)


def room_use_view(term: Term, timetable: Timetable) -> View:
    """A row for each room and time at which students come in. It counts those who are still there."""
    by_room: dict[int, list[Occupant]] = defaultdict(list)
    for session in sorted(Sessions(term, timetable), key=lambda each: each.start):
        for occupant in occupants_of(term, session):
            by_room[occupant.room].append(occupant)
    rows: dict[tuple[int, int], list[Cell]] = {}
    for number, occupants in by_room.items():
        room, there = term.rooms[number], list[Occupant]()
        for start, arriving in groupby(occupants, lambda each: each.session.start):
            there, exams = [*(each for each in there if each.end > start), *arriving], Counter[str]()
            for each in there:
                exams[term.exams[each.session.exam].code] += each.present(start)
            listed = ", ".join(f"{code}\N{NO-BREAK SPACE}({seated})" for code, seated in exams.items())
            full: Cell = round(exams.total() / room.seats, 4) if room.seats else ""
            when = when_cells(term, there[-1].session, max(each.end for each in there))
            rows[start, number] = [*when, room.name, room.seats, exams.total(), full, listed]
    headers = [*WHEN_HEADERS, "room", "seats", "students", "full", "exams"]
    view = View("room use", headers, [rows[each] for each in sorted(rows)])
    return view.without_blank_columns(*set(headers) - {"end_date"})


def costs_view(report: Report) -> View:
    rows: list[list[Cell]] = [[each.name, each.violations, round(each.cost, 6)] for each in report.charges]
    return View("costs", ["rule", "violations", "cost"], rows)
