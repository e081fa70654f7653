"""Writes the hidden sheet that records how a workbook was saved. `importers.term.record` describes it."""

from collections.abc import Iterable, Iterator, Sequence

from examtable.exams.values.term import LoadedTerm
from examtable.output.workbook.sheet import Column, Sheet, Styled
from importers.grids import Cell
from importers.tables.schema import TIMETABLE
from importers.tables.values import text
from importers.term.kept import SEATS_SHEET
from importers.term.numbering import numbered_cells
from importers.term.record import RECORD_SHEET, RECORD_TITLE, WATCHED, digest, digests_by_exam, steady

_WIDTH = 14
"""Of each column, in characters."""


def record_sheet(term: LoadedTerm, sheets: Sequence[Sheet], reports: Iterable[str]) -> Sheet:
    """`sheets` are all the others, and `reports` the names of those that may not be edited."""
    record, named = (
        Sheet(RECORD_SHEET, [Column(_WIDTH)] * (len(WATCHED) + 2), hidden=True),
        {s.name: s for s in sheets},
    )
    record.add(RECORD_TITLE)
    for number, period in enumerate(term.problem.periods, 1):
        start = (f"{period.start:%Y-%m-%d}", f"{period.start:%H:%M}") if period.start else ("", "")
        record.add("period", number, *start, period.minutes or "")
    for cell in sorted(
        {(name, text(row.get(column))) for name, row, column, _ in numbered_cells(term.tables)}
    ):
        record.add("times", *cell)
    headers, *rows = _values(named[TIMETABLE.name])
    for own in (dict(zip(headers, row, strict=True)) for row in rows):
        record.add("timetable", own["exam"], *(steady(own.get(name, "")) for name in WATCHED))
    for name in (name for name in reports if name in named):
        record.add("sheet", name, digest(_values(named[name])))
    if SEATS_SHEET in named:
        seats: list[Sequence[Cell]] = named[SEATS_SHEET].rows[1:]  # type: ignore[assignment]
        record.rows += (("seats", *each) for each in digests_by_exam(seats).items())
    return record


def _values(sheet: Sheet) -> Iterator[list[Cell]]:
    return ([cell.value if isinstance(cell, Styled) else cell for cell in row] for row in sheet.rows)
