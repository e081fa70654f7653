"""The plain checker for colorings. It shares no code with the kernels."""

from collections.abc import Mapping, Sequence

import numpy as np

from solvers.coloring.graph import Graph
from solvers.common.arrays import Array


def conflicting_edges(graph: Graph, coloring: Array) -> Array:
    """The edges whose ends have the same color."""
    edges = graph.edges()
    return np.asarray(edges[coloring[edges[:, 0]] == coloring[edges[:, 1]]])


def count_conflicts(graph: Graph, coloring: Array) -> int:
    return len(conflicting_edges(graph, coloring))


def outside_lists(lists: Mapping[int, Sequence[int]], coloring: Array) -> list[int]:
    """The vertices that have a color that they may not."""
    return [vertex for vertex, allowed in lists.items() if coloring[vertex] not in allowed]


def count_colors(coloring: Array) -> int:
    return len(np.unique(coloring))
