"""The arrays of a tabu search, and the parameters that steer it."""

from typing import NamedTuple

from solvers.common.arrays import Array
from solvers.common.structs import Struct

NEVER = 1 << 62
"""Larger than any count, delta or iteration."""

BAN = 16
"""The conflicts charged for a color that a vertex may not have: many, yet within a byte's counts."""


class TabuParams(Struct):
    """The tenure rule, the choice of move and the stop rule.

    The tenure is `fixed + random(spread) + per_conflict * conflicts + per_vertex * conflicting vertices`,
    plus 1 for every `plateau` moves in a row that have left the conflicts unchanged.
    """

    fixed: int = 0
    """Iterations of tenure that every move gets. TabuCol has none; MACOL and TS-Div set some."""
    spread: int = 10
    """The random part of the tenure is below this. It breaks cycles; all four tabu papers use 10."""
    per_conflict: float = 0.0
    """Tenure for each conflicting edge. MACOL and TS-Div use this in place of `per_vertex`."""
    per_vertex: float = 0.6
    """Tenure for each conflicting vertex, so that it grows with the choice of moves. 0.6 is Galinier and
    Hao's (1999)."""
    plateau: int = NEVER
    """Moves with no change in conflicts that add 1 to the tenure. Plain TabuCol has no such term."""
    walk: float = 0.0
    """The chance that an iteration makes a random move. Only CISM and ILS make any."""
    min_conflicts: bool = False
    """Pick a conflicting vertex at random and give it its best color, instead of making the best move."""
    patience: int = NEVER
    """Stop after so many iterations without a new best."""
    stop_at: int = 0
    """Stop after a move that leaves at most so many conflicts."""


class State(Struct):
    """Everything that a tabu search keeps between iterations.

    On the vector path `color`, `counts`, `own`, `low` and `ties` are bytes, padded to whole vectors. On the
    general path they are 32-bit integers.
    """

    start: Array  # the graph
    neighbor: Array
    weight: Array
    matrix: Array  # (vertices, padded) edge weights; vector path only
    color: Array  # (padded,)
    counts: Array  # (colors, padded) neighbors of that color, plus `barred` if it is tabu or the vertex's own
    barred: int  # a single bit, above every count
    limit: int  # a count above this could reach `barred` with the next move
    own: Array  # (padded,) the count of the vertex's own color
    low: Array  # (padded,) at most the least entry in the vertex's column of `counts`
    ties: Array  # (padded,) the entries of the column that equal `low`; 0 means that `low` is out of date
    conflicting: Array  # (words,) a bit for each vertex with `own` above 0
    occupied: Array  # (words / 64,) a bit for each nonzero word of `conflicting`; general path only
    deltas: Array  # (padded,) scratch for the vector path
    candidates: Array  # (vertices,) scratch
    tabu_vertex: Array  # (capacity,) the tabu list, in no order
    tabu_color: Array
    tabu_until: Array  # the iteration at which the entry ends
    tabu_tick: Array  # its lowest byte, for a vector scan
    best: Array  # (padded,) the latest coloring with the fewest conflicts
    journal: Array  # (vertices,) the vertices moved since then
    stream: Array
    conflicts: int = 0
    fewest: int = 0  # the conflicts of `best`
    iteration: int = 0
    improved_at: int = 0
    plateau: int = 0  # moves in a row that have left the conflicts unchanged
    tabu_count: int = 0
    journal_count: int = 0
    overflow: bool = False  # a count has passed `limit`


class Goal(Struct):
    """A coloring to reach by forced moves."""

    color: Array  # (vertices,)
    order: Array  # the vertices to move


class Survey(NamedTuple):
    """What one pass over the conflicting vertices finds."""

    delta: int  # the least of `low - own`, or NEVER where every move is tabu
    vertices: int  # how many there are
    may_aspire: bool  # whether one of them has enough conflicts to reach a new best in one move
