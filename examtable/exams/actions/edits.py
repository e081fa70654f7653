"""A result with other locks or other rules."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from examtable.common.journal import Rows
from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.term import LoadedTerm
from examtable.exams.values.views import INPUT_HEADERS, timetable_view
from importers.errors import Place
from importers.grids import Cell, Grid
from importers.tables.read import read_table
from importers.tables.schema import RULES, TIMETABLE
from importers.tables.values import key
from importers.term.build import build_term
from importers.term.carrying import carried
from importers.term.lineage import exam_numbers
from importers.term.timetable import read_timetable
from solvers.timetabling.individuals.restoring import restored
from solvers.timetabling.rules import Locked
from solvers.timetabling.seats import Earlier, Told
from solvers.timetabling.sessions import Sessions
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable


def with_lock(result: ScoredTimetable, exam: int, period: bool, rooms: bool) -> ScoredTimetable:
    problem, timetable = result.term.problem, result.timetable
    rules = [rule for rule in problem.rules if not (isinstance(rule, Locked) and rule.exams == (exam,))]
    at, bookings = timetable.periods[exam] if period else None, timetable.bookings[exam] if rooms else ()
    if at is not None or bookings:
        rules.append(Locked(exams=(exam,), period=at, bookings=bookings or None))
    built = replace(result.term.built, term=replace(problem, rules=tuple(rules)), timetable=None)
    return ScoredTimetable(replace(result.term, built=built), timetable)


def rule_rows(result: ScoredTimetable) -> Rows:
    """The rules table, with any columns that the user added."""
    table = result.term.tables.get("rules")
    columns, length = (table.columns, len(table)) if table else ({}, 0)
    headers = list(dict.fromkeys([*INPUT_HEADERS["rules"], *columns]))
    return [[*headers], *map(list, zip(*(columns.get(name, [""] * length) for name in headers), strict=True))]


def timetable_rows(result: ScoredTimetable) -> Rows:
    """The timetable's table. After a blank row come the students whose time or room it does not give."""
    view = timetable_view(result.term.problem, result.timetable)
    view = view.select(column.name for column in TIMETABLE.columns if column.name in view.headers)
    individuals = list(_individuals(result.term.problem, result.timetable))
    return [[*view.headers], *map(list, view.rows), *([[], *individuals] if individuals else [])]


def _alias(student: str) -> str:
    """Stands for an id in the journal, which is kept outside the workbook and so names no student."""
    return hashlib.sha256(student.encode(errors="replace")).hexdigest()[:16]


def _individuals(term: Term, timetable: Timetable) -> Iterator[list[Cell]]:
    """Each row has a student's alias, the exam, its start, any room, and whether it is an alternative."""
    sessions, divided = Sessions(term, timetable), {each.exam for each in timetable.later}
    for session in sessions if term.has_individuals else ():
        rooms = {student: term.rooms[each.room].name for each in session.bookings for student in each.named}
        is_listed = session.exam in divided or not session.is_public
        for student in sessions.students(session) if is_listed else rooms:
            sitting = term.exams[session.exam].code, session.start, rooms.get(student, "")
            yield [_alias(term.students[student]), *sitting, not session.is_public]


def _told(term: LoadedTerm, individuals: Sequence[Sequence[Cell]]) -> Earlier:
    """The sittings that `_individuals` lists, and for other students the public ones that were saved."""
    problem, found = term.problem, defaultdict[int, dict[int, Told]](dict)
    for exam, own in term.earlier.items():
        found[exam] = {student: told for student, told in own.items() if not told.alternative}
    students = {_alias(student): number for number, student in enumerate(problem.students)}
    exams, rooms = exam_numbers(problem), {room.name: number for number, room in enumerate(problem.rooms)}
    for alias, code, start, room, is_alternative in individuals:
        student, number = students.get(str(alias)), exams.get(key(str(code)))
        if student is not None and number is not None and number in problem.exams_of[student]:
            found[number][student] = Told(int(str(start)), rooms.get(str(room)), 0, bool(is_alternative))
    return dict(found)


def rebuilt(
    result: ScoredTimetable, rules: Sequence[Sequence[Cell]], timetable: Sequence[Sequence[Cell]]
) -> ScoredTimetable:
    """The result, read anew with these rules and this timetable, since a rule may merge or drop exams."""
    tables = {**result.term.tables, "rules": read_table(Grid(Place("rules"), [*rules], ""), RULES)}
    rows = list(takewhile(len, timetable))
    placed = read_table(Grid(Place("timetable"), rows, ""), TIMETABLE)
    built = build_term(tables)
    placed, problem, _ = carried(placed, built.term, lambda: result.to_keep().classes())
    built = replace(built, term=problem, timetable=placed).with_periods(built.tables["periods"], strict=False)
    unnamed = (replace(rule, source="") if isinstance(rule, Locked) else rule for rule in built.term.rules)
    term = replace(result.term, built=replace(built, term=replace(built.term, rules=tuple(unnamed))))
    counted = read_timetable(placed, term.problem, [], lenient=True)
    told = _told(term, timetable[len(rows) + 1 :]) if term.problem.has_individuals else {}
    return ScoredTimetable(term, restored(term.problem, counted, told))
