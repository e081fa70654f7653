"""A result with other locks or other rules."""

from collections.abc import Sequence
from dataclasses import replace

from examtable.common.journal import Rows
from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.views import INPUT_HEADERS, timetable_view
from importers.errors import Place
from importers.grids import Cell, Grid
from importers.tables.read import read_table
from importers.tables.schema import RULES, TIMETABLE
from importers.term.build import build_term
from importers.term.timetable import read_timetable
from solvers.timetabling.rules import Locked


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
    view = timetable_view(result.term.problem, result.timetable)
    view = view.select(("exam", "period", "date", "start", "room", "students", "own room", "locked"))
    return [[*view.headers], *map(list, view.rows)]


def rebuilt(
    result: ScoredTimetable, rules: Sequence[Sequence[Cell]], timetable: Sequence[Sequence[Cell]]
) -> ScoredTimetable:
    """The result, read anew with these rules and this timetable, since a rule may merge or drop exams."""
    tables = {**result.term.tables, "rules": read_table(Grid(Place("rules"), [*rules], ""), RULES)}
    placed = read_table(Grid(Place("timetable"), [*timetable], ""), TIMETABLE)
    built = build_term(tables)
    built = replace(built, timetable=placed).with_periods(built.tables["periods"], strict=False)
    unnamed = (replace(rule, source="") if isinstance(rule, Locked) else rule for rule in built.term.rules)
    built = replace(built, term=replace(built.term, rules=tuple(unnamed)))
    return ScoredTimetable(
        replace(result.term, built=built), read_timetable(placed, built.term, [], lenient=True)
    )
