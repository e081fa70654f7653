"""Scores a timetable from anywhere."""

from __future__ import annotations

import threading
from dataclasses import replace

from examtable.common.facade import inside
from examtable.common.search import Search
from examtable.exams.actions.solving import engine_run
from examtable.exams.actions.timetables import timetable_table, with_periods_of
from examtable.exams.public import Result, Term
from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.term import LoadedTerm
from importers.tables.sheets import Source
from importers.term.timetable import read_timetable
from solvers.common.progress import Listener


def check(
    term: Term,
    timetable: Source | None = None,
    *,
    verify: bool = False,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    progress: Listener | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Score a timetable in a file or DataFrame; by default, the one in the term's own workbook.

    It needs an exam column, and a period column or a date and start. With no room column, only its times
    are checked. With `verify`, CP-SAT bounds the cost of any timetable, under the options of `solve`.
    """
    search = Search.of(time_limit, iterations, seed, workers, progress, stop)
    return Result(_scored(inside(term), timetable, verify, search))


def _scored(term: LoadedTerm, timetable: Source | None, verify: bool, search: Search) -> ScoredTimetable:
    table, term = timetable_table(timetable, term)
    term = with_periods_of(table, term)
    if term.problem.rooms and "room" not in table.columns:
        term = term.without_rooms(f"{table.place} has no room column, so only its times were checked.")
    warnings = list(term.warnings)
    placed = read_timetable(table, term.problem, warnings)
    result = ScoredTimetable(replace(term, built=replace(term.built, warnings=tuple(warnings))), placed)
    if verify:
        from solvers.timetabling.solve import verified  # numba is slow to import.

        found = verified(term.problem, placed, engine_run(search))
        causes = tuple(cause.message for cause in found.causes)
        return replace(result, causes=causes, cost_bound=found.cost_bound, verified=True)
    if result.valid:
        return result
    from solvers.timetabling.causes import plain_causes  # SciPy is slow to import.
    from solvers.timetabling.lowering import lower

    return replace(result, causes=tuple(cause.message for cause in plain_causes(lower(term.problem))))
