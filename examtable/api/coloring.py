"""Colors a graph, or checks a coloring."""

from __future__ import annotations

import threading
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np

from examtable.api.algorithms import configured
from examtable.api.graph import Graph, read_graph, with_input
from examtable.api.search import CHECKPOINT_SECONDS, Reach, Search
from examtable.views import View
from importers.errors import InputError
from importers.graphs.colorings import read_coloring
from solvers.coloring.check import conflicting_edges, count_colors, outside_lists
from solvers.common.arrays import Array
from solvers.common.clock import CLOCK
from solvers.common.progress import Listener
from solvers.common.status import Status
from solvers.common.words import count

if TYPE_CHECKING:
    import pandas as pd

_MOST_EXPLANATIONS = 100


@dataclass(frozen=True, eq=False, repr=False)
class Coloring:
    """What `color` and `check_coloring` return. Colors count from 1, and the plain checker counts them."""

    graph: Graph
    _color: Array
    lower_bound: int
    """Proved: no proper coloring has fewer colors."""
    algorithm: str | None = None
    target: int | None = None
    """The number of colors that was asked for."""
    iterations: int = 0
    """Of the busiest worker."""
    search_seconds: float = 0
    fewest_conflicts: int | None = None
    """Where a published algorithm missed the target, the conflicts of its best attempt."""
    _impossible: bool = False

    @cached_property
    def colors(self) -> int:
        """How many are used. Where vertices have allowed colors, it is the highest one used."""
        return int(self._color.max()) + 1 if self.graph._labeled.lists else count_colors(self._color)

    @cached_property
    def _conflicting(self) -> Array:
        return conflicting_edges(self.graph._labeled.graph, self._color)

    @cached_property
    def _strays(self) -> list[int]:
        return outside_lists(self.graph._labeled.lists, self._color)

    @property
    def conflicts(self) -> int:
        """Edges whose ends have the same color, and vertices with a color that is not allowed."""
        return len(self._conflicting) + len(self._strays)

    @property
    def valid(self) -> bool:
        """Whether it has no conflict, and no more colors than were asked for."""
        return not self.conflicts and self.colors <= (self.target or self.colors)

    @property
    def status(self) -> Status:
        if self.valid:
            return Status.OPTIMAL if self.colors <= self.lower_bound else Status.FEASIBLE
        proved = self._impossible or self.lower_bound > (self.target or self.lower_bound)
        return Status.INFEASIBLE if proved else Status.UNKNOWN

    def _pairs(self) -> Iterator[tuple[Hashable, int]]:
        return zip(self.graph.vertices, (self._color + 1).tolist(), strict=True)

    def _view(self) -> View:
        return View("coloring", ["vertex", "color"], [(str(label), color) for label, color in self._pairs()])

    @cached_property
    def color_of(self) -> dict[Hashable, int]:
        """Each vertex's color, by its label."""
        return dict(self._pairs())

    def frame(self) -> pd.DataFrame:
        """A row for each vertex, with its color."""
        import pandas as pd  # It is slow to import.

        return pd.DataFrame(self._pairs(), columns=["vertex", "color"])

    @property
    def verdict(self) -> str:
        """The status, in a sentence or two."""
        colors = f"colors up to {self.colors}" if self.graph._labeled.lists else count(self.colors, "color")
        if self.conflicts:
            proof = " It is proved that the allowed colors leave no way." if self._impossible else ""
            return f"This coloring has {count(self.conflicts, 'conflict')}, with {colors}.{proof}"
        if self.colors <= self.lower_bound:
            found = f"{colors}, proved to be the fewest possible."
        else:
            found = f"{colors}, with no conflict. At least {self.lower_bound:,} must be used."
        if self.valid:
            return found[0].upper() + found[1:]
        missed = "is impossible" if self.status is Status.INFEASIBLE else "was not reached"
        closest = self.fewest_conflicts
        how_close = f" (the best attempt had {count(closest, 'conflict')})" if closest else ""
        return f"A coloring with {count(self.target or 0, 'color')} {missed}{how_close}. This one has {found}"

    @property
    def explanations(self) -> tuple[str, ...]:
        """The first conflicts."""
        labels, color = self.graph.vertices, self._color + 1
        strays = (f"{labels[v]} may not have color {color[v]}." for v in self._strays[:_MOST_EXPLANATIONS])
        edges = self._conflicting[:_MOST_EXPLANATIONS].tolist()
        return (*strays, *(f"{labels[a]} and {labels[b]} both have color {color[a]}." for a, b in edges))

    def to_dict(self) -> dict[str, Any]:
        """What `examtable color --json` prints."""
        facts = self.graph.to_dict()
        return {
            "status": str(self.status),
            "colors": self.colors,
            "lower_bound": self.lower_bound,
            "conflicts": self.conflicts,
            "iterations": self.iterations,
            "search_seconds": round(self.search_seconds, 4),
            "algorithm": self.algorithm,
            "target": self.target,
            "fewest_conflicts": self.fewest_conflicts,
            "explanations": list(self.explanations),
            **{name: facts[name] for name in ("vertices", "edges", "warnings")},
        }

    def __repr__(self) -> str:
        return f"<Coloring: {self.status}, {count(self.colors, 'color')}, at least {self.lower_bound}>"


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
        configured(algorithm, settings or {}),
        read_graph(graph, precolored=precolored, allowed=allowed),
    )
    labeled = read._labeled
    if labeled.lists and not chosen.takes_lists:
        problem = f"{algorithm} cannot keep to precolored vertices or allowed colors."
        raise InputError("algorithm", problem, "Use auto or exact.")
    from solvers.coloring.job import Job  # numba is slow to import, and `check_coloring` does without.
    from solvers.coloring.lists import solve_with_lists

    first = None if start is None else _read_coloring(start, read, "start")
    search = replace(search, reach=Reach(cluster, checkpoint, checkpoint_every, read._files))
    with search.begun(lambda best: Coloring(read, best, 0)._view()) as begun:
        random, began = np.random.default_rng(seed), CLOCK.now()
        job = Job(labeled.graph, begun.budget, random, begun.workers, colors or 0, first, begun.listener)
        found = solve_with_lists(chosen, job, labeled.lists) if labeled.lists else chosen.solve(job)
        seconds = CLOCK.now() - began
    return Coloring(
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


def require_colors(colors: int | None, least: int = 1) -> None:
    if colors is not None and not (least <= colors < 2**31 and colors == int(colors)):
        raise InputError("colors", f"{colors} is out of range.", f"Give a whole number from {least} up.")


def check_coloring(graph: Any, coloring: Any = None) -> Coloring:
    """Score a coloring in a mapping, file or DataFrame; by default, the one in the graph's own workbook."""
    read = read_graph(graph)
    if coloring is None and read._workbook is None:
        raise InputError(read._labeled.place, "it holds no coloring.", "Name one with --coloring.")
    colored = _read_coloring(read._workbook if coloring is None else coloring, read, "coloring")
    return Coloring(with_input(read, coloring), colored, 2 if read._labeled.graph.edge_count else 1)


def _read_coloring(source: Any, graph: Graph, option: str) -> Array:
    return read_coloring(source.color_of if isinstance(source, Coloring) else source, graph._labeled, option)
