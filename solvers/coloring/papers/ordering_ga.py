"""The genetic algorithm on orderings of Croitoru, Luchian, Gheorghies and Apetrei (2002).

A chromosome is an ordering of the vertices, which decodes to a proper coloring, and its fitness is the number
of colors. Each generation is selected by rank, crossed, and mutated in up to four ways. An iteration is one
evaluation. Each worker has a population of its own.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import ClassVar

import numpy as np

from solvers.coloring.clique import clique_for
from solvers.coloring.graph import Graph
from solvers.coloring.job import Algorithm, Job, Solution, setting
from solvers.coloring.papers import orderings
from solvers.coloring.papers.orderings import Decoder, bad_edges
from solvers.common.arrays import Array
from solvers.common.budget import Budget, Effort
from solvers.common.workers import epochs, run_epoch


@dataclass
class _Population:
    graph: Graph
    decoder: Decoder
    random: np.random.Generator
    best: Array
    fewest: int
    orders: list[Array] = field(default_factory=list)
    colors: list[int] = field(default_factory=list)
    """Of each order; 0 if it has changed since it was evaluated."""


@dataclass(frozen=True)
class OrderingGa(Algorithm):
    population: int = setting(100, "chromosomes", least=2, most=100_000)
    """A size that the paper's runs use."""
    evaluation: str = setting(
        "stable-sets", "how an ordering is scored", choices=("stable-sets", "bad-edges")
    )
    """The stable-set evaluation builds maximal classes. The other only cuts the ordering into runs."""
    best_rank: float = setting(0.2, "chance of selecting from the best rank", least=0.001, most=1)
    """The paper's. Each later rank gets this share of the chance that is left."""
    crossover: float = setting(0.5, "share of the chromosomes that cross", most=1)
    """This and the values down to `spread_mutation` are those of most of the paper's runs."""
    order_mutation: float = setting(0.1, "share that have vertices interchanged", most=1)
    fewest_swaps: float = setting(0.05, "interchanges, per vertex", most=1)
    most_swaps: float = setting(0.1, "interchanges, per vertex", most=1)
    block_mutation: float = setting(0.1, "share that have a block moved", most=1)
    smallest_block: float = setting(0.05, "as a share of the vertices", most=1)
    largest_block: float = setting(0.2, "as a share of the vertices", most=1)
    spread_mutation: float = setting(0.1, "share that have a color spread", most=1)
    stretch_mutation: float = setting(0.0, "share that have a bad edge stretched", most=1)
    """Off, as it is not among those usual settings."""

    epoch: ClassVar[Effort] = Effort(0.5, 20_000)
    """Seconds, or else evaluations, between progress reports. The workers exchange nothing, so it can be
    long."""
    batch_edges: ClassVar[int] = 2_000_000
    """Orderings times edges in one call of the kernel, which keeps a call short enough for Ctrl-C."""

    def solve(self, job: Job) -> Solution:
        graph = job.graph
        team = [self._first_population(graph, random) for random in job.random.spawn(job.workers)]
        bound = len(clique_for(job, min(each.fewest for each in team)))
        floor = max(bound, job.target)

        leader = min(team, key=lambda each: each.fewest)
        for budget in epochs(job.budget, self.epoch):
            if leader.fewest <= floor:
                break
            job.report(leader.fewest, bound, partial(_coloring_of, graph, leader.best.copy()))
            epoch = partial(self._epoch, floor)
            team = run_epoch(epoch, team, budget, lambda each: each.fewest <= floor, [graph])
            leader = min(team, key=lambda each: each.fewest)
        return Solution(orderings.coloring_of(leader.decoder, leader.best), bound)

    def _epoch(self, floor: int, population: _Population, budget: Budget) -> _Population:
        while population.fewest > floor and not budget.exhausted:
            if self._evaluate(population, budget):
                self._breed(population)
        return population

    def _first_population(self, graph: Graph, random: np.random.Generator) -> _Population:
        decoder = orderings.new_decoder(graph)
        orders = [random.permutation(graph.size).astype(np.int32) for _ in range(self.population)]
        ((best, fewest),) = self._scored(decoder, orders[:1])
        return _Population(graph, decoder, random, best, fewest, orders, [0] * len(orders))

    def _scored(self, decoder: Decoder, orders: list[Array]) -> Iterable[tuple[Array, int]]:
        if self.evaluation == "bad-edges":
            return ((order, len(bad_edges(decoder, order)) + 1) for order in orders)
        rewritten, colors = orderings.by_stable_sets(decoder, orders)
        return zip(rewritten, colors.tolist(), strict=True)

    def _evaluate(self, population: _Population, budget: Budget) -> bool:
        """Evaluate a batch of the changed chromosomes, and return whether that was the last of them.

        A call costs at least one iteration, so that a counted budget always runs out.
        """
        changed = [at for at, colors in enumerate(population.colors) if not colors]
        batch = changed[
            : int(min(budget.iterations_left, 1 + self.batch_edges // (population.graph.edge_count + 1)))
        ]
        budget.charge(max(1, len(batch)))
        scored = self._scored(population.decoder, [population.orders[at] for at in batch]) if batch else ()
        for at, (order, colors) in zip(batch, scored, strict=True):
            population.orders[at], population.colors[at] = order, colors
            if colors < population.fewest:
                population.best, population.fewest = order, colors
        return len(batch) == len(changed)

    def _breed(self, population: _Population) -> None:
        random, size = population.random, population.graph.size
        chosen = select_by_rank(np.array(population.colors), self.best_rank, random)
        orders = population.orders = [population.orders[at] for at in chosen]
        colors = population.colors = [population.colors[at] for at in chosen]

        def some(rate: float) -> list[int]:
            picked: list[int] = np.flatnonzero(random.random(len(orders)) < rate).tolist()
            return picked

        mates = some(self.crossover)
        for a, b in zip(mates[::2], mates[1::2], strict=False):
            cuts = random.integers(1, size, size=2)
            orders[a], orders[b] = (
                orderings.cross(orders[a], orders[b], cuts[0]),
                orderings.cross(orders[b], orders[a], cuts[1]),
            )
            colors[a] = colors[b] = 0
        for rate, mutate in (
            (self.order_mutation, self._interchange),
            (self.block_mutation, self._move_block),
            (self.spread_mutation, _spread_color),
            (self.stretch_mutation, _stretch_bad_edge),
        ):
            for at in some(rate):
                orders[at], colors[at] = mutate(population, orders[at]), 0

    def _interchange(self, population: _Population, order: Array) -> Array:
        swaps = _between(self.fewest_swaps, self.most_swaps, population)
        return orderings.interchange(order, population.random.integers(len(order), size=(swaps, 2)))

    def _move_block(self, population: _Population, order: Array) -> Array:
        length = _between(self.smallest_block, self.largest_block, population)
        start, to = population.random.integers(len(order) - length + 1, size=2)
        return orderings.move_block(order, start, length, to)


def select_by_rank(fitness: Array, best_rank: float, random: np.random.Generator) -> Array:
    """A new generation. Equal fitness makes one rank, and each rank gets `best_rank` of the chance left."""
    _, rank, members = np.unique(fitness, return_inverse=True, return_counts=True)
    chance = (1 - best_rank) ** rank / members[rank]
    return random.choice(len(fitness), len(fitness), p=chance / chance.sum())


def _between(low: float, high: float, population: _Population) -> int:
    return max(1, round((low + (high - low) * population.random.random()) * population.graph.size))


def _spread_color(population: _Population, order: Array) -> Array:
    starts = [*bad_edges(population.decoder, order)[:, 1], len(order)]
    which = population.random.integers(len(starts) - 1)
    return orderings.spread_color(order, starts[which], starts[which + 1], population.random)


def _stretch_bad_edge(population: _Population, order: Array) -> Array:
    direction = population.random.choice([-1, 1])
    bad = bad_edges(population.decoder, order[::direction])
    which = int(population.random.integers(len(bad)))
    return orderings.stretch_bad_edge(population.graph, order[::direction], bad, which)[::direction]


def _coloring_of(graph: Graph, order: Array) -> Array:
    """With a decoder of its own, since the search goes on meanwhile."""
    return orderings.coloring_of(orderings.new_decoder(graph), order)
