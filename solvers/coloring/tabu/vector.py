"""The passes of the tabu search over all vertices, 64 at a time. Counts must stay below 128."""

from solvers.coloring.tabu.state import NEVER, State, Survey
from solvers.common import simd
from solvers.common.bits import lowest, population, without_lowest
from solvers.common.simd import LANES, equal, load, splat, store, where

BARRED = 128
"""The bit that marks a tabu color, or a vertex's own, in a count of one byte."""
_NO_MOVE = 255
"""The entry in `deltas` of a vertex that has no conflict, or only tabu moves."""
_ZERO_DELTA = 127
"""Added to every entry of `deltas`, so that a negative delta fits an unsigned byte."""


def count_neighbors(state: State) -> None:
    """Add every vertex to its neighbors' counts."""
    peak = splat(0)
    for vertex in range(len(state.journal)):
        row, weights = state.counts[state.color[vertex]], state.matrix[vertex]
        for at in range(0, len(row), LANES):
            counts = simd.add_saturating(load(row, at), load(weights, at))
            store(row, at, counts)
            peak = simd.maximum(peak, counts)
    state.overflow = simd.top_bits(splat(state.limit) < peak) != 0


def shift_neighbors(state: State, vertex: int, old: int, new: int) -> None:
    """Update the counts of a vertex's neighbors for its change of color."""
    weights, old_row, new_row = state.matrix[vertex], state.counts[old], state.counts[new]
    peak = splat(0)
    for at in range(0, len(weights), LANES):
        weight, color = load(weights, at), load(state.color, at)
        adjacent = splat(0) < weight
        fallen, before = load(old_row, at) - weight, load(new_row, at)
        store(old_row, at, fallen)
        store(new_row, at, before + weight)
        peak = simd.maximum(peak, (before + weight) & splat(BARRED - 1))
        change = (weight & equal(color, splat(new))) - (weight & equal(color, splat(old)))
        store(state.own, at, load(state.own, at) + change)
        # A mask is -1 where it holds: adding one counts down, and subtracting one counts up.
        low = load(state.low, at)
        ties = load(state.ties, at) + (adjacent & equal(before, low)) - (adjacent & equal(fallen, low))
        store(state.ties, at, where(fallen < low, splat(1), ties))
        store(state.low, at, simd.minimum(low, fallen))
    state.overflow = simd.top_bits(splat(state.limit) < peak) != 0


def set_own(state: State, vertex: int, count: int) -> None:
    state.own[vertex] = count


def survey(state: State, gap: int) -> Survey:
    """Look at the conflicting vertices; `gap` is how far the conflicts are above the best."""
    least, most_own, vertices = splat(_NO_MOVE), splat(0), 0
    for at in range(0, len(state.own), LANES):
        own, low = load(state.own, at), load(state.low, at)
        conflicting = splat(0) < own
        deltas = where(conflicting & (low < splat(BARRED)), low + splat(_ZERO_DELTA) - own, splat(_NO_MOVE))
        store(state.deltas, at, deltas)
        least, most_own = simd.minimum(least, deltas), simd.maximum(most_own, own)
        vertices += population(simd.top_bits(conflicting))
    best = simd.smallest(least)
    may_aspire = simd.top_bits(splat(min(gap, BARRED)) < most_own) != 0
    return Survey(NEVER if best == _NO_MOVE else best - _ZERO_DELTA, vertices, may_aspire)


def list_candidates(state: State, seen: Survey) -> int:
    """List, ascending, the vertices that the last survey found at its least delta, and say how many."""
    count = 0
    for at in range(0, len(state.own), LANES):
        lanes = simd.top_bits(equal(load(state.deltas, at), splat(seen.delta + _ZERO_DELTA)))
        while lanes:
            state.candidates[count] = at + lowest(lanes)
            count, lanes = count + 1, without_lowest(lanes)
    return count


def list_conflicting(state: State) -> int:
    """List the conflicting vertices, ascending, and say how many."""
    count = 0
    for at in range(0, len(state.own), LANES):
        lanes = simd.top_bits(splat(0) < load(state.own, at))
        while lanes:
            state.candidates[count] = at + lowest(lanes)
            count, lanes = count + 1, without_lowest(lanes)
    return count
