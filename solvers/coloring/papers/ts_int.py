"""TS-Int (Porumbel, Hao and Kuntz 2010): an intensive search of the region around a good coloring.

It keeps a queue of spheres' centers, the fewest conflicts first, and launches short tabu searches from the
first one. A search that reaches a high-quality coloring in a new sphere adds it to the queue. A center is
dropped once its searches stop finding any.
"""

import heapq
from collections import Counter
from dataclasses import dataclass
from typing import ClassVar

from solvers.coloring.job import Attempt, setting
from solvers.coloring.papers.descent import Task
from solvers.coloring.papers.spheres import Archive, already_visited, measure, new_archive, record
from solvers.coloring.papers.ts_div import TsDiv
from solvers.coloring.tabu import TabuParams, TabuSearch
from solvers.coloring.tabu.kernels import advance
from solvers.coloring.tabu.state import State
from solvers.common.arrays import Array
from solvers.common.budget import Pacer
from solvers.common.jit import kernel
from solvers.common.structs import Struct


class _Launch(Struct):
    """One tabu search from a center."""

    archive: Archive
    params: TabuParams  # `stop_at` is the most conflicts of a high-quality coloring
    center: Array
    too_far: int
    distance: int = 0  # from the center, at most
    ended: bool = False
    discovered: bool = False


@dataclass(frozen=True)
class TsInt(TsDiv):
    diversify: int = setting(200_000, "iterations of ts-div, where no start is given", most=10**15)
    """Ours: TS-Int needs a good coloring to start from, and a short run leaves it most of the budget."""
    launches: int = setting(20, "searches in a row that find no new sphere before a center is left", least=1)
    """Ours: after so many failures in a row, a further search is unlikely to find a new sphere."""
    too_far: float = setting(
        0.2, "a search ends this far from its center, as a share of the vertices", most=1
    )
    """The paper's 20%: twice the radius, so that a search can reach the neighboring spheres."""

    patience: ClassVar[int] = 100
    """Ours: iterations without a gain, per vertex, that end a search which never leaves its sphere."""

    def attempt(self, task: Task) -> Attempt:
        if task.start is None:
            best, guide = self.explore(task, task.budget.part(at_most=self.diversify))
            search, boundary = task.new_search(best.coloring), guide.params.stop_at
        else:
            search, boundary = task.new_search(task.start), self.boundary
        best = Attempt.best_of(search)
        while task.goes_on(best):
            best = self._traverse(best, boundary, search, task)
            boundary += 1  # The queue ran dry, so more colorings must count as high-quality.
        return best

    def _traverse(self, best: Attempt, boundary: int, search: TabuSearch, task: Task) -> Attempt:
        """Search from the centers in the queue until it is empty, and return the best attempt."""
        size, pacer = task.graph.size, Pacer()
        archive = new_archive(size, task.colors, self.radius)
        archive.centers[0], archive.recorded = best.coloring, 1
        launch = _Launch(
            archive=archive,
            params=self.tabu_params().replace(stop_at=boundary, patience=self.patience * size),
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
                task.budget,
                lambda asked: search.drive(lambda at, most: _search_from_center(at, launch, most), asked),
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
def _search_from_center(state: State, launch: _Launch, iterations: int) -> int:
    """Search until a high-quality coloring outside the sphere, or until too far."""
    archive, done = launch.archive, 0
    while done < iterations and not launch.ended and not state.overflow:
        moves = advance(state, launch.params, min(iterations - done, launch.too_far + 1 - launch.distance))
        done, launch.distance = done + moves, launch.distance + moves
        good = state.conflicts <= launch.params.stop_at
        if launch.distance > (archive.radius if good else launch.too_far):
            launch.distance = measure(archive, state.color, launch.center, launch.too_far)
        outside = good and launch.distance > archive.radius
        launch.ended = moves == 0 or outside or launch.distance > launch.too_far
        if outside and not already_visited(archive, state.color):
            record(archive, state.color)
            launch.discovered = True
    return done
