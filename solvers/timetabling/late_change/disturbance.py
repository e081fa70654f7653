"""Who must be told of a change."""

from collections.abc import Iterable
from typing import NamedTuple

from solvers.timetabling.seats import Earlier, Sitting


class Disturbance(NamedTuple):
    """The students who have another time, room or seat for an exam that they had before.

    Each sitting counts as the first of these that applies, but a student can have several sittings.
    """

    time: set[int]
    room: set[int]
    seat: set[int]

    @property
    def everyone(self) -> set[int]:
        return self.time | self.room | self.seat

    @property
    def rank(self) -> tuple[int, int]:
        """Lower is better: those with a new time, and then all."""
        return len(self.time), len(self.everyone)


def disturbance(sittings: Iterable[Sitting], earlier: Earlier) -> Disturbance:
    """A student who was told a time, but neither a room nor a seat, is disturbed only by a new time."""
    found = Disturbance(set(), set(), set())
    for student, exam, session, _, room, seat in sittings:
        if (told := earlier.get(exam, {}).get(student)) is None:
            continue
        if session is None or session.start != told.start:
            found.time.add(student)
        elif room != told.room and (told.room is not None or told.seat):
            found.room.add(student)
        elif told.seat not in (0, seat):
            found.seat.add(student)
    return found
