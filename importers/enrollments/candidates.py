"""The columns of a sheet that may hold its students, its exams and its students' names."""

from __future__ import annotations

import re
from collections.abc import Sequence

from importers.enrollments.choices import Choices
from importers.enrollments.column import Column
from importers.enrollments.sheet import Sheet
from importers.tables.values import key
from importers.vocabulary import Role

_NEUTRAL = (Role.ID, Role.CODE, Role.UNKNOWN)
"""Headers that could stand over students or over exams."""
_NAMED_SCORE = 5
"""The score of a column that the user named, which is more than any header earns."""


def _named_by_user(sheet: Sheet, typed: str, option: str) -> list[Column]:
    whole = key(typed) in map(key, sheet.header)
    names = [typed] if whole else typed.replace("+", ",").split(",")
    return [sheet.column(sheet.named(name, option)) for name in names]


def student_options(sheet: Sheet, choices: Choices) -> list[tuple[float, list[Column]]]:
    """Up to four choices of columns for the students, likeliest first, each with its header's score."""
    if choices.student_column:
        return [(_NAMED_SCORE, _named_by_user(sheet, choices.student_column, "--student-column"))]
    usable = (Role.STUDENT, Role.STUDENT_NAME, *_NEUTRAL)
    options = [
        (c.meaning.as_student - 1.5 * (c.is_counter and c.meaning.as_student < 2), [c])
        for c in sheet.columns
        if c.meaning.role in usable and (not c.is_marks or c.meaning.as_student >= 2)
    ]
    if len(names := name_columns(sheet)) == 2:
        options.append((1.5, names))
    return sorted(options, key=lambda option: -option[0] - 2 * option[1][0].student_likelihood)[:4]


def exam_options(sheet: Sheet, choices: Choices) -> list[tuple[float, list[Column]]]:
    """Like `student_options`, for the exams. A choice of two columns is a subject and a number."""
    if choices.exam_column:
        return [(_NAMED_SCORE, _named_by_user(sheet, choices.exam_column, "--exam-column"))]
    usable = [c for c in sheet.columns if c.meaning.as_exam or c.meaning.role is Role.UNKNOWN]
    options = [(c.meaning.as_exam, [c]) for c in usable if not c.is_marks or _is_marks_by_chance(c)]
    if pair := subject_and_number(sheet.columns):
        options.append((max(each.meaning.as_exam for each in pair) + 1, pair))
    return sorted(options, key=lambda option: -option[0] + 2 * option[1][0].student_likelihood)[:4]


def _is_marks_by_chance(column: Column) -> bool:
    """Whether a column of exams only looks like marks, as when exams are numbered 0 and 1, or are X and Y."""
    return column.meaning.as_exam >= 2 and "[" not in column.header and max(map(len, column.distinct)) == 1


def subject_and_number(columns: Sequence[Column]) -> list[Column]:
    """A column of words such as MATH, and one of numbers such as 101 beside it or headed as its partner."""
    roles = (Role.SUBJECT, Role.EXAM, Role.DEPARTMENT)
    for subject in (
        column for role in (*roles, Role.UNKNOWN) for column in columns if column.meaning.role is role
    ):
        role = subject.meaning.role
        likely = role in roles or (
            role is Role.UNKNOWN and len(columns) > 2 and subject.distinct[0].isupper()
        )
        if not (likely and _mostly(subject, r"\D{1,8}")):
            continue
        for number in sorted(columns, key=lambda column: abs(column.number - subject.number - 0.9)):
            named = number.meaning.role is Role.EXAM or "catalog" in number.header.lower()
            beside = number.number == subject.number + 1 and number.meaning.role in _NEUTRAL
            if (named and _mostly(number, r"\w?\d{1,5}\w{0,2}")) or (
                beside and _mostly(number, r"\d{3,4}\D?")
            ):
                return [subject, number]
    return []


def _mostly(column: Column, pattern: str) -> bool:
    return sum(bool(re.fullmatch(pattern, value)) for value in column.distinct) >= 0.8 * len(column.distinct)


def name_columns(sheet: Sheet) -> list[Column]:
    """The columns of first and last names, or else the one of whole names."""
    by_role = {column.meaning.role: column for column in reversed(sheet.columns)}
    last = by_role.get(Role.LAST_NAME) or (
        by_role.get(Role.STUDENT_NAME) if Role.FIRST_NAME in by_role else None
    )
    if last and Role.FIRST_NAME in by_role:
        return [by_role[Role.FIRST_NAME], last]
    return [column for role in (Role.STUDENT_NAME, Role.LAST_NAME) if (column := by_role.get(role))][:1]
