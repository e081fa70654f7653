"""A row for each enrollment."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product

from importers.enrollments.candidates import exam_options, student_options
from importers.enrollments.choices import Choices
from importers.enrollments.column import Column
from importers.enrollments.patterns import split_list
from importers.enrollments.reading import NO_EXAM, Entries, Reading, cells_of
from importers.enrollments.sheet import Sheet
from importers.enrollments.shifted_rows import refuse_shifted_rows
from importers.vocabulary import Role


def readings(sample: Sheet, choices: Choices) -> Iterator[Reading]:
    if "," in (choices.exam_column or "") and choices.exam_column not in sample.header:
        return
    sections = [
        column for column in sample.columns if column.meaning.role is Role.SECTION
    ] * choices.keep_sections
    for (for_student, student), (for_exam, exam) in product(
        student_options(sample, choices), exam_options(sample, choices)
    ):
        if not set(student) & set(exam):
            section = [column for column in sections if column not in exam][:1]
            read = partial(_read, student=student, exam=exam, section=section)
            yield Reading("long", for_student + for_exam, read, student, exam, joined=True)


def _read(
    sheet: Sheet, student: Sequence[Column], exam: Sequence[Column], section: Sequence[Column]
) -> Entries:
    entries = Entries()
    students, exams = cells_of(sheet, student, " "), cells_of(sheet, exam, "")
    if _is_grouped(students, exams):
        students = _filled_down(students, exams)
        entries.notes.append("a blank student was taken to be the one above.")
    elif _is_grouped(exams, students):
        exams = _filled_down(exams, students)
        entries.notes.append("a blank exam was taken to be the one above.")
    if section:
        parts = zip(exams, cells_of(sheet, section, ""), strict=True)
        exams = [
            part if code and part.startswith(code) else f"{code}-{part}" if code and part else code
            for code, part in parts
        ]
    refuse_shifted_rows(sheet, exam[-1])
    lists = {cell: items for cell in set(exams) if len(items := split_list(cell)) > 1}
    if all(students) and all(exams) and not lists:
        return Entries(students, exams, sheet.numbers, entries.notes)
    for row, who, what in zip(sheet.numbers, students, exams, strict=True):
        if who and what:
            entries.add([who], lists.get(what, [what]), row)
        elif not what or len(what.split()) > 3:
            sheet.skipped.add("a note" if what else NO_EXAM, row)
        else:
            entries.add([""], [what], row)
    return entries


def _is_grouped(heads: list[str], members: list[str]) -> bool:
    """Whether a value is written just once, on the first of its rows, as in a pivot table."""
    written = [head for head in heads if head]
    blanks = (
        sum(1 for head, member in zip(heads, members, strict=True) if member and not head)
        if len(written) < len(heads)
        else 0
    )
    return blanks >= max(2, len(written) / 4) and bool(heads[0]) and len(set(written)) >= 0.9 * len(written)


def _filled_down(heads: list[str], members: list[str]) -> list[str]:
    filled, last = [], ""
    for head, member in zip(heads, members, strict=True):
        last = head or last
        filled.append(last if member else head)
    return filled
