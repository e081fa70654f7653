"""Builds a timetable, or scores one."""

from __future__ import annotations

import threading
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from examtable.api.algorithms import configured
from examtable.api.changes import changes_since
from examtable.api.checkpoints import is_resumed
from examtable.api.result import Result
from examtable.api.search import CHECKPOINT_SECONDS, Reach, Search
from examtable.api.term import Term
from examtable.files import same_file
from examtable.seating import kept_by
from examtable.views import View, timetable_view
from importers import limits
from importers.benchmarks.solutions import read_solution
from importers.errors import InputError, Place
from importers.grids import Grid
from importers.kinds import is_saved
from importers.tables.read import read_table
from importers.tables.schema import TIMETABLE
from importers.tables.sheets import Source
from importers.tables.table import Table
from importers.term.kept import Kept
from importers.term.periods import numbered_periods
from importers.term.sources import Found, find_tables
from importers.term.timetable import read_timetable
from solvers.common.progress import Listener
from solvers.timetabling.timetable import Timetable

if TYPE_CHECKING:
    from solvers.timetabling.run import Run


def solve(
    term: Term,
    *,
    previous: Result | Source | None = None,
    verify: bool = False,
    algorithm: str = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    progress: Listener | None = None,
    stop: threading.Event | None = None,
    cluster: Any = None,
    checkpoint: str | PathLike[str] | None = None,
    checkpoint_every: float = CHECKPOINT_SECONDS,
) -> Result:
    """The best timetable found in `time_limit` seconds (30 by default), not counting compilation.

    `iterations` limits each worker's moves instead; the same seed, workers and iterations give the same
    result. `progress` is called with a `Progress` now and then. Setting `stop` ends the search early.

    With a `previous` timetable, as little as possible changes, and `Result.changes` lists it. `verify` gives
    CP-SAT half the time to bound the cost. `algorithm` is the one that colors the conflict graph.

    `cluster` is a Dask scheduler's address, "local", or a `distributed.Client`. `checkpoint` names a CSV file
    that gets the best timetable every so many seconds; given as `previous`, it resumes the search.
    """
    search = Search.of(time_limit, iterations, seed, workers, progress, stop)
    reach = Reach(cluster, checkpoint, checkpoint_every, term._files)
    return solved(term, replace(search, reach=reach), previous, verify, algorithm)


def solved(
    term: Term,
    search: Search,
    previous: Result | Source | None = None,
    verify: bool = False,
    algorithm: str = "auto",
) -> Result:
    from solvers.timetabling import solve as engine  # numba is slow to import, and `check` does without.
    from solvers.timetabling.seats import with_earlier_shares

    table = start = None
    term = replace(term, _kept=_kept_from(previous, term))
    if previous is not None:
        table, term = timetable_table(previous, term)
        term = _with_periods_of(table, term)._with_locks(table)
        start = read_timetable(table, term._problem, [], lenient=True)
        if not any(start.bookings) and set(start.periods) == {None}:
            problem = "none of its exams and periods is in this term."
            raise InputError(table.place, problem, "Name this term's earlier timetable, or leave out --from.")

    def numbered(periods: int) -> Term:
        return term._with_periods(numbered_periods(min(periods, limits.PERIODS)))

    def as_table(best: Timetable) -> View:
        problem = (
            term._problem
            if term._problem.periods
            else numbered(max(filter(None, best.periods), default=0) + 1)._problem
        )
        periods = tuple(
            each if each is not None and each < len(problem.periods) else None for each in best.periods
        )
        return timetable_view(problem, replace(best, periods=periods))

    amended, resumed = (None, start) if is_resumed(table) else (start, None)
    chosen = configured(algorithm, {})
    with search.begun(as_table, amends=amended is not None) as begun:
        run = replace(_run(begun), algorithm=chosen)
        found = engine.solve(
            term._problem, lambda periods: numbered(periods)._problem, run, amended, verify, resumed
        )
    if found.period_bound is not None:
        term = numbered(len(found.term.periods))
    if seats := term._kept.earlier_seats(term._problem, found.timetable):
        found = replace(found, timetable=with_earlier_shares(term._problem, found.timetable, seats))
    changes = None if table is None or resumed else changes_since(table, term._problem, found.timetable)
    causes = tuple(cause.message for cause in found.causes)
    return Result(term, found.timetable, causes, found.cost_bound, found.period_bound, changes, verify, True)


def _kept_from(previous: Result | Source | None, term: Term) -> Kept:
    """Only a late change keeps the seats: those of the previous timetable."""
    if isinstance(previous, Result):
        return kept_by(previous)
    if isinstance(previous, str | PathLike) and is_saved(path := Path(previous)):
        return term._kept if term._workbook and same_file(term._workbook, path) else find_tables(path).kept
    return replace(term._kept, seats=None)


def improved(result: Result, search: Search) -> Result:
    """A search that begins at a timetable, and may change all of it that is not locked."""
    from solvers.timetabling import solve as engine

    problem = result.term._problem
    with search.begun():
        found = engine.solve(problem, lambda _: problem, _run(search), start=result._timetable)
    causes = tuple(cause.message for cause in found.causes)
    return Result(result.term, found.timetable, causes, found.cost_bound, _searched=True)


def _run(search: Search) -> Run:
    from solvers.timetabling.run import Run

    return Run(search.budget, np.random.default_rng(search.seed), search.workers, search.listener)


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
    table, term = timetable_table(timetable, term)
    term = _with_periods_of(table, term)
    if term._problem.rooms and "room" not in table.columns:
        term = term._without_rooms(f"{table.place} has no room column, so only its times were checked.")
    warnings = list(term.warnings)
    placed = read_timetable(table, term._problem, warnings)
    result = Result(replace(term, _built=replace(term._built, warnings=tuple(warnings))), placed)
    if verify:
        from solvers.timetabling.solve import verified  # numba is slow to import.

        found = verified(term._problem, placed, _run(search))
        causes = tuple(cause.message for cause in found.causes)
        return replace(result, _causes=causes, cost_bound=found.cost_bound, verified=True)
    if result.valid:
        return result
    from solvers.timetabling.causes import plain_causes  # SciPy is slow to import.
    from solvers.timetabling.lowering import lower

    return replace(result, _causes=tuple(cause.message for cause in plain_causes(lower(term._problem))))


def timetable_table(source: Result | Source | None, term: Term) -> tuple[Table, Term]:
    """And the term, which now knows one more file that no output may replace, unless that is a workbook."""
    if isinstance(source, Result):
        view = View.named("timetable", source._views).without_blank_columns("exam", "period")
        return read_table(
            Grid(Place("the earlier timetable"), [view.headers, *view.rows], ""), TIMETABLE
        ), term
    found = term._found if source is None else Found()
    if isinstance(source, str | PathLike) and Path(source).suffix.lower() == ".sol":
        found = Found({TIMETABLE.name: read_solution(Path(source), term._problem)}, [Path(source)])
    elif source is not None:
        found.add(source, TIMETABLE)
    if (table := found.read(TIMETABLE)) is None:
        place = term._tables["enrollments"].place.file
        raise InputError(place, "it holds no timetable.", "Name one with --timetable, or run solve first.")
    return table, replace(term, _found=replace(term._found, files=[*term._found.files, *found.files]))


def _with_periods_of(table: Table, term: Term) -> Term:
    """A term with no periods takes as many undated ones as the timetable uses."""
    if term._problem.periods:
        return term
    numbers = [int(cell) for cell in map(str, table.columns.get("period", ())) if cell.isdecimal()]
    if table.has("date") or not numbers:
        remedy = "Give them with --periods, or with --days and --times."
        raise InputError(table.place, "the term has no periods to match this against.", remedy)
    return term._with_periods(numbered_periods(max(1, min(max(numbers), limits.PERIODS))))
