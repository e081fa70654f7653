"""Iterated local search (Paquete and Stützle 2002).

A tabu search runs until it stops improving. Its coloring is then perturbed, in one of four ways, and the
search runs again. Every change of coloring is made by single moves, so the move table and the tabu list
survive it.
"""

import math
from dataclasses import dataclass

import numpy as np

from solvers.coloring.graph import Graph
from solvers.coloring.job import Attempt, setting
from solvers.coloring.papers.descent import FixedColors, Task
from solvers.coloring.tabu import TabuParams, TabuSearch
from solvers.common.arrays import Array

_PERTURBATIONS = ("directed", "random-moves", "added-edges", "conflicting-vertices")


@dataclass(frozen=True)
class Ils(FixedColors):
    perturbation: str = setting("directed", "how the search is shaken", choices=_PERTURBATIONS)
    """The paper tries all four, and finds the directed one best."""
    accept: str = setting(
        "all", "the coloring that is shaken: the latest or the best", choices=("all", "best")
    )
    """The paper finds no significant difference, and takes the latest as the cheaper."""
    local_search: str = setting("best-move", "how a move is chosen", choices=("best-move", "min-conflicts"))
    """The paper finds a tabu search over all moves of conflicting vertices best."""
    tenure_random: int = setting(10, "the tenure is a random number below this, plus the next", least=1)
    """The paper's A."""
    alpha: float = setting(3.5, "tenure for every two conflicting vertices", most=1000)
    """The paper's tuned value, but counted for every two vertices: docs/coloring.md says why."""
    patience: float = setting(10.0, "moves without a gain that end a local search, per vertex", 0.001, 10**6)
    """The paper tunes this and the next two for each graph. The defaults are one point of its grid."""
    moves: float = setting(1.0, "moves of a directed or added-edges perturbation, per vertex", most=1000)
    """Its grid has 0.2, 0.5, 1 and 2."""
    walk: float = setting(0.25, "chance that a directed move is random", most=1)
    """Its grid has 0.25, 0.5 and 0.75."""
    long_tenure: float = setting(2.0, "how many times longer the tenure of a directed move is", most=1000)
    """Ours: a longer tenure keeps a perturbation from undoing itself."""
    strength: float = setting(
        0.1, "vertices recolored by random-moves, or edges added, per vertex", most=1000
    )
    """Ours: enough to leave a local optimum, while most of the coloring stays."""

    def attempt(self, task: Task) -> Attempt:
        params = TabuParams(
            spread=self.tenure_random,
            per_vertex=self.alpha / 2,
            min_conflicts=self.local_search == "min-conflicts",
            patience=math.ceil(self.patience * task.graph.size),
        )
        search = task.new_search(task.start)
        search.run(params, task.budget)
        best = Attempt.best_of(search)
        while task.goes_on(best):
            if self.accept == "best":
                task.budget.charge(search.move_to(best.coloring, params, task.random))
            search.forget_best()
            self._perturb(search, params.replace(patience=TabuParams().patience), task)
            best = best.or_better(search)
            search.forget_best()
            search.run(params, task.budget)
            best = best.or_better(search)
        return best

    def _perturb(self, search: TabuSearch, params: TabuParams, task: Task) -> None:
        size, random = task.graph.size, task.random
        moves, strength = math.ceil(self.moves * size), math.ceil(self.strength * size)
        if self.perturbation == "directed":
            longer = params.replace(per_vertex=params.per_vertex * self.long_tenure, walk=self.walk)
            search.run(longer, task.budget.part(at_most=moves))
            return
        if self.perturbation == "added-edges":
            added = random.integers(size, size=(strength, 2))
            denser = Graph.from_edges(size, np.concatenate([task.graph.edges(), added]))
            detour = TabuSearch(denser, task.colors, random)
            detour.load(search.coloring())
            detour.run(params, task.budget.part(at_most=moves))
            goal = detour.coloring()
        elif self.perturbation == "random-moves":
            goal = _recolored(search, random.permutation(size)[:strength], random)
        else:
            goal = _recolored(search, search.conflicting(), random)
        task.budget.charge(search.move_to(goal, params, random))


def _recolored(search: TabuSearch, vertices: Array, random: np.random.Generator) -> Array:
    coloring = search.coloring()
    coloring[vertices] = random.integers(search.colors, size=len(vertices))
    return coloring
