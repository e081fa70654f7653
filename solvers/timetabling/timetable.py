"""A timetable: the period and rooms of each exam of a term."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple


class Booking(NamedTuple):
    room: int
    students: int
    solo: bool = False
    """Whether this is the room of one student who must have their own."""


@dataclass(frozen=True)
class Timetable:
    periods: tuple[int | None, ...]
    """Each exam's period, from 0; None if it has none."""
    bookings: tuple[tuple[Booking, ...], ...]
    """Each exam's rooms."""

    @classmethod
    def of(cls, periods: Iterable[int | None]) -> "Timetable":
        """Times only."""
        listed = tuple(None if period is None else int(period) for period in periods)
        return cls(listed, ((),) * len(listed))

    def with_exam(self, exam: int, period: int | None, bookings: tuple[Booking, ...] = ()) -> "Timetable":
        return Timetable(
            (*self.periods[:exam], period, *self.periods[exam + 1 :]),
            (*self.bookings[:exam], bookings, *self.bookings[exam + 1 :]),
        )

    def rooms(self, exam: int) -> list[int]:
        """Less those that students have to themselves."""
        return [booking.room for booking in self.bookings[exam] if not booking.solo]
