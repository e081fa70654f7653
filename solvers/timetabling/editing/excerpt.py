"""A few exams and students of a timetable, for the checker to look at by themselves."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from solvers.timetabling.check import Hardship
from solvers.timetabling.check.facts import Facts
from solvers.timetabling.check.students import hardships
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable


@dataclass(frozen=True)
class Excerpt(Facts):
    scope: Iterable[int]
    teaching: Mapping[str, list[int]] = field(default_factory=dict)
    people: Collection[int] = ()

    @property
    def exams(self) -> Iterable[int]:
        return sorted(self.scope)

    @property
    def students(self) -> Collection[int]:
        return self.people

    @cached_property
    def instructors(self) -> dict[str, list[int]]:
        return dict(self.teaching)


def hardships_of(term: Term, timetable: Timetable, student: int, exams: Iterable[int]) -> list[Hardship]:
    """One student's, among some of their exams."""
    return list(hardships(Excerpt(term, timetable, tuple(exams), people=(student,))))
