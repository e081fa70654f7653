"""Colorings sampled from a search, and their places on a map."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from examtable.graphs.values.graph import LoadedGraph

if TYPE_CHECKING:
    import pandas as pd

    from solvers.coloring.landscape import Chart

_FITS = ((0.025, "excellent"), (0.05, "good"), (0.1, "fair"), (0.2, "rough"), (np.inf, "poor"))
"""The word for a stress up to each limit."""


@dataclass(frozen=True, eq=False, repr=False)
class SampledLandscape:
    """The inside of a `Landscape`."""

    graph: LoadedGraph
    colors: int
    every: int
    iterations: int
    chart: Chart

    @property
    def stress(self) -> float:
        """Kruskal's measure of how much the map distorts the distances: 0 is perfect, above 0.2 is poor."""
        return self.chart.stress

    @property
    def distances(self) -> np.ndarray[Any, Any]:
        """The partition distance between every two samples."""
        return self.chart.distances

    def frame(self) -> pd.DataFrame:
        """A row for each sample: its iteration, conflicts and coordinates."""
        import pandas as pd  # It is slow to import.

        chart = self.chart
        axes = dict(zip("xyz", chart.points.T, strict=True))
        return pd.DataFrame({"iteration": chart.iterations, "conflicts": chart.conflicts, **axes})

    def to_dict(self) -> dict[str, Any]:
        """What `examtable landscape --json` prints."""
        chart = self.chart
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
