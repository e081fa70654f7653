"""Tells which kind of problem a file holds, without reading it all."""

import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Literal, TypeAlias

from importers.errors import InputError
from importers.frequencies.celar import celar_files
from importers.frequencies.cost259 import is_cost259
from importers.graphs.dimacs import is_dimacs
from importers.grids import grids_in, is_workbook, read_bytes, read_grids
from importers.grids.spreadsheet import sheet_names
from importers.saved_workbook import ABOUT_SHEET, is_saved_workbook
from importers.vocabulary import Role, meaning

Kind: TypeAlias = Literal["term", "graph", "network"]
_RADIO = re.compile(r"transmitter|co.?channel|\b(lat|latitude|separation|trx)\b")
_SMALL_WORKBOOK = 300_000  # bytes; the headers of a larger one are not worth reading it twice


def kind_of(path: Path) -> Kind:
    """Whether a file or folder holds a term, a graph or a network.

    A bare edge list cannot be told from a list of enrollments, and counts as a term. A COLOR02 file is a
    graph too, and counts as one.
    """
    if path.is_dir():
        return (
            "network"
            if celar_files(path) or _names_a_network(each.stem for each in path.glob("*"))
            else "term"
        )
    content = read_bytes(path)
    if not is_workbook(content):
        if is_dimacs(content):
            return "graph"
        is_radio = is_cost259(content) or _heads_a_network(
            content[:1000].replace(b"\0", b"").decode("latin-1")
        )
        return "network" if is_radio else "term"
    sheets = {name.casefold() for name in sheet_names(content, str(path))}
    if "enrollments" in sheets:
        return "term"
    if "edges" in sheets and "transmitters" not in sheets:
        return "graph"
    grids = grids_in(content, str(path))[:1] if len(content) < _SMALL_WORKBOOK else []
    head = "\n".join(",".join(map(str, row)) for grid in grids for row in grid.rows[:5])
    return "network" if _names_a_network(sheets) or _heads_a_network(head) else "term"


def _names_a_network(names: Iterable[str]) -> bool:
    named = {name.casefold() for name in names}
    return "enrollments" not in named and bool(named & {"transmitters", "pairs"})


def _heads_a_network(head: str) -> bool:
    """Whether a row near the top has a radio planner's word, and no cell there names students or exams."""
    lines = head.lower().splitlines()[:5]
    meanings = (meaning(cell) for line in lines for cell in re.split(r"[,;\t|]", line)[:50])
    is_of_exams = any(each.role in (Role.STUDENT, Role.EXAM) for each in meanings)
    return not is_of_exams and any(_RADIO.search(line) and not re.search(r"\d{3}", line) for line in lines)


def is_saved(path: Path) -> bool:
    """Whether this looks like a workbook that examtable saved."""
    with suppress(InputError):
        return {ABOUT_SHEET, "summary"} <= set(sheet_names(read_bytes(path), str(path)))
    return False


def refuse_newer_format(path: Path) -> None:
    """Refuses a workbook saved in a newer format. Replacing it would lose what this release cannot read."""
    is_saved_workbook(read_grids(path))
