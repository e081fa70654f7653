"""Students down and exams across, or the other way round, with a mark where one sits the other."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from importers.enrollments.candidates import exam_options, student_options
from importers.enrollments.choices import Choices
from importers.enrollments.column import Column
from importers.enrollments.patterns import CODE, ERROR, NOTHING, has_digit, mark
from importers.enrollments.reading import NO_EXAM, Entries, Reading, cells_of
from importers.enrollments.sheet import Sheet
from importers.errors import InputError, quoted
from importers.vocabulary import Role
from solvers.common.words import listing

_ASKED = re.compile(r".{8,} \[(.{3,})\]")
"""A form puts its question before each choice."""
_DROPPED = ("w", "wd", "dd", "dr", "wl", "drop")
_FACTS = (Role.OTHER, Role.STATUS, Role.SIZE, Role.TERM, Role.SECTION, Role.GROUP, Role.STUDENT, Role.ID)


def readings(sample: Sheet, choices: Choices) -> Iterator[Reading]:
    headed = [sample.column(number) for number, header in enumerate(sample.header) if header]
    marked = [column for column in headed if _mostly_marks(column)]
    loose = [column for column in headed if column not in marked and _has_own_marks(column)]
    reader = _any_mark if len(loose) > max(2, len(marked)) or (loose and choices.layout == "matrix") else mark
    marked = [column for column in headed if column in marked or (column in loose and reader is _any_mark)]
    coded = [column for column in marked if has_digit(column.header)]
    kept = coded if len(coded) >= 0.6 * len(marked) else [c for c in marked if c.meaning.role not in _FACTS]
    if sum(any(map(reader, column.distinct)) for column in kept) < 2 or len(marked) < len(headed) / 3:
        return
    others = [column.header for column in marked if column not in kept and column.values]
    for by_student, options in (
        (True, student_options(sample, choices)),
        (False, exam_options(sample, choices)),
    ):
        for for_head, head in [option for option in options if not set(option[1]) & set(kept)][:2]:
            read = partial(_read, head=head, marked=kept, by_student=by_student, others=others, reader=reader)
            student, exam = (head, ()) if by_student else ((), head)
            yield Reading("matrix", for_head + 3, read, student, exam, joined=True)
    if all(column.is_marks for column in sample.columns):
        yield Reading(
            "matrix",
            3,
            partial(_read, head=(), marked=kept, by_student=True, others=others, reader=reader),
            invents_ids=True,
        )


def _mostly_marks(column: Column) -> bool:
    """Whether nearly all its cells are marks. One mistyped cell must not hide a whole exam."""
    return sum(mark(value) is None for value in column.values) <= max(
        has_digit(column.header), len(column.values) / 10
    ) and (len(column.distinct) < 8)


def _has_own_marks(column: Column) -> bool:
    """Whether a column marks its students with something other than a yes.

    Examples are credits, grades or R under a course code, and the names of sets, such as 11Fr/2 under French.
    """
    if column.meaning.role is not Role.UNKNOWN or len(column.values) > 0.95 * len(column.cells):
        return False
    longest, stem = (4 if CODE.match(column.header) else 0), column.header[:2].casefold()
    return (
        all(
            len(value) <= longest
            or (stem in value.casefold() and has_digit(value) and len(column.distinct) < 12)
            for value in column.distinct
        )
        and not column.is_unique
    )


def _any_mark(cell: str) -> bool | None:
    return (
        None
        if ERROR.fullmatch(cell)
        else mark(cell) is not False and cell.lower() not in (*_DROPPED, *NOTHING)
    )


def _read(
    sheet: Sheet,
    head: Sequence[Column],
    marked: Sequence[Column],
    by_student: bool,
    others: list[str],
    reader: Callable[[str], bool | None],
) -> Entries:
    entries = Entries()
    if others:
        entries.notes.append(
            f"took {listing(map(quoted, others))} for a fact about each row, and not for an exam."
        )
    if reader is _any_mark:
        seen = sorted({value for column in marked for value in column.distinct})
        yes, no = (listing((quoted(v) for v in seen if reader(v) is says), 5) for says in (True, False))
        entries.notes.append(f"took {yes} for a mark{f', but not {no}' * bool(no)}.")
    heads = (
        cells_of(sheet, head, " " if by_student else "") if head else [f"row {row}" for row in sheet.numbers]
    )
    across: list[list[str]] = [[] for _ in heads]
    for column in marked:
        cells = sheet.column(column.number).cells
        name = match[1] if (match := _ASKED.fullmatch(column.header)) else column.header
        says = {cell: reader(cell) for cell in set(cells)}
        for at, cell in enumerate(cells):
            if says[cell]:
                across[at].append(name)
            elif says[cell] is None and heads[at] and not ERROR.fullmatch(cell):
                place = sheet.place.at(sheet.numbers[at], column.header)
                raise InputError(place, f"{quoted(cell)} is not a mark.", "Write 1 or x, or leave it blank.")
            elif says[cell] is None:
                sheet.skipped.add("a formula's error" if heads[at] else "a total", sheet.numbers[at])
    totals = set(sheet.skipped.rows.get("a total", ()))
    for row, one, many in zip(sheet.numbers, heads, across, strict=True):
        if not many:
            sheet.skipped.add(NO_EXAM if by_student else "no student", row)
        elif not one and row == sheet.numbers[0] and len(many) == len(marked):
            sheet.skipped.add("a second header", row)
        elif row not in totals:
            entries.add(*(([one], many) if by_student else (many, [one])), row)
    return entries
