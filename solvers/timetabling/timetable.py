"""A timetable: when and where each exam of a term is held, and who sits it at another time."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple


class Booking(NamedTuple):
    """Some of an exam's students in one room. `rolls.named` fills in the last two fields."""

    room: int
    students: int
    apart: bool = False
    """Whether all of them are seated apart from the rest of the exam, because of their arrangements."""
    named: tuple[int, ...] = ()
    """Those among them whose room matters to some rule. Any of the exam's other students can be the rest."""


class LaterSession(NamedTuple):
    """A second or further session of an exam whose students are divided."""

    exam: int
    period: int
    students: tuple[int, ...]
    bookings: tuple[Booking, ...] = ()


class Alternative(NamedTuple):
    """One student's private sitting of an exam. It is as long as the exam's first session."""

    student: int
    exam: int
    start: int
    """On the clock."""
    room: int | None = None


@dataclass(frozen=True)
class Timetable:
    """An exam's first session has all of its students who are in no later session and have no alternative."""

    periods: tuple[int | None, ...]
    """Of each exam's first session, from 0; None if it has none."""
    bookings: tuple[tuple[Booking, ...], ...]
    """Of each exam's first session."""
    later: tuple[LaterSession, ...] = ()
    """By exam, and then in time order."""
    alternatives: tuple[Alternative, ...] = ()
    """By student and exam."""

    @classmethod
    def of(cls, periods: Iterable[int | None]) -> "Timetable":
        """Times only."""
        listed = tuple(None if period is None else int(period) for period in periods)
        return cls(listed, ((),) * len(listed))

    def with_exam(
        self,
        exam: int,
        period: int | None,
        bookings: tuple[Booking, ...] = (),
        later: tuple[LaterSession, ...] = (),
    ) -> "Timetable":
        """With all of one exam's public sessions replaced."""
        return replace(
            self,
            periods=(*self.periods[:exam], period, *self.periods[exam + 1 :]),
            bookings=(*self.bookings[:exam], bookings, *self.bookings[exam + 1 :]),
            later=tuple(sorted((*(each for each in self.later if each.exam != exam), *later))),
        )

    def later_of(self, exam: int) -> tuple[LaterSession, ...]:
        return tuple(each for each in self.later if each.exam == exam)

    def rooms(self, exam: int) -> list[int]:
        """Of its first session, less those of students who are seated apart."""
        return [booking.room for booking in self.bookings[exam] if not booking.apart]
