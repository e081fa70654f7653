"""The cartography of Porumbel, Hao and Kuntz (2010): where the high-quality colorings of a search lie."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial.distance import pdist, squareform

from solvers.coloring.distance import distances
from solvers.coloring.job import Job
from solvers.coloring.papers.descent import Task
from solvers.coloring.papers.ts_div import TsDiv
from solvers.coloring.tabu import TabuRules, TabuSearch
from solvers.common.arrays import Array
from solvers.common.budget import Budget
from solvers.common.progress import Progress

_WARM_UP = 2_000_000
_LOOK_EVERY = 100
_HIGH_QUALITY = 0.02  # the share of a search's colorings that count, where no boundary is given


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
    typical = _warm_up(search, task, job.budget.part(0.3, at_most=_WARM_UP))
    rules = TsDiv().rules().replace(stop_at=typical if boundary is None else boundary)
    kept, apart = np.zeros((samples, job.graph.size), np.int32), np.zeros((samples, samples), np.int64)
    taken: list[tuple[int, int]] = []
    seen = 0
    while len(taken) < samples and not job.budget.exhausted:
        _advance(search, task, rules, int(min(10_000, job.budget.iterations_left)))
        if search.conflicts <= rules.stop_at:
            if seen % every == 0:
                at = len(taken)
                kept[at] = search.coloring()
                apart[at, :at] = apart[:at, at] = distances(kept[at], kept[:at])
                taken.append((search.iterations, search.conflicts))
                job.listener(Progress(f"sampling: {len(taken)} of {samples}"))
            seen += 1
    apart = apart[: len(taken), : len(taken)]
    points = classical_scaling(apart, 3)
    iterations, conflicts = np.array(taken, np.int64).reshape(-1, 2).T
    return Chart(rules.stop_at, iterations, conflicts, apart, points, stress(apart, points))


def _advance(search: TabuSearch, task: Task, rules: TabuRules, iterations: int) -> None:
    """A proper coloring has no move, so the search starts again from a random one."""
    if search.conflicts == 0:
        search.load(task.random_coloring())
    task.budget.charge(max(1, search.advance(rules, iterations)))


def _warm_up(search: TabuSearch, task: Task, budget: Budget) -> int:
    """Let the search settle, and return the conflicts of its better colorings."""
    rules, seen, task = TsDiv().rules(), [search.conflicts], replace(task, budget=budget)
    while not budget.exhausted:
        _advance(search, task, rules, _LOOK_EVERY)
        seen.append(search.conflicts)
    return max(1, int(np.quantile(seen[len(seen) // 2 :], _HIGH_QUALITY)))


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
