"""An ordering of the vertices as a coloring (Croitoru and others 2002), and the operators on it."""

from collections.abc import Sequence

import numpy as np

from solvers.coloring.graph import Graph
from solvers.common.arrays import Array
from solvers.common.jit import kernel, step
from solvers.common.structs import Struct


def cross(first: Array, second: Array, cut: int) -> Array:
    """The first parent up to the cut, then its other vertices in the second parent's order."""
    in_tail = np.ones(len(first), bool)
    in_tail[first[:cut]] = False
    return np.concatenate([first[:cut], second[in_tail[second]]])


def interchange(order: Array, positions: Array) -> Array:
    """Order mutation: swap the vertices at each pair of positions."""
    order = order.copy()
    for a, b in positions.tolist():
        order[a], order[b] = order[b], order[a]
    return order


def move_block(order: Array, start: int, length: int, to: int) -> Array:
    """Block mutation: `to` is where the block begins afterwards."""
    rest = np.concatenate([order[:start], order[start + length :]])
    return np.concatenate([rest[:to], order[start : start + length], rest[to:]])


def spread_color(order: Array, start: int, end: int, random: np.random.Generator) -> Array:
    """Color spread mutation: the vertices of one class go to random places."""
    rest = np.concatenate([order[:start], order[end:]])
    return np.insert(rest, random.integers(len(rest) + 1, size=end - start), order[start:end])


def stretch_bad_edge(graph: Graph, order: Array, bad: Array, which: int) -> Array:
    """Bad edge stretch mutation, from left to right. `bad` has the positions of each bad edge's ends.

    The edge's first vertex moves to just after the first bad edge beyond its farthest neighbor.
    """
    left, right = bad[which]
    farthest = np.argsort(order)[graph.neighbors(order[left])].max()
    beyond = bad[bad[:, 0] > farthest]
    if farthest <= right or not len(beyond):
        return order
    return move_block(order, left, 1, beyond[0, 1])


class Decoder(Struct):
    """Scratch space for turning one ordering at a time into a coloring."""

    start: Array
    neighbor: Array
    order: Array
    blocked: Array  # (vertices,) the last position, or class, that has the vertex as a neighbor
    waiting: Array  # (vertices,) scratch: the uncolored vertices, in order
    visit: Array  # (vertices,) scratch: the queue of the traversal
    visited: Array  # (vertices,) the last traversal that reached it
    ranked: Array  # the lists of neighbors, each in the order
    filled: Array  # (vertices,) scratch
    bad: Array  # (vertices, 2) the positions of the ends of each bad edge


def new_decoder(graph: Graph) -> Decoder:
    rows = ("order", "blocked", "waiting", "visit", "visited", "filled")
    return Decoder(
        start=graph.start,
        neighbor=graph.neighbor,
        ranked=np.zeros_like(graph.neighbor),
        bad=np.zeros((graph.size, 2), np.int64),
        **{name: np.zeros(graph.size, np.int64) for name in rows},
    )


def bad_edges(decoder: Decoder, order: Array) -> Array:
    """The edges that end each run of consecutive vertices that is a stable set. The runs are a coloring."""
    decoder.order[:] = order
    return decoder.bad[: _find_bad_edges(decoder)].copy()


def coloring_of(decoder: Decoder, order: Array) -> Array:
    coloring = np.zeros(len(order), np.int32)
    coloring[order] = np.searchsorted(bad_edges(decoder, order)[:, 1], np.arange(len(order)), side="right")
    return coloring


class _Batch(Struct):
    decoder: Decoder
    orders: Array
    colors: Array


def by_stable_sets(decoder: Decoder, orders: Sequence[Array]) -> tuple[Array, Array]:
    """For each ordering, the vertices class by class, and how many classes.

    Each class is the first maximal stable set along a breadth-first traversal of what is left.
    """
    batch = _Batch(decoder=decoder, orders=np.array(orders, np.int32), colors=np.zeros(len(orders), np.int64))
    _evaluate_all(batch)
    return batch.orders, batch.colors


@kernel
def _find_bad_edges(decoder: Decoder) -> int:
    count = run_start = 0
    for vertex in range(len(decoder.order)):
        decoder.blocked[vertex] = -1
    for position in range(len(decoder.order)):
        vertex = decoder.order[position]
        if decoder.blocked[vertex] >= run_start:
            decoder.bad[count, 0], decoder.bad[count, 1] = decoder.blocked[vertex], position
            count, run_start = count + 1, position
        for edge in range(decoder.start[vertex], decoder.start[vertex + 1]):
            decoder.blocked[decoder.neighbor[edge]] = position
    return count


_COLORED = 1 << 62
"""The `visited` of a colored vertex: later than any traversal, so that each one passes it by."""


@step
def _rank_neighbors(decoder: Decoder) -> None:
    for vertex in range(len(decoder.order)):
        decoder.filled[vertex], decoder.blocked[vertex], decoder.visited[vertex] = decoder.start[vertex], 0, 0
    for position in range(len(decoder.order)):
        vertex = decoder.waiting[position] = decoder.order[position]
        for edge in range(decoder.start[vertex], decoder.start[vertex + 1]):
            other = decoder.neighbor[edge]
            decoder.ranked[decoder.filled[other]] = vertex
            decoder.filled[other] += 1


@step
def _traverse(decoder: Decoder, left: int, number: int) -> None:
    """Fill `visit` with the uncolored vertices, breadth first. The ordering breaks every tie."""
    head = reached = root = 0
    while reached < left:
        if head == reached:
            while decoder.visited[decoder.waiting[root]] >= number:
                root += 1
            decoder.visit[reached], decoder.visited[decoder.waiting[root]] = decoder.waiting[root], number
            reached += 1
        vertex, head = decoder.visit[head], head + 1
        for edge in range(decoder.start[vertex], decoder.start[vertex + 1]):
            other = decoder.ranked[edge]
            if decoder.visited[other] < number:
                decoder.visit[reached], decoder.visited[other] = other, number
                reached += 1


@step
def _take_stable_sets(decoder: Decoder) -> int:
    _rank_neighbors(decoder)
    size = len(decoder.order)
    placed = number = 0
    while placed < size:
        left, number = size - placed, number + 1
        _traverse(decoder, left, number)
        for position in range(left):
            vertex = decoder.visit[position]
            if decoder.blocked[vertex] != number:
                decoder.order[placed], decoder.visited[vertex] = vertex, _COLORED
                placed += 1
                for edge in range(decoder.start[vertex], decoder.start[vertex + 1]):
                    decoder.blocked[decoder.neighbor[edge]] = number
        kept = 0
        for position in range(left):
            decoder.waiting[kept] = decoder.waiting[position]
            kept += decoder.visited[decoder.waiting[position]] != _COLORED
    return number


@kernel
def _evaluate_all(batch: _Batch) -> None:
    order = batch.decoder.order
    for row in range(len(batch.orders)):
        for position in range(len(order)):
            order[position] = batch.orders[row, position]
        batch.colors[row] = _take_stable_sets(batch.decoder)
        for position in range(len(order)):
            batch.orders[row, position] = order[position]
