"""Builds a timetable, or scores one."""

import threading
from dataclasses import replace

from examtable.api.algorithms import configured
from examtable.api.result import Result
from examtable.api.search import Search
from examtable.api.term import Term
from importers.errors import InputError
from importers.tables.schema import PERIODS, TIMETABLE
from importers.term.build import with_periods
from importers.term.periods import MOST_PERIODS, numbered_periods
from importers.term.sources import Found, Source
from importers.term.timetable import read_timetable
from solvers.common.progress import Listener
from solvers.timetabling.causes import plain_causes


def solve(
    term: Term,
    *,
    algorithm: str = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    progress: Listener | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """The best timetable found in `time_limit` seconds (30 by default), not counting compilation.

    `iterations` limits each worker's moves instead; the same seed, workers and iterations give the same
    result. `progress` is called with a `Progress` now and then. Setting `stop` ends the search early.
    `algorithm` is the one that colors the conflict graph, before the timetable is improved.
    """
    search = Search.of(time_limit, iterations, seed, workers, progress, stop)
    from solvers.timetabling import solve as engine  # numba is slow to import, and `check` does without.

    solution = engine.solve(
        term._problem,
        lambda periods: _numbered(term, periods)._problem,
        search.budget,
        search.workers,
        search.seed,
        search.listener,
        configured(algorithm, {}),
    )
    if solution.period_bound is not None:
        term = _numbered(term, len(solution.term.periods))
    return Result(term, solution.timetable, solution.causes, solution.cost_bound, solution.period_bound)


def check(term: Term, timetable: Source | None = None) -> Result:
    """Score a timetable in a file or DataFrame; by default, the one in the term's own workbook.

    It needs an exam column, and a period column or a date and start. With no room column, only its times
    are checked.
    """
    found = term._found
    if timetable is not None:
        found = Found(files=list(found.files))
        found.add(timetable, TIMETABLE)
        term = replace(term, _found=replace(term._found, files=found.files))
    table = found.read(TIMETABLE)
    if table is None:
        place = term._tables["enrollments"].place.file
        raise InputError(place, "it holds no timetable.", "Name one with --timetable, or run solve first.")
    if not term._problem.periods:
        numbers = [int(cell) for cell in map(str, table.columns.get("period", ())) if cell.isdecimal()]
        if table.has("date") or not numbers:
            remedy = "Give them with --periods, or with --days and --times."
            raise InputError(table.place, "the term has no periods to check this against.", remedy)
        term = _numbered(term, max(1, min(max(numbers), MOST_PERIODS)))
    warnings = list(term.warnings)
    if term._problem.rooms and "room" not in table.columns:
        warnings.append(f"{table.place} has no room column, so only its times were checked.")
        tables = {name: kept for name, kept in term._tables.items() if name != "rooms"}
        term = replace(term, _problem=replace(term._problem, rooms=()), _tables=tables)
    placed = read_timetable(table, term._problem, warnings)
    return Result(replace(term, warnings=tuple(warnings)), placed, tuple(plain_causes(term._problem)))


def _numbered(term: Term, periods: int) -> Term:
    problem, table = with_periods(term._problem, numbered_periods(periods), [])
    return replace(term, _problem=problem, _tables=term._tables | {PERIODS.name: table})
