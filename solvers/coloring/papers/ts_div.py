"""TS-Div (Porumbel, Hao and Kuntz 2010): a tabu search that remembers the spheres that it has visited.

Each time it enters one of them again its tenure grows, until it finds a new one.
"""

from dataclasses import dataclass

import numpy as np

from solvers.coloring.job import Attempt, setting
from solvers.coloring.papers.descent import FixedColors, Task
from solvers.coloring.papers.spheres import (
    Archive,
    already_visited,
    copy_coloring,
    measure,
    new_archive,
    record,
)
from solvers.coloring.tabu import TabuRules
from solvers.coloring.tabu.kernels import advance
from solvers.coloring.tabu.state import NEVER, State
from solvers.common.arrays import Array
from solvers.common.budget import Budget, Pacer
from solvers.common.jit import kernel, step
from solvers.common.structs import Struct

_REVIEW_EVERY = 10_000  # iterations


class Guide(Struct):
    archive: Archive
    rules: (
        TabuRules  # `fixed` is the paper's T_c, and `stop_at` the most conflicts of a high-quality coloring
    )
    pivot: Array
    effort: float  # the most distances for each iteration
    pivot_row: int = -1  # in the archive, if it is there
    pivot_conflicts: int = NEVER
    next_test: int = 0  # the search cannot leave the pivot's sphere before this iteration
    next_review: int = 0
    revisits: int = 0


@dataclass(frozen=True)
class TsDiv(FixedColors):
    radius: float = setting(0.1, "of a sphere, as a share of the vertices", most=1)
    boundary: int = setting(5, "the most conflicts of a high-quality coloring, at first", least=1)
    effort: float = setting(1.0, "the boundary moves to keep distances per iteration under this", most=1000)
    restart: int = setting(40_000_000, "iterations between random restarts", least=1, most=10**15)
    tenure_random: int = setting(10, "the tenure is a random number below this, plus the next", least=1)
    tenure_per_conflict: float = setting(0.6, "tenure for each conflict", most=1000)
    plateau: int = setting(1000, "moves on a plateau that add 1 to the tenure", least=1)

    def rules(self) -> TabuRules:
        return TabuRules(
            spread=self.tenure_random,
            per_conflict=self.tenure_per_conflict,
            per_vertex=0,
            plateau=self.plateau,
        )

    def attempt(self, task: Task) -> Attempt:
        return self.explore(task, task.budget)[0]

    def explore(self, task: Task, budget: Budget) -> tuple[Attempt, Guide]:
        archive = new_archive(task.graph.size, task.colors, self.radius)
        guide = Guide(
            archive=archive,
            rules=self.rules().replace(stop_at=self.boundary),
            pivot=np.zeros_like(archive.centers[0]),
            effort=self.effort,
            next_review=_REVIEW_EVERY,
        )
        search, pacer = task.new_search(task.start), Pacer()
        best = Attempt.best_of(search)
        while best.conflicts and not budget.exhausted:
            pacer.run(
                budget.part(at_most=self.restart),
                lambda iterations: search.drive(lambda state, most: _explore(state, guide, most), iterations),
            )
            best = best.or_better(search)
            search.load(task.random_coloring())
            guide.pivot_conflicts, guide.next_test = NEVER, 0
        return best, guide


@step
def _pivot_here(state: State, guide: Guide) -> None:
    copy_coloring(state.color, guide.pivot)
    guide.pivot_conflicts, guide.next_test = state.conflicts, state.iteration + guide.archive.radius + 1


@step
def _learn(state: State, guide: Guide) -> None:
    archive, radius = guide.archive, guide.archive.radius
    if state.iteration >= guide.next_test:
        distance = measure(archive, state.color, guide.pivot, radius)
        guide.next_test = state.iteration + radius - distance + 1
        if distance > radius or guide.pivot_conflicts == NEVER:
            _pivot_here(state, guide)
            if already_visited(archive, state.color):
                guide.rules.fixed, guide.pivot_row = guide.rules.fixed + 1, -1
                guide.revisits += 1
            else:
                guide.rules.fixed, guide.pivot_row = 0, record(archive, state.color)
    if state.conflicts < guide.pivot_conflicts:
        _pivot_here(state, guide)
        if guide.pivot_row >= 0:
            copy_coloring(state.color, archive.centers[guide.pivot_row])


@step
def _review_boundary(state: State, guide: Guide) -> None:
    """Keep the distances of the same order as the iterations: between a tenth of `effort` and all of it."""
    allowed, rules = guide.effort * _REVIEW_EVERY, guide.rules
    if guide.archive.measured > allowed:
        rules.stop_at = max(1, rules.stop_at - 1)
    elif guide.archive.measured < allowed / 10 and state.conflicts > rules.stop_at:
        rules.stop_at += 1
    guide.archive.measured = max(0, guide.archive.measured - int(allowed))
    guide.next_review = state.iteration + _REVIEW_EVERY


@kernel
def _explore(state: State, guide: Guide, iterations: int) -> int:
    done = 0
    while done < iterations and state.conflicts and not state.overflow:
        done += advance(state, guide.rules, min(iterations - done, guide.next_review - state.iteration))
        if state.conflicts <= guide.rules.stop_at:
            _learn(state, guide)
        if state.iteration >= guide.next_review:
            _review_boundary(state, guide)
    return done
