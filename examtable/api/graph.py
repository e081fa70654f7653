"""Reads a graph."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any, ClassVar

from examtable.api.term import Term, read_term
from importers.errors import InputError, quoted
from importers.graphs.colorings import read_lists
from importers.graphs.files import GraphFile, read_graph_file
from importers.graphs.labeled import LabeledGraph
from importers.graphs.objects import read_object
from importers.kinds import kind_of
from solvers.timetabling.conflicts import conflict_graph


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """A graph to color, as `read_graph` found it."""

    _read: GraphFile
    _files: Sequence[Path] = ()
    _workbook: Path | None = None
    _formats: ClassVar[tuple[str, ...]] = (".sol", ".csv", ".xlsx")

    @property
    def _labeled(self) -> LabeledGraph:
        return self._read.graph

    @property
    def vertices(self) -> Sequence[Hashable]:
        """Their labels."""
        return self._labeled.labels

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was passed over, assumed or looks wrong."""
        return self._labeled.warnings

    def to_dict(self) -> dict[str, Any]:
        """What `examtable inspect --json` prints."""
        graph = self._labeled.graph
        return {
            "source": str(self._labeled.place),
            "form": self._labeled.form,
            "vertices": graph.size,
            "edges": graph.edge_count,
            "density": round(graph.density, 6),
            "largest_degree": int(graph.degree.max()),
            "restricted_vertices": len(self._labeled.lists),
            "warnings": list(self.warnings),
        }

    def __repr__(self) -> str:
        return f"<Graph: {len(self.vertices):,} vertices, {self._labeled.graph.edge_count:,} edges>"


def input_kind(path: str | PathLike[str]) -> str:
    """`graph` for a DIMACS file or a graph's workbook, `network` for transmitters, and otherwise `term`."""
    return kind_of(Path(path))


def read_graph(source: Any, *, precolored: Any = None, allowed: Any = None) -> Graph:
    """Read a DIMACS file (gzipped too), an edge list, a workbook, or a term's conflict graph.

    `source` can also be a `Term`, a NetworkX graph, a SciPy or NumPy matrix, a DataFrame of edges, a dict of
    neighbors, or pairs. `precolored` maps vertices to a color, and `allowed` to several; each can also be a
    file or DataFrame. Colors count from 1. Bad input raises `InputError`.
    """
    graph = source if isinstance(source, Graph) else _read(source)
    labeled = graph._labeled
    for option, given in (("precolored", precolored), ("allowed", allowed)):
        if given is not None:
            lists = dict(labeled.lists)
            for vertex, colors in read_lists(given, labeled, option).items():
                lists[vertex] = tuple(sorted(set(colors).intersection(lists.get(vertex, colors))))
                if not lists[vertex]:
                    problem = f"no color is left for {quoted(labeled.labels[vertex])}."
                    raise InputError(option, problem, "Make its color and its allowed colors agree.")
            labeled = replace(labeled, lists=lists)
            graph = with_input(replace(graph, _read=replace(graph._read, graph=labeled)), given)
    return graph


def with_input(graph: Graph, source: Any) -> Graph:
    """Note one more file that no output may replace."""
    return (
        replace(graph, _files=(*graph._files, Path(source))) if isinstance(source, str | PathLike) else graph
    )


def _read(source: Any) -> Graph:
    if isinstance(source, str | PathLike):
        path = Path(source)
        if not path.is_dir() and (found := read_graph_file(path)):
            return Graph(found, (path,), path if found.coloring is not None else None)
        source = read_term(path)
    if isinstance(source, Term):
        graph, place = conflict_graph(source._problem).unweighted(), source._tables["enrollments"].place
        labeled = LabeledGraph(graph, source.exams, place, "the conflicts of a term's exams")
        return Graph(GraphFile(labeled), source._files)
    return Graph(GraphFile(read_object(source)))
