"""Tables of how every two periods relate."""

from functools import cached_property

import numpy as np

from solvers.common.arrays import Array
from solvers.timetabling.term import Arrangement, Term

DAY = 24 * 60
NO_ARRANGEMENT = Arrangement()


class Times:
    """A table is shaped (periods, periods): the first exam's period, then the second's."""

    def __init__(self, term: Term) -> None:
        self._term, self._overlaps = term, dict[object, Array]()
        self.number = np.arange(len(term.periods))
        self.minute = np.array(
            [
                start.toordinal() * DAY + start.hour * 60 + start.minute if start else 1000 * DAY * number
                for number, start in enumerate(period.start for period in term.periods)
            ]
        )
        """When each period starts. Undated ones are years apart."""
        self.periods_ahead = self.number - self.number[:, None]
        self.days_ahead = self.minute // DAY - self.minute[:, None] // DAY
        self.same_period, self.same_day = self.periods_ahead == 0, self.days_ahead == 0

    @cached_property
    def to_next(self) -> Array:
        """Minutes from each period's start to the next one's."""
        return np.diff(self.minute, append=self.minute[-1] + 1000 * DAY)

    @cached_property
    def moments(self) -> Array:
        """The distinct minutes at which periods start, ascending."""
        return np.unique(self.minute)

    def during(self, exam: int) -> tuple[Array, Array]:
        """For each period, the moment at which the exam would start, and the first after its usual end."""
        return self.moments.searchsorted(self.minute), self.moments.searchsorted(
            self.minute + self.lengths(exam)
        )

    def lengths(self, exam: int, arrangement: Arrangement = NO_ARRANGEMENT) -> Array:
        """The exam's minutes in each period."""
        own = self._term.exams[exam].minutes
        return np.array([arrangement.minutes(own or period.minutes or 1) for period in self._term.periods])

    def running(self, lengths: Array) -> Array:
        """Whether something of these lengths is under way at the second period's start."""
        ahead = self.minute - self.minute[:, None]
        return np.asarray((ahead >= 0) & (ahead < lengths[:, None]))

    def overlap(self, a: int, b: int, arrangement: Arrangement = NO_ARRANGEMENT) -> Array:
        """Exams of the same two lengths share one table."""
        key = self._term.exams[a].minutes, self._term.exams[b].minutes, arrangement
        if key not in self._overlaps:
            first, second = (self.running(self.lengths(exam, arrangement)) for exam in (a, b))
            self._overlaps[key] = first | second.T
        return self._overlaps[key]

    def reach(self, span: int, unit: str) -> Array:
        """The last period of the window that begins in each."""
        start = self.minute // DAY if unit == "days" else self.minute
        return np.asarray(np.searchsorted(start, start + (span if unit == "days" else 60 * span)) - 1)
