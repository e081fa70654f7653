"""Sets aside the vertices that can always be colored last, and splits what is left into pieces."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components

from solvers.coloring.graph import Graph
from solvers.coloring.recolor import UNCOLORED, compact, first_fit, span
from solvers.common.arrays import Array
from solvers.common.jit import kernel, stage
from solvers.common.structs import Struct


class ReductionParams(NamedTuple):
    """Limits that keep the reduction cheap beside the search."""

    most_steps: int = 30_000_000
    """Of the search for dominated vertices, which is quadratic at worst. Vertices of low degree are still set
    aside after it."""
    many_components: int = 100
    """With more components than this, the small ones are batched into about this many pieces at most."""
    small_component: int = 32
    """Vertices. Setting up a search for so few would cost more than running it."""
    smallest_batch: int = 256
    """Vertices in a batch, so that it holds several small components."""


_PARAMS = ReductionParams()


@dataclass
class Piece:
    """A part of the graph with no edge to another part, and its best coloring so far."""

    vertices: Array
    graph: Graph
    coloring: Array

    @property
    def colors(self) -> int:
        return span(self.coloring)


@dataclass(frozen=True)
class Reduction:
    """A graph as independent pieces, and the vertices that can be colored after them."""

    graph: Graph
    pieces: list[Piece]
    set_aside: Array

    @classmethod
    def of(cls, graph: Graph, coloring: Array, colors: int) -> "Reduction":
        """Reduce a graph. If its pieces take k colors, the whole graph takes at most `max(k, colors)`.

        A vertex is set aside if it has fewer than `colors` neighbors, or if another has all of its neighbors.
        """
        state = _State(
            start=graph.start,
            neighbor=graph.neighbor,
            degree=graph.degree.astype(np.int32),
            kept=np.ones(graph.size, bool),
            order=np.zeros(graph.size, np.int32),
            colors=colors,
        )
        _set_aside_all(state)
        core = np.flatnonzero(state.kept)
        parts = _components(graph.subgraph(core))
        pieces = [Piece(core[part], inner, compact(coloring[core[part]])) for part, inner in parts]
        return cls(graph, pieces, state.order[: state.count])

    def hardest(self, floor: int) -> Piece | None:
        """The piece with the most colors, if it has more than `floor`. No other decides the total."""
        piece = max(self.pieces, key=lambda piece: piece.colors, default=None)
        return piece if piece and piece.colors > floor else None

    def coloring(self) -> Array:
        """A proper coloring of the whole graph, from those of its pieces."""
        partial = np.full(self.graph.size, UNCOLORED, np.int32)
        for piece in self.pieces:
            partial[piece.vertices] = piece.coloring
        return first_fit(self.graph, partial, self.set_aside[::-1])


def _components(graph: Graph) -> list[tuple[Array, Graph]]:
    """The connected components, each with its vertices. Where there are many, small ones are batched."""
    if not graph.size:
        return []
    count, label = connected_components(graph.matrix(), connection="strong")
    if count == 1:
        return [(np.arange(graph.size), graph)]
    if count > _PARAMS.many_components:
        sizes = np.bincount(label)
        small, batch = (
            sizes <= _PARAMS.small_component,
            max(_PARAMS.smallest_batch, graph.size // _PARAMS.many_components),
        )
        label = np.where(small, count + np.cumsum(sizes * small) // batch, np.arange(count))[label]
    order = np.argsort(label, kind="stable")
    blocks, edges = graph.matrix()[order][:, order], np.flatnonzero(np.diff(label[order])) + 1
    return [
        (order[first:end], Graph.from_matrix(blocks[first:end, first:end]))
        for first, end in zip([0, *edges], [*edges, graph.size], strict=True)
    ]


class _State(Struct):
    start: Array
    neighbor: Array
    degree: Array  # (vertices,) among those kept
    kept: Array
    order: Array  # the first `count` are set aside
    colors: int
    count: int = 0
    steps: int = 0


@stage
def _set_aside(state: _State, vertex: int) -> None:
    """Set a vertex aside, and with it every vertex that this leaves with too few neighbors."""
    position = state.count
    state.order[position], state.kept[vertex] = vertex, 0
    state.count += 1
    while position < state.count:
        gone = state.order[position]
        for edge in range(state.start[gone], state.start[gone + 1]):
            other = state.neighbor[edge]
            state.degree[other] -= 1
            if state.kept[other] and state.degree[other] < state.colors:
                state.order[state.count], state.kept[other] = other, 0
                state.count += 1
        position += 1


@stage
def _has_all_neighbors(state: _State, other: int, vertex: int) -> bool:
    at, end = state.start[other], state.start[other + 1]
    for edge in range(state.start[vertex], state.start[vertex + 1]):
        needed = state.neighbor[edge]
        if state.kept[needed]:
            while at < end and state.neighbor[at] < needed:
                at += 1
                state.steps += 1
            if at == end or state.neighbor[at] != needed:
                return False
    return True


@stage
def _is_dominated(state: _State, vertex: int) -> bool:
    """Whether another vertex is next to all its neighbors, so that it can take that one's color.

    Any such vertex is next to its neighbor of least degree, so only that one's neighbors are tried.
    """
    link = -1
    for edge in range(state.start[vertex], state.start[vertex + 1]):
        other = state.neighbor[edge]
        state.steps += 2
        if state.kept[other] and (link < 0 or state.degree[other] < state.degree[link]):
            link = other
    if link < 0:
        return False
    for edge in range(state.start[link], state.start[link + 1]):
        other = state.neighbor[edge]
        could = other != vertex and state.kept[other] and state.degree[other] >= state.degree[vertex]
        if could and _has_all_neighbors(state, other, vertex):
            return True
    return False


@kernel
def _set_aside_all(state: _State) -> None:
    before = -1
    while state.count > before:
        before = state.count
        for vertex in range(len(state.kept)):
            if state.kept[vertex] and (
                state.degree[vertex] < state.colors
                or (state.steps < _PARAMS.most_steps and _is_dominated(state, vertex))
            ):
                _set_aside(state, vertex)
