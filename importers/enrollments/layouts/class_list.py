"""One exam's students, on a sheet or in a file that is named after it."""

from collections.abc import Iterator, Sequence
from functools import partial

from importers.enrollments.candidates import student_options
from importers.enrollments.choices import Choices
from importers.enrollments.column import Column
from importers.enrollments.patterns import SECTIONED, codes_in
from importers.enrollments.reading import Entries, Reading, cells_of
from importers.enrollments.sheet import Sheet
from importers.tables.values import text


def readings(sample: Sheet, choices: Choices) -> Iterator[Reading]:
    exam, is_code = _exam(sample)
    for for_student, student in student_options(sample, choices) if not choices.exam_column else ():
        if student[0].is_unique and not student[0].has_lists:
            fit = for_student + (1 if is_code else 0.2) * (
                1 if len(student[0].values) > len(sample.rows) * 0.9 else -1
            )
            yield Reading("class-lists", fit, partial(_read, student=student, exam=exam), student)


def _exam(sheet: Sheet) -> tuple[str, bool]:
    """The exam that the sheet lists, and whether that is a code.

    It is the one code in the sheet's name, or else the one in its titles, or else the name itself.
    """
    if SECTIONED.fullmatch(sheet.name):  # A section, or a second paper: the enrollments will tell which.
        return sheet.name, True
    titles = sheet.above[:-1] if sheet.header else sheet.above
    above = " ; ".join(text(cell) for _, row in titles for cell in row)
    for source in (sheet.name, above, sheet.name.rpartition("-")[2]):
        if len(codes := set(codes_in(source))) == 1:
            return codes.pop(), True
    return sheet.name, False


def _read(sheet: Sheet, student: Sequence[Column], exam: str) -> Entries:
    entries = Entries()
    for row, who in zip(sheet.numbers, cells_of(sheet, student, " "), strict=True):
        if who:
            entries.add([who], [exam], row)
        else:
            sheet.skipped.add("no student", row)
    return entries
