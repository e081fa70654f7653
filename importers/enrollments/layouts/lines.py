"""No ids: each line lists one student's exams, and two lines alike are two students."""

from collections.abc import Iterator

from importers.enrollments.choices import Choices
from importers.enrollments.patterns import split_list
from importers.enrollments.reading import Entries, Reading
from importers.enrollments.sheet import Sheet


def readings(sample: Sheet, choices: Choices) -> Iterator[Reading]:
    columns = sample.columns
    if choices.layout == "lines":
        yield Reading("lines", 0, _read, invents_ids=True)
    elif columns and not (
        choices.student_column or any(column.meaning.as_student >= 1 for column in columns)
    ):
        several = len(columns) > 1 or columns[0].has_lists
        rest = {item for column in columns[1:] for item in column.items}
        # A first column of ids would share nothing with the others.
        mixed = len(columns) == 1 or len(rest.intersection(columns[0].items)) > 0.1 * len(columns[0].items)
        ragged = len({len(column.values) for column in columns}) > 1 or len(columns) == 1
        if several and all(
            abs(column.student_likelihood - columns[0].student_likelihood) < 0.2 for column in columns
        ):
            fit = (
                max(column.meaning.as_exam for column in columns)
                + 0.8 * mixed
                + 0.5 * ragged
                - 0.7 * columns[0].is_unique * (not mixed)
                - 0.3
            )
            yield Reading("lines", fit, _read, invents_ids=True)


def _read(sheet: Sheet) -> Entries:
    entries, width = Entries(), len(str(max(sheet.numbers, default=0)))
    entries.notes.append("there are no ids, so each line is one student, named after its number.")
    for row, *cells in zip(sheet.numbers, *(column.cells for column in sheet.columns), strict=True):
        entries.add(
            [f"line {row:0{width}}"], (item for cell in cells if cell for item in split_list(cell)), row
        )
    return entries
