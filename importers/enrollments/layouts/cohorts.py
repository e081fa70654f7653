"""Groups of students who all sit the same exams, each with a head count."""

from collections.abc import Iterator, Sequence
from functools import partial

from importers.enrollments.candidates import exam_options
from importers.enrollments.choices import Choices
from importers.enrollments.column import Column
from importers.enrollments.layouts.listed import across, members_of
from importers.enrollments.reading import NO_EXAM, Entries, Reading
from importers.enrollments.sheet import Sheet
from importers.errors import InputError, quoted
from importers.tables.values import BadValue, whole_number
from importers.vocabulary import Role

_MOST_STUDENTS = 2_000_000


def readings(sample: Sheet, choices: Choices) -> Iterator[Reading]:
    """A plural header such as Students, over small numbers, is a head count too."""
    columns = sample.columns
    numeric = [
        c for c in columns if sum(v.isdecimal() and len(v) < 6 for v in c.values) > 0.7 * len(c.values)
    ]
    sizes = [
        c for c in numeric if c.meaning.role is Role.SIZE or c.header.lower() in ("students", "candidates")
    ]
    sizes = sizes or numeric * (choices.layout == "cohorts")
    has_ids = any(c.meaning.as_student >= 1.4 and c not in sizes for c in columns)
    for for_exam, (first, *_) in (
        exam_options(sample, choices)[:2] if sizes and (not has_ids or choices.layout) else ()
    ):
        exam = across(sample, first, sizes)
        rest = [c for c in columns if c not in (*exam, sizes[0]) and c.meaning.role is not Role.TITLE]
        group = [
            c for c in rest if c.meaning.role in (Role.GROUP, Role.OTHER, Role.SUBJECT, Role.SECTION)
        ] or rest[:1]
        if first not in sizes and (group or len(exam) > 1 or first.has_lists):
            read = partial(_read, group=group, size=sizes[0], exam=exam)
            yield Reading("cohorts", for_exam + 3.5, read, [*group, sizes[0]], exam, invents_ids=True)


def _read(sheet: Sheet, group: Sequence[Column], size: Column, exam: Sequence[Column]) -> Entries:
    """A group that has several rows is the same students in each."""
    entries, total = Entries(notes=["there are no ids, so each group's students are numbered."]), 0
    names = zip(*(sheet.column(column.number).cells for column in group), sheet.numbers, strict=True)
    for (*name, row), typed, exams in zip(
        names, sheet.column(size.number).cells, members_of(sheet, exam), strict=True
    ):
        if not exams:
            sheet.skipped.add(NO_EXAM, row)
            continue
        try:
            count = whole_number(typed)
            if (total := total + count) > _MOST_STUDENTS:
                raise BadValue("makes too many students.", f"Keep to {_MOST_STUDENTS:,} in all.")
        except BadValue as bad:
            raise InputError(
                sheet.place.at(row, size.name), f"{quoted(typed)} {bad.problem}", bad.remedy
            ) from None
        label = " ".join(name).strip() or f"row {row}"
        entries.add((f"{label} #{number:03}" for number in range(1, count + 1)), exams, row)
    return entries
