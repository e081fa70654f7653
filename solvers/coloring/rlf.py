"""Recursive largest first (Leighton 1979): build one color class at a time.

A class begins with the vertex that has the most uncolored neighbors. It grows by the vertex with the most
neighbors among those that the class has already shut out.
"""

import numpy as np

from solvers.coloring.graph import Graph
from solvers.coloring.queue import Queue, first, new_queue, rank_all, reprioritize
from solvers.coloring.recolor import UNCOLORED
from solvers.common.arrays import Array
from solvers.common.jit import kernel, step
from solvers.common.structs import Struct

_SHUT_OUT = -1
"""The priority of a vertex that cannot join the class being built."""
_ONE_NEIGHBOR = 1 << 32
"""The priority of one neighbor, which outweighs any tie-break."""


class _State(Struct):
    start: Array
    neighbor: Array
    degree: Array  # (vertices,) uncolored neighbors
    tie_break: Array  # (vertices,)
    queue: Queue  # by neighbors shut out; `_SHUT_OUT` for a vertex that cannot join
    shut_out: Array  # scratch: the vertices that the latest member shut out
    coloring: Array


def rlf(graph: Graph, random: np.random.Generator) -> Array:
    """A proper coloring, with ties broken at random. O(colors * edges * log vertices)."""
    state = _State(
        start=graph.start,
        neighbor=graph.neighbor,
        degree=graph.degree.astype(np.int64),
        tie_break=random.permutation(graph.size),
        queue=new_queue(np.zeros(graph.size)),
        shut_out=np.zeros(graph.size, np.int32),
        coloring=np.full(graph.size, UNCOLORED, np.int32),
    )
    color = 0
    while (uncolored := state.coloring == UNCOLORED).any():
        state.queue.priority[:] = np.where(uncolored, state.tie_break, _SHUT_OUT)
        opener = np.where(uncolored, state.degree * _ONE_NEIGHBOR + state.tie_break, -1).argmax()
        _build_class(state, int(opener), color)
        color += 1
    return state.coloring


@step
def _join(state: _State, vertex: int, color: int) -> None:
    queue, count = state.queue, 0
    state.coloring[vertex] = color
    reprioritize(queue, vertex, _SHUT_OUT)
    for edge in range(state.start[vertex], state.start[vertex + 1]):
        other = state.neighbor[edge]
        state.degree[other] -= 1
        if queue.priority[other] != _SHUT_OUT:
            reprioritize(queue, other, _SHUT_OUT)
            state.shut_out[count] = other
            count += 1
    for position in range(count):
        excluded = state.shut_out[position]
        for edge in range(state.start[excluded], state.start[excluded + 1]):
            other = state.neighbor[edge]
            if queue.priority[other] != _SHUT_OUT:
                reprioritize(queue, other, queue.priority[other] + _ONE_NEIGHBOR)


@kernel
def _build_class(state: _State, vertex: int, color: int) -> None:
    rank_all(state.queue)
    while state.queue.priority[vertex] != _SHUT_OUT:
        _join(state, vertex, color)
        vertex = first(state.queue)
