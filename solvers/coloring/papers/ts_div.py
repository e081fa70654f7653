"""TS-Div (Porumbel, Hao and Kuntz 2010): a tabu search that remembers the regions that it has visited.

A region is a sphere: all colorings within a partition distance of a center. The search records a sphere for
each high-quality coloring outside the current one. Each time that it enters a recorded sphere again its
tenure grows, until it finds a new one.
"""

from dataclasses import dataclass
from typing import ClassVar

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
from solvers.coloring.tabu import TabuParams
from solvers.coloring.tabu.kernels import advance
from solvers.coloring.tabu.state import NEVER, State
from solvers.common.arrays import Array
from solvers.common.budget import Budget, Pacer
from solvers.common.jit import kernel, step
from solvers.common.structs import Struct


class Guide(Struct):
    """What TS-Div has learned: the spheres that it has visited, and the one that it is in."""

    archive: Archive
    params: TabuParams  # `fixed` is the paper's T_c, and `stop_at` its fitness boundary B_f
    pivot: Array  # the center of the current sphere
    effort: float  # the most distances for each iteration
    review_every: int
    effort_range: int
    pivot_row: int = -1  # in the archive, if it is there
    pivot_conflicts: int = NEVER
    next_test: int = 0  # the search cannot leave the pivot's sphere before this iteration
    next_review: int = 0
    revisits: int = 0


@dataclass(frozen=True)
class TsDiv(FixedColors):
    radius: float = setting(0.1, "of a sphere, as a share of the vertices", most=1)
    """The paper finds that good colorings form clusters up to about a tenth of the vertices across."""
    boundary: int = setting(5, "the most conflicts of a high-quality coloring, at first", least=1)
    """The low end of the 5 to 20 conflicts that the paper saw its boundary take."""
    effort: float = setting(1.0, "the boundary moves to keep distances per iteration under this", most=1000)
    """The paper keeps distances and iterations in the same order of magnitude."""
    restart: int = setting(40_000_000, "iterations between random restarts", least=1, most=10**15)
    """The paper's. The archive survives a restart."""
    tenure_random: int = setting(10, "the tenure is a random number below this, plus the next", least=1)
    """The paper's A."""
    tenure_per_conflict: float = setting(0.6, "tenure for each conflict", most=1000)
    """The paper's alpha."""
    plateau: int = setting(1000, "moves on a plateau that add 1 to the tenure", least=1)
    """The paper's m_max."""

    review_every: ClassVar[int] = 10_000
    """Ours: the iterations between two changes of the boundary, enough for the rate of distances to show."""
    effort_range: ClassVar[int] = 10
    """The boundary rises if distances fall below `effort` divided by this: one order of magnitude."""

    def tabu_params(self) -> TabuParams:
        return TabuParams(
            spread=self.tenure_random,
            per_conflict=self.tenure_per_conflict,
            per_vertex=0,
            plateau=self.plateau,
        )

    def attempt(self, task: Task) -> Attempt:
        return self.explore(task, task.budget)[0]

    def explore(self, task: Task, budget: Budget) -> tuple[Attempt, Guide]:
        """Search within a budget, with restarts. Returns the best attempt, and what was learned."""
        archive = new_archive(task.graph.size, task.colors, self.radius)
        guide = Guide(
            archive=archive,
            params=self.tabu_params().replace(stop_at=self.boundary),
            pivot=np.zeros_like(archive.centers[0]),
            effort=self.effort,
            review_every=self.review_every,
            effort_range=self.effort_range,
            next_review=self.review_every,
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
    """At a high-quality coloring: on leaving the sphere, record a new one or else raise the tenure.

    The best coloring within a sphere becomes its center.
    """
    archive, radius = guide.archive, guide.archive.radius
    if state.iteration >= guide.next_test:
        distance = measure(archive, state.color, guide.pivot, radius)
        guide.next_test = state.iteration + radius - distance + 1
        if distance > radius or guide.pivot_conflicts == NEVER:
            _pivot_here(state, guide)
            if already_visited(archive, state.color):
                guide.params.fixed, guide.pivot_row = guide.params.fixed + 1, -1
                guide.revisits += 1
            else:
                guide.params.fixed, guide.pivot_row = 0, record(archive, state.color)
    if state.conflicts < guide.pivot_conflicts:
        _pivot_here(state, guide)
        if guide.pivot_row >= 0:
            copy_coloring(state.color, archive.centers[guide.pivot_row])


@step
def _review_boundary(state: State, guide: Guide) -> None:
    """Move the boundary by one, to keep the distances computed in the same order as the iterations."""
    allowed, params = guide.effort * guide.review_every, guide.params
    if guide.archive.measured > allowed:
        params.stop_at = max(1, params.stop_at - 1)
    elif guide.archive.measured < allowed / guide.effort_range and state.conflicts > params.stop_at:
        params.stop_at += 1
    guide.archive.measured = max(0, guide.archive.measured - int(allowed))
    guide.next_review = state.iteration + guide.review_every


@kernel
def _explore(state: State, guide: Guide, iterations: int) -> int:
    done = 0
    while done < iterations and state.conflicts and not state.overflow:
        done += advance(state, guide.params, min(iterations - done, guide.next_review - state.iteration))
        if state.conflicts <= guide.params.stop_at:
            _learn(state, guide)
        if state.iteration >= guide.next_review:
            _review_boundary(state, guide)
    return done
