"""Builds a timetable: color the conflict graph, then anneal."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from solvers.coloring.auto import Auto
from solvers.coloring.clique import clique_for
from solvers.coloring.graph import Graph
from solvers.coloring.job import Algorithm, Job
from solvers.coloring.job import Solution as Colored
from solvers.coloring.recolor import span
from solvers.coloring.repair import repair
from solvers.common.arrays import Array
from solvers.common.budget import Budget
from solvers.common.jit import announcing_compilation
from solvers.common.progress import Listener, Progress, ignore
from solvers.timetabling.causes import plain_causes, too_few_periods
from solvers.timetabling.conflicts import conflict_graph
from solvers.timetabling.search.anneal import anneal
from solvers.timetabling.search.decode import decode
from solvers.timetabling.search.encode import encode
from solvers.timetabling.term import Period, Term
from solvers.timetabling.timetable import Timetable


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
    algorithm: Algorithm

    def color(self, share: float, target: int) -> Colored:
        job = Job(self.graph.unweighted(), self.budget.part(share), self.random, self.workers, target)
        return self.algorithm.solve(replace(job, listener=self.listener))

    def clique(self, enough: int) -> list[int]:
        return [int(exam) for exam in clique_for(Job(self.graph, self.budget, self.random), enough)]


def solve(
    term: Term,
    with_periods: Callable[[int], Term],
    budget: Budget,
    workers: int = 1,
    seed: int = 0,
    listener: Listener = ignore,
    algorithm: Algorithm | None = None,
) -> Solution:
    """`with_periods` gives the term with so many undated periods, should it leave that to the search."""
    with announcing_compilation(listener):
        run = _Run(
            conflict_graph(term), budget, workers, np.random.default_rng(seed), listener, algorithm or Auto()
        )
        listener(Progress("coloring"))
        period_bound = None
        if not term.periods:
            coloring, period_bound = _fewest_periods(term, run)
            term = with_periods(int(coloring.max()) + 1)
        model, causes = encode(term, run.graph), list(plain_causes(term))
        if period_bound is None:
            colored = run.color(0.05, target=len(term.periods))
            coloring = _place(colored.coloring, model.pairs.allowed, run)
            if colored.lower_bound > len(term.periods):
                causes.append(too_few_periods(term, colored.lower_bound, run.clique(colored.lower_bound)))
        plan = anneal(model, coloring, budget, workers, run.random, listener)
    return Solution(term, decode(term, model, plan), model.floor / model.scale, period_bound, tuple(causes))


def _place(coloring: Array, allowed: Array, run: _Run) -> Array:
    """A period that each exam fits, with as few clashes as the tabu search can reach."""
    graph, (exams, periods) = run.graph, allowed.shape
    if span(coloring) > periods or not allowed[np.arange(exams), coloring].all():
        capped = Graph(graph.start, graph.neighbor, np.minimum(graph.weight, 8))
        budget, banned = run.budget.part(0.05), None if allowed.all() else ~allowed.T
        coloring = repair(capped, coloring, periods, budget, run.workers, run.random, banned).coloring
    return np.where(allowed[np.arange(exams), coloring], coloring, allowed.argmax(axis=1))


def _fewest_periods(term: Term, run: _Run) -> tuple[Array, int]:
    """A valid period for each exam, using as few as can be found, and a lower bound on their number."""
    seats = term.seats if term.rooms and max(term.sizes) <= term.seats else math.inf
    by_seats = math.ceil(term.enrollments / seats)
    colored = run.color(0.3 if term.rooms else 0.6, target=by_seats)
    coloring, bound, budget = colored.coloring, max(colored.lower_bound, by_seats), run.budget.part(0.45)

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
