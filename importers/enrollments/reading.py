"""One way to read a sheet, and the enrollments that it gives."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from importers import limits
from importers.enrollments.column import Column
from importers.enrollments.sheet import Sheet

NO_EXAM = "no exam"


@dataclass
class Entries:
    """Enrollments as parallel lists: `students[i]` sits `exams[i]`, as row `rows[i]` of the sheet says."""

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
    """One way to read a sheet: a layout, its columns, and the function that reads them."""

    layout: str
    fit: float
    """How well the sheet's headers and shape suit it. `scoring` adds a score for the values."""
    read: Callable[[Sheet], Entries]
    student: Sequence[Column] = ()
    exam: Sequence[Column] = ()
    joined: bool = False
    """Whether the exam columns make one code together."""
    invents_ids: bool = False

    @property
    def columns(self) -> dict[str, str]:
        """The columns of students and of exams, as --student-column and --exam-column would name them."""
        student = ("," if self.layout == "by-exam" else "+").join(column.name for column in self.student)
        exam = ("+" if self.joined else ",").join(column.name for column in self.exam)
        return {role: names for role, names in (("student", student), ("exam", exam)) if names}


def cells_of(sheet: Sheet, columns: Sequence[Column], glue: str) -> list[str]:
    """Each row's cells in these columns, joined by `glue`. The columns may be those of the sheet's sample."""
    lists = [sheet.column(column.number).cells for column in columns]
    return lists[0] if len(lists) == 1 else [glue.join(parts).strip() for parts in zip(*lists, strict=True)]
