"""Registration slips one below another: a heading names a student, and their exams follow."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from importers.enrollments.choices import Choices
from importers.enrollments.patterns import CODE, has_digit, student_likelihood
from importers.enrollments.reading import Entries, Reading
from importers.enrollments.sheet import Sheet
from importers.grids import Cell
from importers.tables.values import text


def readings(sample: Sheet, choices: Choices) -> Iterator[Reading]:
    codes = Counter(c.number for c in sample.columns for value in c.values if _is_code(value))
    if choices.exam_column and choices.layout == "student-blocks":
        codes = Counter([sample.named(choices.exam_column, "--exam-column")])
    for number, _ in codes.most_common(1):
        coded = [
            row for row, cell in zip(sample.rows, sample.column(number).cells, strict=True) if _is_code(cell)
        ]
        headings = sum(bool(_student(row)) for row in sample.rows)
        if len(coded) > headings and sum(bool(_student(row)) for row in coded) <= len(coded) / 10:
            yield Reading("student-blocks", 4, partial(_read, number=number), exam=[sample.column(number)])


def _is_code(value: str) -> bool:
    return bool(CODE.fullmatch(value)) and student_likelihood(value) < 0.5


def _student(row: Sequence[Cell]) -> str:
    words = (
        word for cell in row if cell != "" for word in re.split(r"[\s:()]+", text(cell)) if has_digit(word)
    )
    ids = (word for word in words if student_likelihood(word) >= 0.7 or (word.isdecimal() and len(word) > 3))
    return next((word for word in ids if not re.match(r"(19|20)\d\d([-/]\d{1,4}){0,2}$", word)), "")


def _read(sheet: Sheet, number: int) -> Entries:
    entries, student = Entries(), ""
    for row_number, row in (*sheet.above, *zip(sheet.numbers, sheet.rows, strict=True)):
        cell = text(row[number]) if number < len(row) else ""
        if _is_code(cell) and student:
            entries.add([student], [cell], row_number)
        elif found := _student(row):
            student = found
        elif cell and cell not in sheet.header:
            sheet.skipped.add("neither a student nor their exam", row_number)
    return entries if len(set(entries.students)) > 1 else Entries()
