"""The public faces of a graph, a coloring and a landscape."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any, ClassVar

from examtable.common.facade import ValueFacade
from examtable.graphs.values.coloring import ScoredColoring
from examtable.graphs.values.graph import LoadedGraph
from examtable.graphs.values.landscape import SampledLandscape
from solvers.common.status import Status

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd


class Graph(ValueFacade[LoadedGraph]):
    """A graph to color, as `read_graph` found it."""

    @property
    def vertices(self) -> Sequence[Hashable]:
        """The labels of the vertices."""
        return self._inside.vertices

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was passed over, assumed or looks wrong."""
        return self._inside.warnings

    def to_dict(self) -> dict[str, Any]:
        """What `examtable inspect --json` prints."""
        return self._inside.to_dict()


class Coloring(ValueFacade[ScoredColoring]):
    """What `color` and `check_coloring` return. Colors count from 1, and the plain checker counts them."""

    @property
    def graph(self) -> Graph:
        return Graph(self._inside.graph)

    @property
    def status(self) -> Status:
        return self._inside.status

    @property
    def valid(self) -> bool:
        """Whether it has no conflict, and no more colors than were asked for."""
        return self._inside.valid

    @property
    def verdict(self) -> str:
        """The status, in a sentence or two."""
        return self._inside.verdict

    @property
    def explanations(self) -> tuple[str, ...]:
        """A sentence for each conflict, up to a limit."""
        return self._inside.explanations

    @property
    def colors(self) -> int:
        """How many colors are used. Where vertices have allowed colors, it is the highest one used."""
        return self._inside.colors

    @property
    def color_of(self) -> dict[Hashable, int]:
        """Each vertex's color, by its label."""
        return self._inside.color_of

    @property
    def conflicts(self) -> int:
        """Edges whose ends have the same color, and vertices with a color that is not allowed."""
        return self._inside.conflicts

    @property
    def lower_bound(self) -> int:
        """Proved: no proper coloring has fewer colors."""
        return self._inside.lower_bound

    @property
    def algorithm(self) -> str | None:
        return self._inside.algorithm

    @property
    def target(self) -> int | None:
        """The number of colors that was asked for."""
        return self._inside.target

    @property
    def fewest_conflicts(self) -> int | None:
        """Where a published algorithm missed the target, the conflicts of its best attempt."""
        return self._inside.fewest_conflicts

    @property
    def iterations(self) -> int:
        """The iterations of the worker that made the most."""
        return self._inside.iterations

    @property
    def search_seconds(self) -> float:
        return self._inside.search_seconds

    def frame(self) -> pd.DataFrame:
        """A row for each vertex, with its color."""
        return self._inside.frame()

    def to_dict(self) -> dict[str, Any]:
        """What `examtable color --json` prints."""
        return self._inside.to_dict()


class Landscape(ValueFacade[SampledLandscape]):
    """High-quality colorings along one tabu search, placed in three dimensions. `save` writes its page."""

    FORMATS: ClassVar[tuple[str, ...]] = (".html",)

    @property
    def graph(self) -> Graph:
        return Graph(self._inside.graph)

    @property
    def colors(self) -> int:
        return self._inside.colors

    @property
    def every(self) -> int:
        return self._inside.every

    @property
    def iterations(self) -> int:
        return self._inside.iterations

    @property
    def stress(self) -> float:
        """Kruskal's measure of how much the map distorts the distances: 0 is perfect, above 0.2 is poor."""
        return self._inside.stress

    @property
    def distances(self) -> np.ndarray[Any, Any]:
        """The partition distance between every two samples."""
        return self._inside.distances

    def frame(self) -> pd.DataFrame:
        """A row for each sample: its iteration, conflicts and coordinates."""
        return self._inside.frame()

    def to_dict(self) -> dict[str, Any]:
        """What `examtable landscape --json` prints."""
        return self._inside.to_dict()
