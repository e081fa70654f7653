"""A memetic search with two parents, after HEAD (Moalic and Gondran 2018).

In each generation both parents are replaced by their GPX children, each improved by the tabu search. Every
so often one gives way to the elite of the cycle before last. HEAD needs the length of the tabu search to
be chosen for each graph. Here it is steered: longer searches keep the parents apart, and shorter ones let
them converge. Where only long searches keep them apart, the tenure grows with the length.
"""

import math
from dataclasses import dataclass

import numpy as np

from solvers.coloring.crossover import inherit_classes
from solvers.coloring.graph import Graph
from solvers.coloring.job import Attempt
from solvers.coloring.recolor import complete_at_random, reduce_colors
from solvers.coloring.tabu import TabuParams, TabuSearch
from solvers.common.arrays import Array
from solvers.common.budget import Budget


@dataclass(frozen=True)
class HeadParams:
    """HEAD's cycle, and the steering of its tabu searches. Their lengths are in iterations per vertex."""

    cycle: int = 10
    """Generations between two returns of an elite. The elite is then old enough to differ from the
    parents."""
    gain: float = 0.1
    """The length is multiplied by exp(gain * excess similarity) in each generation: by about a tenth at most,
    so that one odd generation does not upset it."""
    first_length: float = 5.0
    """Short, so that an easy graph gets many generations. The steering lengthens it for a hard one."""
    shortest: int = 2
    """A child needs a few moves per vertex to repair what the crossover left to chance."""
    long: int = 20
    """Above this length the tenure grows in proportion, as a second way to keep the parents apart."""
    longest: int = 400
    """A cap, so that generations still pass where no length keeps the parents apart."""
    fewest_iterations: int = 500
    """Of one tabu search on a small graph, so that the time does not all go to crossovers."""
    tenure_per_vertex: float = 0.6
    """The tenure for each conflicting vertex, up to the `long` length. It is TabuCol's usual value."""
    plateau: int = 1000
    """Moves with no change in conflicts that add 1 to the tenure, as in Porumbel, Hao and Kuntz (2010)."""
    most_chance_overlap: float = 0.9
    """A cap on the overlap of two random colorings. Similarity is divided by 1 minus that, which must not
    near 0."""
    same_overlap: float = 0.99
    """Colorings that overlap more than this count as the same: crossing them would give nothing new."""


HEAD_PARAMS = HeadParams()


def overlap(a: Array, b: Array, colors: int) -> float:
    """The share of vertices that lie in the class of `b` that their class of `a` has most in common with."""
    shared = np.bincount(a.astype(np.int64) * colors + b, minlength=colors * colors)
    return float(shared.reshape(colors, colors).max(axis=1).sum() / len(a))


class Head:
    """Two parents and their elites, with a fixed number of colors."""

    def __init__(
        self, graph: Graph, colors: int, random: np.random.Generator, start: Array | None, length: float
    ) -> None:
        self.similarity = 0.0
        """How alike the parents should be by now: 0 as if by chance, and 1 the same."""
        self._graph, self._random = graph, random
        self._tabu_params = TabuParams(plateau=HEAD_PARAMS.plateau)
        self.length = length
        """Of a tabu search, in iterations for each vertex."""
        self._generation = 0
        self._untried_elite: Array | None = None
        self._parents = [
            random.integers(colors, size=graph.size) if start is None else start for _ in range(2)
        ]
        self._old_elite = random.integers(colors, size=graph.size)
        self._use_fewer_colors(colors)

    def search(self, colors: int, budget: Budget) -> Array | None:
        """A proper coloring, if one is found within the budget. The next call goes on from here.

        The search may work with fewer colors than are asked for. Each cycle's elite then tries them all.
        """
        if colors < self._tabu.colors:
            self._use_fewer_colors(colors)
        while not budget.exhausted:
            if self._untried_elite is not None and (found := self._try_elite(colors, budget)) is not None:
                return found
            if self._iterations_left <= 0:
                self._next_child()
            share = budget.part(at_most=self._iterations_left)
            self._tabu.run(self._tabu_params, share)
            self._iterations_left -= share.spent
            if self._tabu.fewest_conflicts == 0:
                self._parents[len(self._children)] = self._tabu.best()
                return self._tabu.best()
            if self._iterations_left <= 0:
                self._children.append(Attempt.best_of(self._tabu))
        return None

    def _try_elite(self, colors: int, budget: Budget) -> Array | None:
        """If more colors are allowed than the parents have, search from the latest elite with them all."""
        if self._untried_elite is not None and colors > self._tabu.colors:
            roomier = TabuSearch(self._graph, colors, self._random)
            roomier.load(self._untried_elite)
            roomier.run(self._tabu_params, budget.part(at_most=round(self.length * self._graph.size)))
            if roomier.fewest_conflicts == 0:
                return roomier.best()
        self._untried_elite = None
        return None

    def _use_fewer_colors(self, colors: int) -> None:
        """Go on with this many colors. The parents keep their largest classes."""
        size, random = self._graph.size, self._random
        self._tabu = TabuSearch(self._graph, colors, random)
        self._parents = [reduce_colors(parent, colors, random) for parent in self._parents]
        self._old_elite = reduce_colors(self._old_elite, colors, random)
        self._elite: Attempt | None = None
        self._untried_elite = None
        self._children: list[Attempt] = []
        self._iterations_left = 0
        a, b = random.integers(colors, size=(2, size))
        self._chance_overlap = min(HEAD_PARAMS.most_chance_overlap, overlap(a, b, colors))

    def _next_child(self) -> None:
        if len(self._children) == 2:
            self._next_generation()
        colors, random = self._tabu.colors, self._random
        child = inherit_classes(np.stack(self._parents), colors, 1, random, first=len(self._children))
        self._tabu.load(complete_at_random(child, colors, random))
        self._iterations_left = max(HEAD_PARAMS.fewest_iterations, round(self.length * self._graph.size))
        self._tabu_params.per_vertex = HEAD_PARAMS.tenure_per_vertex * max(1, self.length / HEAD_PARAMS.long)

    def _next_generation(self) -> None:
        """The children become the parents, the length is steered, and an elite returns at a cycle's end."""
        colors = self._tabu.colors
        self._elite = min(filter(None, [*self._children, self._elite]), key=lambda each: each.conflicts)
        self._parents, self._children = [child.coloring for child in self._children], []
        similarity = (overlap(self._parents[0], self._parents[1], colors) - self._chance_overlap) / (
            1 - self._chance_overlap
        )
        self.length *= math.exp(HEAD_PARAMS.gain * (similarity - self.similarity))
        self.length = min(max(self.length, HEAD_PARAMS.shortest), HEAD_PARAMS.longest)
        self._generation += 1
        if self._generation % HEAD_PARAMS.cycle == 0:
            leaving = int(self._random.integers(2))
            if overlap(self._parents[1 - leaving], self._old_elite, colors) > HEAD_PARAMS.same_overlap:
                leaving = 1 - leaving
            self._parents[leaving], self._old_elite = self._old_elite, self._elite.coloring
            self._untried_elite, self._elite = self._old_elite, None
