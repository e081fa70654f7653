"""A large clique, which bounds the number of colors from below.

The method is a tabu search with the usual add, swap and drop moves. It adds a vertex that is next to every
member if there is one. Otherwise it swaps in one that is next to all but one, or drops a member, or now and
then restarts. The result is always a clique, but need not be a largest one. An iteration is O(degree).
"""

from typing import NamedTuple

import numpy as np

from solvers.coloring.graph import Graph
from solvers.coloring.job import Job
from solvers.common.arrays import Array
from solvers.common.budget import Budget, Pacer
from solvers.common.jit import kernel, step
from solvers.common.rng import below, new_stream, wins_tie
from solvers.common.structs import Struct


class CliqueParams(NamedTuple):
    """The clique search's tenure and effort. The clique is only a bound, so the effort is kept small."""

    tenure: int = 7
    """A vertex that leaves may not return for this many iterations, and up to as many more at random: enough
    that a swap is not undone at once."""
    restart_odds: int = 100
    """One in this many iterations that cannot add a vertex starts a new clique, so that the search samples
    many parts of the graph."""
    iterations_per_vertex: int = 200
    """The effort grows with the graph, so that a small one is done at once."""
    most_iterations: int = 200_000
    """The cap for a graph of many vertices."""
    most_edge_visits: int = 5_000_000
    """An iteration costs about a vertex's degree, so iterations times edges per vertex are capped too, for a
    dense graph."""
    most_time_share: float = 0.5
    """Under a short time limit, the coloring keeps at least the rest of the time."""


_PARAMS = CliqueParams()


_NEVER = 1 << 62
"""The `free_at` of a member, which cannot enter again."""


class _Search(Struct):
    start: Array
    neighbor: Array
    members: Array  # (largest possible,) the first `size` are the clique
    best: Array
    joined: Array  # (vertices,) how many members a vertex is next to
    joined_sum: Array  # (vertices,) the sum of those members, which names the one missing
    free_at: Array  # (vertices,) the iteration from which it may enter
    stream: Array
    size: int = 0
    member_sum: int = 0
    best_size: int = 0
    iteration: int = 0


def clique_for(job: Job, enough: int) -> Array:
    """A clique for a lower bound, at a cost that is small beside the job's and is not charged to it."""
    graph = job.graph
    iterations = min(
        _PARAMS.iterations_per_vertex * graph.size,
        _PARAMS.most_edge_visits * graph.size // (graph.edge_count + 1),
        _PARAMS.most_iterations,
    )
    budget = Budget(job.budget.deadline, stop=job.budget.stop)
    return find_clique(graph, enough, budget.part(_PARAMS.most_time_share, at_most=iterations), job.random)


def find_clique(graph: Graph, enough: int, budget: Budget, random: np.random.Generator) -> Array:
    """The vertices of the largest clique found by a tabu search. It stops at `enough` vertices."""
    if not graph.edge_count:
        return np.arange(min(1, graph.size))
    longest = int(graph.degree.max()) + 1
    search = _Search(
        start=graph.start,
        neighbor=graph.neighbor,
        members=np.zeros(longest, np.int64),
        best=np.zeros(longest, np.int64),
        joined=np.zeros(graph.size, np.int64),
        joined_sum=np.zeros(graph.size, np.int64),
        free_at=np.zeros(graph.size, np.int64),
        stream=new_stream(random),
    )
    _advance(search, enough, longest)  # One greedy clique at least, whatever the budget.
    Pacer().run(budget, lambda iterations: _advance(search, enough, iterations))
    return np.sort(search.best[: search.best_size])


@step
def _update_neighbors(search: _Search, vertex: int, sign: int) -> None:
    search.member_sum += sign * vertex
    for edge in range(search.start[vertex], search.start[vertex + 1]):
        other = search.neighbor[edge]
        search.joined[other] += sign
        search.joined_sum[other] += sign * vertex


@step
def _enter(search: _Search, vertex: int) -> None:
    search.members[search.size] = vertex
    search.size += 1
    search.free_at[vertex] = _NEVER
    _update_neighbors(search, vertex, 1)


@step
def _leave(search: _Search, position: int) -> None:
    vertex = search.members[position]
    search.size -= 1
    search.members[position] = search.members[search.size]
    search.free_at[vertex] = search.iteration + _PARAMS.tenure + below(search.stream, _PARAMS.tenure)
    _update_neighbors(search, vertex, -1)


@step
def _candidate(search: _Search) -> int:
    """A random vertex next to every member or, failing that, to all but one; -1 if there is none."""
    size = search.size
    chosen, most, ties = -1, size - 1, 0
    for position in range(min(size, 2)):  # A candidate is next to one of any two members.
        member = search.members[position]
        for edge in range(search.start[member], search.start[member + 1]):
            other = search.neighbor[edge]
            if search.joined[other] >= most and search.free_at[other] <= search.iteration:
                ties = 1 if search.joined[other] > most else ties + 1
                most = search.joined[other]
                if wins_tie(search.stream, ties):
                    chosen = other
    return chosen


@step
def _restart(search: _Search) -> None:
    """Begin again from the end of a random edge, which favors vertices of high degree."""
    while search.size:
        _leave(search, 0)
    _enter(search, search.neighbor[below(search.stream, len(search.neighbor))])


@step
def _swap_in(search: _Search, vertex: int) -> None:
    """The vertex replaces the one member that it is not next to."""
    missing = search.member_sum - search.joined_sum[vertex]
    position = 0
    while search.members[position] != missing:
        position += 1
    _leave(search, position)
    _enter(search, vertex)


@step
def _keep_if_best(search: _Search) -> None:
    if search.size > search.best_size:
        search.best_size = search.size
        for position in range(search.size):
            search.best[position] = search.members[position]


@kernel
def _advance(search: _Search, enough: int, iterations: int) -> int:
    for done in range(iterations):
        if search.best_size >= enough:
            return done
        search.iteration += 1
        vertex = _candidate(search)
        if vertex >= 0 and search.joined[vertex] == search.size:
            _enter(search, vertex)
        elif search.size == 0 or below(search.stream, _PARAMS.restart_odds) == 0:
            _restart(search)
        elif vertex >= 0:
            _swap_in(search, vertex)
        else:
            _leave(search, below(search.stream, search.size))
        _keep_if_best(search)
    return iterations
