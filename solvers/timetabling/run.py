"""What every stage of one solve shares."""

from dataclasses import dataclass, field, replace

import numpy as np

from solvers.coloring.auto import Auto
from solvers.coloring.graph import Graph
from solvers.coloring.job import Algorithm, Job, Solution
from solvers.common.budget import Budget
from solvers.common.progress import Listener, ignore

_GRACE = 0.8


@dataclass(frozen=True)
class Run:
    budget: Budget
    random: np.random.Generator
    workers: int = 1
    listener: Listener = ignore
    algorithm: Algorithm = field(default_factory=Auto)
    """Colors the conflict graph."""

    def part(self, share: float) -> "Run":
        return replace(self, budget=self.budget.part(share))

    def part_or_grace(self, share: float) -> "Run":
        """For a stage that ends once it is valid. Loading can use up all of a very short time limit."""
        part = self.part(share)
        if self.budget.counted or part.budget.seconds_left >= _GRACE:
            return part
        return replace(self, budget=Budget.of(_GRACE, stop=self.budget.stop))

    def color(self, graph: Graph, target: int) -> Solution:
        job = Job(graph.unweighted(), self.budget, self.random, self.workers, target, listener=self.listener)
        return self.algorithm.solve(job)
