"""Colors a graph with DSATUR, and then takes colors away with the tabu search."""

from dataclasses import dataclass

import numpy as np

from solvers.coloring.graph import Graph
from solvers.coloring.tabu import TabuRules, TabuSearch
from solvers.common.arrays import Array
from solvers.common.budget import Budget
from solvers.common.workers import run_epoch

_EPOCH_ITERATIONS = 20_000


def fold(coloring: Array, colors: int, random: np.random.Generator) -> Array:
    """Keep the largest classes, and scatter the vertices of the rest among them."""
    by_size = np.argsort(-np.bincount(coloring), kind="stable")
    rank = np.argsort(by_size)[coloring]
    return np.where(rank < colors, rank, random.integers(colors, size=len(coloring)))


@dataclass(frozen=True)
class Attempt:
    coloring: Array
    conflicts: int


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
    rules = TabuRules()

    def epoch(search: TabuSearch, share: Budget) -> TabuSearch:
        search.run(rules, share)
        return search

    team = [TabuSearch(graph, colors, random, banned) for _ in range(workers)]
    for search in team:
        search.load(fold(coloring, colors, random))
    best = min(team, key=lambda search: search.fewest_conflicts)
    # A small graph is not worth more iterations than this.
    budget = budget.part(at_most=graph.size**3 + 1000)
    while best.fewest_conflicts and colors > 1 and not budget.exhausted:
        team = run_epoch(epoch, team, budget.part(at_most=_EPOCH_ITERATIONS))
        best = min(team, key=lambda search: search.fewest_conflicts)
    return Attempt(best.best(), best.fewest_conflicts)
