"""Removes a clash that annealing cannot, by recoloring the conflict graph.

One unit of each clash loses its period, and the coloring engine's weighting search completes the coloring.
"""

import numpy as np

from solvers.coloring.auto.weighting import Weighting
from solvers.coloring.check import conflicting_edges
from solvers.coloring.graph import Graph
from solvers.coloring.recolor import UNCOLORED
from solvers.timetabling.run import Run
from solvers.timetabling.search.model import FORBIDDEN, Model
from solvers.timetabling.search.params import REPAIR
from solvers.timetabling.search.state import Candidate


def without_clashes(model: Model, candidate: Candidate, run: Run) -> Candidate | None:
    """The candidate without its clashes, if it has any and recoloring removes them.

    That counts pairs of exams. Counting students, one late student's clash is cheaper than any way out of it.
    """
    pairs, periods = model.pairs, len(model.pairs.cost)
    graph = Graph(pairs.start, pairs.neighbor, np.ones_like(pairs.shared))
    clashing, banned = conflicting_edges(graph, candidate.period), (pairs.place[:, :periods] >= FORBIDDEN).T
    if periods < 2 or not len(clashing) or not pairs.clash:
        return None
    students = np.add.reduceat(np.r_[pairs.shared, 0], pairs.start[:-1])
    by_size = np.minimum(students / run.random.uniform(*REPAIR.students_per_weight), REPAIR.heaviest_weight)
    weight = np.where(banned.sum(axis=0) == periods - 1, REPAIR.fixed_weight, 1 + by_size)
    partial = candidate.period.copy()
    partial[clashing[np.arange(len(clashing)), weight[clashing].argmin(axis=1)]] = UNCOLORED
    tries = (
        Weighting(graph, run.random).complete(
            partial, weight, banned, run.budget.part(at_most=REPAIR.recoloring_iterations)
        )
        for _ in range(REPAIR.recoloring_tries)
    )
    found = min(
        (each for each in tries if each is not None),
        key=lambda each: weight[each != candidate.period].sum(),
        default=None,
    )
    if found is None:
        return None
    recolored = candidate.copy()
    recolored.period[:] = found
    recolored.bookings[(found != candidate.period)[model.rooms.unit]] = 0
    return recolored
