"""The rules of a timetable. Each docstring says what counts as one violation.

Exams, periods, rooms and students are positions in the term. docs/architecture.md says how to add a rule.
"""

from dataclasses import dataclass, field
from typing import ClassVar, Literal, dataclass_transform

from solvers.timetabling.timetable import Booking, Timetable


@dataclass_transform(frozen_default=True, kw_only_default=True, field_specifiers=(field,))
class _Declared:
    def __init_subclass__(cls, name: str = "") -> None:
        if name:
            cls.name = name  # type: ignore[attr-defined]
        dataclass(frozen=True, kw_only=True)(cls)


class Rule(_Declared):
    name: ClassVar[str]
    weight: float | None = None
    """The cost of one violation. None makes the rule hard."""
    source: str = field(default="", compare=False)
    """Where the user wrote it."""

    @property
    def hard(self) -> bool:
        return self.weight is None

    @property
    def title(self) -> str:
        return self.name


class ExamRule(Rule):
    exams: tuple[int, ...]


# When one exam may be.


class OnlyIn(ExamRule, name="only in"):
    """Each exam in another period."""

    periods: frozenset[int]


class NotIn(ExamRule, name="not in"):
    """Each exam in one of the periods."""

    periods: frozenset[int]


class Unavailable(NotIn, name="unavailable"):
    """The exams are those of some instructors, or of one student."""


class Early(ExamRule, name="early"):
    """Each exam after period `last`."""

    last: int


# Between exams.


class SameTime(ExamRule, name="same time"):
    """Each two of the exams in different periods."""


class DifferentTime(ExamRule, name="different time"):
    """Each two of the exams that overlap on the clock."""


class SameDay(ExamRule, name="same day"):
    """Each two of the exams on different dates. An undated period is a day by itself."""


class DifferentDay(ExamRule, name="different day"):
    """Each two of the exams on one date."""


class Before(ExamRule, name="before"):
    """Each exam that has not ended when the next of the list starts."""


class DirectlyBefore(ExamRule, name="directly before"):
    """Each exam that the next of the list does not follow in the next period of that date."""


class InstructorClash(Rule, name="instructor clash"):
    """Each instructor and two of their exams that overlap on the clock."""


# For every student.


class BackToBack(Rule, name="back to back"):
    """Each student and two of their exams in consecutive periods of one date."""


class TwoInADay(Rule, name="two in a day"):
    """Each student and two of their exams on one date."""

    apart_only: bool = False
    """Whether a back to back is exempt."""


class EveningThenMorning(Rule, name="evening then morning"):
    """Each student with a date's last period, from noon on, and the next date's first, before noon."""


class Spread(Rule, name="spread"):
    """A student's two exams that are n days or periods apart count as `steps[n - 1]` violations."""

    steps: tuple[int, ...]
    unit: Literal["days", "periods"]


class AtMost(Rule, name="at most"):
    """Each run of one more than `limit` of a student's exams that starts within the span."""

    limit: int
    span: int
    unit: Literal["hours", "days"] = "hours"
    student: int | None = None
    """None means everyone."""

    @property
    def title(self) -> str:
        return f"at most {self.limit} in {self.span} {self.unit[: -1 if self.span == 1 else None]}"


# Rooms. The first five leave out the rooms that students have to themselves.


class InRoom(ExamRule, name="in room"):
    """Each other room that an exam uses."""

    rooms: frozenset[int]


class MaxRooms(ExamRule, name="max rooms"):
    """Each room of an exam beyond the limit."""

    limit: int


class Split(Rule, name="split"):
    """Each room of an exam beyond its first."""


class OneBuilding(Rule, name="one building"):
    """Each building of an exam beyond its first."""


class OwnRoom(ExamRule, name="own room"):
    """Each room of a listed exam, and other exam that is there at the same time."""


class RoomClosed(Rule, name="room closed"):
    """Each exam in one of the rooms in one of the periods."""

    rooms: frozenset[int]
    periods: frozenset[int]


class Needs(ExamRule, name="needs"):
    """Each room of an exam that lacks one of the features."""

    features: frozenset[str]


class SetUp(Rule, name="set-up time"):
    """Each two exams in a room of which one starts after the other, and too soon after its end."""

    minutes: int


class MixedDurations(Rule, name="mixed durations"):
    """Each length of exam in a room and period beyond the first."""


# Made by the product, and not written in the rules table.


class Locked(ExamRule, name="locked"):
    """The one exam is not in this period, or not in exactly these rooms. No search breaks it."""

    period: int | None = None
    bookings: tuple[Booking, ...] | None = None


class Stay(Rule, name="stay"):
    """Steers a late change: each room changed, and far more for each student whose exam moves in time."""

    previous: Timetable


def default_rules(largest_first: tuple[int, ...], periods: int, dated: bool) -> tuple[Rule, ...]:
    """The rules of a term that states none."""
    hardships = (AtMost(limit=2, span=24, weight=30), BackToBack(weight=10), TwoInADay(weight=1))
    by_day = Spread(steps=(4, 2, 1), unit="days", weight=0.005)
    by_period = Spread(steps=(16, 8, 4, 2, 1), unit="periods", weight=0.05)
    return (
        *((*hardships, by_day) if dated else (by_period,)),
        Early(exams=largest_first[: len(largest_first) // 10], last=(2 * periods - 1) // 3, weight=0.5),
        InstructorClash(weight=20),
        Split(weight=5),
        OneBuilding(weight=2),
        MixedDurations(weight=0.5),
    )
