"""A term and its timetable as plain tables, which become sheets, CSV files and DataFrames."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta

from examtable.output.view import View
from importers.grids import Cell
from importers.tables.table import Table
from importers.tables.values import key
from solvers.timetabling.check import Problem, Report
from solvers.timetabling.rules import Locked
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable
from solvers.timetabling.words import day_and_time

INPUT_HEADERS = {
    "enrollments": ("student", "exam"),
    "exams": ("exam", "title", "minutes", "department", "instructor", "needs"),
    "periods": ("period", "date", "start", "minutes", "penalty"),
    "rooms": ("room", "seats", "building", "features", "penalty"),
    "students": ("student", "name", "extra_time", "own_room", "unavailable", "max_per_day"),
    "rules": ("rule", "applies_to", "value", "weight"),
    "invigilators": ("name", "department", "unavailable", "max_duties"),
}


def input_views(term: Term, tables: dict[str, Table]) -> list[View]:
    """Each input table, the usual columns first. Every exam has a row, for its details to be filled in."""
    views = []
    for name in dict.fromkeys([*INPUT_HEADERS, *tables]):
        columns, length = (tables[name].columns, len(tables[name])) if name in tables else ({}, 0)
        headers = list(dict.fromkeys([*INPUT_HEADERS.get(name, ()), *columns]))
        rows: list[Sequence[Cell]] = list(zip(*(columns.get(h, [""] * length) for h in headers), strict=True))
        if name == "exams":
            listed, blanks = {key(str(row[0])) for row in rows}, [""] * (len(headers) - 1)
            codes = (code for exam in term.exams for code in exam.merged or [exam.code])
            rows += [[code, *blanks] for code in codes if key(code) not in listed]
        views.append(View(name, headers, rows))
    return views


def when_cells(term: Term, period: int | None, exam: int | None = None, solo: bool = False) -> list[Cell]:
    """The cells for period, date, start and end. `solo` is for a student's own room, with extra time."""
    if period is None:
        return [""] * 4
    start, end = term.periods[period].start, term.periods[period].end()
    if start and exam is not None:
        end = start + timedelta(minutes=term.minutes(exam, period, solo))
    return [period + 1, start.date(), start.time(), end.time()] if start and end else [period + 1, "", "", ""]


def timetable_view(term: Term, timetable: Timetable) -> View:
    """A row for each exam and room, in time order."""
    rows: list[list[Cell]] = []
    locks = {rule.exams[0]: _lock_name(rule) for rule in term.rules if isinstance(rule, Locked)}
    for number in sorted(range(len(term.exams)), key=lambda exam: timetable.periods[exam] or 0):
        exam = term.exams[number]
        places = [
            (term.rooms[room].name, term.rooms[room].building, students, "yes" * solo)
            for room, students, solo in timetable.bookings[number]
        ]
        for place in places or [("", "", 0 if term.rooms else term.sizes[number], "")]:
            when = when_cells(term, timetable.periods[number], number, solo=bool(place[-1]))
            rows.append(
                [
                    exam.code,
                    exam.title,
                    *when,
                    *place,
                    exam.department,
                    exam.instructor,
                    locks.get(number, ""),
                ]
            )
    headers = "exam,title,period,date,start,end,room,building,students,own room,department,instructor,locked"
    return View("timetable", headers.split(","), rows)


def _lock_name(lock: Locked) -> str:
    if lock.period is None:
        return "rooms" if lock.bookings else ""
    return "both" if lock.bookings else "period"


def conflicts_view(term: Term, timetable: Timetable, report: Report) -> View:
    """A row for each student and problem, worst first. Two exams are listed under their worst only."""
    described = [
        [exam.code, "" if period is None else day_and_time(term, period)]
        for exam, period in zip(term.exams, timetable.periods, strict=True)
    ]
    rows: list[list[Cell]] = []
    seen = set()
    for problem in Problem:
        own: list[list[str]] = []
        for hardship in report.hardships:
            if hardship.problem is problem and hardship.exams not in seen:
                seen.add(hardship.exams)
                exams = [cell for exam in hardship.exams for cell in described[exam]]
                exams += [""] * (6 - len(exams))
                own += ([term.students[student], str(problem), *exams] for student in hardship.students)
        rows += map(list, sorted(own))
    headers = [f"{nth} {what}" for nth in ("first", "second", "third") for what in ("exam", "time")]
    return View("conflicts", ["student", "problem", *headers], rows)


def room_use_view(term: Term, timetable: Timetable) -> View:
    """A row for each period and room in use."""
    held: dict[tuple[int, int], dict[str, int]] = defaultdict(dict)
    for exam, period, bookings in zip(term.exams, timetable.periods, timetable.bookings, strict=True):
        for number, students, _ in bookings if period is not None else ():
            held[period or 0, number][exam.code] = students
    rows: list[list[Cell]] = []
    for (period, number), exams in sorted(held.items()):
        room, students = term.rooms[number], sum(exams.values())
        listed = ", ".join(f"{code}\N{NO-BREAK SPACE}({seated})" for code, seated in exams.items())
        full: Cell = round(students / room.seats, 4) if room.seats else ""
        rows.append([*when_cells(term, period)[:3], room.name, room.seats, students, full, listed])
    return View("room use", ["period", "date", "start", "room", "seats", "students", "full", "exams"], rows)


def costs_view(report: Report) -> View:
    rows: list[list[Cell]] = [[each.name, each.violations, round(each.cost, 6)] for each in report.charges]
    return View("costs", ["rule", "violations", "cost"], rows)
