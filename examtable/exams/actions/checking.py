"""Scores a timetable from anywhere."""

from __future__ import annotations

import threading
from dataclasses import replace

from examtable.common.facade import inside
from examtable.common.search import Search
from examtable.exams.actions.running import engine_run
from examtable.exams.actions.timetables import (
    completed,
    kept_with,
    timetable_table,
    with_note_on_seats,
    with_periods_of,
)
from examtable.exams.public import Result, Term
from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.term import LoadedTerm
from importers.tables.sheets import Source
from importers.tables.table import Table
from importers.term.lengths import changed_lengths
from importers.term.timetable import read_timetable
from solvers.common.progress import Listener
from solvers.timetabling.advice import offer_of_alternatives
from solvers.timetabling.individuals.alternatives import with_alternatives
from solvers.timetabling.late_change.newcomers import with_newcomers_seated
from solvers.timetabling.timetable import Timetable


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
    return Result(scored(inside(term), timetable, search if verify else None))


def scored(
    term: LoadedTerm,
    timetable: Source | None = None,
    proof: Search | None = None,
    seats_newcomers: bool = False,
) -> ScoredTimetable:
    """`proof` is the search for a bound, if one is wanted.

    `seats_newcomers` fits the rooms' counts to today.
    """
    if kept := kept_with(timetable, term):
        term = replace(term, kept=replace(term.kept.with_sittings_of(kept), roster=kept.roster))
    table, term = timetable_table(timetable, term)
    term = with_periods_of(table, term)
    if term.problem.rooms and "room" not in table.columns:
        term = term.without_rooms(f"{table.place} has no room column, so only its times were checked.")
    problem, warnings = term.problem, list[str]()
    counted = read_timetable(table, problem, warnings)
    term = term.with_warnings(*warnings, *changed_lengths(table, problem, counted))
    placed = completed(counted, term)
    if seats_newcomers and problem.rooms:
        placed = with_newcomers_seated(problem, placed, term.earlier)
    if timetable is not None and kept is None and not term.kept.has_seats:
        placed, term = _with_chosen_alternatives(placed, term, table)
    result = with_note_on_seats(ScoredTimetable(term, placed))
    if proof:
        from solvers.timetabling.solve import verified  # numba is slow to import.

        found = verified(problem, placed, engine_run(proof))
        causes = tuple(cause.message for cause in found.causes)
        result = replace(result, causes=causes, cost_bound=found.cost_bound, verified=True)
    return result if result.valid else _explained(result)


def _with_chosen_alternatives(
    placed: Timetable, term: LoadedTerm, table: Table
) -> tuple[Timetable, LoadedTerm]:
    """A bare timetable is public, so it has none of the alternative sittings that the rules allow."""
    chosen = with_alternatives(term.problem, placed)
    if chosen.alternatives == placed.alternatives:
        return placed, term
    note = f"{table.place} holds no alternative sittings, so they were chosen anew. A workbook keeps them."
    return chosen, term.with_warnings(note)


def _explained(result: ScoredTimetable) -> ScoredTimetable:
    """An invalid result, with the causes that counting finds, and any offer of alternative sittings."""
    from solvers.timetabling.causes import plain_causes  # SciPy is slow to import.
    from solvers.timetabling.lowering import lower

    problem = result.term.problem
    causes = result.causes or tuple(cause.message for cause in plain_causes(lower(problem, relaxed=True)))
    offer = offer_of_alternatives(problem, result.timetable, result.report)
    return replace(result, causes=causes, advice=(offer,) if offer else ())
