"""A few exams of a timetable, for the checker to look at by themselves."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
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

    @property
    def exams(self) -> Iterable[int]:
        return self.scope

    @cached_property
    def instructors(self) -> dict[str, list[int]]:
        return dict(self.teaching)

    @cached_property
    def period(self) -> dict[int, int]:
        return {exam: at for exam in sorted(self.scope) if (at := self.timetable.periods[exam]) is not None}


def hardships_of(term: Term, timetable: Timetable, student: int, exams: Iterable[int]) -> list[Hardship]:
    """One student's, among some of their exams."""
    own = tuple(sorted(exams))
    arrangements = {0: term.arrangements[student]} if student in term.arrangements else {}
    alone = replace(term, sittings=(own,), arrangements=arrangements)
    return [each._replace(students=(student,)) for each in hardships(Excerpt(alone, timetable, own))]
