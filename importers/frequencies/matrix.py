"""A square of separations, with or without names along its edges. Its diagonal is within a transmitter."""

import re
from dataclasses import replace

from importers.errors import InputError, quoted
from importers.frequencies.channels import distance
from importers.graphs.edge_list import split_on_spaces
from importers.grids import Cell, Grid
from importers.tables.values import BadValue, key, text

_NOTHING = ("", "-", "\N{EN DASH}", "x", "n/a")

_REMEDY = "A matrix holds separations in channels. Give interference in a table of pairs."


def matrix_pairs(grid: Grid, names: list[str] | None) -> tuple[list[str], Grid] | None:
    """Its transmitters, and a table of pairs; None if it is no matrix. One triangle is enough.

    `names` are those of its rows, should it have none.
    """
    rows = [
        (number, [text(cell) for cell in row])
        for number, row in enumerate(split_on_spaces(grid).rows, 1)
        if any(map(text, row))
    ]
    if not (found := _bare(rows, names) or _labeled(rows)):
        return None
    across, body = found
    if re.search(r"(?i)\b(km|miles?)\b", " ".join(row[0] for number, row in rows if number < body[0][0])):
        remedy = "Give separations in channels; or coordinates, with reuse distances."
        raise InputError(grid.place, "this is a matrix of distances.", remedy)
    gaps: dict[tuple[str, ...], int] = {}
    for number, (name, *cells) in body:
        for other, cell in zip(across, cells, strict=False):
            try:
                gap = 0 if cell.lower() in _NOTHING else distance(cell)
            except BadValue as bad:
                raise InputError(
                    grid.place.at(number, other), f"{quoted(cell)} {bad.problem}", _REMEDY
                ) from None
            if gap > gaps.get(pair := tuple(sorted((name, other))), 0):
                gaps[pair] = gap
    table: list[list[Cell]] = [["a", "b", "separation"]]
    table += ([a, b, gap] for (a, b), gap in gaps.items())
    return across, replace(grid, rows=table, container="separation matrix")


_Rows = list[tuple[int, list[str]]]


def _labeled(rows: _Rows) -> tuple[list[str], _Rows] | None:
    """The header is the first row that names what the rows below it begin with."""
    for at, (_, header) in enumerate(rows[:50]):
        left = min(
            next(place for place, cell in enumerate(row) if cell) for _, row in rows[at + 1 : at + 3] or rows
        )
        across = list(filter(None, header[left + 1 :]))
        body = [(number, row[left:]) for number, row in rows[at + 1 : at + 1 + len(across)]]
        spelled = {key(name): name for name in across}
        if len(across) > 1 and sorted(spelled) == sorted(key(row[0]) for _, row in body if row):
            return across, [(number, [spelled[key(row[0])], *row[1:]]) for number, row in body]
    return None


def _bare(rows: _Rows, names: list[str] | None) -> tuple[list[str], _Rows] | None:
    names = names or [str(number) for number in range(1, len(rows) + 1)]
    is_square = len(rows) == len(names) > 1 and all(len(row) == len(rows) for _, row in rows)
    is_headed = (
        is_square
        and not rows[0][1][0]
        and names == [str(at) for at in range(1, len(rows) + 1)]
        and _labeled(rows)
    )
    if not is_square or is_headed or not all(re.fullmatch(r"\d*|-", cell) for cell in rows[0][1]):
        return None
    return names, [(number, [name, *row]) for name, (number, row) in zip(names, rows, strict=True)]
