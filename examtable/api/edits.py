"""A result with other locks or other rules."""

from collections.abc import Sequence
from dataclasses import replace

from examtable.api.result import Result
from examtable.views import INPUT_HEADERS, timetable_view
from importers.errors import Place
from importers.grids import Cell, Grid
from importers.tables.read import read_table
from importers.tables.schema import RULES, TIMETABLE
from importers.term.build import build_term
from importers.term.timetable import read_timetable
from solvers.timetabling.rules import Locked

Rows = list[list[Cell]]
"""A header, and then the rows under it."""


def with_lock(result: Result, exam: int, period: bool, rooms: bool) -> Result:
    problem, timetable = result.term._problem, result._timetable
    rules = [rule for rule in problem.rules if not (isinstance(rule, Locked) and rule.exams == (exam,))]
    at, bookings = timetable.periods[exam] if period else None, timetable.bookings[exam] if rooms else ()
    if at is not None or bookings:
        rules.append(Locked(exams=(exam,), period=at, bookings=bookings or None))
    built = replace(result.term._built, term=replace(problem, rules=tuple(rules)), timetable=None)
    return Result(replace(result.term, _built=built), timetable)


def rule_rows(result: Result) -> Rows:
    """With the user's own columns too."""
    table = result.term._tables.get("rules")
    columns, length = (table.columns, len(table)) if table else ({}, 0)
    headers = list(dict.fromkeys([*INPUT_HEADERS["rules"], *columns]))
    return [[*headers], *map(list, zip(*(columns.get(name, [""] * length) for name in headers), strict=True))]


def timetable_rows(result: Result) -> Rows:
    view = timetable_view(result.term._problem, result._timetable)
    view = view.select(("exam", "period", "date", "start", "room", "students", "own room", "locked"))
    return [[*view.headers], *map(list, view.rows)]


def rebuilt(result: Result, rules: Sequence[Sequence[Cell]], timetable: Sequence[Sequence[Cell]]) -> Result:
    """From its tables, as if a workbook with these two sheets were opened. A rule may merge or drop exams."""
    tables = {**result.term._tables, "rules": read_table(Grid(Place("rules"), [*rules], ""), RULES)}
    placed = read_table(Grid(Place("timetable"), [*timetable], ""), TIMETABLE)
    built = build_term(tables)
    built = replace(built, timetable=placed).with_periods(built.tables["periods"], strict=False)
    unnamed = (replace(rule, source="") if isinstance(rule, Locked) else rule for rule in built.term.rules)
    built = replace(built, term=replace(built.term, rules=tuple(unnamed)))
    return Result(replace(result.term, _built=built), read_timetable(placed, built.term, [], lenient=True))
