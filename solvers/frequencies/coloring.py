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


def is_coloring(carriers: Carriers, objective: Objective, colors: int) -> bool:
    """Carriers need only differ; or the number of channels counts, and the band has room to space so many."""
    network = carriers.network
    is_bound = any(each.allowed is not None or each.blocked or each.locked for each in network.transmitters)
    if objective is Objective.INTERFERENCE or is_bound or network.hard.duplexes:
        return False
    widest = int(carriers.rings[0].high.max(initial=0)) + 1
    is_roomy = network.band is None or max(network.band) - min(network.band) >= (colors + 1) * widest
    return widest == 1 or (objective is Objective.ORDER and is_roomy)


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
    usable = np.arange(1, 2) if band is None else np.array(sorted(band))
    channels, wide, previous = np.full(colors, -1), hard.where(hard.high > 0), usable[0] - 1
    lower, higher = np.sort([coloring[wide.a], coloring[wide.b]], axis=0)
    for color in range(colors):
        own = np.flatnonzero(higher == color)
        least = 1 + (channels[lower[own]] + wide.high[own]).max(initial=previous)
        if band is not None and least > usable[-1]:
            break
        channels[color] = previous = least if band is None else usable[np.searchsorted(usable, least)]
    return channels[coloring]
