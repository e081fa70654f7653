"""A row for each student or for each exam, with the others across it or listed in one cell."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

from importers.enrollments.candidates import exam_options, student_options
from importers.enrollments.choices import Choices
from importers.enrollments.column import Column
from importers.enrollments.patterns import NOTHING, has_digit, split_list
from importers.enrollments.reading import NO_EXAM, Entries, Reading, cells_of
from importers.enrollments.sheet import Sheet
from importers.enrollments.shifted_rows import refuse_shifted_rows
from importers.vocabulary import Role


def readings(sample: Sheet, choices: Choices) -> Iterator[Reading]:
    students, exams = student_options(sample, choices), exam_options(sample, choices)
    for layout, heads, others, forced in (
        ("by-student", students, exams, choices.exam_column),
        ("by-exam", exams, students, choices.student_column),
    ):
        for for_head, head in heads:
            for for_members, first in others if not head[0].has_lists else ():
                members = first if forced else across(sample, first[0], head)
                is_list = len(members) > 1 or lists_many(members[0]) or choices.layout == layout
                if (
                    is_list
                    and not set(head) & set(members)
                    and (len(first) == 1 or (forced and "+" not in forced))
                ):
                    names = list(filter(None, cells_of(sample, head, " ")))
                    one_row_each = len(set(names)) >= 0.9 * len(names) or bool(forced)
                    fit = (
                        for_head
                        + for_members
                        + (1.5 if one_row_each else 0.7 if _numbered(members) else -0.7)
                    )
                    student, exam = (head, members) if layout == "by-student" else (members, head)
                    read = partial(_read, head=head, members=members, by_student=layout == "by-student")
                    yield Reading(layout, fit, read, student, exam, joined=layout == "by-exam")


def lists_many(column: Column) -> bool:
    return column.has_lists or column.is_wordy_list or all(value.startswith("[") for value in column.distinct)


def _stem(column: Column) -> str:
    return re.sub(r"[\W\d_]", "", column.header).casefold()


def _numbered(columns: Sequence[Column]) -> bool:
    """Whether the headers differ only in a number, as Course 1 and Course 2 do."""
    return len(columns) > 1 and bool(_stem(columns[0])) and _stem(columns[0]) == _stem(columns[1])


def across(sheet: Sheet, first: Column, head: Sequence[Column]) -> list[Column]:
    """All the columns that hold the same kind of thing as this one."""

    def belongs(column: Column) -> bool:
        if column is first or _numbered([first, column]):
            return True
        if column in head or column.is_marks:
            return False
        alike = abs(column.student_likelihood - first.student_likelihood) < 0.2
        akin = column.meaning.role in (first.meaning.role, Role.UNKNOWN)
        if set(column.items) & set(first.items):
            return alike and (akin or column.meaning.role is Role.GROUP)  # As with Major and Elective.
        if not akin:
            return False
        if not column.header and (len(column.values) < len(first.values) or sheet.header):
            return alike and column.number > first.number
        return alike and column.student_likelihood < 0.2 and not _goes_with(column, first)

    def is_between(column: Column) -> bool:
        """In a run of cells with no header, a column may happen to share no value with the first."""
        alike = abs(column.student_likelihood - first.student_likelihood) < 0.2
        return len(sure) > 1 and alike and not (column.header or column in head or column.is_counter)

    sure = [column for column in sheet.columns if belongs(column)]
    return [column for column in sheet.columns if column in sure or is_between(column)]


def _goes_with(a: Column, b: Column) -> bool:
    """Whether one only says again what the other does, as a section does of its course."""
    pairs = {pair for pair in zip(a.cells, b.cells, strict=True) if all(pair)}
    return (bool(pairs) and sum(x in y or y in x for x, y in pairs) > len(pairs) / 2) or (
        len(pairs) == max(len(a.distinct), len(b.distinct)) < len(a.values) / 2
    )


def members_of(sheet: Sheet, columns: Sequence[Column]) -> Iterator[list[str]]:
    """The items in these columns, row by row. Cells beyond the header count, as the sample may miss them."""
    numbers = [column.number for column in columns]
    if (
        len(columns) > 1
        and not any(sheet.header[numbers[-1] + 1 :])
        and sheet.sample().columns[-1].number <= numbers[-1]
    ):
        numbers += range(numbers[-1] + 1, max(map(len, sheet.rows)))
    wordy = len(columns) == 1 and columns[0].is_wordy_list
    for cells in zip(*(sheet.column(number).cells for number in numbers), strict=True):
        yield [
            item for cell in cells if cell and cell.lower() not in NOTHING for item in split_list(cell, wordy)
        ]


def _with_whole_titles(lists: list[list[str]], notes: list[str]) -> list[list[str]]:
    """Rejoins a title with a comma, such as "Law, Power and Ethics", whose parts are never seen apart."""
    alone, together = (
        Counter(item for own in lists for item in own),
        Counter(p for own in lists for p in pairwise(own)),
    )
    rest = {
        a: b for (a, b), n in together.items() if n == alone[a] == alone[b] > 1 and re.search(" (and|&) ", b)
    }
    notes += (f'read "{first}, {second}" as one title.' for first, second in rest.items())
    ends = set(rest.values())
    return [
        [f"{item}, {rest[item]}" if item in rest else item for item in own if item not in ends]
        for own in lists
    ]


def _read(sheet: Sheet, head: Sequence[Column], members: Sequence[Column], by_student: bool) -> Entries:
    refuse_shifted_rows(sheet, members[0], takes_more=True)
    entries, heads = Entries(), cells_of(sheet, head, " " if by_student else "")
    lists = list(members_of(sheet, members))
    if len(members) == 1 and members[0].is_wordy_list:
        lists = _with_whole_titles(lists, entries.notes)
    coded = sum(map(has_digit, members[0].values)) > 0.9 * len(members[0].values)
    for row, one, many in zip(sheet.numbers, heads, lists, strict=True):
        if many and coded and not one and not any(map(has_digit, many)):
            sheet.skipped.add("a note", row)
            continue
        if not many:
            sheet.skipped.add(NO_EXAM if by_student else "no student", row)
        entries.add(*(([one], many) if by_student else (many, [one])), row)
    return entries
