"""Small changes to a whole coloring: fewer colors, no gaps, no conflicts."""

import numpy as np

from solvers.coloring.graph import Graph
from solvers.common.arrays import Array
from solvers.common.jit import kernel
from solvers.common.structs import Struct

UNCOLORED = -1


def span(coloring: Array) -> int:
    """The highest color, counting from 1."""
    return int(coloring.max(initial=-1)) + 1


def compact(coloring: Array) -> Array:
    """The same classes, numbered without gaps."""
    return np.asarray(np.cumsum(np.bincount(coloring) > 0, dtype=np.int32) - 1)[coloring]


def keep_largest(coloring: Array, colors: int) -> Array:
    """The largest classes, with the vertices of the rest `UNCOLORED`."""
    rank = np.argsort(np.argsort(-np.bincount(coloring), kind="stable"))[coloring]
    return np.where(rank < colors, rank, UNCOLORED)


def complete_at_random(partial: Array, colors: int, random: np.random.Generator) -> Array:
    """Give each uncolored vertex a random color."""
    coloring, uncolored = partial.copy(), np.flatnonzero(partial == UNCOLORED)
    coloring[uncolored] = random.integers(colors, size=len(uncolored))
    return coloring


def reduce_colors(coloring: Array, colors: int, random: np.random.Generator) -> Array:
    """Keep the largest classes, and scatter the vertices of the rest among them."""
    return complete_at_random(keep_largest(coloring, colors), colors, random)


def make_proper(graph: Graph, coloring: Array) -> Array:
    """Recolor one end of each conflict, with new colors where they are needed."""
    edges, partial = graph.edges(), coloring.copy()
    partial[edges[coloring[edges[:, 0]] == coloring[edges[:, 1]], 0]] = UNCOLORED
    return compact(first_fit(graph, partial, np.flatnonzero(partial == UNCOLORED)))


class _FirstFit(Struct):
    start: Array
    neighbor: Array
    order: Array
    coloring: Array
    taken_for: Array  # (colors + 1,) the last vertex that found each color among its neighbors


def first_fit(graph: Graph, partial: Array, order: Array) -> Array:
    """Give each vertex in `order` the lowest color that no colored neighbor has."""
    coloring = partial.astype(np.int32)
    if len(order):
        taken_for = np.full(max(span(partial), int(graph.degree.max())) + 2, -1, np.int32)
        order = order.astype(np.int32)
        _first_fit(
            _FirstFit(
                start=graph.start,
                neighbor=graph.neighbor,
                order=order,
                coloring=coloring,
                taken_for=taken_for,
            )
        )
    return coloring


@kernel
def _first_fit(state: _FirstFit) -> None:
    for position in range(len(state.order)):
        vertex, color = state.order[position], 0
        for edge in range(state.start[vertex], state.start[vertex + 1]):
            state.taken_for[state.coloring[state.neighbor[edge]] + 1] = vertex
        while state.taken_for[color + 1] == vertex:
            color += 1
        state.coloring[vertex] = color
