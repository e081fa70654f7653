"""The public timetabling benchmarks. Each becomes the ordinary tables of a term, with its cost as rules."""

import re
from collections.abc import Iterator, Sequence

from importers import limits
from importers.errors import InputError, Place, quoted
from importers.grids import Cell, Grid
from importers.grids.encodings import decode


def lines_of(content: bytes, file: str) -> Iterator[tuple[Place, list[str]]]:
    """Each line that is not blank, as the words between its spaces and commas."""
    limits.within(content.count(b"\n"), limits.ROWS, "rows", file)
    for number, line in enumerate(decode(content, file)[0].splitlines(), 1):
        if words := line.replace(",", " ").split():
            yield Place(file, row=number), words


def numbers(words: Sequence[str], place: Place, example: str, count: int | None = None) -> list[int]:
    if count not in (None, len(words)) or not re.fullmatch(r"([0-9]{1,9} )*", " ".join([*words, ""])):
        raise InputError(place, f"{quoted(' '.join(words))} cannot be read.", f"Write it as in: {example}")
    return list(map(int, words))


def as_grids(file: str, container: str, **tables: Sequence[Sequence[Cell]]) -> dict[str, Grid]:
    return {name: Grid(Place(file, name), rows, container) for name, rows in tables.items()}
