"""The networks that are a plain coloring of their carriers."""

import numpy as np

from solvers.coloring.auto import Auto
from solvers.coloring.graph import Graph
from solvers.coloring.job import Job
from solvers.common.arrays import Array
from solvers.common.progress import Offer, Progress
from solvers.common.run import Run
from solvers.frequencies.carriers import Carriers
from solvers.frequencies.network import Objective
from solvers.frequencies.search.team import Found, Watcher


def is_coloring(carriers: Carriers, objective: Objective) -> bool:
    """Carriers need only differ; or the number of channels counts, and they can be any distance apart."""
    network = carriers.network
    is_bound = any(each.allowed is not None or each.blocked or each.locked for each in network.transmitters)
    if objective is Objective.INTERFERENCE or is_bound or network.hard.duplexes:
        return False
    return not carriers.rings[0].high.any() or (objective is Objective.ORDER and network.band is None)


def by_coloring(carriers: Carriers, start: Array, run: Run, watch: Watcher) -> tuple[Array, int]:
    """Channels, and the fewest colors that there can be. A color beyond the band has the channel -1."""

    def listener(progress: Progress) -> None:
        if isinstance(progress, Offer):
            watch(Found(0, progress.colors or 0, _channels(carriers, progress.best())))

    hard = carriers.rings[0]
    graph = Graph.from_edges(carriers.count, np.stack([hard.a, hard.b], axis=1))
    first = np.unique(start, return_inverse=True)[1].astype(np.int32) if (start >= 0).all() else None
    solution = Auto().solve(Job(graph, run.budget, run.random, run.workers, start=first, listener=listener))
    return _channels(carriers, solution.coloring), solution.lower_bound


def _channels(carriers: Carriers, coloring: Array) -> Array:
    """Each color in turn takes the lowest channel that is far enough from the earlier ones."""
    hard, colors, band = carriers.rings[0], int(coloring.max()) + 1, carriers.network.band
    if band is not None:
        return np.array([*sorted(band), *[-1] * colors])[coloring]
    channels, wide = np.arange(1, colors + 1), hard.where(hard.high > 0)
    lower, higher = np.sort([coloring[wide.a], coloring[wide.b]], axis=0)
    for color in np.unique(higher):
        own = higher == color
        channels[color:] += max(0, (channels[lower[own]] + wide.high[own] + 1).max() - channels[color])
    return channels[coloring]
