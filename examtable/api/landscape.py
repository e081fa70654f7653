"""Maps where a graph's good colorings lie."""

from __future__ import annotations

import threading
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from examtable.api.coloring import require_colors
from examtable.api.graph import Graph, read_graph
from examtable.api.search import Search
from importers.errors import InputError
from solvers.common.progress import Listener

if TYPE_CHECKING:
    import pandas as pd

    from solvers.coloring.landscape import Chart

_MOST_SAMPLES = 3000
_FITS = ((0.025, "excellent"), (0.05, "good"), (0.1, "fair"), (0.2, "rough"), (np.inf, "poor"))


@dataclass(frozen=True, eq=False, repr=False)
class Landscape:
    """High-quality colorings along one tabu search, placed in three dimensions. `save` writes its page."""

    graph: Graph
    colors: int
    every: int
    iterations: int
    _chart: Chart
    FORMATS: ClassVar[tuple[str, ...]] = (".html",)

    @property
    def stress(self) -> float:
        """Kruskal's measure of how much the map distorts the distances: 0 is perfect, above 0.2 is poor."""
        return self._chart.stress

    @property
    def distances(self) -> np.ndarray[Any, Any]:
        """The partition distance between every two samples."""
        return self._chart.distances

    def frame(self) -> pd.DataFrame:
        """A row for each sample: its iteration, conflicts and coordinates."""
        import pandas as pd  # It is slow to import.

        chart = self._chart
        axes = dict(zip("xyz", chart.points.T, strict=True))
        return pd.DataFrame({"iteration": chart.iterations, "conflicts": chart.conflicts, **axes})

    def to_dict(self) -> dict[str, Any]:
        """What `examtable landscape --json` prints."""
        chart = self._chart
        return {
            "colors": self.colors,
            "samples": len(chart.points),
            "boundary": chart.boundary,
            "fewest_conflicts": int(chart.conflicts.min()) if len(chart.points) else None,
            "stress": round(self.stress, 4),
            "fit": next(word for limit, word in _FITS if self.stress <= limit),
            "iterations": self.iterations,
            "warnings": list(self.graph.warnings),
        }


def landscape(
    graph: Any,
    colors: int,
    *,
    samples: int = 400,
    every: int = 100,
    boundary: int | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    progress: Listener | None = None,
    stop: threading.Event | None = None,
) -> Landscape:
    """Sample every `every`-th coloring with at most `boundary` conflicts, until there are `samples`.

    By default the boundary takes in the best 2% of the search's colorings. It follows a single search,
    whatever `workers` is.
    """
    search = Search.of(time_limit, iterations, seed, workers, progress, stop)
    require_colors(colors, least=2)
    read = read_graph(graph)
    limits = {
        "colors": (colors, 2, min(len(read.vertices), 5000)),
        "samples": (samples, 3, _MOST_SAMPLES),
        "every": (every, 1, 10**9),
        "boundary": (boundary or 0, 0, 10**9),
    }
    for name, (value, least, most) in limits.items():
        if not least <= value <= most:
            raise InputError(name, f"{value} is out of range.", f"Give {least} to {most:,}.")
    from solvers.coloring.job import Job  # numba is slow to import.
    from solvers.coloring.landscape import chart

    job = Job(read._labeled.graph, search.budget, np.random.default_rng(seed), listener=search.listener)
    with search.begun():
        charted = chart(job, colors, samples, every, boundary)
    return Landscape(read, colors, every, search.budget.spent, charted)
