"""The rules that make one valid timetable kinder than another. A weight is the cost of one violation."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class Rule:
    weight: float

    @property
    def name(self) -> str:
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class BackToBack(Rule):
    """Violated by each student and pair of their exams in consecutive periods of one date."""

    @property
    def name(self) -> str:
        return "back to back"


@dataclass(frozen=True, kw_only=True)
class TwoInADay(Rule):
    """Violated by each student and pair of their exams on one date."""

    @property
    def name(self) -> str:
        return "two in a day"


@dataclass(frozen=True, kw_only=True)
class AtMost(Rule):
    """Violated by each run of one more than `exams` of a student's exams that starts within `hours`."""

    exams: int
    hours: int

    @property
    def name(self) -> str:
        return f"at most {self.exams} in {self.hours} hours"


@dataclass(frozen=True, kw_only=True)
class Spread(Rule):
    """A student's two exams that are n days or periods apart count as `steps[n - 1]` violations."""

    steps: tuple[int, ...]
    unit: Literal["days", "periods"]

    @property
    def name(self) -> str:
        return "spread"


@dataclass(frozen=True, kw_only=True)
class Early(Rule):
    """Violated by each of the `largest` exams that comes after period `last`, counted from 0."""

    largest: int
    last: int

    @property
    def name(self) -> str:
        return "early"


@dataclass(frozen=True, kw_only=True)
class Split(Rule):
    """Violated by each room of an exam beyond its first."""

    @property
    def name(self) -> str:
        return "split"


@dataclass(frozen=True, kw_only=True)
class MixedDurations(Rule):
    """Violated by each length of exam in a room and period beyond the first."""

    @property
    def name(self) -> str:
        return "mixed durations"


def default_rules(exams: int, periods: int, dated: bool) -> tuple[Rule, ...]:
    """The rules of a term that states none."""
    hardships = (AtMost(exams=2, hours=24, weight=30), BackToBack(weight=10), TwoInADay(weight=1))
    by_day = Spread(steps=(4, 2, 1), unit="days", weight=0.005)
    by_period = Spread(steps=(16, 8, 4, 2, 1), unit="periods", weight=0.05)
    return (
        *((*hardships, by_day) if dated else (by_period,)),
        Early(largest=exams // 10, last=(2 * periods - 1) // 3, weight=0.5),
        Split(weight=5),
        MixedDurations(weight=0.5),
    )
