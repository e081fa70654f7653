"""What the tabu-based papers share: solve for k colors, then for one fewer."""

from dataclasses import dataclass, replace

import numpy as np

from solvers.coloring.clique import clique_for
from solvers.coloring.graph import Graph
from solvers.coloring.job import Algorithm, Attempt, Job, Solution
from solvers.coloring.opening import opening
from solvers.coloring.recolor import compact, fold, make_proper, span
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
        search.load(self.random_coloring() if coloring is None else fold(coloring, self.colors, self.random))
        return search

    def goes_on(self, best: Attempt) -> bool:
        return best.conflicts > 0 and not self.budget.exhausted


@dataclass(frozen=True)
class FixedColors(Algorithm):
    """With a target it goes straight there. Workers run independently, and the first to succeed wins."""

    def construct(self, job: Job) -> list[Array]:
        """Proper colorings to begin with."""
        return [opening(job)]

    def attempt(self, task: Task) -> Attempt:
        raise NotImplementedError

    def solve(self, job: Job) -> Solution:
        constructed, start = self.construct(job), job.start
        best = min(constructed, key=span)
        bound = len(clique_for(job, span(best)))
        floor = max(bound, job.target)
        while span(best) > floor and not job.budget.exhausted:
            job.report(span(best), bound)
            colors = floor if job.target else span(best) - 1
            outcome = self._race(Task(job.graph, colors, job.budget, job.random, constructed, start), job)
            if outcome.conflicts:
                best = min(best, make_proper(job.graph, outcome.coloring), key=span)
                return Solution(best, bound, outcome.conflicts if colors == job.target else None)
            best = start = compact(outcome.coloring)
        return Solution(best, bound)

    def _race(self, task: Task, job: Job) -> Attempt:
        def epoch(runner: _Runner, budget: Budget) -> _Runner:
            return replace(runner, best=self.attempt(replace(task, budget=budget, random=runner.random)))

        runners = [_Runner(random, Attempt(np.zeros(0), 1)) for random in job.random.spawn(job.workers)]
        runners = run_epoch(epoch, runners, job.budget, has_won=lambda runner: runner.best.conflicts == 0)
        return min((runner.best for runner in runners), key=lambda attempt: attempt.conflicts)


@dataclass(frozen=True)
class _Runner:
    random: np.random.Generator
    best: Attempt
