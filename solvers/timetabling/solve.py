"""Builds a timetable: color the conflict graph, then anneal."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from solvers.coloring.clique import find_clique
from solvers.coloring.descent import repair
from solvers.coloring.dsatur import dsatur
from solvers.coloring.graph import Graph
from solvers.common.arrays import Array
from solvers.common.budget import Budget
from solvers.common.jit import announcing_compilation
from solvers.common.progress import Listener, Progress, ignore
from solvers.timetabling.causes import clique_cause, plain_causes
from solvers.timetabling.conflicts import conflict_graph
from solvers.timetabling.search.anneal import anneal
from solvers.timetabling.search.decode import decode
from solvers.timetabling.search.encode import encode
from solvers.timetabling.term import Period, Term
from solvers.timetabling.timetable import Timetable

_CLIQUE_ITERATIONS = 100_000


@dataclass(frozen=True)
class Solution:
    term: Term
    """The term that was given, with the periods that were chosen if it had none."""
    timetable: Timetable
    cost_bound: float
    """No valid timetable in these periods costs less."""
    period_bound: int | None
    """No valid timetable has fewer periods. Given only where the periods were chosen."""
    causes: tuple[str, ...]
    """Proofs that no timetable is valid."""


@dataclass(frozen=True)
class _Run:
    graph: Graph
    budget: Budget
    workers: int
    random: np.random.Generator
    listener: Listener

    def clique(self, enough: int) -> list[int]:
        budget = self.budget.part(0.05, at_most=min(_CLIQUE_ITERATIONS, 200 * self.graph.size))
        return [int(exam) for exam in find_clique(self.graph, enough, budget, self.random)]


def solve(
    term: Term,
    with_periods: Callable[[int], Term],
    budget: Budget,
    workers: int = 1,
    seed: int = 0,
    listener: Listener = ignore,
) -> Solution:
    """`with_periods` gives the term with so many undated periods, should it leave that to the search."""
    with announcing_compilation(listener):
        run = _Run(conflict_graph(term), budget, workers, np.random.default_rng(seed), listener)
        listener(Progress("coloring"))
        coloring, period_bound = dsatur(run.graph), None
        if not term.periods:
            coloring, period_bound = _fewest_periods(term, coloring, run)
            term = with_periods(int(coloring.max()) + 1)
        model, causes = encode(term, run.graph), list(plain_causes(term))
        if period_bound is None:
            coloring, clash_free = _place(term, coloring, model.pairs.allowed, run)
            if not clash_free:
                causes += clique_cause(term, run.clique(enough=len(term.exams)))
        plan = anneal(model, coloring, budget, workers, run.random, listener)
    return Solution(term, decode(term, model, plan), model.floor / model.scale, period_bound, tuple(causes))


def _place(term: Term, coloring: Array, allowed: Array, run: _Run) -> tuple[Array, bool]:
    """A period that each exam fits, with as few clashes as the tabu search can reach, and whether none."""
    periods, banned = len(term.periods), None if allowed.all() else ~allowed.T
    graph = run.graph
    attempt = repair(
        graph.unweighted(), coloring, periods, run.budget.part(0.05), run.workers, run.random, banned
    )
    if attempt.conflicts:
        capped = Graph(graph.start, graph.neighbor, np.minimum(graph.weight, 8))
        attempt = repair(
            capped, attempt.coloring, periods, run.budget.part(0.1), run.workers, run.random, banned
        )
    fits = allowed[np.arange(graph.size), attempt.coloring]
    return np.where(fits, attempt.coloring, allowed.argmax(axis=1)), attempt.conflicts == 0


def _fewest_periods(term: Term, coloring: Array, run: _Run) -> tuple[Array, int]:
    """A valid period for each exam, using as few as can be found, and a lower bound on their number."""
    seats = term.seats if term.rooms and max(term.sizes) <= term.seats else math.inf
    bound = max(len(run.clique(enough=int(coloring.max()) + 1)), math.ceil(term.enrollments / seats))
    graph, budget = run.graph.unweighted(), run.budget.part(0.6)
    coloring_budget = budget.part(0.5 if term.rooms else 1)
    while (colors := int(coloring.max()) + 1) > bound and not coloring_budget.exhausted:
        run.listener(Progress("coloring", colors=colors, lower_bound=bound))
        attempt = repair(graph, coloring, colors - 1, coloring_budget, run.workers, run.random)
        if attempt.conflicts:
            break
        coloring = np.unique(attempt.coloring, return_inverse=True)[1]

    # Bisect between the colors, which ignore seats, and a packing that is sure to have enough.
    best = _within_seats(term, coloring, seats)
    low = trial = max(bound, int(coloring.max()) + 1)
    while low <= best.max() and not budget.exhausted:
        run.listener(Progress("coloring", colors=int(best.max()) + 1, lower_bound=bound))
        model = encode(replace(term, periods=(Period(),) * trial, rules=()), run.graph)
        plan = anneal(model, coloring, budget.part(0.4), run.workers, run.random, ignore, until_valid=True)
        if plan.rank[0]:
            low = trial + 1
        else:
            best = np.unique(plan.period, return_inverse=True)[1]
        trial = (low + int(best.max())) // 2
    return best, bound


def _within_seats(term: Term, coloring: Array, seats: float) -> Array:
    """Divide each color among as many periods as its students need."""
    periods, loads = np.zeros_like(coloring), list[int]()
    of_color: dict[int, list[int]] = {}
    for exam in term.largest_first:
        own, size = of_color.setdefault(coloring[exam], []), term.sizes[exam]
        period = next((period for period in own if loads[period] + size <= seats), len(loads))
        if period == len(loads):
            own.append(period)
            loads.append(0)
        periods[exam] = period
        loads[period] += size
    return periods
