"""DIMACS `.col` files: `p edge VERTICES EDGES`, `e U V` lines, and `f V COLORS...` for allowed colors."""

import re
from dataclasses import replace

import numpy as np

from importers.errors import InputError, Place, quoted
from importers.graphs.colors import read_colors
from importers.graphs.labeled import LabeledGraph, check_size
from importers.graphs.scan import scan
from solvers.common.arrays import Array


def is_dimacs(content: bytes) -> bool:
    header = re.search(
        rb"(?mi)^[ \t]*p[ \t]+(edges?|col|band)[ \t]", content[:1_000_000].replace(b"\r", b"\n")
    )
    return bool(header or re.match(rb"(\s*c\b[^\n]*\n)*+(\s*e[ \t]+\d+[ \t]+\d+\s){2}", content))


def read_dimacs(content: bytes, file: str) -> LabeledGraph:
    size, promised, has_extras = -1, 0, False
    blocks: list[Array] = [np.zeros((0, 2), np.int32)]
    single_edges: list[list[int]] = []
    lists: dict[int, tuple[int, ...]] = {}
    for row, line in scan(content, rb"e[ \t]++"):
        place = Place(file, row=row)
        kind, *words = line.split() or ["c"] if isinstance(line, str) else ["e"]
        kind = kind.lower()
        if kind.startswith(("c", "#", "%")):
            continue
        if kind == "p" and size < 0:
            size, promised = _numbers(words[1:], 2, place, "p edge 125 736")
            check_size(size, promised, place)
        elif size < 0:
            raise InputError(place, "no p line comes before this.", "Begin with one such as: p edge 125 736")
        elif not isinstance(line, str):
            blocks.append(_within(line, size, place))
        elif kind == "e":
            ends = _numbers(words, 2, place, "e 1 2")
            _within(np.array([ends]), size, place)
            single_edges.append(ends)
            has_extras |= len(words) > 2
        elif kind == "f":
            vertex = _within(np.array([_numbers(words, 1, place, "f 7 1 2")]), size, place).item()
            lists[vertex - 1] = read_colors(" ".join(words[1:]), place)
        elif kind == "n":
            has_extras = True
        else:
            problem = f"{quoted(line)} is not a line of a DIMACS graph here."
            raise InputError(place, problem, "After one p line, each begins with e, f, n or c.")
    edges = np.concatenate([*blocks, np.array(single_edges, np.int32).reshape(-1, 2)]) - 1
    del blocks
    found = LabeledGraph.of(range(1, size + 1), edges, Place(file), "DIMACS")
    warnings = list(found.warnings)
    if len(edges) < promised != 2 * len(edges):
        warnings.append(f"{file} promises {promised:,} edges but has {len(edges):,}. It may be half copied.")
    if has_extras:
        warnings.append(f"{file} has separations, demands or weights, which a plain coloring ignores.")
    return replace(found, lists=lists, warnings=tuple(warnings))


def _numbers(words: list[str], count: int, place: Place, example: str) -> list[int]:
    if len(words) < count or not all(re.fullmatch(r"[0-9]{1,18}", word) for word in words[:count]):
        problem = (
            f"{quoted(' '.join(words))} is not {'a whole number' if count == 1 else 'two whole numbers'}."
        )
        raise InputError(place, problem, f"Write the line as in: {example}")
    return [int(word) for word in words[:count]]


def _within(lines: Array, size: int, first: Place) -> Array:
    if (wrong := (lines < 1) | (lines > size)).any():
        row, column = np.argwhere(wrong)[0]
        remedy = f"The p line allows 1 to {size:,}."
        raise InputError(
            first.at((first.row or 0) + int(row)), f"there is no vertex {lines[row, column]}.", remedy
        )
    return lines
