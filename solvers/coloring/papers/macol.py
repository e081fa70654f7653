"""MACOL, the memetic algorithm of Lü and Hao (2010).

A pool of colorings is built by DANGER and improved by tabu search. Each child takes whole color classes from
several parents (AMPaX), and is improved in turn. The member that then leaves is the worst by a score of its
conflicts and its closeness to the others, which keeps the pool diverse.
"""

from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from solvers.coloring.crossover import inherit_classes
from solvers.coloring.distance import distances
from solvers.coloring.job import Attempt, setting
from solvers.coloring.papers.danger import danger
from solvers.coloring.papers.descent import FixedColors, Task
from solvers.coloring.recolor import complete_at_random
from solvers.coloring.tabu import TabuParams, TabuSearch
from solvers.common.arrays import Array


def ampax(parents: Array, colors: int, random: np.random.Generator) -> Array:
    """The adaptive multi-parent crossover. Of m parents, one that gives a class rests for m // 2 steps."""
    return complete_at_random(inherit_classes(parents, colors, len(parents) // 2, random), colors, random)


@dataclass
class Pool:
    """The population, and the distance between every two members."""

    members: list[Attempt] = field(default_factory=list)
    apart: Array = field(default_factory=lambda: np.zeros((0, 0)))

    def distances_to(self, coloring: Array) -> Array:
        if not self.members:
            return np.zeros(0)
        return distances(coloring, np.stack([member.coloring for member in self.members]))

    def add(self, member: Attempt) -> None:
        self.apart = np.pad(self.apart, (0, 1), constant_values=np.inf)
        self.apart[-1, :-1] = self.apart[:-1, -1] = self.distances_to(member.coloring)
        self.members.append(member)

    def update(self, child: Attempt, spacing: float, spare_child: bool) -> None:
        """Add the child, and remove the member with the worst score for conflicts and closeness.

        With `spare_child`, the child stays even if it is the worst, and the next worst leaves.
        """
        self.add(child)
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            crowding = np.exp(spacing * len(child.coloring) / self.apart.min(axis=1))
        score = np.nan_to_num(crowding, nan=1.0) + [member.conflicts for member in self.members]
        worst = int(score[:-1].argmax())
        if score[-1] >= score[worst] and not spare_child:
            worst = len(score) - 1
        del self.members[worst]
        self.apart = np.delete(np.delete(self.apart, worst, 0), worst, 1)


@dataclass(frozen=True)
class Macol(FixedColors):
    population: int = setting(20, "individuals", least=2, most=1000)
    """The paper's p."""
    depth: int = setting(100_000, "moves without a gain that end a tabu search", least=1)
    """The paper's depth of tabu search, alpha."""
    fewest_parents: int = setting(2, "of a child", least=2, most=1000)
    """The paper draws each child's number of parents at random, from this to `most_parents`."""
    most_parents: int = setting(6, "of a child", least=2, most=1000)
    """The paper's upper end."""
    accept_worst: float = setting(0.2, "chance that a child stays though it is the worst", most=1)
    """The paper's P_r. It keeps new material coming into the pool."""
    spacing: float = setting(0.08, "the weight of distance in the goodness score (lambda)", most=1)
    """The paper's value."""
    too_close: float = setting(0.1, "a start within this share of the vertices of another is redrawn", most=1)
    """Ours. A tenth is also the radius of a sphere in Porumbel, Hao and Kuntz (2010)."""
    tenure_random: int = setting(10, "the tenure is from 1 to this at random, plus the next", least=1)
    """The paper's r(10)."""
    tenure_per_conflict: float = setting(1.0, "tenure for each conflict", most=1000)
    """The paper's mu."""

    tries_for_a_distinct_start: ClassVar[int] = 5
    """Ours: a small graph may have no distinct start left, so the last one drawn is then taken."""

    def attempt(self, task: Task) -> Attempt:
        params = TabuParams(
            fixed=1,
            spread=self.tenure_random,
            per_conflict=self.tenure_per_conflict,
            per_vertex=0,
            patience=self.depth,
        )
        search, starts, pool = TabuSearch(task.graph, task.colors, task.random), Pool(), Pool()

        def improved(coloring: Array) -> Attempt:
            search.load(coloring)
            search.run(params, task.budget)
            return Attempt.best_of(search)

        best = improved(self._distinct_start(starts, task))
        pool.add(best)
        while task.goes_on(best):
            if len(pool.members) < self.population:
                pool.add(improved(self._distinct_start(starts, task)))
            else:
                child = improved(ampax(self._parents(pool, task.random), task.colors, task.random))
                pool.update(child, self.spacing, spare_child=task.random.random() < self.accept_worst)
            best = best.or_better(search)
        return best

    def _distinct_start(self, starts: Pool, task: Task) -> Array:
        for _ in range(self.tries_for_a_distinct_start):
            coloring = danger(task.graph, task.colors, task.random)
            if (starts.distances_to(coloring) > self.too_close * task.graph.size).all():
                break
        starts.members.append(Attempt(coloring, 0))
        return coloring

    def _parents(self, pool: Pool, random: np.random.Generator) -> Array:
        count = random.integers(min(self.fewest_parents, self.most_parents), self.most_parents + 1)
        return np.stack([pool.members[at].coloring for at in random.permutation(len(pool.members))[:count]])
