"""The fewest conflicts in a fixed number of colors, where edges have weights or colors are banned."""

import numpy as np

from solvers.coloring.graph import Graph
from solvers.coloring.job import Attempt
from solvers.coloring.recolor import reduce_colors, span
from solvers.coloring.tabu import TabuParams, TabuSearch
from solvers.common.arrays import Array
from solvers.common.budget import Budget
from solvers.common.workers import run_epoch


def repair(
    graph: Graph,
    coloring: Array,
    colors: int,
    budget: Budget,
    workers: int,
    random: np.random.Generator,
    banned: Array | None = None,
) -> Attempt:
    """The coloring with the least weight of conflicts that a tabu search on each worker finds."""
    team = [TabuSearch(graph, colors, random, banned) for _ in range(workers)]
    for search in team:
        search.load(coloring if span(coloring) <= colors else reduce_colors(coloring, colors, random))
    budget = budget.part(at_most=graph.size**3 + 1000)  # A small graph is not worth more.
    team = run_epoch(
        _epoch, team, budget, has_won=lambda search: search.fewest_conflicts == 0, problem=[graph]
    )
    return min(map(Attempt.best_of, team), key=lambda attempt: attempt.conflicts)


def _epoch(search: TabuSearch, budget: Budget) -> TabuSearch:
    search.run(TabuParams(), budget)
    return search
