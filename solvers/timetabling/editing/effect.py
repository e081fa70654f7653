"""Moves, and what they do to a timetable's figures."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import NamedTuple

from solvers.timetabling.timetable import Booking, LaterSession


class Placement(NamedTuple):
    """All of one exam's public sessions. Its alternative sittings stay where they are."""

    exam: int
    period: int
    bookings: tuple[Booking, ...] = ()
    later: tuple[LaterSession, ...] = ()


@dataclass(frozen=True)
class Effect:
    """How much each figure would rise. Lower is better."""

    clashes: int = 0
    broken: int = 0
    """Violations of hard rules, other than clashes and students with no seat."""
    unseated: int = 0
    students_three_in_24h: int = 0
    students_back_to_back: int = 0
    students_two_in_a_day: int = 0
    cost: float = 0

    def __add__(self, other: Effect) -> Effect:
        return Effect(*(getattr(self, each.name) + getattr(other, each.name) for each in fields(self)))

    def __sub__(self, other: Effect) -> Effect:
        return Effect(*(getattr(self, each.name) - getattr(other, each.name) for each in fields(self)))

    @property
    def faults(self) -> int:
        return self.clashes + self.broken + self.unseated

    @property
    def harmless(self) -> bool:
        """Whether no kind of fault grows."""
        return max(self.clashes, self.broken, self.unseated) <= 0
