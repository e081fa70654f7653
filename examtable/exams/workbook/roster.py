"""The roster sheet, in which duties can be changed and locked."""

from dataclasses import replace

from examtable.exams.values.scored import ScoredTimetable
from examtable.output.workbook.sheet import Sheet, table_sheet
from importers.term.roster_sheet import HIDDEN


def roster_sheet(result: ScoredTimetable) -> Sheet:
    view, tables = result.roster_view(), result.term.tables
    choices: dict[str, str | list[str]] = {"locked": ["yes"]}
    for header, table in (("name", "invigilators"), ("room", "rooms")):
        if table in tables:
            choices[header] = f"{table}!$A$2:$A${len(tables[table]) + 1}"
    sheet = table_sheet(view)
    columns = [
        replace(column, hidden=header in HIDDEN, choices=choices.get(header))
        for header, column in zip(view.headers, sheet.columns, strict=True)
    ]
    return replace(sheet, columns=columns)
