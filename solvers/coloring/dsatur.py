"""DSATUR (Brélaz 1979): next color the vertex that sees the most colors, with the first that fits."""

import numpy as np

from solvers.coloring.graph import Graph
from solvers.coloring.queue import Queue, first, new_queue, rank_all, reprioritize
from solvers.common.arrays import Array
from solvers.common.bits import lowest, words_for
from solvers.common.jit import kernel
from solvers.common.structs import Struct

_ONE_COLOR = 1 << 32


class _State(Struct):
    start: Array
    neighbor: Array
    queue: Queue  # by colors seen, then uncolored neighbors; -1 once colored
    seen: Array  # (vertices, words) the colors of a vertex's neighbors, as bits
    coloring: Array


def dsatur(graph: Graph) -> Array:
    """A proper coloring, with colors from 0. Exact on bipartite graphs; O(edges log vertices)."""
    coloring = np.full(graph.size, -1, np.int32)
    if graph.size:
        # The rows start narrow, as a hub's degree is a wasteful bound on the colors of a large graph.
        words = words_for(min(int(graph.degree.max()) + 1, 256))
        while True:
            queue = new_queue(graph.degree)
            seen = np.zeros((graph.size, words), np.int64)
            if _color(
                _State(start=graph.start, neighbor=graph.neighbor, queue=queue, seen=seen, coloring=coloring)
            ):
                break
            words *= 4
    return coloring


@kernel
def _color(state: _State) -> bool:
    """Fill in the coloring, unless it takes more colors than the bits in a row of `seen`."""
    queue, seen, size = state.queue, state.seen, len(state.coloring)
    rank_all(queue)
    for _ in range(size):
        vertex, word = first(queue), 0
        while seen[vertex, word] == -1:
            word += 1
            if word == seen.shape[1]:
                return False
        bit = lowest(~seen[vertex, word])
        state.coloring[vertex] = 64 * word + bit
        reprioritize(queue, vertex, -1)
        for edge in range(state.start[vertex], state.start[vertex + 1]):
            other = state.neighbor[edge]
            if queue.priority[other] >= 0:
                is_new = 1 - (seen[other, word] >> bit & 1)
                seen[other, word] |= 1 << bit
                reprioritize(queue, other, queue.priority[other] + is_new * _ONE_COLOR - 1)
    return True
