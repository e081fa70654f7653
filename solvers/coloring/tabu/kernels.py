"""One iteration of the tabu search, and the kernels that Python calls."""

from solvers.coloring.tabu import paths
from solvers.coloring.tabu.state import NEVER, Goal, State, Survey, TabuParams
from solvers.coloring.tabu.table import count_of, move, refresh, release_due
from solvers.common.jit import kernel, stage, step
from solvers.common.rng import below, other_than, uniform, wins_tie

_NO_VERTEX = -1


@step
def _tied_color(state: State, vertex: int, rank: int) -> int:
    """Of the colors that tie for the vertex's least count, the one at `rank`, from 0."""
    low, color = state.low[vertex], -1
    while rank >= 0:
        color += 1
        rank -= state.counts[color, vertex] == low
    return color


@stage
def _best_aspiring_move(state: State, gap: int) -> tuple[int, int, int]:
    """Of the tabu moves that reach a new best: the least delta, how many have it, and one's entry."""
    least, ties, chosen = NEVER, 0, 0
    for entry in range(state.tabu_count):
        vertex = state.tabu_vertex[entry]
        if state.own[vertex] > gap:
            delta = count_of(state, vertex, state.tabu_color[entry]) - state.own[vertex]
            if delta < -gap and delta <= least:
                least, ties = delta, 1 if delta < least else ties + 1
                if wins_tie(state.stream, ties):
                    chosen = entry
    return least, ties, chosen


@stage
def _list_best_moves(state: State, gap: int) -> tuple[Survey, int]:
    """Put the vertices with the best moves that are not tabu in `candidates`, and count those moves.

    A vertex's `low` may be out of date. If that is so of all the candidates, they are refreshed and the
    survey is taken again.
    """
    moves = 0
    while True:
        seen = paths.survey(state, gap)
        if seen.delta == NEVER:
            break
        count = paths.list_candidates(state, seen)
        for position in range(count):
            moves += state.ties[state.candidates[position]]
        for position in range(count):
            if state.ties[state.candidates[position]] == 0 and moves == 0:
                refresh(state, state.candidates[position])
        if moves:
            break
    return seen, moves


@stage
def _draw_listed_move(state: State, moves: int) -> tuple[int, int]:
    """The vertex and color of one of the moves that `_list_best_moves` found, each equally likely."""
    rank, position = below(state.stream, moves), 0
    while rank >= state.ties[state.candidates[position]]:
        rank -= state.ties[state.candidates[position]]
        position += 1
    vertex = state.candidates[position]
    return vertex, _tied_color(state, vertex, rank)


@stage
def _best_move(state: State) -> tuple[int, int, int]:
    """A vertex and color drawn evenly from the best moves allowed, and the number of conflicting vertices.

    The vertex is `_NO_VERTEX` if every move is tabu.
    """
    gap = state.conflicts - state.fewest
    seen, moves = _list_best_moves(state, gap)
    if seen.may_aspire:
        delta, ties, entry = _best_aspiring_move(state, gap)
        if ties and (
            delta < seen.delta or (delta == seen.delta and below(state.stream, ties + moves) < ties)
        ):
            return state.tabu_vertex[entry], state.tabu_color[entry], seen.vertices
    if moves == 0:
        return _NO_VERTEX, 0, seen.vertices
    vertex, color = _draw_listed_move(state, moves)
    return vertex, color, seen.vertices


@stage
def _random_vertex_move(state: State, greedy: bool) -> tuple[int, int, int]:
    """Like `_best_move`, for a random conflicting vertex: its best color that is not tabu, or any other."""
    vertices = paths.list_conflicting(state)
    vertex = state.candidates[below(state.stream, vertices)]
    if greedy:
        refresh(state, vertex)
        if state.low[vertex] < state.barred:
            return vertex, _tied_color(state, vertex, below(state.stream, state.ties[vertex])), vertices
    return vertex, other_than(state.stream, len(state.counts), state.color[vertex]), vertices


@step
def _tenure(state: State, params: TabuParams, conflicting_vertices: int) -> int:
    """For how many iterations the next move stays tabu."""
    tenure = params.fixed + below(state.stream, params.spread)
    tenure += int(params.per_conflict * state.conflicts + params.per_vertex * conflicting_vertices)
    if state.plateau >= params.plateau:
        tenure += state.plateau // params.plateau
    return tenure


@stage
def _iterate(state: State, params: TabuParams) -> None:
    """Make one move: the best one allowed, or else one of a random conflicting vertex."""
    state.iteration += 1
    release_due(state)
    walking = params.walk > 0 and uniform(state.stream) < params.walk
    vertex, color, vertices = _NO_VERTEX, 0, 0
    if not (walking or params.min_conflicts):
        vertex, color, vertices = _best_move(state)
    if vertex < 0:
        vertex, color, vertices = _random_vertex_move(state, params.min_conflicts and not walking)
    move(state, vertex, color, _tenure(state, params, vertices))


@kernel
def advance(state: State, params: TabuParams, iterations: int) -> int:
    """Iterate until the stop rule holds, no conflict is left or a count overflows. Returns how often."""
    for done in range(iterations):
        if state.conflicts == 0 or state.overflow or state.iteration - state.improved_at >= params.patience:
            return done
        _iterate(state, params)
        if state.conflicts <= params.stop_at:
            return done + 1
    return iterations


@kernel
def move_toward(state: State, params: TabuParams, goal: Goal, iterations: int) -> int:
    """Give vertices the goal's colors, tabu or not, one in each iteration. Returns how many."""
    done = 0
    for position in range(len(goal.order)):
        vertex = goal.order[position]
        if state.color[vertex] != goal.color[vertex] and done < iterations and not state.overflow:
            state.iteration += 1
            release_due(state)
            move(state, vertex, goal.color[vertex], _tenure(state, params, paths.list_conflicting(state)))
            done += 1
    return done


@kernel
def build_table(state: State) -> int:
    """Complete `counts`, which holds only the bans, from `color`. Returns the sum of `own`."""
    paths.count_neighbors(state)
    total = 0
    for vertex in range(len(state.journal)):
        color = state.color[vertex]
        count = state.counts[color, vertex]
        paths.set_own(state, vertex, count)
        state.counts[color, vertex] = count | state.barred
        refresh(state, vertex)
        total += count
    return total
