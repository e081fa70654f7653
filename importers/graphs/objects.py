"""Graphs that are already in Python: NetworkX graphs, matrices, DataFrames of edges, and pairs."""

from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any

import numpy as np
from scipy import sparse

from importers.errors import InputError, Place
from importers.graphs.edge_list import EDGES
from importers.graphs.labeled import LabeledGraph
from importers.tables.read import match_columns

_PLACE = Place("the graph")


def read_object(source: Any) -> LabeledGraph:
    """Labels are kept as they are. The direction of an edge is ignored."""
    if hasattr(source, "nodes") and hasattr(source, "edges"):
        return LabeledGraph.from_rows(chain(zip(source.nodes), source.edges()), _PLACE, "NetworkX graph")
    if hasattr(source, "iloc"):
        named = match_columns([str(label) for label in source.columns], EDGES)
        ends = source.iloc[:, list(named.values())] if len(named) == 2 else source
        if ends.shape[1] != 2 or ends.isna().any(axis=None):
            remedy = "Give two columns with no blanks, or name them source and target."
            raise InputError(_PLACE, "the DataFrame is not a list of edges.", remedy)
        return LabeledGraph.from_rows(ends.itertuples(index=False, name=None), _PLACE, "DataFrame of edges")
    if sparse.issparse(source) or (isinstance(source, np.ndarray) and source.shape[-1:] != (2,)):
        return _read_matrix(source)
    if isinstance(source, np.ndarray):
        source = source.tolist()
    try:
        if isinstance(source, Mapping):
            edges = ((vertex, other) for vertex, others in source.items() for other in others)
            return LabeledGraph.from_rows(chain(zip(source), edges), _PLACE, "lists of neighbors")
        return LabeledGraph.from_rows(_pairs(source), _PLACE, "pairs")
    except InputError:
        raise
    except (TypeError, ValueError):
        remedy = "Give a path, a term, a NetworkX graph, a square matrix, or pairs of vertices."
        raise InputError(_PLACE, f"this {type(source).__name__} is not a graph.", remedy) from None


def _pairs(source: Iterable[Any]) -> Iterable[tuple[Any, Any]]:
    return ((a, b) for a, b in source)


def _read_matrix(matrix: Any) -> LabeledGraph:
    """Vertices are numbered from 0, as the rows are. The diagonal is ignored."""
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            _PLACE, f"a matrix shaped {matrix.shape} is not square.", "Give an adjacency matrix."
        )
    edges = np.stack(matrix.nonzero(), axis=1)
    return LabeledGraph.of(range(matrix.shape[0]), edges[edges[:, 0] != edges[:, 1]], _PLACE, "matrix")
