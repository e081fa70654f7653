"""Maps where a graph's good colorings lie."""

from __future__ import annotations

import threading
from typing import Any

import numpy as np

from examtable.common.facade import inside
from examtable.common.search import Search
from examtable.graphs.actions.coloring import require_colors
from examtable.graphs.actions.reading import read_graph
from examtable.graphs.public import Landscape
from examtable.graphs.values.landscape import SampledLandscape
from importers.errors import InputError
from solvers.common.progress import Listener

_MOST_SAMPLES = 3000
"""The map needs the distance between every two samples, so its cost grows with their square."""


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
    read = inside(read_graph(graph))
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

    job = Job(read.labeled.graph, search.budget, np.random.default_rng(seed), listener=search.listener)
    with search.running():
        charted = chart(job, colors, samples, every, boundary)
    return Landscape(SampledLandscape(read, colors, every, search.budget.spent, charted))
