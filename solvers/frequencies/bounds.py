"""Lower bounds, from cliques: groups of transmitters of which every two must keep apart."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from solvers.coloring.clique import find_clique
from solvers.coloring.graph import Graph
from solvers.common.arrays import Array
from solvers.common.budget import Budget
from solvers.frequencies.carriers import Carriers


class BoundParams(NamedTuple):
    """The effort spent on cliques. Any clique gives a true bound, so these trade only strength for time."""

    thresholds: int = 5
    """Separations at which cliques are sought: a small clique of wide gaps can beat a large one of narrow."""
    top_quantile: float = 0.9
    """The widest of those, among all gaps. Above it too few pairs are left to form cliques."""
    passes: int = 100
    """Iterations of the clique search for each transmitter. Few, as it runs before any plan is sought."""
    edge_visits: int = 3_000_000
    """Caps that search in a dense network, where each iteration visits many edges."""
    seeds: int = 40
    """Greedy cliques at each threshold. They are cheap, and unlike that search they weigh demand."""
    paths: int = 6
    """The most promising cliques get a bound on their span. Few, as each takes a linear program."""
    hubs: int = 3
    """So do the cliques around so many of the largest demands, which most often set the span."""
    longest_path: int = 80
    """Transmitters in such a program, whose variables are their square."""


BOUNDS = BoundParams()


class Bounds:
    """Each bound holds for every valid plan, and comes with the transmitters that prove it."""

    def __init__(self, carriers: Carriers, random: np.random.Generator) -> None:
        self._carriers, self._gaps, self._random = carriers, carriers.gaps(widest=False), random
        tied = {(a, b): gap for a, b, gap, *_ in carriers.network.hard.duplexes if carriers.demand[a] == 1}
        if tied:
            exact = sparse.csr_array(([*tied.values()], np.array([*tied]).T), shape=self._gaps.shape)
            self._gaps = self._gaps.maximum(exact.maximum(exact.T)).tocsr()

    @cached_property
    def _cliques(self) -> list[Array]:
        demand, found = self._carriers.demand, set[tuple[int, ...]]()
        widths = np.quantile(
            np.r_[1, self._gaps.data].clip(min=1),
            np.linspace(0, BOUNDS.top_quantile, BOUNDS.thresholds),
            method="lower",
        )
        for width in np.unique(widths):
            graph = Graph.from_matrix((self._gaps >= width).astype(np.int8))
            effort = min(
                BOUNDS.passes * graph.size, BOUNDS.edge_visits * graph.size // (graph.edge_count + 1)
            )
            largest = find_clique(graph, graph.size, Budget(iterations=effort), self._random)
            for clique in (largest.tolist(), *_heavy_cliques(graph, demand)):
                found.add(tuple(sorted(each for each in clique if demand[each])))
        return [np.array(clique) for clique in sorted(found) if clique]

    @cached_property
    def order(self) -> tuple[int, Array]:
        """The fewest distinct channels."""
        demand = self._carriers.demand
        heaviest = max([*self._cliques, np.array([demand.argmax()])], key=lambda clique: demand[clique].sum())
        return int(demand[heaviest].sum()), heaviest

    @cached_property
    def width(self) -> tuple[int, Array]:
        """The least distance from the lowest channel to the highest."""
        demand, own = self._carriers.demand, self._carriers.own
        alone = np.array([((demand - 1) * own).argmax()])
        found = [(int(((demand - 1) * own).max()), alone), (self.order[0] - 1, self.order[1])]
        cliques = sorted(
            (each[: BOUNDS.longest_path] for each in self._cliques), key=self._nearest_sum, reverse=True
        )
        for clique in (*cliques[: BOUNDS.paths], *self._hubs()):
            found.append((_shortest_path(self._table(clique), demand[clique]), clique))
        return max(found, key=lambda each: each[0])

    def _table(self, clique: Array) -> Array:
        return np.asarray(self._gaps[clique][:, clique].toarray() + np.diag(self._carriers.own[clique]))

    def _nearest_sum(self, clique: Array) -> int:
        table, demand = self._table(clique), self._carriers.demand[clique]
        return int((table + np.diag((demand == 1) * table.max())).min(axis=1) @ demand)

    def _hubs(self) -> Iterator[Array]:
        """A transmitter of large demand, with those that it must keep farthest from."""
        graph, demand = Graph.from_matrix(self._gaps), self._carriers.demand
        for hub in np.argsort(-demand, kind="stable")[: BOUNDS.hubs].tolist():
            gaps = graph.weight[graph.start[hub] : graph.start[hub + 1]]
            farthest = graph.neighbors(hub)[gaps == gaps.max(initial=0)]
            clique = np.array(_grown(graph, hub, farthest, demand))[: BOUNDS.longest_path]
            if demand[hub]:
                yield clique[demand[clique] > 0]


def _grown(graph: Graph, seed: int, candidates: Array, worth: Array) -> list[int]:
    clique = [seed]
    while len(candidates):
        clique.append(int(candidates[worth[candidates].argmax()]))
        candidates = np.intersect1d(candidates, graph.neighbors(clique[-1]), assume_unique=True)
    return clique


def _heavy_cliques(graph: Graph, demand: Array) -> Iterator[list[int]]:
    """Greedy cliques, around the transmitters with the most demand near them."""
    near = graph.matrix() @ demand + demand
    for seed in np.argsort(-near * demand, kind="stable")[: BOUNDS.seeds].tolist():
        yield _grown(graph, seed, graph.neighbors(seed), near * (demand + demand.max()))


def _shortest_path(gaps: Any, demand: Array) -> int:
    """In channel order, each carrier but the last is followed by one that is at least their gap higher.

    The cheapest way to give each a successor is a transportation problem.
    """
    from scipy.optimize import linprog  # It is slow to import.

    size, visits = len(demand) + 1, np.r_[demand, 1]
    costs, most = np.pad(gaps, (0, 1)), np.minimum.outer(visits, visits) - np.eye(size)
    each, ones = sparse.eye_array(size), np.ones((1, size))
    sums = sparse.vstack([sparse.kron(each, ones), sparse.kron(ones, each)])
    solved = linprog(
        costs.ravel(), A_eq=sums, b_eq=np.r_[visits, visits], bounds=np.c_[0 * most.ravel(), most.ravel()]
    )
    return math.ceil(solved.fun - 1e-6) if solved.success else 0
