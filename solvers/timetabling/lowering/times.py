"""Tables of how every two periods relate."""

from functools import cached_property

import numpy as np

from solvers.common.arrays import Array
from solvers.timetabling.arrangements import NO_ARRANGEMENT, Arrangement
from solvers.timetabling.clock import DAY, NEVER, Hours
from solvers.timetabling.term import Term


class Times:
    """A table is shaped (periods, periods): the first exam's period, then the second's."""

    def __init__(self, term: Term) -> None:
        self._term = term
        self._lengths, self._overlaps = dict[object, Array](), dict[object, Array]()
        self.number = np.arange(len(term.periods))
        self.minute = np.array(term.calendar.starts, np.int64)
        """When each period starts."""
        self.moments, self.moment = np.unique(self.minute, return_inverse=True)
        """The distinct starts, and which of them each period has."""
        self.minutes_ahead = self.minute - self.minute[:, None]
        self.moments_ahead = self.moment - self.moment[:, None]
        self.days_ahead = self.minute // DAY - self.minute[:, None] // DAY
        self.same_period, self.same_day = self.number == self.number[:, None], self.days_ahead == 0

    @cached_property
    def to_next(self) -> Array:
        """Minutes from each period's start to the next one's."""
        return np.diff(self.minute, append=NEVER)

    @cached_property
    def kind(self) -> list[int]:
        """For each exam, one that stands for all the exams of its length."""
        keys = [(exam.minutes, exam.window) for exam in self._term.exams]
        example = {key: number for number, key in enumerate(keys)}
        return [example[key] for key in keys]

    def lengths(self, exam: int, arrangement: Arrangement = NO_ARRANGEMENT) -> Array:
        """The exam's minutes in each period, to the end of a student with this arrangement."""
        key = self.kind[exam], arrangement.extra_time, arrangement.rest_breaks
        if key not in self._lengths:
            own = [self._term.minutes(exam, period, arrangement) for period in range(len(self.minute))]
            self._lengths[key] = np.array(own, np.int64)
        return self._lengths[key]

    def work(self, exam: int, arrangement: Arrangement) -> Array:
        """The minutes that such a student spends on it, in each period."""
        return np.array([self._term.work(exam, period, arrangement) for period in range(len(self.minute))])

    def fits(self, exam: int) -> Array:
        return np.array([self._term.fits(exam, period) for period in range(len(self.minute))])

    def moment_after(self, lengths: Array) -> Array:
        """For each period, the first moment at which something of these lengths is over."""
        return self.moments.searchsorted(self.minute + lengths)

    def running(self, lengths: Array) -> Array:
        """Whether something of these lengths is under way at the second period's start."""
        return np.asarray((self.minutes_ahead >= 0) & (self.minutes_ahead < lengths[:, None]))

    def during(self, hours: Hours, lengths: Array) -> Array:
        """For each period, whether something of these lengths would overlap the hours."""
        first, last = np.array(hours, np.int64).reshape(-1, 2, 1).transpose(1, 0, 2)
        return np.asarray(((first < self.minute + lengths) & (self.minute < last)).any(axis=0))

    def no_stretch(self, hours: Hours, exam: int, arrangement: Arrangement) -> Array:
        """For each period, whether the hours leave a student no stretch for the exam.

        It may have a window.
        """
        start, work = self.minute.copy(), self.work(exam, arrangement)
        for first, last in sorted(hours):
            start[(first < start + work) & (start < last)] = last
        return np.asarray(start + work > self.minute + self.lengths(exam, arrangement))

    def overlap(self, a: int, b: int, arrangement: Arrangement = NO_ARRANGEMENT) -> Array:
        """Exams of the same two lengths share one table."""
        key = self.kind[a], self.kind[b], arrangement.extra_time, arrangement.rest_breaks
        if key not in self._overlaps:
            first, second = (self.running(self.lengths(exam, arrangement)) for exam in (a, b))
            self._overlaps[key] = first | second.T
        return self._overlaps[key]

    def neither_first(self, a: int, b: int, arrangement: Arrangement) -> Array:
        """Whether a student can sit two exams in neither order. Either may have a window."""

        def too_late(first: int, second: int) -> Array:
            done = self.work(first, arrangement)[:, None] + self.work(second, arrangement)
            return np.asarray(done > self.minutes_ahead + self.lengths(second, arrangement))

        return np.asarray(too_late(a, b) & too_late(b, a).T)

    def followed(self, exam: int) -> Array:
        """Whether the second period starts after the exam does, with no whole period in between."""
        period_ends = np.array(self._term.calendar.ends, np.int64)
        ends = np.minimum(self.minute + self.lengths(exam), period_ends)
        next_end = np.where(self.minute >= ends[:, None], period_ends, NEVER).min(axis=1)
        return np.asarray((self.minutes_ahead > 0) & (self.minute < next_end[:, None]))

    def reach(self, span: int, unit: str) -> Array:
        """The last period of the window that begins in each."""
        start = self.minute // DAY if unit == "days" else self.minute
        return np.asarray(np.searchsorted(start, start + (span if unit == "days" else 60 * span)) - 1)

    def reach_to_end(self, hours: int, lengths: Array, surely: bool) -> Array:
        """The last period in which something of these lengths ends within so many hours of each start.

        Where periods overlap, an earlier one can end later. `surely` then stops before the first that does.
        """
        ends = self.minute + lengths
        ends = np.maximum.accumulate(ends) if surely else np.minimum.accumulate(ends[::-1])[::-1]
        return np.asarray(ends.searchsorted(self.minute + 60 * hours, "right") - 1)
