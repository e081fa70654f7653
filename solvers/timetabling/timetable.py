"""A timetable: the period and rooms of each exam of a term."""

from dataclasses import dataclass
from typing import NamedTuple


class Booking(NamedTuple):
    room: int
    students: int


@dataclass(frozen=True)
class Timetable:
    periods: tuple[int | None, ...]
    """Each exam's period, from 0; None if it has none."""
    bookings: tuple[tuple[Booking, ...], ...]
    """Each exam's rooms."""
