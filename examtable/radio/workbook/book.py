"""A plan's workbook: the reports and pictures, then the input tables, then whatever the user added."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from examtable.output.files import same_file
from examtable.output.workbook.about import about_sheet
from examtable.output.workbook.sheet import (
    FIGURE,
    LINE_HEIGHT,
    Column,
    Sheet,
    Styled,
    lines_needed,
    report_sheet,
    table_sheet,
)
from examtable.output.workbook.summary import heading, lines_under, new_summary
from examtable.output.workbook.users_sheets import users_sheets
from examtable.output.workbook.xlsx import blank_book, workbook_bytes
from examtable.radio.pictures import PICTURES
from examtable.radio.values.scored import ScoredPlan
from examtable.radio.values.views import network_views
from examtable.radio.workbook.inputs import PLAN_NOTES, network_input_sheet
from importers.errors import InputError
from importers.frequencies.schema import NETWORK_TABLES, PLAN
from importers.frequencies.sources import Found, find_network
from importers.kinds import is_saved
from importers.tables.read import read_loosely

_REPORTS = {
    "violations": "No rule is broken.",
    "interferers": "There is no interference.",
    "channel use": "",
    "changes": "Nothing changed.",
}
_OUR_SHEETS = (
    "summary",
    "plan",
    "about",
    "help",
    *_REPORTS,
    *PICTURES,
    *(each.name for each in NETWORK_TABLES),
)


def plan_workbook(plan: ScoredPlan, path: Path) -> bytes:
    earlier = _earlier_workbook(plan.network.found, path)
    old = earlier.grids.get(PLAN.name) if earlier and earlier.saved else None
    reports = (name for name in _REPORTS if name != "changes" or plan.retuned is not None)
    sheets = [
        _summary(plan),
        table_sheet(plan.view("plan").with_added(read_loosely(old, PLAN) if old else None, 1)),
        *(_with_row_heights(report_sheet(plan.view(name), _REPORTS[name])) for name in reports),
        *_pictures(plan),
        *map(network_input_sheet, network_views(plan.network.built)),
        about_sheet(PLAN_NOTES),
    ]
    return workbook_bytes(
        sheets,
        users_sheets(earlier.workbook, _OUR_SHEETS if earlier.saved else ()) if earlier else blank_book(),
    )


def _earlier_workbook(found: Found, path: Path) -> Found | None:
    """The workbook whose additions must survive: the one that was opened, or else the one being replaced."""
    if found.workbook and (found.saved or same_file(found.workbook, path)):
        return found
    with suppress(InputError):
        if is_saved(path):
            return find_network(path)
    return None


def _with_row_heights(sheet: Sheet) -> Sheet:
    """With the rows that wrap as tall as their text, which LibreOffice does not see to here."""
    for at, column in enumerate(sheet.columns):
        for number, row in enumerate(sheet.rows[1:] if column.style.wrap else (), 1):
            sheet.heights[number] = max(
                sheet.heights.get(number, 0), LINE_HEIGHT * lines_needed(str(row[at]), column.width)
            )
    return sheet


def _pictures(plan: ScoredPlan) -> Iterator[Sheet]:
    for name, draw in PICTURES.items():
        if drawing := draw(plan):
            yield Sheet(name, [Column(160)], picture=drawing.png(), portrait=drawing.height > drawing.width)


def _summary(plan: ScoredPlan) -> Sheet:
    facts, figures = plan.network.to_dict(), plan.to_dict()
    sheet = new_summary("Frequency plan", f"Objective: {plan.network.objective}", plan.verdict, plan.valid)
    heading(sheet, "The plan", "number", "")
    sheet.add("Largest channel", Styled(plan.largest, FIGURE), "")
    sheet.add("Channels in use", plan.order, "")
    sheet.add("Interference", Styled(plan.interference, FIGURE), "")
    sheet.add("Broken rules", figures["violations"], "")
    if "moved" in figures:
        sheet.add("Transmitters retuned", figures["moved"], "")
    lines_under(sheet, "What is wrong", plan.explanations, "The violations sheet lists them all.")
    heading(sheet, "The network", "number", "")
    for name in (
        "transmitters",
        "carriers",
        "sites",
        "locked",
        "separations",
        "duplex_pairs",
        "interfering_pairs",
    ):
        if facts[name]:
            sheet.add(name.replace("_", " ").capitalize(), facts[name], "")
    lines_under(sheet, "Notes on the input", plan.network.warnings)
    return sheet
