"""Vertex weighting: a search over proper partial colorings that learns which vertices are hard to color.

A move colors a random uncolored vertex, and uncolors the neighbors that have that color, as in PartialCol. It
picks the color whose holders weigh least, and a vertex gains weight each time that it is uncolored. This
suits graphs with dense cores, such as geometric ones and conflict graphs. A move is O(colors + degree) for
each vertex that it changes, however many are still uncolored.
"""

from typing import NamedTuple

import numpy as np

from solvers.coloring.graph import Graph
from solvers.coloring.recolor import UNCOLORED, keep_largest
from solvers.common.arrays import Array, zeros
from solvers.common.budget import Budget, Pacer
from solvers.common.jit import kernel, stage, step
from solvers.common.rng import below, new_stream, wins_tie
from solvers.common.structs import Struct


class WeightingParams(NamedTuple):
    """The tenure of the weighting search, and the limits that keep its sums within 32 bits."""

    least_tenure: int = 2
    """Iterations until an uncolored vertex may have its color again. The weights do most to prevent cycles,
    so this only stops a move from being undone at once."""
    tenure_spread: int = 3
    """A random number below this is added, so that short cycles do not repeat exactly."""
    banned_load: int = 1 << 29
    """Added to the load of a color that a vertex may not have: more than the weights add up to."""
    forget_after: int = 1 << 28
    """Moves after which the weights start again from 1, which keeps every load within 32 bits."""


_PARAMS = WeightingParams()


_ABOVE_ANY_LOAD = 1 << 62


class _State(Struct):
    start: Array
    neighbor: Array
    color: Array  # (vertices,)
    weight: Array  # (vertices,)
    load: Array  # (colors, vertices) the weight of the neighbors that have each color
    waiting: Array  # the first `count` are uncolored
    lost_color: Array  # (vertices,) the color that it last lost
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
        if state is None or state.iteration > _PARAMS.forget_after:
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
        state.load[banned] += _PARAMS.banned_load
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
    """The color, not tabu, whose holders among the vertex's neighbors weigh least."""
    barred = state.lost_color[vertex] if state.tabu_until[vertex] > state.iteration else UNCOLORED
    chosen, least, ties = 0, _ABOVE_ANY_LOAD, 0
    for color in range(len(state.load)):
        load = state.load[color, vertex]
        if load <= least and color != barred:
            least, ties = load, 1 if load < least else ties + 1
            if wins_tie(state.stream, ties):
                chosen = color
    return chosen


@stage
def _uncolor(state: _State, vertex: int, color: int) -> None:
    _add_load(state, vertex, color, -state.weight[vertex])
    state.weight[vertex] += 1
    state.color[vertex], state.lost_color[vertex] = UNCOLORED, color
    state.tabu_until[vertex] = (
        state.iteration + _PARAMS.least_tenure + below(state.stream, _PARAMS.tenure_spread)
    )
    state.waiting[state.count] = vertex
    state.count += 1


@stage
def _take_uncolored(state: _State) -> int:
    """Remove a random vertex from the list of uncolored ones."""
    position = below(state.stream, state.count)
    vertex: int = state.waiting[position]
    state.count -= 1
    state.waiting[position] = state.waiting[state.count]
    return vertex


@stage
def _uncolor_neighbors(state: _State, vertex: int, color: int) -> None:
    """Uncolor the neighbors that have this color. Once their load is 0, none is left."""
    edge = state.start[vertex]
    while state.load[color, vertex] and edge < state.start[vertex + 1]:
        if state.color[state.neighbor[edge]] == color:
            _uncolor(state, state.neighbor[edge], color)
        edge += 1


@kernel
def _advance(state: _State, iterations: int) -> int:
    for done in range(iterations):
        if state.count == 0:
            return done
        state.iteration += 1
        vertex = _take_uncolored(state)
        color = _lightest_color(state, vertex)
        _uncolor_neighbors(state, vertex, color)
        state.color[vertex] = color
        _add_load(state, vertex, color, state.weight[vertex])
    return iterations
