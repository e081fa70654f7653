"""Saves a coloring or a landscape."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from examtable.common.facade import inside
from examtable.graphs.actions.reading import read_graph
from examtable.graphs.handouts.landscape import landscape_page
from examtable.graphs.public import Landscape
from examtable.graphs.values.coloring import ScoredColoring
from examtable.graphs.values.graph import LoadedGraph
from examtable.graphs.values.landscape import SampledLandscape
from examtable.output import files
from examtable.output.csv_file import csv_bytes
from importers.errors import InputError

_FORMATS = (".sol", ".csv", ".xlsx")


def check_coloring_path(graph: LoadedGraph, path: Path, formats: Sequence[str] = ()) -> None:
    files.check_result_path(path, formats or _FORMATS, graph.files, graph.workbook)


def save_coloring(result: ScoredColoring, path: Path) -> None:
    files.make_and_write(path, lambda: _coloring_content(result, path))


def save_landscape(landscape: SampledLandscape, path: Path) -> None:
    files.make_and_write(path, lambda: _landscape_content(landscape, path))


def _landscape_content(landscape: SampledLandscape, path: Path) -> bytes:
    check_coloring_path(landscape.graph, path, Landscape.FORMATS)
    return landscape_page(landscape).encode()


def _coloring_content(result: ScoredColoring, path: Path) -> bytes:
    check_coloring_path(result.graph, path)
    if path.suffix.lower() == ".sol":
        return "".join(f"{label} {color}\n" for label, color in result.pairs()).encode("utf-8", "replace")
    if path.suffix.lower() == ".csv":
        return csv_bytes(result.view())
    from examtable.graphs.workbook.book import coloring_workbook  # openpyxl is slow to import.

    return coloring_workbook(result, _earlier(result.graph, path))


def _earlier(graph: LoadedGraph, path: Path) -> LoadedGraph:
    """The graph whose workbook's additions must survive: the one opened, or else the one being replaced."""
    with suppress(InputError):
        if graph.workbook is None and path.exists():
            return inside(read_graph(path))
    return graph
