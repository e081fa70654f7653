"""CISM: crossover by independent sets and mutation (Dorne and Hao 1998).

A small population starts from RLF colorings. In each generation every individual makes one move, by tabu
search or now and then at random. Rarely, two of them are replaced by their children under the UIS crossover,
which unites their conflict-free classes.
"""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from solvers.coloring.job import Attempt, Job, setting
from solvers.coloring.papers.descent import FixedColors, Task
from solvers.coloring.papers.uis import unite
from solvers.coloring.rlf import rlf
from solvers.coloring.tabu import TabuParams, TabuSearch
from solvers.common.arrays import Array


@dataclass(frozen=True)
class Cism(FixedColors):
    population: int = setting(10, "individuals", least=2, most=1000)
    """As in the paper's example setting."""
    crossover_percent: float = setting(0.2, "chance that a pair crosses in a generation", most=100)
    """As in that example. A generation is a single move, so crossovers must be rare for the tabu search to
    work between them."""
    walk_percent: float = setting(1.0, "chance that a move is random", most=100)
    """The paper's random-walk mutation, which it sets for each graph. Nearly all moves stay tabu moves."""
    tenure_random: int = setting(10, "the tenure is a random number below this, plus the next", least=1)
    """The paper's g, which it always fixes at 10."""
    alpha: float = setting(2.0, "tenure for every two conflicting vertices", most=1000)
    """The paper's value in its example, but counted for every two vertices: docs/coloring.md says why."""

    longest_batch: ClassVar[int] = 10_000
    """The most generations that one individual runs before the next has its turn. It keeps them in step where
    crossovers are very rare."""

    def construct(self, job: Job) -> list[Array]:
        colorings = [rlf(job.graph, job.random)]
        while len(colorings) < self.population and not job.budget.exhausted:
            colorings.append(rlf(job.graph, job.random))
        return colorings

    def attempt(self, task: Task) -> Attempt:
        """A generation is one move by each individual, so those between two crossovers run as one batch."""
        params = TabuParams(
            spread=self.tenure_random, per_vertex=self.alpha / 2, walk=self.walk_percent / 100
        )
        population = [task.new_search(coloring) for coloring in task.constructed]
        best = min(map(Attempt.best_of, population), key=lambda attempt: attempt.conflicts)
        pairs, trials = len(population) // 2, 0  # Each pair is one trial for a crossover in each generation.
        while task.goes_on(best):
            gap = self._trials_to_next_crossover(task.random)
            generations, trials = divmod(trials + min(gap, self.longest_batch * pairs), pairs)
            for individual in population:
                if best.conflicts:
                    individual.run(params, task.budget.part(at_most=generations))
                    best = best.or_better(individual)
            if gap <= self.longest_batch * pairs and task.goes_on(best):
                first, second = (population[at] for at in task.random.permutation(len(population))[:2])
                _cross(first, second, task)
                best = best.or_better(first).or_better(second)
        return best

    def _trials_to_next_crossover(self, random: np.random.Generator) -> int:
        chance = self.crossover_percent / 100
        return int(random.geometric(chance)) if chance else self.longest_batch * self.population


def _cross(first: TabuSearch, second: TabuSearch, task: Task) -> None:
    """The children replace their parents, whatever their fitness. A crossover counts as a move."""
    children = unite(task.graph, first.coloring(), second.coloring(), task.colors, task.random)
    first.load(children[0])
    second.load(children[1])
    task.budget.charge(1)
