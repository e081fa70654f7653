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


class Reader(Struct):
    """Evaluates one ordering at a time."""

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


def new_reader(graph: Graph) -> Reader:
    rows = ("order", "blocked", "waiting", "visit", "visited", "filled")
    return Reader(
        start=graph.start,
        neighbor=graph.neighbor,
        ranked=np.zeros_like(graph.neighbor),
        bad=np.zeros((graph.size, 2), np.int64),
        **{name: np.zeros(graph.size, np.int64) for name in rows},
    )


def bad_edges(reader: Reader, order: Array) -> Array:
    """The edges that end each run of consecutive vertices that is a stable set. The runs are a coloring."""
    reader.order[:] = order
    return reader.bad[: _find_bad_edges(reader)].copy()


def coloring_of(reader: Reader, order: Array) -> Array:
    coloring = np.zeros(len(order), np.int32)
    coloring[order] = np.searchsorted(bad_edges(reader, order)[:, 1], np.arange(len(order)), side="right")
    return coloring


class _Batch(Struct):
    reader: Reader
    orders: Array
    colors: Array


def by_stable_sets(reader: Reader, orders: Sequence[Array]) -> tuple[Array, Array]:
    """For each ordering, the vertices class by class, and how many classes.

    Each class is the first maximal stable set along a breadth-first traversal of what is left.
    """
    batch = _Batch(reader=reader, orders=np.array(orders, np.int32), colors=np.zeros(len(orders), np.int64))
    _evaluate_all(batch)
    return batch.orders, batch.colors


@kernel
def _find_bad_edges(reader: Reader) -> int:
    count = run_start = 0
    for vertex in range(len(reader.order)):
        reader.blocked[vertex] = -1
    for position in range(len(reader.order)):
        vertex = reader.order[position]
        if reader.blocked[vertex] >= run_start:
            reader.bad[count, 0], reader.bad[count, 1] = reader.blocked[vertex], position
            count, run_start = count + 1, position
        for edge in range(reader.start[vertex], reader.start[vertex + 1]):
            reader.blocked[reader.neighbor[edge]] = position
    return count


_COLORED = 1 << 62


@step
def _rank_neighbors(reader: Reader) -> None:
    for vertex in range(len(reader.order)):
        reader.filled[vertex], reader.blocked[vertex], reader.visited[vertex] = reader.start[vertex], 0, 0
    for position in range(len(reader.order)):
        vertex = reader.waiting[position] = reader.order[position]
        for edge in range(reader.start[vertex], reader.start[vertex + 1]):
            other = reader.neighbor[edge]
            reader.ranked[reader.filled[other]] = vertex
            reader.filled[other] += 1


@step
def _traverse(reader: Reader, left: int, number: int) -> None:
    """Fill `visit` with the uncolored vertices, breadth first. The ordering breaks every tie."""
    head = reached = root = 0
    while reached < left:
        if head == reached:
            while reader.visited[reader.waiting[root]] >= number:
                root += 1
            reader.visit[reached], reader.visited[reader.waiting[root]] = reader.waiting[root], number
            reached += 1
        vertex, head = reader.visit[head], head + 1
        for edge in range(reader.start[vertex], reader.start[vertex + 1]):
            other = reader.ranked[edge]
            if reader.visited[other] < number:
                reader.visit[reached], reader.visited[other] = other, number
                reached += 1


@step
def _take_stable_sets(reader: Reader) -> int:
    _rank_neighbors(reader)
    size = len(reader.order)
    placed = number = 0
    while placed < size:
        left, number = size - placed, number + 1
        _traverse(reader, left, number)
        for position in range(left):
            vertex = reader.visit[position]
            if reader.blocked[vertex] != number:
                reader.order[placed], reader.visited[vertex] = vertex, _COLORED
                placed += 1
                for edge in range(reader.start[vertex], reader.start[vertex + 1]):
                    reader.blocked[reader.neighbor[edge]] = number
        kept = 0
        for position in range(left):
            reader.waiting[kept] = reader.waiting[position]
            kept += reader.visited[reader.waiting[position]] != _COLORED
    return number


@kernel
def _evaluate_all(batch: _Batch) -> None:
    order = batch.reader.order
    for row in range(len(batch.orders)):
        for position in range(len(order)):
            order[position] = batch.orders[row, position]
        batch.colors[row] = _take_stable_sets(batch.reader)
        for position in range(len(order)):
            batch.orders[row, position] = order[position]
