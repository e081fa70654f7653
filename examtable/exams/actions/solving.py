"""Builds a timetable."""

from __future__ import annotations

import threading
from dataclasses import replace
from datetime import date
from os import PathLike
from typing import TYPE_CHECKING, Any

from examtable.common.algorithms import configure_algorithm
from examtable.common.checkpoints import is_resumed
from examtable.common.facade import inside
from examtable.common.search import CHECKPOINT_SECONDS, Resources, Search
from examtable.exams.actions.baseline import with_published
from examtable.exams.actions.running import engine_run
from examtable.exams.actions.timetables import (
    completed,
    kept_with,
    timetable_table,
    with_note_on_seats,
    with_periods_of,
)
from examtable.exams.public import Result, Term
from examtable.exams.values.changes import changes_since, with_edits_by_hand
from examtable.exams.values.late_change import LateChange
from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.seating import ranks, seat_labels
from examtable.exams.values.term import LoadedTerm
from examtable.exams.values.views import timetable_view
from examtable.output.view import View
from importers import limits
from importers.errors import InputError
from importers.tables.sheets import Source
from importers.term.kept import READING, WEEKEND, Kept
from importers.term.lengths import changed_lengths
from importers.term.now import enrolled_too_late, read_now
from importers.term.periods import numbered_periods
from importers.term.timetable import read_timetable
from importers.term.told import before_moves, told_by
from importers.term.unused_moves import unused_moves
from solvers.common.progress import Listener
from solvers.timetabling.individuals.restoring import as_told
from solvers.timetabling.seats import Earlier
from solvers.timetabling.timetable import Timetable

if TYPE_CHECKING:
    from solvers.timetabling.solve import Solution

_LITTLE_LEFT = 0.25
"""A search that leaves less than this share of its time has run out, as it holds some back for its
last stage.
"""


def solve(
    term: Term,
    *,
    previous: Result | Source | None = None,
    now: str | date | None = None,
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

    With a `previous` timetable, as few students as possible are disturbed, and `Result.changes` lists what
    differs. Then nothing that began before `now`, as in "2027-05-04 06:00", changes, and nothing moves to
    before it.

    `verify` gives CP-SAT half the time to bound the cost. `algorithm` is the one that colors the conflict
    graph.

    `cluster` is a Dask scheduler's address, "local", or a `distributed.Client`. `checkpoint` names a CSV file
    that gets the best timetable every so many seconds; given as `previous`, it resumes the search.
    """
    search = Search.of(time_limit, iterations, seed, workers, progress, stop)
    resources = Resources(cluster, checkpoint, checkpoint_every, inside(term).files)
    loaded = with_published(inside(term), previous)
    return Result(
        search_timetable(loaded, replace(search, resources=resources), previous, verify, algorithm, now)
    )


def search_timetable(
    term: LoadedTerm,
    search: Search,
    previous: Result | Source | None = None,
    verify: bool = False,
    algorithm: str = "auto",
    now: str | date | None = None,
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
    if now is not None and (start is None or is_resumed(table)):
        problem = "it needs an earlier timetable" + (", and a checkpoint is not one." if start else ".")
        raise InputError("--now", problem, "Name the published one with --from.")
    minute, notes = (None, []) if now is None else read_now(now, term.problem)
    term = replace(term, kept=term.kept.with_past(minute))
    start = start and completed(start, term, minute)
    amended, resumed = (None, start) if is_resumed(table) else (start, None)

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

    chosen = configure_algorithm(algorithm, {})
    earlier = term.earlier if term.problem.has_individuals else None
    seats: Earlier = {}
    if table is not None and amended is not None:
        seats = term.earlier_as_saved
        earlier = told_by(table, term.problem, term.earlier, term.classes, amended)
    with search.running(as_table, is_late_change=amended is not None) as started:
        run = replace(engine_run(started), algorithm=chosen)
        allowed = run.budget.multiple_of(1, 1)
        found = engine.solve(
            term.problem,
            lambda periods: numbered(periods).problem,
            run,
            amended,
            verify,
            resumed,
            earlier,
            minute,
        )
        ran_out = run.budget.exhausted or run.budget.multiple_of(1, 1) < _LITTLE_LEFT * allowed
    if found.period_bound is not None:
        term = numbered(len(found.term.periods))
    if table is not term.saved_timetable:
        record = (term.base or term.found).kept.record
        notes += unused_moves(term.saved_timetable, record, term.problem, found.timetable)
    before = term.built.timetable if amended is None else table
    notes += enrolled_too_late(term.problem, found.timetable, earlier or {}, minute)
    term = term.with_warnings(*notes, *changed_lengths(before, term.problem, found.timetable))
    if table is None or amended is None:
        return replace(_scored(term, found, _as_told(term, found.timetable)), verified=verify)
    edited, changes = earlier or {}, changes_since(table, term.problem, found.timetable)
    saved = seats or before_moves(table, term.problem, edited)
    since_saved = with_edits_by_hand(changes, saved, edited, term.problem, found.timetable)
    # The choice counts from the edited timetable, which is wrong for an exam that was moved by hand.
    choice = found.choice if {each for each in changes if each.kind == "time"} <= {*since_saved} else None
    result = replace(
        _scored(term, found, found.timetable),
        changes=since_saved,
        late=LateChange(saved, found.is_least, choice, ran_out, is_edited=saved != edited),
        verified=verify,
    )
    return with_note_on_seats(result)


def _as_told(term: LoadedTerm, timetable: Timetable) -> Timetable:
    """With as many students as can be in the room that they were told. A late change has seen to that."""
    if term.earlier or term.problem.has_individuals:
        return as_told(term.problem, timetable, term.earlier, ranks(seat_labels(term)))
    return timetable


def _scored(term: LoadedTerm, found: Solution, timetable: Timetable) -> ScoredTimetable:
    causes = tuple(cause.message for cause in found.causes)
    return ScoredTimetable(
        term, timetable, causes, found.cost_bound, found.period_bound, searched=True, advice=found.advice
    )


def _kept_from(previous: Result | Source | None, term: LoadedTerm) -> Kept:
    """The seats and export settings to carry over. Seats are kept only from a `previous` timetable."""
    kept = kept_with(previous, term) or term.kept.with_sittings_of(Kept())
    kept = replace(kept, published=term.kept.published)
    kept = kept.with_outdated_roster() if previous is None else kept
    return kept.with_weekend(term.kept.settings[WEEKEND]).with_setting(READING, term.kept.settings[READING])


def search_onward(result: ScoredTimetable, search: Search) -> ScoredTimetable:
    """A search that begins at a timetable, and may change all of it that is not locked."""
    from solvers.timetabling import solve as engine

    problem = result.term.problem
    with search.running():
        found = engine.solve(problem, lambda _: problem, engine_run(search), start=result.timetable)
    return _scored(result.term, found, _as_told(result.term, found.timetable))
