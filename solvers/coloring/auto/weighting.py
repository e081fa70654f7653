"""A search over proper partial colorings, which learns the vertices that are hard to color.

A move colors a random uncolored vertex, and uncolors the neighbors that have that color. It picks the color
whose holders weigh least, and a vertex gains weight each time that it is put out. This suits graphs with
dense cores, such as geometric ones and conflict graphs, and costs the same however many vertices are left.
"""

import numpy as np

from solvers.coloring.graph import Graph
from solvers.coloring.recolor import UNCOLORED, keep_largest
from solvers.common.arrays import Array, zeros
from solvers.common.budget import Budget, Pacer
from solvers.common.jit import kernel, stage, step
from solvers.common.rng import below, new_stream
from solvers.common.structs import Struct

_TENURE = 3
_BANNED = 1 << 29
_FORGET_AFTER = 1 << 28  # moves; it keeps every load within 32 bits


class _State(Struct):
    start: Array
    neighbor: Array
    color: Array  # (vertices,)
    weight: Array  # (vertices,)
    load: Array  # (colors, vertices) the weight of the neighbors that have each color
    waiting: Array  # the first `count` are uncolored
    lost_color: Array  # (vertices,) the color that it was put out of
    tabu_until: Array  # (vertices,) when it may have that one again
    stream: Array
    count: int
    iteration: int = 0


class Weighting:
    def __init__(self, graph: Graph, random: np.random.Generator) -> None:
        self._graph, self._random, self._pacer = graph, random, Pacer()
        self._state: _State | None = None

    def search(self, proper: Array, colors: int, budget: Budget) -> Array | None:
        """A proper coloring with fewer colors, if one is found. The next call goes on from here."""
        state = self._state
        if state is None or state.iteration > _FORGET_AFTER:
            state = self._begin(keep_largest(proper, colors), colors, np.ones(len(proper), np.int32))
        elif len(state.load) > colors:
            state = self._begin(keep_largest(proper, colors), colors, (state.weight + 1) // 2)
        self._pacer.run(budget, lambda iterations: _advance(state, iterations))
        return None if state.count else state.color.copy()

    def complete(self, partial: Array, weight: Array, banned: Array, budget: Budget) -> Array | None:
        """Color the rest of a proper partial coloring, disturbing mostly its light vertices.

        `banned` is shaped (colors, vertices).
        """
        state = self._begin(partial, len(banned), weight.astype(np.int32))
        state.load[banned] += _BANNED
        self._pacer.run(budget, lambda iterations: _advance(state, iterations))
        return (
            None if state.count or banned[state.color, np.arange(len(partial))].any() else state.color.copy()
        )

    def _begin(self, partial: Array, colors: int, weight: Array) -> _State:
        graph, partial = self._graph, partial.astype(np.int32)
        self._state = None  # A large graph has no room for two.
        self._state = _State(
            start=graph.start,
            neighbor=graph.neighbor,
            color=partial,
            weight=weight,
            load=zeros((colors, graph.size), np.int32),
            waiting=np.argsort(partial, kind="stable").astype(np.int32),
            lost_color=zeros(graph.size, np.int32),
            tabu_until=zeros(graph.size, np.int32),
            stream=new_stream(self._random),
            count=int(np.count_nonzero(partial == UNCOLORED)),
        )
        _count_loads(self._state)
        return self._state


@step
def _add_load(state: _State, vertex: int, color: int, weight: int) -> None:
    load = state.load[color]
    for edge in range(state.start[vertex], state.start[vertex + 1]):
        load[state.neighbor[edge]] += weight


@kernel
def _count_loads(state: _State) -> None:
    for vertex in range(len(state.color)):
        if state.color[vertex] != UNCOLORED:
            _add_load(state, vertex, state.color[vertex], state.weight[vertex])


@stage
def _lightest_color(state: _State, vertex: int) -> int:
    barred = state.lost_color[vertex] if state.tabu_until[vertex] > state.iteration else -1
    chosen, least, ties = 0, 1 << 62, 0
    for color in range(len(state.load)):
        load = state.load[color, vertex]
        if load <= least and color != barred:
            least, ties = load, 1 if load < least else ties + 1
            if below(state.stream, ties) == 0:
                chosen = color
    return chosen


@stage
def _put_out(state: _State, vertex: int, color: int) -> None:
    _add_load(state, vertex, color, -state.weight[vertex])
    state.weight[vertex] += 1
    state.color[vertex], state.lost_color[vertex] = UNCOLORED, color
    state.tabu_until[vertex] = state.iteration + 2 + below(state.stream, _TENURE)
    state.waiting[state.count] = vertex
    state.count += 1


@kernel
def _advance(state: _State, iterations: int) -> int:
    for done in range(iterations):
        if state.count == 0:
            return done
        state.iteration += 1
        position = below(state.stream, state.count)
        vertex = state.waiting[position]
        state.count -= 1
        state.waiting[position] = state.waiting[state.count]
        color, edge = _lightest_color(state, vertex), state.start[vertex]
        while state.load[color, vertex] and edge < state.start[vertex + 1]:
            if state.color[state.neighbor[edge]] == color:
                _put_out(state, state.neighbor[edge], color)
            edge += 1
        state.color[vertex] = color
        _add_load(state, vertex, color, state.weight[vertex])
    return iterations
