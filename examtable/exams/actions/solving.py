"""Builds a timetable."""

from __future__ import annotations

import threading
from dataclasses import replace
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np

from examtable.common.algorithms import configure_algorithm
from examtable.common.checkpoints import is_resumed
from examtable.common.facade import inside
from examtable.common.search import CHECKPOINT_SECONDS, Resources, Search
from examtable.exams.actions.timetables import completed, kept_with, timetable_table, with_periods_of
from examtable.exams.public import Result, Term
from examtable.exams.values.changes import changes_since
from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.seating import ranks, seat_labels
from examtable.exams.values.term import LoadedTerm
from examtable.exams.values.views import timetable_view
from examtable.output.view import View
from importers import limits
from importers.errors import InputError
from importers.tables.sheets import Source
from importers.term.kept import WEEKEND, Kept
from importers.term.lengths import changed_lengths
from importers.term.periods import numbered_periods
from importers.term.timetable import read_timetable
from solvers.common.progress import Listener
from solvers.timetabling.individuals.restoring import as_told
from solvers.timetabling.timetable import Timetable

if TYPE_CHECKING:
    from solvers.timetabling.run import Run
    from solvers.timetabling.solve import Solution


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
    resources = Resources(cluster, checkpoint, checkpoint_every, inside(term).files)
    return Result(
        search_timetable(inside(term), replace(search, resources=resources), previous, verify, algorithm)
    )


def search_timetable(
    term: LoadedTerm,
    search: Search,
    previous: Result | Source | None = None,
    verify: bool = False,
    algorithm: str = "auto",
) -> ScoredTimetable:
    from solvers.timetabling import solve as engine  # numba is slow to import, and `check` does without.

    table = start = None
    term = replace(term, kept=_kept_from(previous, term))
    if previous is not None:
        table, term = timetable_table(previous, term)
        term = with_periods_of(table, term).with_locks(table)
        start = read_timetable(table, term.problem, [], lenient=True)
        if not any(start.bookings) and set(start.periods) == {None}:
            problem = "none of its exams and periods is in this term."
            raise InputError(table.place, problem, "Name this term's earlier timetable, or leave out --from.")
        start = completed(start, term)

    def numbered(periods: int) -> LoadedTerm:
        return term.with_periods(numbered_periods(min(periods, limits.PERIODS)))

    def as_table(best: Timetable) -> View:
        problem = (
            term.problem
            if term.problem.periods
            else numbered(max(filter(None, best.periods), default=0) + 1).problem
        )
        periods = tuple(
            each if each is not None and each < len(problem.periods) else None for each in best.periods
        )
        later = tuple(each for each in best.later if each.period < len(problem.periods))
        return timetable_view(problem, replace(best, periods=periods, later=later))

    amended, resumed = (None, start) if is_resumed(table) else (start, None)
    chosen = configure_algorithm(algorithm, {})
    earlier = term.earlier if term.problem.has_individuals else None
    with search.running(as_table, is_late_change=amended is not None) as started:
        run = replace(engine_run(started), algorithm=chosen)
        found = engine.solve(
            term.problem, lambda periods: numbered(periods).problem, run, amended, verify, resumed, earlier
        )
    if found.period_bound is not None:
        term = numbered(len(found.term.periods))
    result = _scored(term, found)
    changes = None if table is None or resumed else changes_since(table, term.problem, result.timetable)
    before = term.built.timetable if table is None or resumed else table
    term = term.with_warnings(*changed_lengths(before, term.problem, result.timetable))
    return replace(result, term=term, changes=changes, verified=verify)


def _scored(term: LoadedTerm, found: Solution) -> ScoredTimetable:
    """With as many students as can be in the room that they were told."""
    timetable = found.timetable
    if term.earlier or term.problem.has_individuals:
        timetable = as_told(term.problem, timetable, term.earlier, ranks(seat_labels(term)))
    causes = tuple(cause.message for cause in found.causes)
    return ScoredTimetable(
        term, timetable, causes, found.cost_bound, found.period_bound, searched=True, advice=found.advice
    )


def _kept_from(previous: Result | Source | None, term: LoadedTerm) -> Kept:
    """The seats and export settings to carry over. Seats are kept only from a `previous` timetable."""
    kept = kept_with(previous, term) or term.kept.with_sittings_of(Kept())
    return kept.with_weekend(term.kept.settings[WEEKEND])


def search_onward(result: ScoredTimetable, search: Search) -> ScoredTimetable:
    """A search that begins at a timetable, and may change all of it that is not locked."""
    from solvers.timetabling import solve as engine

    problem = result.term.problem
    with search.running():
        found = engine.solve(problem, lambda _: problem, engine_run(search), start=result.timetable)
    return _scored(result.term, found)


def engine_run(search: Search) -> Run:
    from solvers.timetabling.run import Run

    return Run(search.budget, np.random.default_rng(search.seed), search.workers, search.listener)
