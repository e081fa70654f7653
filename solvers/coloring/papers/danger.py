"""MACOL's start: a randomized DANGER construction with a fixed number of colors.

The vertex in most danger has the fewest colors left, and then the most uncolored neighbors. It takes the
color that the fewest of those neighbors could still use. Noise on both scores makes the choices random.
"""

from typing import NamedTuple

import numpy as np

from solvers.coloring.graph import Graph
from solvers.coloring.queue import REMOVED, Queue, first, new_queue, rank_all, reprioritize
from solvers.coloring.recolor import UNCOLORED
from solvers.common.arrays import Array
from solvers.common.jit import kernel, step
from solvers.common.rng import new_stream, uniform
from solvers.common.structs import Struct


class DangerParams(NamedTuple):
    """The terms of the two scores. The formulas are ours, after MACOL's description."""

    noise: float = 0.2
    """A score is raised by up to this share at random: starts then differ, while a clear choice stands."""
    free_offset: float = 0.5
    """Danger is 1 / (free colors + this), which stays finite for a vertex with no color left."""
    uncolored_weight: float = 0.025
    """The danger added if all vertices are uncolored neighbors. It is small, so that the colors left count
    for more."""


_PARAMS = DangerParams()


_SCALE = 1 << 40
"""Turns a danger into a whole priority, and makes one conflict outweigh any other score of a color."""


class _State(Struct):
    start: Array
    neighbor: Array
    seen: Array  # (vertices, colors) neighbors of each color
    free: Array  # (vertices,) colors that no neighbor has
    uncolored: Array  # (vertices,) neighbors
    needed: Array  # (colors,) scratch
    queue: Queue
    coloring: Array
    stream: Array


def danger(graph: Graph, colors: int, random: np.random.Generator) -> Array:
    """A coloring with this many colors, which may have conflicts. O(edges * colors).

    A vertex with no color left takes the one with the fewest conflicts.
    """
    state = _State(
        start=graph.start,
        neighbor=graph.neighbor,
        seen=np.zeros((graph.size, colors), np.int32),
        free=np.full(graph.size, colors),
        uncolored=graph.degree.astype(np.int64),
        needed=np.zeros(colors, np.int32),
        queue=new_queue(np.zeros(graph.size)),
        coloring=np.full(graph.size, UNCOLORED, np.int32),
        stream=new_stream(random),
    )
    _construct(state)
    return state.coloring


@step
def _vertex_danger(state: _State, vertex: int) -> int:
    danger = 1 / (state.free[vertex] + _PARAMS.free_offset)
    danger += _PARAMS.uncolored_weight * state.uncolored[vertex] / len(state.coloring)
    return int(_SCALE * danger * (1 + _PARAMS.noise * uniform(state.stream)))


@step
def _safest_color(state: _State, vertex: int) -> int:
    needed = state.needed
    for color in range(len(needed)):
        needed[color] = 1
    for edge in range(state.start[vertex], state.start[vertex + 1]):
        if state.coloring[state.neighbor[edge]] == UNCOLORED:
            seen = state.seen[state.neighbor[edge]]
            for color in range(len(needed)):
                needed[color] += seen[color] == 0
    chosen, least = 0, np.inf
    for color in range(len(needed)):
        score = state.seen[vertex, color] * _SCALE + needed[color] * (
            1 + _PARAMS.noise * uniform(state.stream)
        )
        if score < least:
            chosen, least = color, score
    return chosen


@kernel
def _construct(state: _State) -> None:
    queue = state.queue
    for vertex in range(len(state.coloring)):
        queue.priority[vertex] = _vertex_danger(state, vertex)
    rank_all(queue)
    for _ in range(len(state.coloring)):
        vertex = first(queue)
        color = state.coloring[vertex] = _safest_color(state, vertex)
        reprioritize(queue, vertex, REMOVED)
        for edge in range(state.start[vertex], state.start[vertex + 1]):
            other = state.neighbor[edge]
            state.free[other] -= state.seen[other, color] == 0
            state.seen[other, color] += 1
            state.uncolored[other] -= 1
            if state.coloring[other] == UNCOLORED:
                reprioritize(queue, other, _vertex_danger(state, other))
