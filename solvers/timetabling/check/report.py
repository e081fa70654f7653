"""What the checker finds."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple


class Problem(StrEnum):
    """What can go wrong for a student, worst first."""

    CLASH = "clash"
    THREE_IN_24H = "three in 24 hours"
    BACK_TO_BACK = "back to back"
    TWO_IN_A_DAY = "two in a day"


class Hardship(NamedTuple):
    problem: Problem
    exams: tuple[int, ...]
    """In time order."""
    students: tuple[int, ...]
    starts: tuple[int, ...]
    """When these students sit each of the exams, on the clock."""


class Violation(NamedTuple):
    """A broken hard rule other than a clash. `size` is in students where seats are short, and else 1."""

    kind: str
    size: int
    message: str
    exams: tuple[int, ...] = ()
    students: tuple[int, ...] = ()
    """Those whom it concerns, if it is about certain students."""


class Charge(NamedTuple):
    name: str
    violations: int
    cost: float


@dataclass(frozen=True)
class Report:
    hardships: tuple[Hardship, ...]
    violations: tuple[Violation, ...]
    charges: tuple[Charge, ...]
    remarks: tuple[Violation, ...]
    """The weighted rules about named exams, rooms and instructors that are not kept, and needless
    alternative sittings."""
    instructor_clashes: int
    periods_used: int = 0
    split_exams: int = 0
    alternative_sittings: int = 0

    @property
    def has_needless_alternatives(self) -> bool:
        """Bounds on the cost hold for timetables that have none."""
        return any(remark.kind == "needless alternative" for remark in self.remarks)

    @property
    def cost(self) -> float:
        total = round(sum(charge.cost for charge in self.charges), 6)
        return int(total) if total == int(total) else total

    @property
    def clashes(self) -> int:
        """Each student and pair of their exams that overlap counts once."""
        return sum(len(each.students) for each in self.hardships if each.problem is Problem.CLASH)

    @property
    def valid(self) -> bool:
        return not self.clashes and not self.violations

    @property
    def rank(self) -> tuple[int, float]:
        """Lower is better."""
        return self.clashes + sum(violation.size for violation in self.violations), self.cost

    @property
    def troubles(self) -> list[tuple[int, ...]]:
        """The exams of each clash and each violation."""
        clashes = (each.exams for each in self.hardships if each.problem is Problem.CLASH)
        return [*clashes, *(violation.exams for violation in self.violations)]

    def students_with(self, problem: Problem) -> int:
        return len(
            {student for each in self.hardships if each.problem is problem for student in each.students}
        )
