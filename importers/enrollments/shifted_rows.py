"""Refuses a text file in which a stray separator has pushed cells into the wrong columns."""

from importers.enrollments.column import Column
from importers.enrollments.patterns import split_list, student_likelihood
from importers.enrollments.sheet import Sheet
from importers.errors import InputError, quoted
from importers.tables.values import text


def refuse_shifted_rows(sheet: Sheet, column: Column, takes_more: bool = False) -> None:
    """A separator that is not in quotation marks moves the rest of its row one cell along.

    With `takes_more`, further values of the column's kind may follow the header's end.
    """
    width, cells = len(sheet.header), sheet.column(column.number).cells
    is_last = column.number == width - 1 and not takes_more

    def fits(cell: str) -> bool:
        return abs(student_likelihood((split_list(cell) or (cell,))[0]) - column.student_likelihood) <= 0.15

    if not width or sheet.place.sheet is not None or max(map(len, sheet.rows)) <= width:
        return
    for at, row in enumerate(sheet.rows):
        extra = next(filter(None, map(text, row[width:])), "")
        if extra and (is_last and fits(extra) if fits(cells[at]) else fits(extra) or not takes_more):
            problem = f"this row has more cells than the header, up to {quoted(extra)}."
            remedy = "Put quotation marks around a cell that holds the separator, or complete the header."
            raise InputError(sheet.place.at(sheet.numbers[at]), problem, remedy)
