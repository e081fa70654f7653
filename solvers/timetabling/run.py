"""What every stage of one solve shares."""

from dataclasses import dataclass, field, replace

from solvers.coloring.auto import Auto
from solvers.coloring.graph import Graph
from solvers.coloring.job import Algorithm, Job, Solution
from solvers.common import run
from solvers.common.progress import Offer, Progress
from solvers.timetabling.timetable import Timetable


@dataclass(frozen=True)
class Run(run.Run):
    algorithm: Algorithm = field(default_factory=Auto)
    """Colors the conflict graph."""

    def color(self, graph: Graph, target: int) -> Solution:
        def listener(event: Progress) -> None:
            if isinstance(offer := event, Offer):
                event = replace(offer, best=lambda: Timetable.of(offer.best()))
            self.listener(event)

        job = Job(graph.unweighted(), self.budget, self.random, self.workers, target, listener=listener)
        return self.algorithm.solve(job)
