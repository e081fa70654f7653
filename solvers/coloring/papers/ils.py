"""Iterated local search (Paquete and Stützle 2002).

Every change of coloring is made by single moves, so the move table and the tabu list survive it.
"""

import math
from dataclasses import dataclass

import numpy as np

from solvers.coloring.graph import Graph
from solvers.coloring.job import Attempt, setting
from solvers.coloring.papers.descent import FixedColors, Task
from solvers.coloring.tabu import TabuRules, TabuSearch
from solvers.common.arrays import Array

_PERTURBATIONS = ("directed", "random-moves", "added-edges", "conflicting-vertices")


@dataclass(frozen=True)
class Ils(FixedColors):
    perturbation: str = setting("directed", "how the search is shaken", choices=_PERTURBATIONS)
    accept: str = setting(
        "all", "the coloring that is shaken: the latest or the best", choices=("all", "best")
    )
    local_search: str = setting("best-move", "how a move is chosen", choices=("best-move", "min-conflicts"))
    tenure_random: int = setting(10, "the tenure is a random number below this, plus the next", least=1)
    alpha: float = setting(3.5, "tenure for every two conflicting vertices", most=1000)
    patience: float = setting(10.0, "moves without a gain that end a local search, per vertex", 0.001, 10**6)
    moves: float = setting(1.0, "moves of a directed or added-edges perturbation, per vertex", most=1000)
    walk: float = setting(0.25, "chance that a directed move is random", most=1)
    long_tenure: float = setting(2.0, "how many times longer the tenure of a directed move is", most=1000)
    strength: float = setting(
        0.1, "vertices recolored by random-moves, or edges added, per vertex", most=1000
    )

    def attempt(self, task: Task) -> Attempt:
        rules = TabuRules(
            spread=self.tenure_random,
            per_vertex=self.alpha / 2,
            min_conflicts=self.local_search == "min-conflicts",
            patience=math.ceil(self.patience * task.graph.size),
        )
        search = task.new_search(task.start)
        search.run(rules, task.budget)
        best = Attempt.best_of(search)
        while task.goes_on(best):
            if self.accept == "best":
                task.budget.charge(search.move_to(best.coloring, rules, task.random))
            search.forget_best()
            self._perturb(search, rules.replace(patience=TabuRules().patience), task)
            best = best.or_better(search)
            search.forget_best()
            search.run(rules, task.budget)
            best = best.or_better(search)
        return best

    def _perturb(self, search: TabuSearch, rules: TabuRules, task: Task) -> None:
        size, random = task.graph.size, task.random
        moves, strength = math.ceil(self.moves * size), math.ceil(self.strength * size)
        if self.perturbation == "directed":
            longer = rules.replace(per_vertex=rules.per_vertex * self.long_tenure, walk=self.walk)
            search.run(longer, task.budget.part(at_most=moves))
            return
        if self.perturbation == "added-edges":
            added = random.integers(size, size=(strength, 2))
            denser = Graph.from_edges(size, np.concatenate([task.graph.edges(), added]))
            detour = TabuSearch(denser, task.colors, random)
            detour.load(search.coloring())
            detour.run(rules, task.budget.part(at_most=moves))
            goal = detour.coloring()
        elif self.perturbation == "random-moves":
            goal = _recolored(search, random.permutation(size)[:strength], random)
        else:
            goal = _recolored(search, search.conflicting(), random)
        task.budget.charge(search.move_to(goal, rules, random))


def _recolored(search: TabuSearch, vertices: Array, random: np.random.Generator) -> Array:
    coloring = search.coloring()
    coloring[vertices] = random.integers(search.colors, size=len(vertices))
    return coloring
