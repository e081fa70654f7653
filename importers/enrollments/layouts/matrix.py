"""Students down and exams across, or the other way round, with a mark where one sits the other."""

from collections.abc import Iterator, Sequence
from functools import partial

from importers.enrollments.choices import Choices
from importers.enrollments.looks import ERROR, has_digit, mark
from importers.enrollments.reading import NO_EXAM, Entries, Reading, cells_of, exam_options, student_options
from importers.enrollments.sheet import Column, Sheet
from importers.errors import InputError, quoted
from importers.vocabulary import Role
from solvers.timetabling.words import listing

_FACTS = (Role.OTHER, Role.STATUS, Role.SIZE, Role.TERM, Role.SECTION, Role.GROUP, Role.STUDENT, Role.ID)


def readings(sample: Sheet, choices: Choices) -> Iterator[Reading]:
    headed = [sample.column(number) for number, header in enumerate(sample.header) if header]
    marked = [column for column in headed if _mostly_marks(column)]
    coded = [column for column in marked if has_digit(column.header)]
    kept = coded if len(coded) >= 0.6 * len(marked) else [c for c in marked if c.meaning.role not in _FACTS]
    if sum(any(map(mark, column.distinct)) for column in kept) < 2 or len(marked) < len(headed) / 3:
        return
    others = [column.header for column in marked if column not in kept and column.values]
    for by_student, options in (
        (True, student_options(sample, choices)),
        (False, exam_options(sample, choices)),
    ):
        for for_head, head in [option for option in options if not set(option[1]) & set(kept)][:2]:
            read = partial(_read, head=head, marked=kept, by_student=by_student, others=others)
            student, exam = (head, ()) if by_student else ((), head)
            yield Reading("matrix", for_head + 3, read, student, exam, joined=True)
    if all(column.is_marks for column in sample.columns):
        yield Reading(
            "matrix",
            3,
            partial(_read, head=(), marked=kept, by_student=True, others=others),
            invents_ids=True,
        )


def _mostly_marks(column: Column) -> bool:
    """One mistyped cell must not hide a whole exam."""
    return sum(mark(value) is None for value in column.values) <= max(
        has_digit(column.header), len(column.values) / 10
    ) and (len(column.distinct) < 8)


def _read(
    sheet: Sheet, head: Sequence[Column], marked: Sequence[Column], by_student: bool, others: list[str]
) -> Entries:
    entries = Entries()
    if others:
        entries.notes.append(
            f"took {listing(map(quoted, others))} for a fact about each row, and not for an exam."
        )
    heads = (
        cells_of(sheet, head, " " if by_student else "") if head else [f"row {row}" for row in sheet.numbers]
    )
    across: list[list[str]] = [[] for _ in heads]
    for column in marked:
        cells = sheet.column(column.number).cells
        says = {cell: mark(cell) for cell in set(cells)}
        for at, cell in enumerate(cells):
            if says[cell]:
                across[at].append(column.header)
            elif says[cell] is None and heads[at] and not ERROR.fullmatch(cell):
                place = sheet.place.at(sheet.numbers[at], column.header)
                raise InputError(place, f"{quoted(cell)} is not a mark.", "Write 1 or x, or leave it blank.")
            elif says[cell] is None:
                sheet.skipped.add("a formula's error" if heads[at] else "a total", sheet.numbers[at])
    totals = set(sheet.skipped.rows.get("a total", ()))
    for row, one, many in zip(sheet.numbers, heads, across, strict=True):
        if not many:
            sheet.skipped.add(NO_EXAM if by_student else "no student", row)
        elif row not in totals:
            entries.add(*(([one], many) if by_student else (many, [one])), row)
    return entries
