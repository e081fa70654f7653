"""A column of students under each exam's code."""

import re
from collections.abc import Iterator

from importers.enrollments.choices import Choices
from importers.enrollments.column import Column
from importers.enrollments.reading import Entries, Reading
from importers.enrollments.sheet import Sheet
from importers.vocabulary import Role

_TITLED = re.compile(r"(Mrs?|Ms|Miss|Dr|Prof)\b")


def readings(sample: Sheet, choices: Choices) -> Iterator[Reading]:
    lists = [column for column in sample.columns if _is_class_list(column)]
    if len(lists) >= max(2, 0.6 * len(sample.columns)) or (lists and choices.layout == "columns"):
        chances = [column.student_likelihood for column in lists]
        shared = len({value for column in lists for value in column.distinct}) < sum(
            len(c.distinct) for c in lists
        )
        if max(chances) - min(chances) < 0.3 or choices.layout == "columns":
            yield Reading("columns", 1.5 if shared else 0.3, _read)


def _is_class_list(column: Column) -> bool:
    titled = column.meaning.role not in (Role.STUDENT, Role.STUDENT_NAME, Role.ID)
    return (
        bool(column.header) and titled and column.is_unique and not (column.is_counter and column.number == 0)
    )


def _read(sheet: Sheet) -> Entries:
    entries, teachers = Entries(), None
    if all(_TITLED.match(c.cells[0]) and not _TITLED.match(c.values[-1]) for c in sheet.columns):
        sheet.skipped.add("teachers", teachers := sheet.numbers[0])
    for column in sheet.columns:
        if (
            column.header
            and column.meaning.role is not Role.ID
            and not (column.is_counter and column.number == 0)
        ):
            for row, student in zip(sheet.numbers, column.cells, strict=True):
                entries.add([student] * bool(student and row != teachers), [column.header], row)
        elif not column.is_counter:
            entries.notes.append(f"{column.name} has no exam above it, and was not read.")
    return entries
