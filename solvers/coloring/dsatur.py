"""DSATUR (Brélaz 1979), a greedy construction.

It next colors the vertex whose neighbors have the most different colors, and of those the one with the most
uncolored neighbors. The vertex takes the lowest color that fits.
"""

import numpy as np

from solvers.coloring.graph import Graph
from solvers.coloring.queue import REMOVED, Queue, first, new_queue, rank_all, reprioritize
from solvers.common.arrays import Array
from solvers.common.bits import lowest, words_for
from solvers.common.jit import kernel
from solvers.common.structs import Struct

_ONE_COLOR = 1 << 32
"""The priority of one color seen, which outweighs any number of uncolored neighbors."""
_FIRST_WIDTH = 256
"""The colors that a row of `seen` holds at first. A hub's degree would be a wasteful bound on them."""
_WIDENING = 4
"""If the colors run out, the construction starts again with rows this many times wider."""
_WORD_BITS = 64
_FULL_WORD = -1


class _State(Struct):
    start: Array
    neighbor: Array
    queue: Queue  # by colors seen, then uncolored neighbors; `REMOVED` once colored
    seen: Array  # (vertices, words) the colors of a vertex's neighbors, as bits
    coloring: Array


def dsatur(graph: Graph) -> Array:
    """A proper coloring, with colors from 0. Exact on bipartite graphs; O(edges log vertices)."""
    coloring = np.full(graph.size, -1, np.int32)
    if graph.size:
        words = words_for(min(int(graph.degree.max()) + 1, _FIRST_WIDTH))
        while True:
            queue = new_queue(graph.degree)
            seen = np.zeros((graph.size, words), np.int64)
            if _color(
                _State(start=graph.start, neighbor=graph.neighbor, queue=queue, seen=seen, coloring=coloring)
            ):
                break
            words *= _WIDENING
    return coloring


@kernel
def _color(state: _State) -> bool:
    """Fill in the coloring, unless it takes more colors than the bits in a row of `seen`."""
    queue, seen, size = state.queue, state.seen, len(state.coloring)
    rank_all(queue)
    for _ in range(size):
        vertex, word = first(queue), 0
        while seen[vertex, word] == _FULL_WORD:
            word += 1
            if word == seen.shape[1]:
                return False
        bit = lowest(~seen[vertex, word])
        state.coloring[vertex] = _WORD_BITS * word + bit
        reprioritize(queue, vertex, REMOVED)
        for edge in range(state.start[vertex], state.start[vertex + 1]):
            other = state.neighbor[edge]
            if queue.priority[other] >= 0:
                is_new = 1 - (seen[other, word] >> bit & 1)
                seen[other, word] |= 1 << bit
                reprioritize(queue, other, queue.priority[other] + is_new * _ONE_COLOR - 1)
    return True
