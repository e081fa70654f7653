"""The tabu search's Python interface: it owns the arrays, and calls the kernels in slices."""

from collections.abc import Callable
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from solvers.coloring.graph import Graph
from solvers.coloring.tabu import general, kernels, vector
from solvers.coloring.tabu.state import BAN, Goal, State, TabuParams
from solvers.common.arrays import Array, zeros
from solvers.common.bits import words_for
from solvers.common.budget import Budget, Pacer
from solvers.common.rng import new_stream
from solvers.common.simd import LANES


@dataclass(frozen=True)
class TableParams:
    """The sizes that choose the move table's form and bound the tabu list. `TabuParams` steers the search."""

    most_vector_vertices: int = 6000
    """The vector path keeps a byte for every pair of vertices, which is 36 MB here, and reads a row of it in
    every move."""
    most_vector_colors: int = 255
    """On the vector path a color, and the number of colors that tie, must fit a byte."""
    most_vector_weight: int = 32
    """A count must stay below 128 there, so heavier edges would overflow it after very few neighbors."""
    longest_tabu_list: int = 1 << 16
    """Entries. It bounds the memory of a large graph's list; while it is full, a move is not made tabu."""


_PARAMS = TableParams()


_MATRICES: WeakKeyDictionary[Graph, Array] = WeakKeyDictionary()  # All searches of a graph share one.


def suits_vectors(graph: Graph, colors: int) -> bool:
    """Whether the graph fits a matrix of bytes, small enough to be worth passing over in every move."""
    small = graph.size <= _PARAMS.most_vector_vertices and colors <= _PARAMS.most_vector_colors
    return small and graph.heaviest <= _PARAMS.most_vector_weight


class TabuSearch:
    """Looks for a coloring with a fixed number of colors and the least weight of conflicting edges.

    `banned`, shaped (colors, vertices), marks colors that a vertex may not have. Both paths make the same
    moves, and the search changes to the general one by itself when a count outgrows a byte.
    """

    def __init__(
        self,
        graph: Graph,
        colors: int,
        random: np.random.Generator,
        banned: Array | None = None,
        vectors: bool | None = None,
    ) -> None:
        self.graph, self.colors, self._banned = graph, colors, banned
        self._vectors = suits_vectors(graph, colors) if vectors is None else vectors
        self._state = _allocate(graph, colors, self._vectors, new_stream(random))
        self._pacer = Pacer()

    @property
    def uses_vectors(self) -> bool:
        return bool(self._state.counts.dtype == np.uint8)

    @property
    def conflicts(self) -> int:
        return self._state.conflicts

    @property
    def fewest_conflicts(self) -> int:
        """The best since the last `load`."""
        return self._state.fewest

    @property
    def iterations(self) -> int:
        return self._state.iteration

    def coloring(self) -> Array:
        return self._state.color[: self.graph.size].astype(np.int32)

    def best(self) -> Array:
        """The latest coloring with the fewest conflicts since the last `load`."""
        return self._state.best[: self.graph.size].astype(np.int32)

    def load(self, coloring: Array) -> None:
        """Start from a coloring, with an empty tabu list."""
        self._require_coloring(coloring)
        if self._vectors and not self.uses_vectors:
            self._reallocate(vectors=True)
        conflicts = self._build_table(coloring)
        if self._state.overflow:
            self._reallocate(vectors=False)
            conflicts = self._build_table(coloring)
        state = self._state
        state.conflicts = conflicts
        state.plateau = state.tabu_count = 0
        self.forget_best()

    def forget_best(self) -> None:
        """Begin another local search from here, with the same move table and tabu list."""
        state = self._state
        state.fewest, state.improved_at, state.journal_count = state.conflicts, state.iteration, 0
        state.best[:] = state.color

    def drive(self, kernel: Callable[[State, int], int], iterations: int) -> int:
        """Call a kernel that iterates at most so often, and return how often it did.

        The kernel must return when `State.overflow` is set, and is then called again on the general path.
        """
        if self.colors < 2:
            return 0
        done = kernel(self._state, iterations)
        if self._state.overflow:
            self._leave_vectors()
            done += kernel(self._state, iterations - done)
        return done

    def advance(self, params: TabuParams, iterations: int) -> int:
        """Iterate at most so often, and return how often."""
        return self.drive(lambda state, most: kernels.advance(state, params, most), iterations)

    def move_to(self, coloring: Array, params: TabuParams, random: np.random.Generator) -> int:
        """Reach a coloring by single moves, which keep the move table and become tabu. Returns how many."""
        self._require_coloring(coloring)
        order = random.permutation(np.flatnonzero(coloring != self.coloring()))
        goal = Goal(color=coloring.astype(np.int32), order=order)
        return self.drive(lambda state, most: kernels.move_toward(state, params, goal, most), len(order))

    def conflicting(self) -> Array:
        """The vertices that have a conflict."""
        return np.flatnonzero(self._state.own)

    def run(self, params: TabuParams, budget: Budget) -> None:
        """Iterate until the stop rule holds or the budget ends."""
        self._pacer.run(budget, lambda iterations: self.advance(params, iterations))

    def _require_coloring(self, coloring: Array) -> None:
        size = self.graph.size
        if len(coloring) != size or (size and not 0 <= coloring.min() <= coloring.max() < self.colors):
            raise ValueError(f"a coloring gives each of {size} vertices one of {self.colors} colors")

    def _build_table(self, coloring: Array) -> int:
        state, size = self._state, self.graph.size
        for array in (state.counts, state.own, state.conflicting, state.occupied):
            array.fill(0)
        state.color[:size] = coloring
        bans = 0
        if self._banned is not None:
            state.counts[:, :size] = BAN * self._banned
            bans = BAN * int(self._banned[coloring, np.arange(size)].sum())
        return (kernels.build_table(state) + bans) // 2

    def _reallocate(self, vectors: bool) -> None:
        old = self._state
        self._state = _allocate(self.graph, self.colors, vectors, old.stream)
        for name in (
            "conflicts",
            "fewest",
            "iteration",
            "improved_at",
            "plateau",
            "tabu_count",
            "journal_count",
        ):
            setattr(self._state, name, getattr(old, name))

    def _leave_vectors(self) -> None:
        """Carry on along the general path, from exactly the same point."""
        old, size = self._state, self.graph.size
        self._reallocate(vectors=False)
        self._build_table(old.color[:size])
        new = self._state
        new.counts[:] |= (old.counts[:, :size] >= vector.BARRED) * np.int32(general.BARRED)
        low = old.low[:size].astype(np.int32)
        new.low[:] = np.where(low >= vector.BARRED, low - vector.BARRED + general.BARRED, low)
        for name in ("ties", "best", "journal", "tabu_vertex", "tabu_color", "tabu_until", "tabu_tick"):
            target = getattr(new, name)
            target[:] = getattr(old, name)[: len(target)]


def _allocate(graph: Graph, colors: int, vectors: bool, stream: Array) -> State:
    size = graph.size
    cell: type[np.integer]
    if vectors:
        # An odd number of vectors a row keeps a column's entries in different sets of the cache.
        padded, cell, barred = LANES * (words_for(size) | 1), np.uint8, vector.BARRED
        counts, matrix = zeros((colors, padded), cell), _MATRICES.get(graph)
        if matrix is None:
            matrix = zeros((size, padded), np.uint8)
            matrix[graph.source, graph.neighbor] = graph.weight
            _MATRICES[graph] = matrix
    else:
        padded, cell, barred = size, np.int32, general.BARRED
        counts, matrix = zeros((colors, size), cell), zeros((1, 1), np.uint8)
    capacity = LANES * words_for(min(size * colors, _PARAMS.longest_tabu_list))
    return State(
        start=graph.start,
        neighbor=graph.neighbor,
        weight=graph.weight,
        matrix=matrix,
        color=zeros(padded, cell),
        counts=counts,
        barred=barred,
        limit=barred - 2 - graph.heaviest,
        own=zeros(padded, cell),
        low=zeros(padded, cell),
        ties=zeros(padded, cell),
        conflicting=zeros(words_for(size), np.int64),
        occupied=zeros(words_for(words_for(size)), np.int64),
        deltas=zeros(padded, np.uint8),
        candidates=zeros(size, np.int64),
        tabu_vertex=zeros(capacity, np.int64),
        tabu_color=zeros(capacity, np.int64),
        tabu_until=zeros(capacity, np.int64),
        tabu_tick=zeros(capacity, np.uint8),
        best=zeros(padded, cell),
        journal=zeros(size, np.int32),
        stream=stream,
    )
