"""The plain checker for colorings. It shares no code with the kernels."""

import numpy as np

from solvers.coloring.graph import Graph
from solvers.common.arrays import Array


def count_conflicts(graph: Graph, coloring: Array) -> int:
    """The number of edges whose ends have the same color."""
    return int(np.count_nonzero(coloring[graph.source] == coloring[graph.neighbor])) // 2


def count_colors(coloring: Array) -> int:
    return len(np.unique(coloring))
