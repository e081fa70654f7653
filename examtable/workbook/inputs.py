"""The sheets that users fill in."""

from dataclasses import replace

from examtable.views import View
from examtable.workbook.sheet import Sheet, table_sheet
from importers.term.rules import RULE_NAMES

_LENGTHS = ["60", "90", "120", "150", "180"]
_CHOICES: dict[tuple[str, str], str | list[str]] = {
    ("exams", "minutes"): _LENGTHS,
    ("periods", "minutes"): _LENGTHS,
    ("students", "own_room"): ["yes"],
    ("students", "extra_time"): ["10%", "25%", "50%", "15 min", "30 min"],
    ("transmitters", "locked"): ["yes"],
    # Excel allows a list of 255 characters, so the rarest rules are left to be typed.
    ("rules", "rule"): [
        name for name in RULE_NAMES if name not in ("instructor clash", "mixed durations", "one building")
    ],
}
_WIDTHS = {"rule": 22, "applies_to": 40, "value": 28, "unavailable": 28, "allowed": 18, "setting": 18}


def input_sheet(view: View) -> Sheet:
    sheet = table_sheet(view, is_input=True)
    sheet.columns = [
        replace(
            column, width=max(column.width, _WIDTHS.get(header, 0)), choices=_CHOICES.get((view.name, header))
        )
        for header, column in zip(view.headers, sheet.columns, strict=True)
    ]
    return sheet
