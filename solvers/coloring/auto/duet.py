"""A hybrid search with two parents, after HEAD (Moalic and Gondran 2018).

In each generation both parents are replaced by their GPX children, each improved by the tabu search. Every
so often one gives way to the elite of the cycle before last. HEAD needs the length of the tabu search to
be chosen for each graph. Here it is steered: longer searches keep the parents apart, and shorter ones let
them converge. Where only long searches keep them apart, the tenure grows with the length.
"""

import math

import numpy as np

from solvers.coloring.crossover import inherit_classes
from solvers.coloring.graph import Graph
from solvers.coloring.job import Attempt
from solvers.coloring.recolor import fold, scatter
from solvers.coloring.tabu import TabuRules, TabuSearch
from solvers.common.arrays import Array
from solvers.common.budget import Budget

_CYCLE = 10
_GAIN = 0.1
_SHORTEST, _LONG, _LONGEST = 2, 20, 400
"""Iterations of one tabu search, for each vertex."""
_TENURE = 0.6


def overlap(a: Array, b: Array, colors: int) -> float:
    """The share of vertices that lie in the class of `b` that their class of `a` has most in common with."""
    shared = np.bincount(a.astype(np.int64) * colors + b, minlength=colors * colors)
    return float(shared.reshape(colors, colors).max(axis=1).sum() / len(a))


class Duet:
    def __init__(
        self, graph: Graph, colors: int, random: np.random.Generator, start: Array | None, length: float
    ) -> None:
        self.likeness = 0.0
        """How alike the parents should be by now: 0 as if by chance, and 1 the same."""
        self._graph, self._random = graph, random
        self._rules = TabuRules(plateau=1000)
        self.length = length
        """Of a tabu search, in iterations for each vertex."""
        self._generation = 0
        self._untried: Array | None = None
        self._parents = [random.integers(colors, size=graph.size) if start is None else start for _ in "ab"]
        self._old_elite = random.integers(colors, size=graph.size)
        self._narrow(colors)

    def search(self, colors: int, budget: Budget) -> Array | None:
        """A proper coloring, if one is found within the budget. The next call goes on from here.

        The duet may work with fewer colors than are asked for. Each cycle's elite then tries them all.
        """
        if colors < self._tabu.colors:
            self._narrow(colors)
        while not budget.exhausted:
            if self._untried is not None and (found := self._try_elite(colors, budget)) is not None:
                return found
            if self._left <= 0:
                self._next_child()
            share = budget.part(at_most=self._left)
            self._tabu.run(self._rules, share)
            self._left -= share.spent
            if self._tabu.fewest_conflicts == 0:
                self._parents[len(self._children)] = self._tabu.best()
                return self._tabu.best()
            if self._left <= 0:
                self._children.append(Attempt.best_of(self._tabu))
        return None

    def _try_elite(self, colors: int, budget: Budget) -> Array | None:
        if self._untried is not None and colors > self._tabu.colors:
            roomier = TabuSearch(self._graph, colors, self._random)
            roomier.load(self._untried)
            roomier.run(self._rules, budget.part(at_most=round(self.length * self._graph.size)))
            if roomier.fewest_conflicts == 0:
                return roomier.best()
        self._untried = None
        return None

    def _narrow(self, colors: int) -> None:
        """The classes found so far serve for fewer colors too."""
        size, random = self._graph.size, self._random
        self._tabu = TabuSearch(self._graph, colors, random)
        self._parents = [fold(parent, colors, random) for parent in self._parents]
        self._old_elite = fold(self._old_elite, colors, random)
        self._elite: Attempt | None = None
        self._untried = None
        self._children: list[Attempt] = []
        self._left = 0
        a, b = random.integers(colors, size=(2, size))
        self._chance = min(0.9, overlap(a, b, colors))

    def _next_child(self) -> None:
        if len(self._children) == 2:
            self._next_generation()
        colors, random = self._tabu.colors, self._random
        child = inherit_classes(np.stack(self._parents), colors, 1, random, first=len(self._children))
        self._tabu.load(scatter(child, colors, random))
        self._left = max(500, round(self.length * self._graph.size))
        self._rules.per_vertex = _TENURE * max(1, self.length / _LONG)

    def _next_generation(self) -> None:
        colors = self._tabu.colors
        self._elite = min(filter(None, [*self._children, self._elite]), key=lambda each: each.conflicts)
        self._parents, self._children = [child.coloring for child in self._children], []
        likeness = (overlap(self._parents[0], self._parents[1], colors) - self._chance) / (1 - self._chance)
        self.length *= math.exp(_GAIN * (likeness - self.likeness))
        self.length = min(max(self.length, _SHORTEST), _LONGEST)
        self._generation += 1
        if self._generation % _CYCLE == 0:
            leaving = int(self._random.integers(2))
            if overlap(self._parents[1 - leaving], self._old_elite, colors) > 0.99:
                leaving = 1 - leaving
            self._parents[leaving], self._old_elite = self._old_elite, self._elite.coloring
            self._untried, self._elite = self._old_elite, None
