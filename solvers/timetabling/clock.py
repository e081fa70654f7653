"""Time as whole minutes on one clock, and a term's periods on that clock.

Minute 0 is a midnight long ago. Undated periods are put years apart, so the same arithmetic serves them.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from itertools import accumulate
from typing import NamedTuple, TypeAlias

DAY = 24 * 60
"""In minutes."""
NEVER = 2**40
"""A minute after every term."""
_UNDATED_GAP = 1000 * DAY
"""Between two undated periods: more than any exam or rule can span."""

Hours: TypeAlias = tuple[tuple[int, int], ...]
"""Stretches of time, each from its first minute up to, but not including, its second."""


def minute_of(moment: datetime) -> int:
    return moment.toordinal() * DAY + moment.hour * 60 + moment.minute


def datetime_of(minute: int) -> datetime:
    """Only in a dated term."""
    return datetime.fromordinal(minute // DAY) + timedelta(minutes=minute % DAY)


def overlaps(hours: Hours, start: int, end: int) -> bool:
    return any(first < end and start < last for first, last in hours)


@dataclass(frozen=True)
class Period:
    """A time at which exams may be held. One with no start is undated: it has only its place in the order."""

    start: datetime | None = None
    minutes: int | None = None
    penalty: float = 0
    name: str = ""
    """What the office calls it. Several periods may share one."""

    @property
    def date(self) -> date | None:
        return self.start.date() if self.start else None


class Slot(NamedTuple):
    """All that the rules on a student's two exams need to know of either one's time."""

    start: int
    next_end: int
    """When the first whole period after the exam's usual end is over. Until then, nothing fits in between."""


class Calendar:
    """When each period starts and ends."""

    def __init__(self, periods: Sequence[Period]) -> None:
        self.dated = bool(periods) and periods[0].start is not None
        self.starts = [
            minute_of(period.start) if period.start else _UNDATED_GAP * number
            for number, period in enumerate(periods)
        ]
        self.ends = [start + (each.minutes or 1) for start, each in zip(self.starts, periods, strict=True)]
        self.moments = sorted(set(self.starts))
        """The distinct starts."""
        self._first_end_from = [*accumulate(reversed(self.ends), min, initial=NEVER)][::-1]

    def next_end(self, minute: int) -> int:
        """The earliest end of a period that starts at this minute or later."""
        return self._first_end_from[bisect_left(self.starts, minute)]

    def periods_apart(self, first: int, second: int) -> int:
        """Between two starts. Periods that start together count as one."""
        return bisect_right(self.moments, second) - bisect_right(self.moments, first)

    def period_at(self, start: int) -> int | None:
        """The longest of those that start at this minute."""
        period = bisect_right(self.starts, start) - 1
        return period if period >= 0 and self.starts[period] == start else None

    def hours_of(self, periods: Iterable[int]) -> Hours:
        return tuple(sorted({(self.starts[period], self.ends[period]) for period in periods}))
