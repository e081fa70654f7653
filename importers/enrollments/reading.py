"""One way to read a sheet, and the enrollments that it gives."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from importers import limits
from importers.enrollments.choices import Choices
from importers.enrollments.sheet import Column, Sheet
from importers.tables.values import key
from importers.vocabulary import Role

NO_EXAM = "no exam"
_NEUTRAL = (Role.ID, Role.CODE, Role.UNKNOWN)


@dataclass
class Entries:
    """Three lists of one length."""

    students: list[str] = field(default_factory=list)
    exams: list[str] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def add(self, students: Iterable[str], exams: Iterable[str], row: int) -> None:
        """Each of the students sits each of the exams."""
        listed = list(exams)
        for student in students:
            self.students += [student] * len(listed)
            self.exams += listed
            self.rows += [row] * len(listed)
            limits.within(len(self.rows), limits.ENROLLMENTS, "enrollments or more", "the input")


@dataclass(frozen=True)
class Reading:
    layout: str
    fit: float
    """How well the headers and the shape suit it. What the values look like is judged apart."""
    read: Callable[[Sheet], Entries]
    student: Sequence[Column] = ()
    exam: Sequence[Column] = ()
    joined: bool = False
    """Whether the exam columns make one code together."""
    invents_ids: bool = False

    @property
    def columns(self) -> dict[str, str]:
        """As the options would name them."""
        student = ("," if self.layout == "by-exam" else "+").join(column.name for column in self.student)
        exam = ("+" if self.joined else ",").join(column.name for column in self.exam)
        return {role: names for role, names in (("student", student), ("exam", exam)) if names}


def chosen(sheet: Sheet, typed: str, option: str) -> list[Column]:
    whole = key(typed) in map(key, sheet.header)
    names = [typed] if whole else typed.replace("+", ",").split(",")
    return [sheet.column(sheet.named(name, option)) for name in names]


def student_options(sheet: Sheet, choices: Choices) -> list[tuple[float, list[Column]]]:
    """The likeliest columns of students, each with what its header says for it."""
    if choices.student_column:
        return [(5, chosen(sheet, choices.student_column, "--student-column"))]
    usable = (Role.STUDENT, Role.STUDENT_NAME, *_NEUTRAL)
    options = [
        (c.meaning.as_student - 1.5 * (c.is_counter and c.meaning.as_student < 2), [c])
        for c in sheet.columns
        if c.meaning.role in usable and (not c.is_marks or c.meaning.as_student >= 2)
    ]
    if len(names := name_columns(sheet)) == 2:
        options.append((1.5, names))
    return sorted(options, key=lambda option: -option[0] - 2 * option[1][0].studentness)[:4]


def exam_options(sheet: Sheet, choices: Choices) -> list[tuple[float, list[Column]]]:
    """Likewise. An option of two columns is a subject and a number."""
    if choices.exam_column:
        return [(5, chosen(sheet, choices.exam_column, "--exam-column"))]
    usable = [c for c in sheet.columns if c.meaning.as_exam or c.meaning.role is Role.UNKNOWN]
    options = [(c.meaning.as_exam, [c]) for c in usable if not c.is_marks or _is_marks_by_chance(c)]
    if pair := subject_and_number(sheet.columns):
        options.append((max(each.meaning.as_exam for each in pair) + 1, pair))
    return sorted(options, key=lambda option: -option[0] + 2 * option[1][0].studentness)[:4]


def _is_marks_by_chance(column: Column) -> bool:
    """Exams may be numbered from 0, or called X and Y."""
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
    """First and last names, or else a whole one."""
    by_role = {column.meaning.role: column for column in reversed(sheet.columns)}
    last = by_role.get(Role.LAST_NAME) or (
        by_role.get(Role.STUDENT_NAME) if Role.FIRST_NAME in by_role else None
    )
    if last and Role.FIRST_NAME in by_role:
        return [by_role[Role.FIRST_NAME], last]
    return [column for role in (Role.STUDENT_NAME, Role.LAST_NAME) if (column := by_role.get(role))][:1]


def cells_of(sheet: Sheet, columns: Sequence[Column], glue: str) -> list[str]:
    """In the whole sheet, of columns that were chosen in its sample."""
    lists = [sheet.column(column.number).cells for column in columns]
    return lists[0] if len(lists) == 1 else [glue.join(parts).strip() for parts in zip(*lists, strict=True)]
