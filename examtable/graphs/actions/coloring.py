"""Colors a graph, or checks a coloring."""

from __future__ import annotations

import threading
from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from typing import Any

import numpy as np

from examtable.common.algorithms import configure_algorithm
from examtable.common.facade import inside
from examtable.common.search import CHECKPOINT_SECONDS, Resources, Search
from examtable.graphs.actions.reading import read_graph
from examtable.graphs.public import Coloring
from examtable.graphs.values.coloring import ScoredColoring
from examtable.graphs.values.graph import LoadedGraph, with_input
from importers.errors import InputError
from importers.graphs.colorings import read_coloring
from solvers.common.arrays import Array
from solvers.common.clock import CLOCK
from solvers.common.progress import Listener


def color(
    graph: Any,
    *,
    algorithm: str = "auto",
    colors: int | None = None,
    settings: Mapping[str, Any] | None = None,
    start: Any = None,
    precolored: Any = None,
    allowed: Any = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    progress: Listener | None = None,
    stop: threading.Event | None = None,
    cluster: Any = None,
    checkpoint: str | PathLike[str] | None = None,
    checkpoint_every: float = CHECKPOINT_SECONDS,
) -> Coloring:
    """Color anything that `read_graph` reads with as few colors as possible, or stop at `colors`.

    `settings` sets the algorithm's parameters, which `algorithm_settings` lists. `start` is a coloring to
    begin from: a `Coloring`, mapping, file or DataFrame. The other options are those of `solve`.
    """
    search = Search.of(time_limit, iterations, seed, workers, progress, stop)
    require_colors(colors)
    chosen, read = (
        configure_algorithm(algorithm, settings or {}),
        inside(read_graph(graph, precolored=precolored, allowed=allowed)),
    )
    labeled = read.labeled
    if labeled.lists and not chosen.takes_lists:
        problem = f"{algorithm} cannot keep to precolored vertices or allowed colors."
        raise InputError("algorithm", problem, "Use auto or exact.")
    from solvers.coloring.job import Job  # numba is slow to import, and `check_coloring` does without.
    from solvers.coloring.lists import solve_with_lists

    first = None if start is None else _read_coloring(start, read, "start")
    search = replace(search, resources=Resources(cluster, checkpoint, checkpoint_every, read.files))
    with search.running(lambda best: ScoredColoring(read, best, 0).view()) as started:
        random, began = np.random.default_rng(seed), CLOCK.now()
        job = Job(
            labeled.graph, started.budget, random, started.workers, colors or 0, first, started.listener
        )
        found = solve_with_lists(chosen, job, labeled.lists) if labeled.lists else chosen.solve(job)
        seconds = CLOCK.now() - began
    scored = ScoredColoring(
        with_input(read, start),
        found.coloring,
        found.lower_bound,
        algorithm,
        colors,
        search.budget.spent,
        seconds,
        found.fewest_conflicts,
        found.impossible,
    )
    return Coloring(scored)


def require_colors(colors: int | None, least: int = 1) -> None:
    if colors is not None and not (least <= colors < 2**31 and colors == int(colors)):
        raise InputError("colors", f"{colors} is out of range.", f"Give a whole number from {least} up.")


def check_coloring(graph: Any, coloring: Any = None) -> Coloring:
    """Score a coloring in a mapping, file or DataFrame; by default, the one in the graph's own workbook."""
    read = inside(read_graph(graph))
    if coloring is None and read.workbook is None:
        raise InputError(read.labeled.place, "it holds no coloring.", "Name one with --coloring.")
    colored = _read_coloring(read.workbook if coloring is None else coloring, read, "coloring")
    return Coloring(
        ScoredColoring(with_input(read, coloring), colored, 2 if read.labeled.graph.edge_count else 1)
    )


def _read_coloring(source: Any, graph: LoadedGraph, option: str) -> Array:
    return read_coloring(source.color_of if isinstance(source, Coloring) else source, graph.labeled, option)
