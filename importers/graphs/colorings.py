"""Colorings of a graph, and lists of the colors that its vertices may have."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from importers import limits
from importers.errors import InputError, Place, quoted
from importers.graphs.colors import read_colors
from importers.graphs.edge_list import plain_rows
from importers.graphs.labeled import HIGHEST_LISTED_COLOR, LabeledGraph
from importers.grids import Grid, read_grids
from importers.saved_workbook import with_continuations
from importers.tables.read import find_header, read_table
from importers.tables.schema import Column, Schema
from importers.tables.values import text
from solvers.common.arrays import Array
from solvers.common.words import count, listing

COLORING = Schema(
    "coloring",
    "colouring, vertices",
    (
        Column("vertex", "node, exam, id", required=True),
        Column("color", "colour"),
        Column("allowed", "allowed colors, allowed colours, colors, colours"),
    ),
)


def read_lists(source: Any, graph: LabeledGraph, option: str) -> dict[int, tuple[int, ...]]:
    """The colors that each vertex named in a mapping, file or DataFrame may have."""
    columns = ("allowed", "color") if option == "allowed" else ("color",)
    return dict(_colors_by_vertex(source, graph, option, columns, HIGHEST_LISTED_COLOR))


def lists_in_sheet(grid: Grid, graph: LabeledGraph) -> dict[int, tuple[int, ...]]:
    rows = (row for row in read_table(grid, COLORING) if row.get("allowed"))
    return {
        graph.vertex(row.need("vertex"), row.place()): read_colors(row.get("allowed"), row.place("allowed"))
        for row in rows
    }


def read_coloring(source: Any, graph: LabeledGraph, option: str) -> Array:
    """A color, from 0, for every vertex."""
    coloring = np.full(graph.graph.size, -1, np.int32)
    for vertex, colors in _colors_by_vertex(source, graph, option, ("color",), limits.VERTICES):
        coloring[vertex] = colors[0]
    if len(missing := np.flatnonzero(coloring < 0)):
        named = listing((str(graph.labels[vertex]) for vertex in missing.tolist()), most=6)
        problem = f"it gives no color to {count(len(missing), 'vertex', 'vertices')}: {named}."
        place = str(source) if isinstance(source, str | PathLike) else option
        raise InputError(place, problem, "Give every vertex a color.")
    return coloring


def _colors_by_vertex(
    source: Any, graph: LabeledGraph, option: str, columns: tuple[str, ...], highest: int
) -> Iterator[tuple[int, tuple[int, ...]]]:
    several, seen = "allowed" in columns, dict[int, tuple[int, ...]]()
    for place, label, typed in _entries(source, option, columns):
        vertex, colors = graph.vertex(label, place), read_colors(typed, place, highest)
        if not several and (len(colors) > 1 or seen.get(vertex, colors) != colors):
            raise InputError(place, f"{quoted(label)} is given several colors.", "Give it one.")
        seen[vertex] = tuple(sorted({*colors, *seen.get(vertex, ())}))
        yield vertex, seen[vertex]


def _entries(source: Any, option: str, columns: tuple[str, ...]) -> Iterator[tuple[Place, Hashable, str]]:
    if isinstance(source, Mapping):
        for label, colors in source.items():
            several = isinstance(colors, Iterable) and not isinstance(colors, str)
            yield Place(option), label, " ".join(map(str, colors)) if several else str(colors)
        return
    grid = _grid(source, option)
    if find_header(grid, COLORING):
        table = read_table(grid, COLORING)
        column = next(filter(table.has, columns), columns[0])
        yield from (
            (row.place(column), row.need("vertex"), row.get(column)) for row in table if row.get(column)
        )
        return
    for number, cells in plain_rows(grid):
        if len(cells) == 1:  # In a .sol file, a name may hold spaces.
            cells = cells[0].split(maxsplit=1) if len(columns) > 1 else cells[0].rsplit(maxsplit=1)
        yield grid.place.at(number), text(cells[0]), " ".join(cells[1:])


def _grid(source: Any, option: str) -> Grid:
    if isinstance(source, str | PathLike):
        grids = read_grids(Path(source))
        named = (grid for grid in grids if COLORING.is_named(grid.place.sheet or ""))
        return with_continuations(next(named, grids[0]), grids)
    from importers.grids.frame import read_frame  # pandas is slow to import.

    return read_frame(source, option)
