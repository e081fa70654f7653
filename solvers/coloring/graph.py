"""An undirected graph with weighted edges."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from solvers.common.arrays import Array


@dataclass(frozen=True, eq=False)
class Graph:
    """Vertices are numbered from 0. The neighbors of v are `neighbor[start[v]:start[v + 1]]`, ascending.

    Every edge is listed from both ends, and there are no loops.
    """

    start: Array
    neighbor: Array
    weight: Array

    @classmethod
    def from_matrix(cls, matrix: Any) -> Graph:
        """From a symmetric sparse matrix of whole weights. Its diagonal is ignored."""
        rows = sparse.csr_array(matrix)
        rows = rows - sparse.diags_array(rows.diagonal(), dtype=rows.dtype)
        rows.eliminate_zeros()
        rows.sort_indices()
        return cls(rows.indptr.astype(np.int64), rows.indices.astype(np.int32), rows.data.astype(np.int32))

    @classmethod
    def from_edges(cls, size: int, edges: ArrayLike) -> Graph:
        """From pairs of vertices, in any order and with any repeats. Every edge weighs 1."""
        a, b = np.asarray(edges, np.int32).reshape(-1, 2).T
        one_way = sparse.csr_array((np.ones(len(a), bool), (a, b)), shape=(size, size))
        return cls.from_matrix((one_way + one_way.T).astype(np.int8))

    @property
    def size(self) -> int:
        return len(self.start) - 1

    @property
    def edge_count(self) -> int:
        return len(self.neighbor) // 2

    @property
    def density(self) -> float:
        return len(self.neighbor) / max(1, self.size * (self.size - 1))

    @cached_property
    def degree(self) -> Array:
        return np.diff(self.start)

    @cached_property
    def heaviest(self) -> int:
        """The greatest weight of an edge."""
        return int(self.weight.max(initial=1))

    @property
    def source(self) -> Array:
        """The vertex at the near end of each entry of `neighbor`."""
        return np.repeat(np.arange(self.size, dtype=np.int32), self.degree)

    def edges(self) -> Array:
        """Each edge once, shaped (edges, 2), the lower vertex first."""
        source = self.source
        upward = source < self.neighbor
        return np.stack([source[upward], self.neighbor[upward]], axis=1)

    def neighbors(self, vertex: int) -> Array:
        return self.neighbor[self.start[vertex] : self.start[vertex + 1]]

    def matrix(self) -> Any:
        return sparse.csr_array((self.weight, self.neighbor, self.start), shape=(self.size, self.size))

    def unweighted(self) -> Graph:
        return Graph(self.start, self.neighbor, np.ones_like(self.weight))

    def subgraph(self, vertices: Array) -> Graph:
        """The graph on some vertices, numbered in the order given."""
        if np.array_equal(vertices, np.arange(self.size)):
            return self
        return Graph.from_matrix(self.matrix()[vertices][:, vertices])
