"""What the tabu-based papers share: solve for k colors, then for one fewer.

Each paper's method minimizes the conflicts with a fixed number of colors. This module calls it with ever
fewer colors, until an attempt fails or the lower bound is reached.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from solvers.coloring.clique import clique_for
from solvers.coloring.graph import Graph
from solvers.coloring.initial import initial_coloring
from solvers.coloring.job import Algorithm, Attempt, Job, Solution
from solvers.coloring.recolor import compact, make_proper, reduce_colors, span
from solvers.coloring.tabu import TabuSearch
from solvers.common.arrays import Array
from solvers.common.budget import Budget
from solvers.common.workers import run_epoch


@dataclass(frozen=True)
class Task:
    """One worker's search for a proper coloring with a fixed number of colors."""

    graph: Graph
    colors: int
    budget: Budget
    random: np.random.Generator
    constructed: list[Array]
    """What `FixedColors.construct` gave."""
    start: Array | None
    """The job's own start, or else the coloring with one color more, once the search has found one."""

    def random_coloring(self) -> Array:
        return self.random.integers(self.colors, size=self.graph.size)

    def new_search(self, coloring: Array | None) -> TabuSearch:
        """From a coloring with any number of colors, or from a random one."""
        search = TabuSearch(self.graph, self.colors, self.random)
        search.load(
            self.random_coloring() if coloring is None else reduce_colors(coloring, self.colors, self.random)
        )
        return search

    def goes_on(self, best: Attempt) -> bool:
        return best.conflicts > 0 and not self.budget.exhausted


@dataclass(frozen=True)
class FixedColors(Algorithm):
    """An algorithm that works with a fixed number of colors. Given a target, it tries only that number.

    Workers run independently, and the first to succeed wins.
    """

    def construct(self, job: Job) -> list[Array]:
        """Proper colorings to begin with."""
        return [initial_coloring(job)]

    def attempt(self, task: Task) -> Attempt:
        """Search until the coloring is proper or the task's budget ends, and return the best one found."""
        raise NotImplementedError

    def solve(self, job: Job) -> Solution:
        constructed, start = self.construct(job), job.start
        best = min(constructed, key=span)
        bound = len(clique_for(job, span(best)))
        floor = max(bound, job.target)
        while span(best) > floor and not job.budget.exhausted:
            job.report(span(best), bound, best.copy)
            colors = floor if job.target else span(best) - 1
            outcome = self._race(partial(Task, job.graph, colors, constructed=constructed, start=start), job)
            if not len(outcome.coloring):  # Every worker of a cluster was stopped before it answered.
                break
            if outcome.conflicts:
                best = min(best, make_proper(job.graph, outcome.coloring), key=span)
                return Solution(best, bound, outcome.conflicts if colors == job.target else None)
            best = start = compact(outcome.coloring)
        return Solution(best, bound)

    def _race(self, task: Callable[..., Task], job: Job) -> Attempt:
        runners = [
            _Runner(random, Attempt(np.zeros(0), sys.maxsize)) for random in job.random.spawn(job.workers)
        ]
        runners = run_epoch(
            partial(self._epoch, task),
            runners,
            job.budget,
            lambda each: each.best.conflicts == 0,
            [job.graph],
        )
        return min((runner.best for runner in runners), key=lambda attempt: attempt.conflicts)

    def _epoch(self, task: Callable[..., Task], runner: "_Runner", budget: Budget) -> "_Runner":
        return replace(runner, best=self.attempt(task(budget=budget, random=runner.random)))


@dataclass(frozen=True)
class _Runner:
    random: np.random.Generator
    best: Attempt
