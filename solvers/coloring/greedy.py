"""The constructions that stand alone as algorithms."""

from dataclasses import dataclass

from solvers.coloring.clique import clique_for
from solvers.coloring.dsatur import dsatur
from solvers.coloring.job import Algorithm, Job, Solution
from solvers.coloring.recolor import span
from solvers.coloring.rlf import rlf


@dataclass(frozen=True)
class Dsatur(Algorithm):
    def solve(self, job: Job) -> Solution:
        coloring = dsatur(job.graph)
        return Solution(coloring, len(clique_for(job, span(coloring))))


@dataclass(frozen=True)
class Rlf(Algorithm):
    def solve(self, job: Job) -> Solution:
        coloring = rlf(job.graph, job.random)
        return Solution(coloring, len(clique_for(job, span(coloring))))
