"""The passes of `vector`, by adjacency lists: for large or sparse graphs, many colors or high counts."""

from solvers.coloring.tabu.state import NEVER, State, Survey
from solvers.common.bits import flip, lowest, without_lowest
from solvers.common.jit import step

BARRED = 1 << 30
"""The bit that marks a tabu color, or a vertex's own, in a 32-bit count."""
_WORD_SHIFT = 6
_WORD_BITS = 1 << _WORD_SHIFT


def count_neighbors(state: State) -> None:
    for vertex in range(len(state.journal)):
        for edge in range(state.start[vertex], state.start[vertex + 1]):
            state.counts[state.color[state.neighbor[edge]], vertex] += state.weight[edge]


def shift_neighbors(state: State, vertex: int, old: int, new: int) -> None:
    for edge in range(state.start[vertex], state.start[vertex + 1]):
        other, weight = state.neighbor[edge], state.weight[edge]
        fallen, before, low = state.counts[old, other] - weight, state.counts[new, other], state.low[other]
        state.counts[old, other] = fallen
        state.counts[new, other] = before + weight
        state.ties[other] = 1 if fallen < low else state.ties[other] - (before == low) + (fallen == low)
        state.low[other] = min(low, fallen)
        if state.color[other] == old or state.color[other] == new:
            set_own(state, other, state.own[other] + (weight if state.color[other] == new else -weight))


@step
def set_own(state: State, vertex: int, count: int) -> None:
    """Record a vertex's conflicts, and keep the two levels of bits that list the conflicting vertices."""
    if (count > 0) != (state.own[vertex] > 0):
        was_empty = state.conflicting[vertex >> _WORD_SHIFT] == 0
        flip(state.conflicting, vertex)
        if was_empty or state.conflicting[vertex >> _WORD_SHIFT] == 0:
            flip(state.occupied, vertex >> _WORD_SHIFT)
    state.own[vertex] = count


def survey(state: State, gap: int) -> Survey:
    vertices = list_conflicting(state)
    least, most_own = NEVER, 0
    for position in range(vertices):
        vertex = state.candidates[position]
        most_own = max(most_own, state.own[vertex])
        if state.low[vertex] < BARRED:
            least = min(least, state.low[vertex] - state.own[vertex])
    return Survey(least, vertices, most_own > gap)


def list_candidates(state: State, seen: Survey) -> int:
    count = 0
    for position in range(seen.vertices):
        vertex = state.candidates[position]
        state.candidates[count] = vertex
        count += state.low[vertex] - state.own[vertex] == seen.delta
    return count


@step
def list_conflicting(state: State) -> int:
    count = 0
    for block in range(len(state.occupied)):
        words = state.occupied[block]
        while words:
            word = _WORD_BITS * block + lowest(words)
            vertices = state.conflicting[word]
            while vertices:
                state.candidates[count] = _WORD_BITS * word + lowest(vertices)
                count, vertices = count + 1, without_lowest(vertices)
            words = without_lowest(words)
    return count
