"""A graph's workbook: a summary, the coloring, its conflicts and the edges."""

from pathlib import Path

from examtable.graphs.values.coloring import ScoredColoring
from examtable.graphs.values.graph import LoadedGraph
from examtable.output.view import View
from examtable.output.workbook.about import about_sheet
from examtable.output.workbook.sheet import Sheet, table_sheet
from examtable.output.workbook.summary import heading, lines_under, new_summary
from examtable.output.workbook.users_sheets import users_sheets
from examtable.output.workbook.xlsx import workbook_bytes
from importers.grids import Cell

_OUR_SHEETS = ("summary", "coloring", "conflicts", "edges", "about")
_NOTES = (
    "To change a color, type it in the coloring sheet, and run “examtable check” on this workbook.",
    "To change the graph, edit the edges sheet. To restrict a vertex, list its colors under allowed, as in "
    "1; 3; 5..8. Then run “examtable color” on this workbook again.",
    "Your own sheets are kept, and so are the values in columns that you add to those two.",
)


def coloring_workbook(result: ScoredColoring, earlier: LoadedGraph) -> bytes:
    """The user's own sheets and columns come from the workbook of the `earlier` graph."""
    labeled = result.graph.labeled
    names = [str(label) for label in labeled.labels]
    vertices: list[list[Cell]] = [
        [name, color, "; ".join(str(each + 1) for each in labeled.lists.get(vertex, ()))]
        for vertex, (name, color) in enumerate(zip(names, (result.color + 1).tolist(), strict=True))
    ]
    edges: list[list[Cell]] = [[names[a], names[b]] for a, b in labeled.graph.edges().tolist()]
    conflicts = [[names[a], names[b], int(result.color[a]) + 1] for a, b in result.conflicting.tolist()]
    coloring_view = View("coloring", ["vertex", "color", "allowed"], vertices).with_added(
        earlier.file.coloring, 1
    )
    sheets = [
        _summary(result),
        table_sheet(coloring_view, is_input=True),
        *[table_sheet(View("conflicts", ["a", "b", "color"], conflicts))] * bool(conflicts),
        table_sheet(View("edges", ["a", "b"], edges).with_added(earlier.file.edges, 2), is_input=True),
        about_sheet(_NOTES),
    ]
    return workbook_bytes(sheets, users_sheets(earlier.workbook, _OUR_SHEETS))


def _summary(result: ScoredColoring) -> Sheet:
    figures, source = result.to_dict(), Path(result.graph.labeled.place.file).name
    by = f", by {result.algorithm}" if result.algorithm else ""
    sheet = new_summary("Graph coloring", source + by, result.verdict, result.valid)
    heading(sheet, "The coloring", "number", "")
    for name in ("colors", "lower_bound", "conflicts", "vertices", "edges"):
        sheet.add(name.replace("_", " ").capitalize(), figures[name], "")
    lines_under(sheet, "What is wrong", result.explanations)
    lines_under(sheet, "Notes on the input", result.graph.warnings)
    return sheet
