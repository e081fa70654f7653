"""Proves the chromatic number of a small graph.

From a greedy coloring of the reduced graph, CP-SAT is asked for one color fewer, again and again, until it
proves that there is no such coloring or the budget ends. `proof` has the model.
"""

from dataclasses import dataclass, replace

from solvers.coloring.clique import clique_for
from solvers.coloring.initial import initial_coloring
from solvers.coloring.job import Algorithm, Job, Solution
from solvers.coloring.recolor import compact, span
from solvers.coloring.reduce import Piece, Reduction
from solvers.common.status import Status

MOST_VARIABLES = 100_000
"""Vertices times colors. A larger model takes longer to build than a proof is likely to be worth."""


def lower_or_prove(job: Job, piece: Piece) -> Status:
    """Take one color from a piece, or show that it has none to spare."""
    from solvers.coloring.proof import decide  # OR-Tools is slow to import.

    outcome = decide(replace(job, graph=piece.graph), piece.colors - 1)
    if isinstance(outcome, Status):
        return outcome
    piece.coloring = compact(outcome)
    return Status.FEASIBLE


@dataclass(frozen=True)
class Exact(Algorithm):
    takes_lists = True

    def solve(self, job: Job) -> Solution:
        coloring = initial_coloring(job)
        bound = len(clique_for(job, span(coloring)))
        reduction = Reduction.of(job.graph, coloring, max(bound, job.target))
        while (piece := reduction.hardest(max(bound, job.target))) and not job.budget.exhausted:
            job.report(piece.colors, bound, reduction.coloring)
            too_large = piece.graph.size * piece.colors > MOST_VARIABLES
            if too_large or (status := lower_or_prove(job, piece)) is Status.UNKNOWN:
                break
            if status is Status.INFEASIBLE:
                bound = piece.colors
        return Solution(min(coloring, reduction.coloring(), key=span), bound)
