"""Finds the graph in a file. The content decides how it is read."""

import codecs
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path

from importers.benchmarks.itc import is_itc
from importers.graphs.colorings import COLORING, lists_in_sheet
from importers.graphs.dimacs import is_dimacs, read_dimacs
from importers.graphs.edge_list import EDGES, read_edge_grid, read_numbered_edges
from importers.graphs.labeled import LabeledGraph
from importers.grids import Grid, grids_in, is_workbook, read_bytes
from importers.grids.encodings import as_narrow_bytes
from importers.saved_workbook import is_saved_workbook, with_continuations
from importers.tables.read import find_header, read_table
from importers.tables.schema import ENROLLMENTS
from importers.tables.table import Table


@dataclass(frozen=True)
class GraphFile:
    graph: LabeledGraph
    coloring: Table | None = None
    """The sheets of a workbook that examtable saved."""
    edges: Table | None = None


def read_graph_file(path: Path) -> GraphFile | None:
    """The graph in a file, or None if the file holds a term."""
    content = read_bytes(path)
    if is_itc(content) or path.suffix.lower() == ".stu":
        return None
    if not is_workbook(content):
        plain = as_narrow_bytes(content, str(path)).removeprefix(codecs.BOM_UTF8)
        if is_dimacs(plain):
            return GraphFile(read_dimacs(plain, str(path)))
        if numbered := read_numbered_edges(plain, str(path)):
            return GraphFile(numbered)
    grids = grids_in(content, str(path))
    sheets = {(grid.place.sheet or "").casefold(): grid for grid in grids}
    if is_saved_workbook(grids) and {EDGES.name, COLORING.name} <= sheets.keys():
        return _saved(*(with_continuations(sheets[schema.name], grids) for schema in (COLORING, EDGES)))
    if not grids or any(find_header(grid, ENROLLMENTS) for grid in grids):
        return None
    return GraphFile(
        read_edge_grid(next((g for g in grids if EDGES.is_named(g.place.sheet or "")), grids[0]))
    )


def _saved(coloring_sheet: Grid, edge_sheet: Grid) -> GraphFile:
    coloring, edges = read_table(coloring_sheet, COLORING), read_table(edge_sheet, EDGES)
    rows = chain(
        ([row.need("vertex")] for row in coloring), ([row.need("a"), row.need("b")] for row in edges)
    )
    graph = LabeledGraph.from_rows(rows, edge_sheet.place, "workbook")
    return GraphFile(replace(graph, lists=lists_in_sheet(coloring_sheet, graph)), coloring, edges)
