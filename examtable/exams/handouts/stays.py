"""Who is in each room, session by session."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from solvers.timetabling.seats import Sitting
from solvers.timetabling.sessions import Session


class Stay(NamedTuple):
    """The students of one session in one room."""

    session: Session
    room: int
    sittings: list[Sitting]

    @property
    def end(self) -> int:
        """When the last of them leaves."""
        return max(each.end for each in self.sittings)

    @property
    def is_private(self) -> bool:
        """Whether it is an alternative sitting, or all of them are seated apart."""
        return any(booking.apart for booking in self.session.bookings if booking.room == self.room)


def stays_of(sittings: Iterable[Sitting]) -> list[Stay]:
    """By start, room and exam. Alternative sittings of one exam that start together in a room are one."""
    found: dict[tuple[int, int, int, bool], list[Sitting]] = defaultdict(list)
    for each in sittings:
        if each.session and each.room is not None:
            found[each.session.start, each.room, each.exam, each.session.is_public].append(each)
    return [
        Stay(first, room, own) for (_, room, *_), own in sorted(found.items()) if (first := own[0].session)
    ]
