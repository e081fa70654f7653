"""Precolored vertices and lists of allowed colors, as a plain coloring problem.

A clique of anchors is added, one for each color, and a vertex is joined to the anchor of each color that it
may not have. Colors are no longer interchangeable, so what is minimized is the highest one.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from solvers.coloring.clique import clique_for
from solvers.coloring.dsatur import dsatur
from solvers.coloring.graph import Graph
from solvers.coloring.job import Algorithm, Job, Solution
from solvers.coloring.recolor import UNCOLORED, first_fit, span
from solvers.coloring.repair import repair
from solvers.common.arrays import Array
from solvers.common.progress import ignore
from solvers.common.status import Status

Lists: TypeAlias = Mapping[int, Sequence[int]]
"""The colors, from 0, that each of some vertices may have. No list is empty."""
_LISTED_SHARE = 0.8
"""The most of the budget for coloring the listed vertices alone. Without that there is no valid result."""
_REPAIR_SHARE = 0.5
"""If that fails, the share of what is left that goes to a coloring with few conflicts."""


def solve_with_lists(algorithm: Algorithm, job: Job, lists: Lists) -> Solution:
    """A coloring that keeps to the lists. It is proper if a way was found, and has few conflicts if not."""
    graph, listed = job.graph, np.array(sorted(lists))
    named = max(map(max, lists.values())) + 1
    bound = max(max(map(min, lists.values())) + 1, len(clique_for(job, graph.size)))

    # The other vertices can always take new colors, so the listed ones alone decide whether there is a way.
    among_listed = replace(job, graph=graph.subgraph(listed), budget=job.budget.part(_LISTED_SHARE))
    outcome = _decide(algorithm, among_listed, _banned(lists, named, graph.size)[:, listed])
    if isinstance(outcome, Status):
        return Solution(_least_conflicts(job, lists, named), bound, impossible=outcome is Status.INFEASIBLE)
    best = np.full(graph.size, UNCOLORED)
    best[listed], by_degree = outcome, np.argsort(-graph.degree, kind="stable")
    best = first_fit(graph, best, by_degree[best[by_degree] == UNCOLORED])

    while span(best) > max(bound, job.target) and not job.budget.exhausted:
        job.report(span(best), bound, best.copy)
        outcome = _decide(algorithm, job, _banned(lists, span(best) - 1, graph.size))
        if isinstance(outcome, Status):
            return Solution(best, span(best) if outcome is Status.INFEASIBLE else bound)
        best = outcome
    return Solution(best, bound)


def _banned(lists: Lists, colors: int, size: int) -> Array:
    banned = np.zeros((colors, size), bool)
    for vertex, allowed in lists.items():
        banned[:, vertex] = True
        banned[[color for color in allowed if color < colors], vertex] = False
    return banned


def _decide(algorithm: Algorithm, job: Job, banned: Array) -> Array | Status:
    """A coloring with a color for each row of `banned`, or else `INFEASIBLE` (proved) or `UNKNOWN`."""
    colors, size = banned.shape
    anchors = size + np.argwhere(np.tri(colors, k=-1))
    bans = np.argwhere(banned) + np.array([size, 0])
    graph = Graph.from_edges(size + colors, np.concatenate([job.graph.edges(), anchors, bans]))
    solution = algorithm.solve(replace(job, graph=graph, target=colors, start=None, listener=ignore))
    if span(solution.coloring) > colors:
        return Status.INFEASIBLE if solution.lower_bound > colors else Status.UNKNOWN
    return np.argsort(solution.coloring[size:])[solution.coloring[:size]]


def _least_conflicts(job: Job, lists: Lists, named: int) -> Array:
    """A coloring that keeps to the lists."""
    start = dsatur(job.graph)
    colors = max(named, span(start))
    banned = _banned(lists, colors, job.graph.size)
    coloring = repair(
        job.graph, start, colors, job.budget.part(_REPAIR_SHARE), job.workers, job.random, banned
    ).coloring
    return np.where(banned[coloring, np.arange(len(coloring))], banned.argmin(axis=0), coloring)
