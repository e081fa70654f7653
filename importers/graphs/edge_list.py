"""Edge lists: the two ends of an edge in each row, with or without a header."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from importers.errors import InputError, Place
from importers.graphs.labeled import LabeledGraph
from importers.graphs.scan import scan
from importers.grids import Grid
from importers.tables.read import find_header, read_table
from importers.tables.schema import Column, Schema, squeeze
from importers.tables.values import identifier, text

EDGES = Schema(
    "edges",
    "edge list, links",
    (
        Column("a", "source, from, u, node1, vertex1, v1, src, node a, vertex a", identifier, required=True),
        Column("b", "target, to, v, node2, vertex2, v2, dst, node b, vertex b", identifier, required=True),
    ),
)
_FORM = "edge list"
_COMMENT = ("#", "%")


def read_numbered_edges(content: bytes, file: str) -> LabeledGraph | None:
    """The quick way, for a list of nothing but numbers, comments and perhaps a header."""
    blocks = []
    for _, line in scan(content):
        if not isinstance(line, str):
            blocks.append(line)
        elif not (line.startswith(_COMMENT) or (not blocks and _is_header(line.replace(",", " ").split()))):
            return None
    if not blocks:
        return None
    ends = np.concatenate(blocks)
    labels = np.unique(ends)
    return LabeledGraph.of(
        labels.tolist(), np.searchsorted(labels, ends).astype(np.int32), Place(file), _FORM
    )


def _is_header(words: list[str]) -> bool:
    named = zip(words, EDGES.columns, strict=False)
    return len(words) == 2 and all(squeeze(word) in column.headers for word, column in named)


def read_edge_grid(grid: Grid) -> LabeledGraph:
    grid = split_on_spaces(grid)
    rows = list(plain_rows(grid))
    if _has_header(grid, rows):
        table = read_table(grid, EDGES)
        ends = zip(table.columns["a"], table.columns["b"], strict=True)
        return LabeledGraph.from_rows(([end for end in pair if end] for pair in ends), grid.place, _FORM)
    notes = []
    if (
        len(rows) > 1
        and not any(map(str.isdecimal, rows[0][1]))
        and all(row[0].isdecimal() for _, row in rows[1:])
    ):
        notes.append(f"{grid.place.at(rows.pop(0)[0])} was taken for a header.")
    for number, row in rows:
        if len(row) > 3 or (len(row) == 3 and not _is_weight(row[2])):
            remedy = "Give the two ends of one edge in each row, or name their columns source and target."
            raise InputError(grid.place.at(number), f"this row has {len(row)} entries.", remedy)
    if any(len(row) == 3 for _, row in rows):
        notes.append(f"{grid.place}: the third column was taken for weights, which a coloring ignores.")
    found = LabeledGraph.from_rows((row[:2] for _, row in rows), grid.place, _FORM)
    return replace(found, warnings=(*found.warnings, *notes))


def _has_header(grid: Grid, rows: list[tuple[int, list[str]]]) -> bool:
    """A row such as "a b" is an edge, and no header, if either name is also in another edge."""
    if (header := find_header(grid, EDGES)) is None:
        return False
    names = {text(grid.rows[header.row][at]) for at in header.positions.values()}
    return not any(len(names.intersection(row[:2])) == 1 for number, row in rows if number != header.row + 1)


def _is_weight(word: str) -> bool:
    """Whether a third cell is a number, or an edge's data in braces as NetworkX writes it."""
    try:
        float(word)
    except ValueError:
        return word.startswith("{")
    return True


def split_on_spaces(grid: Grid) -> Grid:
    """Splits each line at its spaces, if the text has no other separator."""
    if any(len(row) > 1 for _, row in plain_rows(grid) if "{" not in row[0]):
        return grid
    words = (text(row[0]).split("{")[0].split() if row else [] for row in grid.rows)
    return replace(grid, rows=list(words))


def plain_rows(grid: Grid) -> Iterator[tuple[int, list[str]]]:
    """Each row's number and its cells that are not blank, less comments."""
    for number, row in enumerate(grid.rows, 1):
        cells = list(filter(None, map(text, row)))
        if cells and not cells[0].startswith(_COMMENT):
            yield number, cells
