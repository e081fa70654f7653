"""The move table and the tabu list, and how a move updates them."""

from solvers.coloring.tabu import paths
from solvers.coloring.tabu.state import State
from solvers.common import simd
from solvers.common.bits import lowest, without_lowest
from solvers.common.jit import stage, step

_LOWEST_BYTE = 0xFF


@step
def count_of(state: State, vertex: int, color: int) -> int:
    """The weight of the vertex's neighbors that have this color, whether or not it is tabu."""
    return int(state.counts[color, vertex] & (state.barred - 1))


@step
def refresh(state: State, vertex: int) -> None:
    """Bring `low` and `ties` up to date from the vertex's column."""
    low, ties = state.counts[0, vertex], 1
    for color in range(1, len(state.counts)):
        count = state.counts[color, vertex]
        ties = 1 if count < low else ties + (count == low)
        low = min(low, count)
    state.low[vertex], state.ties[vertex] = low, ties


@step
def _bar(state: State, vertex: int, color: int) -> None:
    count = state.counts[color, vertex]
    state.counts[color, vertex] = count + state.barred
    state.ties[vertex] -= count == state.low[vertex]


@step
def _unbar(state: State, vertex: int, color: int) -> None:
    count, low = count_of(state, vertex, color), state.low[vertex]
    state.counts[color, vertex] = count
    state.ties[vertex] = 1 if count < low else state.ties[vertex] + (count == low)
    state.low[vertex] = min(low, count)


@step
def _set_entry(state: State, entry: int, vertex: int, color: int, until: int) -> None:
    state.tabu_vertex[entry], state.tabu_color[entry] = vertex, color
    state.tabu_until[entry], state.tabu_tick[entry] = until, until & _LOWEST_BYTE


@step
def _drop_entry(state: State, entry: int) -> None:
    state.tabu_count -= 1
    last = state.tabu_count
    _set_entry(state, entry, state.tabu_vertex[last], state.tabu_color[last], state.tabu_until[last])


@step
def release_due(state: State) -> None:
    """End the entries of the tabu list that run out at this iteration."""
    iteration, at = state.iteration, 0
    while at < state.tabu_count:
        due = simd.top_bits(simd.equal(simd.load(state.tabu_tick, at), simd.splat(iteration)))
        while due:
            entry, due = at + lowest(due), without_lowest(due)
            while entry < state.tabu_count and state.tabu_until[entry] == iteration:
                _unbar(state, state.tabu_vertex[entry], state.tabu_color[entry])
                _drop_entry(state, entry)
        at += simd.LANES


@step
def move(state: State, vertex: int, color: int, tenure: int) -> None:
    """Recolor a vertex, and bar it from its old color for the next `tenure` iterations."""
    old = state.color[vertex]
    delta = count_of(state, vertex, color) - state.own[vertex]
    paths.shift_neighbors(state, vertex, old, color)
    state.color[vertex] = color
    paths.set_own(state, vertex, count_of(state, vertex, color))
    if state.counts[color, vertex] < state.barred:
        _bar(state, vertex, color)
    else:
        entry = 0
        while state.tabu_vertex[entry] != vertex or state.tabu_color[entry] != color:
            entry += 1
        _drop_entry(state, entry)
    if tenure > 0 and state.tabu_count < len(state.tabu_until):
        _set_entry(state, state.tabu_count, vertex, old, state.iteration + tenure + 1)
        state.tabu_count += 1
    else:
        _unbar(state, vertex, old)
    state.conflicts += delta
    state.plateau = state.plateau + 1 if delta == 0 else 0
    _track_best(state, vertex)


@stage
def _track_best(state: State, moved: int) -> None:
    """Bring `best` up to date if this coloring is as good, by copying only the vertices that have moved."""
    size = len(state.journal)
    state.journal[min(state.journal_count, size - 1)] = moved
    state.journal_count += 1
    if state.conflicts <= state.fewest:
        if state.conflicts < state.fewest:
            state.fewest, state.improved_at = state.conflicts, state.iteration
        for position in range(min(state.journal_count, size)):
            vertex = position if state.journal_count > size else state.journal[position]
            state.best[vertex] = state.color[vertex]
        state.journal_count = 0
