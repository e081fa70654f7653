"""TS-Int (Porumbel, Hao and Kuntz 2010): searches the spheres around a coloring, the best center first."""

import heapq
from collections import Counter
from dataclasses import dataclass

from solvers.coloring.job import Attempt, setting
from solvers.coloring.papers.descent import Task
from solvers.coloring.papers.spheres import Archive, already_visited, measure, new_archive, record
from solvers.coloring.papers.ts_div import TsDiv
from solvers.coloring.tabu import TabuRules, TabuSearch
from solvers.coloring.tabu.kernels import advance
from solvers.coloring.tabu.state import State
from solvers.common.arrays import Array
from solvers.common.budget import Pacer
from solvers.common.jit import kernel
from solvers.common.structs import Struct

_PATIENCE = 100  # iterations for each vertex, for a search that stays within its sphere


class _Launch(Struct):
    """One tabu search from a center."""

    archive: Archive
    rules: TabuRules  # `stop_at` is the most conflicts of a high-quality coloring
    center: Array
    too_far: int
    distance: int = 0  # from the center, at most
    ended: bool = False
    discovered: bool = False


@dataclass(frozen=True)
class TsInt(TsDiv):
    diversify: int = setting(200_000, "iterations of ts-div, where no start is given", most=10**15)
    launches: int = setting(20, "searches in a row that find no new sphere before a center is left", least=1)
    too_far: float = setting(
        0.2, "a search ends this far from its center, as a share of the vertices", most=1
    )

    def attempt(self, task: Task) -> Attempt:
        if task.start is None:
            best, guide = self.explore(task, task.budget.part(at_most=self.diversify))
            search, boundary = task.new_search(best.coloring), guide.rules.stop_at
        else:
            search, boundary = task.new_search(task.start), self.boundary
        best = Attempt.best_of(search)
        while task.goes_on(best):
            best = self._traverse(best, boundary, search, task)
            boundary += 1  # The queue ran dry, so more colorings must count as high-quality.
        return best

    def _traverse(self, best: Attempt, boundary: int, search: TabuSearch, task: Task) -> Attempt:
        size, pacer = task.graph.size, Pacer()
        archive = new_archive(size, task.colors, self.radius)
        archive.centers[0], archive.recorded = best.coloring, 1
        launch = _Launch(
            archive=archive,
            rules=self.rules().replace(stop_at=boundary, patience=_PATIENCE * size),
            center=archive.centers[0].copy(),
            too_far=max(archive.radius, int(self.too_far * size)),
        )
        queue = [(best.conflicts, 0, launch.center.copy())]
        fruitless: Counter[int] = Counter()
        while queue and task.goes_on(best):
            _, number, launch.center[:] = queue[0]
            search.load(launch.center)
            launch.distance, launch.ended, launch.discovered = 0, False, False
            pacer.run(
                task.budget, lambda asked: search.drive(lambda at, most: _leave(at, launch, most), asked)
            )
            best = best.or_better(search)
            fruitless[number] = 0 if launch.discovered else fruitless[number] + 1
            if fruitless[number] == self.launches:
                heapq.heappop(queue)
            if launch.discovered and len(queue) < len(archive.centers):
                center = search.coloring().astype(launch.center.dtype)
                heapq.heappush(queue, (search.conflicts, archive.recorded, center))
        return best


@kernel
def _leave(state: State, launch: _Launch, iterations: int) -> int:
    """Search until a high-quality coloring outside the sphere, or until too far."""
    archive, done = launch.archive, 0
    while done < iterations and not launch.ended and not state.overflow:
        moves = advance(state, launch.rules, min(iterations - done, launch.too_far + 1 - launch.distance))
        done, launch.distance = done + moves, launch.distance + moves
        good = state.conflicts <= launch.rules.stop_at
        if launch.distance > (archive.radius if good else launch.too_far):
            launch.distance = measure(archive, state.color, launch.center, launch.too_far)
        outside = good and launch.distance > archive.radius
        launch.ended = moves == 0 or outside or launch.distance > launch.too_far
        if outside and not already_visited(archive, state.color):
            record(archive, state.color)
            launch.discovered = True
    return done
