"""A priority queue of vertices for the greedy algorithms, inside kernels."""

import numpy as np

from solvers.common.arrays import Array
from solvers.common.jit import step
from solvers.common.structs import Struct

REMOVED = -1
"""The priority of a vertex that has left the queue: below that of any that is still in it."""


class Queue(Struct):
    """A tournament tree. Leaf `size + v` is vertex v, and node 1 holds the one of highest priority."""

    priority: Array  # (vertices,)
    winner: Array  # (2 * vertices,)


def new_queue(priority: Array) -> Queue:
    """A queue with these priorities. A kernel must call `rank_all` before it reads it."""
    return Queue(priority=priority.astype(np.int64), winner=np.zeros(2 * len(priority), np.int32))


@step
def _update_winner(queue: Queue, node: int) -> None:
    left, right = queue.winner[2 * node], queue.winner[2 * node + 1]
    queue.winner[node] = left if queue.priority[left] >= queue.priority[right] else right


@step
def rank_all(queue: Queue) -> None:
    """Build the whole tree. O(vertices)."""
    size = len(queue.priority)
    for vertex in range(size):
        queue.winner[size + vertex] = vertex
    for node in range(size - 1, 0, -1):
        _update_winner(queue, node)


@step
def first(queue: Queue) -> int:
    """The vertex of highest priority."""
    return int(queue.winner[1])


@step
def reprioritize(queue: Queue, vertex: int, priority: int) -> None:
    """Change one vertex's priority. O(log vertices)."""
    queue.priority[vertex] = priority
    node = (len(queue.priority) + vertex) >> 1
    while node:
        before = queue.winner[node]
        _update_winner(queue, node)
        if before == queue.winner[node] and before != vertex:
            break
        node >>= 1
