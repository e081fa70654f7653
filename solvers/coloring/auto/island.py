"""One worker's searches of one piece of the graph.

An island takes turns at three tactics, an epoch at a time, in shares that the graph's degrees decide. Each
tactic keeps its state from one turn to the next, and all work from the island's best proper coloring.
"""

import math
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from solvers.coloring.auto.head import HEAD_PARAMS, Head
from solvers.coloring.auto.weighting import Weighting
from solvers.coloring.graph import Graph
from solvers.coloring.recolor import compact, span
from solvers.coloring.tabu import TabuParams, TabuSearch
from solvers.common.arrays import Array
from solvers.common.budget import Budget


@dataclass(frozen=True)
class IslandParams:
    """How an island divides its time. A graph's irregularity is the standard deviation of its degrees, over
    that of a random graph of the same density."""

    large_graph: int = 20_000
    """Vertices. A tabu move looks at every conflict, and a larger graph has many, while a weighting move
    costs the same at any size."""
    large_weighting_share: float = 0.9
    """So a large graph gives most of its time to vertex weighting."""
    large_head_share: float = 0.1
    """HEAD has the rest, and there starts from the best coloring."""
    irregular_above: float = 1.25
    """An irregularity well above 1 suggests dense cores, which suit vertex weighting."""
    irregular_weighting_share: float = 0.5
    """Either tactic may be the better one on such a graph, so HEAD has the other half."""
    regular_below: float = 0.75
    """Degrees that are more even than chance suggest a graph that was built around a hidden coloring."""
    regular_fewer_colors_share: float = 0.15
    """The time spent looking for that coloring. It is small, as HEAD needs the rest if there is none."""
    token_share: float = 0.03
    """The time for a tactic that the degrees do not favor, in case they mislead."""
    fewer_colors: float = 0.8
    """The share of the best coloring's colors that `Tactic.FEWER_COLORS` uses: far enough below it to come
    near a hidden coloring."""
    colors_per_skip: int = 40
    """For every so many colors, HEAD aims one color lower than is needed. With many colors a near miss has
    few conflicts, and its tabu searches stall."""
    most_skipped: tuple[int, int] = (2, 1)
    """The most colors that it aims lower, on the first half of the islands and on the second, so that both
    are tried."""


_PARAMS = IslandParams()


class Tactic(Enum):
    WEIGHTING = auto()
    HEAD = auto()
    FEWER_COLORS = auto()
    """A tabu search with far fewer colors than the best. A hidden coloring is easier to find from there."""


def shares(graph: Graph) -> dict[Tactic, float]:
    """Each tactic's share of the time, by the graph's size and the irregularity of its degrees."""
    if graph.size > _PARAMS.large_graph:
        return {Tactic.WEIGHTING: _PARAMS.large_weighting_share, Tactic.HEAD: _PARAMS.large_head_share}
    random_variance = graph.size * graph.density * (1 - graph.density) + 1e-9  # Never 0, as it divides.
    irregularity = graph.degree.std() / math.sqrt(random_variance)
    if irregularity > _PARAMS.irregular_above:
        weighting = _PARAMS.irregular_weighting_share
        return {Tactic.WEIGHTING: weighting, Tactic.HEAD: 1 - weighting}
    weighting = _PARAMS.token_share
    fewer = (
        _PARAMS.regular_fewer_colors_share if irregularity < _PARAMS.regular_below else _PARAMS.token_share
    )
    return {Tactic.WEIGHTING: weighting, Tactic.HEAD: 1 - weighting - fewer, Tactic.FEWER_COLORS: fewer}


class Island:
    def __init__(self, graph: Graph, best: Array, random: np.random.Generator, phase: float) -> None:
        """Islands with different phases, from 0 to 1, take a tactic at different times."""
        self.graph, self.best, self._random = graph, best, random
        self._shares = shares(graph)
        # The tactic with the most credit goes next. The phase staggers the islands' first turns.
        self._credit = dict.fromkeys(self._shares, 0.0) | {Tactic.WEIGHTING: 0.5 - 2 * phase}
        self._head: Head | None = None
        self._weighting: Weighting | None = None
        self._tabu: TabuSearch | None = None
        self._length = HEAD_PARAMS.first_length
        self._from_best = True
        self._most_skipped = _PARAMS.most_skipped[phase >= 0.5]

    def new_round(self) -> None:
        """Start the searches afresh. HEAD does best from unrelated parents, so it does not build on `best`.

        A large graph is the exception.
        """
        self._length = self._head.length if self._head else self._length
        self._head = self._weighting = None
        self._from_best = self.graph.size > _PARAMS.large_graph

    def advance(self, floor: int, similarity: float, budget: Budget) -> None:
        """Take colors from `best` with the tactic whose turn it is, down to `floor` at most."""
        for tactic, share in self._shares.items():
            self._credit[tactic] += share
        tactic = max(self._credit, key=self._credit.__getitem__)
        self._credit[tactic] -= 1
        while span(self.best) > floor and not budget.exhausted:
            if tactic is Tactic.WEIGHTING:
                self._weighting = self._weighting or Weighting(self.graph, self._random)
                found = self._weighting.search(self.best, span(self.best) - 1, budget)
            elif tactic is Tactic.HEAD:
                found = self._run_head(span(self.best) - 1, floor, similarity, budget)
            else:
                found = self._run_with_fewer_colors(
                    max(floor, int(_PARAMS.fewer_colors * span(self.best))), budget
                )
            if found is not None:
                self.best = compact(found)

    def _run_head(self, colors: int, floor: int, similarity: float, budget: Budget) -> Array | None:
        if self._head is None:
            start = self.best if self._from_best else None
            skipped = 0 if self._from_best else min(self._most_skipped, colors // _PARAMS.colors_per_skip)
            fewer = max(floor, colors - skipped)
            self._head = Head(self.graph, fewer, self._random, start, self._length)
        self._head.similarity = similarity
        return self._head.search(colors, budget)

    def _run_with_fewer_colors(self, colors: int, budget: Budget) -> Array | None:
        if self._tabu is None or self._tabu.colors >= span(self.best):
            self._tabu = TabuSearch(self.graph, colors, self._random)
            self._tabu.load(self._random.integers(colors, size=self.graph.size))
        self._tabu.run(TabuParams(), budget)
        if self._tabu.fewest_conflicts:
            return None
        self._head, self._from_best = None, True
        return self._tabu.best()
