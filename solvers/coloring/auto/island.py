"""One worker's searches of one piece."""

import math
from enum import Enum, auto

import numpy as np

from solvers.coloring.auto.duet import Duet
from solvers.coloring.auto.weighting import Weighting
from solvers.coloring.graph import Graph
from solvers.coloring.recolor import compact, span
from solvers.coloring.tabu import TabuRules, TabuSearch
from solvers.common.arrays import Array
from solvers.common.budget import Budget

_LARGE = 20_000
_PLUNGE = 0.8
_COLORS_PER_DEPTH = 40
"""A duet does without a color or two, where there are many: with few conflicts, its tabu searches stall."""


class Tactic(Enum):
    WEIGHTING = auto()
    DUET = auto()
    PLUNGE = auto()
    """A tabu search with far fewer colors than the best. A hidden coloring is easier to find from there."""


def shares(graph: Graph) -> dict[Tactic, float]:
    """Of the time, by how far the degrees are from those of a random graph of the same density."""
    if graph.size > _LARGE:  # A tabu move looks at every conflict, and a large graph has many.
        return {Tactic.WEIGHTING: 0.9, Tactic.DUET: 0.1}
    irregularity = graph.degree.std() / math.sqrt(graph.size * graph.density * (1 - graph.density) + 1e-9)
    if irregularity > 1.25:
        return {Tactic.WEIGHTING: 0.5, Tactic.DUET: 0.5}
    plunge = 0.15 if irregularity < 0.75 else 0.03  # Degrees more even than chance are a sign of design.
    return {Tactic.WEIGHTING: 0.03, Tactic.DUET: 0.97 - plunge, Tactic.PLUNGE: plunge}


class Island:
    def __init__(self, graph: Graph, best: Array, random: np.random.Generator, phase: float) -> None:
        """Islands with different phases, from 0 to 1, take a tactic at different times."""
        self.graph, self.best, self._random = graph, best, random
        self._shares = shares(graph)
        self._credit = dict.fromkeys(self._shares, 0.0) | {Tactic.WEIGHTING: 0.5 - 2 * phase}
        self._duet: Duet | None = None
        self._weighting: Weighting | None = None
        self._plunge: TabuSearch | None = None
        self._length, self._from_best, self._depth = 5.0, True, 2 if phase < 0.5 else 1

    def new_round(self) -> None:
        """Parents must have nothing in common for a duet to do its best, so it does not build on `best`."""
        self._length = self._duet.length if self._duet else self._length
        self._duet = self._weighting = None
        self._from_best = self.graph.size > _LARGE

    def advance(self, floor: int, likeness: float, budget: Budget) -> None:
        """Take colors from `best` with the tactic whose turn it is, down to `floor` at most."""
        for tactic, share in self._shares.items():
            self._credit[tactic] += share
        tactic = max(self._credit, key=self._credit.__getitem__)
        self._credit[tactic] -= 1
        while span(self.best) > floor and not budget.exhausted:
            if tactic is Tactic.WEIGHTING:
                self._weighting = self._weighting or Weighting(self.graph, self._random)
                found = self._weighting.search(self.best, span(self.best) - 1, budget)
            elif tactic is Tactic.DUET:
                found = self._play_duet(span(self.best) - 1, floor, likeness, budget)
            else:
                found = self._take_plunge(max(floor, int(_PLUNGE * span(self.best))), budget)
            if found is not None:
                self.best = compact(found)

    def _play_duet(self, colors: int, floor: int, likeness: float, budget: Budget) -> Array | None:
        if self._duet is None:
            start = self.best if self._from_best else None
            depth = 0 if self._from_best else min(self._depth, colors // _COLORS_PER_DEPTH)
            fewer = max(floor, colors - depth)
            self._duet = Duet(self.graph, fewer, self._random, start, self._length)
        self._duet.likeness = likeness
        return self._duet.search(colors, budget)

    def _take_plunge(self, colors: int, budget: Budget) -> Array | None:
        if self._plunge is None or self._plunge.colors >= span(self.best):
            self._plunge = TabuSearch(self.graph, colors, self._random)
            self._plunge.load(self._random.integers(colors, size=self.graph.size))
        self._plunge.run(TabuRules(), budget)
        if self._plunge.fewest_conflicts:
            return None
        self._duet, self._from_best = None, True
        return self._plunge.best()
