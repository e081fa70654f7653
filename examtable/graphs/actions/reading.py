"""Reads a graph."""

from __future__ import annotations

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from examtable.common.facade import inside
from examtable.exams.actions.reading import read_term
from examtable.exams.public import Term
from examtable.graphs.public import Graph
from examtable.graphs.values.graph import LoadedGraph, with_input
from importers.errors import InputError, quoted
from importers.graphs.colorings import read_lists
from importers.graphs.files import GraphFile, read_graph_file
from importers.graphs.labeled import LabeledGraph
from importers.graphs.objects import read_object
from solvers.timetabling.conflicts import conflict_graph


def read_graph(source: Any, *, precolored: Any = None, allowed: Any = None) -> Graph:
    """Read a DIMACS file (gzipped too), an edge list, a workbook, or a term's conflict graph.

    `source` can also be a `Term`, a NetworkX graph, a SciPy or NumPy matrix, a DataFrame of edges, a dict of
    neighbors, or pairs. `precolored` maps vertices to a color, and `allowed` to several; each can also be a
    file or DataFrame. Colors count from 1. Bad input raises `InputError`.
    """
    graph = inside(source) if isinstance(source, Graph) else _read(source)
    labeled = graph.labeled
    for option, given in (("precolored", precolored), ("allowed", allowed)):
        if given is not None:
            lists = dict(labeled.lists)
            for vertex, colors in read_lists(given, labeled, option).items():
                lists[vertex] = tuple(sorted(set(colors).intersection(lists.get(vertex, colors))))
                if not lists[vertex]:
                    problem = f"no color is left for {quoted(labeled.labels[vertex])}."
                    raise InputError(option, problem, "Make its color and its allowed colors agree.")
            labeled = replace(labeled, lists=lists)
            graph = with_input(replace(graph, file=replace(graph.file, graph=labeled)), given)
    return Graph(graph)


def _read(source: Any) -> LoadedGraph:
    if isinstance(source, str | PathLike):
        path = Path(source)
        if not path.is_dir() and (found := read_graph_file(path)):
            return LoadedGraph(found, (path,), path if found.coloring is not None else None)
        source = read_term(path)
    if isinstance(source, Term):
        term = inside(source)
        graph, place = conflict_graph(term.problem).unweighted(), term.tables["enrollments"].place
        labeled = LabeledGraph(graph, source.exams, place, "the conflicts of a term's exams")
        return LoadedGraph(GraphFile(labeled), term.files)
    return LoadedGraph(GraphFile(read_object(source)))
