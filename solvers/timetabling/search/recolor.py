"""A way out of a clash that annealing cannot find."""

import numpy as np

from solvers.coloring.auto.weighting import Weighting
from solvers.coloring.check import conflicting_edges
from solvers.coloring.graph import Graph
from solvers.coloring.recolor import UNCOLORED
from solvers.timetabling.run import Run
from solvers.timetabling.search.model import FORBIDDEN, Model
from solvers.timetabling.search.state import Plan

_RECOLORING, _TRIES = 10_000, 8  # iterations, and how often


def without_clashes(model: Model, plan: Plan, run: Run) -> Plan | None:
    """The plan without its clashes, if it has any and recoloring removes them.

    That counts pairs of exams. Counting students, one late student's clash is cheaper than any way out of it.
    """
    pairs, periods = model.pairs, len(model.pairs.cost)
    graph = Graph(pairs.start, pairs.neighbor, np.ones_like(pairs.shared))
    clashing, banned = conflicting_edges(graph, plan.period), (pairs.place[:, :periods] >= FORBIDDEN).T
    if periods < 2 or not len(clashing):
        return None
    students = np.add.reduceat(np.r_[pairs.shared, 0], pairs.start[:-1]) / run.random.uniform(20, 200)
    weight = np.where(banned.sum(axis=0) == periods - 1, 1 << 16, 1 + np.minimum(students, 1 << 12))
    partial = plan.period.copy()
    partial[clashing[np.arange(len(clashing)), weight[clashing].argmin(axis=1)]] = UNCOLORED
    tries = (
        Weighting(graph, run.random).complete(partial, weight, banned, run.budget.part(at_most=_RECOLORING))
        for _ in range(_TRIES)
    )
    found = min(
        (each for each in tries if each is not None),
        key=lambda each: weight[each != plan.period].sum(),
        default=None,
    )
    if found is None:
        return None
    recolored = plan.copy()
    recolored.period[:] = found
    recolored.bookings[(found != plan.period)[model.rooms.unit]] = 0
    return recolored
