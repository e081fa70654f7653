"""The cartography of Porumbel, Hao and Kuntz (2010): where the high-quality colorings of a search lie.

It samples the colorings with few conflicts that one tabu search visits, measures the partition distance
between every two, and places them in three dimensions by classical multidimensional scaling.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial.distance import pdist, squareform

from solvers.coloring.distance import distances
from solvers.coloring.job import Job
from solvers.coloring.papers.descent import Task
from solvers.coloring.papers.ts_div import TsDiv
from solvers.coloring.tabu import TabuParams, TabuSearch
from solvers.common.arrays import Array
from solvers.common.budget import Budget
from solvers.common.progress import Progress


@dataclass(frozen=True)
class LandscapeParams:
    """How the search is warmed up, and which of its colorings count as high-quality."""

    warm_up_share: float = 0.3
    """The most of the budget that the warm-up takes, so that most is left for sampling."""
    warm_up_iterations: int = 2_000_000
    """Its cap under a long budget. It needs only to reach the search's usual level of conflicts."""
    warm_up_stride: int = 100
    """Iterations between two readings of the conflicts. Consecutive colorings differ by one move, and say
    little more."""
    high_quality_share: float = 0.02
    """Where no boundary is given, it takes in this share of the colorings: only deep ones, yet enough to
    sample."""
    longest_slice: int = 10_000
    """The most iterations in one call of the kernel, so that the clock and Ctrl-C are seen between calls."""


_PARAMS = LandscapeParams()


@dataclass(frozen=True)
class Chart:
    boundary: int
    """The most conflicts of a high-quality coloring."""
    iterations: Array
    """When each sample was taken."""
    conflicts: Array
    distances: Array
    points: Array
    """Shaped (samples, 3)."""
    stress: float


def chart(job: Job, colors: int, samples: int, every: int, boundary: int | None) -> Chart:
    """Follow one tabu search, and keep each `every`-th high-quality coloring until there are enough."""
    task = Task(job.graph, colors, job.budget, job.random, [], job.start)
    search = task.new_search(job.start)
    job.listener(Progress("warming up"))
    typical = _warm_up(
        search, task, job.budget.part(_PARAMS.warm_up_share, at_most=_PARAMS.warm_up_iterations)
    )
    params = TsDiv().tabu_params().replace(stop_at=typical if boundary is None else boundary)
    kept, apart = np.zeros((samples, job.graph.size), np.int32), np.zeros((samples, samples), np.int64)
    taken: list[tuple[int, int]] = []
    seen = 0
    while len(taken) < samples and not job.budget.exhausted:
        _advance(search, task, params, int(min(_PARAMS.longest_slice, job.budget.iterations_left)))
        if search.conflicts <= params.stop_at:
            if seen % every == 0:
                at = len(taken)
                kept[at] = search.coloring()
                apart[at, :at] = apart[:at, at] = distances(kept[at], kept[:at])
                taken.append((search.iterations, search.conflicts))
                job.listener(Progress(f"sampling: {len(taken)} of {samples}"))
            seen += 1
    apart = apart[: len(taken), : len(taken)]
    points = classical_scaling(apart, dimensions=3)
    iterations, conflicts = np.array(taken, np.int64).reshape(-1, 2).T
    return Chart(params.stop_at, iterations, conflicts, apart, points, stress(apart, points))


def _advance(search: TabuSearch, task: Task, params: TabuParams, iterations: int) -> None:
    """Iterate and charge the budget. A proper coloring has no move, so a random one replaces it first."""
    if search.conflicts == 0:
        search.load(task.random_coloring())
    task.budget.charge(max(1, search.advance(params, iterations)))


def _warm_up(search: TabuSearch, task: Task, budget: Budget) -> int:
    """Let the search settle, and return the conflicts of its better colorings."""
    params, seen, task = TsDiv().tabu_params(), [search.conflicts], replace(task, budget=budget)
    while not budget.exhausted:
        _advance(search, task, params, _PARAMS.warm_up_stride)
        seen.append(search.conflicts)
    return max(1, int(np.quantile(seen[len(seen) // 2 :], _PARAMS.high_quality_share)))


def classical_scaling(apart: Array, dimensions: int) -> Array:
    """Points whose distances best keep the given ones (Torgerson's method, as in R's cmdscale)."""
    points = np.zeros((len(apart), dimensions))
    if len(apart) > 1:
        squared = apart.astype(float) ** 2
        centered = squared - squared.mean(axis=0) - squared.mean(axis=1)[:, None] + squared.mean()
        values, vectors = np.linalg.eigh(-centered / 2)
        axes = (vectors * np.sqrt(values.clip(0)))[:, ::-1][:, :dimensions]
        points[:, : axes.shape[1]] = axes
    return points


def stress(apart: Array, points: Array) -> float:
    """Kruskal's measure of what the points lose: 0 is perfect, and above 0.2 is poor."""
    if not apart.any():
        return 0.0
    return float(np.sqrt(((apart - squareform(pdist(points))) ** 2).sum() / (apart.astype(float) ** 2).sum()))
