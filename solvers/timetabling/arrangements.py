"""What single students need: more time, a certain kind of room, or an exam at another time."""

import math
from dataclasses import dataclass
from typing import NamedTuple


class Allowance(NamedTuple):
    """Time that is added to an exam: a share of its usual length, and a fixed number of minutes."""

    percent: float = 0
    minutes: int = 0

    def added_to(self, usual: int) -> int:
        return self.minutes + math.ceil(round(usual * self.percent / 100, 6))


NO_ALLOWANCE = Allowance()


@dataclass(frozen=True)
class Arrangement:
    """What one student needs in every exam."""

    extra_time: Allowance = NO_ALLOWANCE
    rest_breaks: Allowance = NO_ALLOWANCE
    own_room: bool = False
    max_in_room: int | None = None
    """The most students in their room at any time, themselves included."""
    needs: frozenset[str] = frozenset()
    """Features that their room must have."""
    site: str = ""
    """Where they sit all their exams. It is spelled as the rooms spell it."""

    def minutes(self, usual: int) -> int:
        """The student's own length of an exam."""
        return usual + self.extra_time.added_to(usual) + self.rest_breaks.added_to(usual)

    @property
    def lengths_only(self) -> "Arrangement":
        """Without what it asks of rooms."""
        return Arrangement(self.extra_time, self.rest_breaks)

    @property
    def is_longer(self) -> bool:
        return any(self.extra_time) or any(self.rest_breaks)


NO_ARRANGEMENT = Arrangement()


class Party(NamedTuple):
    """What some of an exam's students ask of a room. Those who ask the same are seated together.

    Rules and penalties of rooms count each party of an exam by itself.
    """

    site: str = ""
    needs: frozenset[str] = frozenset()
    max_in_room: int | None = None
    alone: int | None = None
    """The one student, if they must have a room of their own."""
    longer: bool = False
    """Whether they have more time than others. It sets them apart only under the rule `mixed ends`."""

    @property
    def is_entitled(self) -> bool:
        """Whether they need a special room, and so may have a reserved one."""
        return bool(self.needs or self.max_in_room)

    @property
    def is_apart(self) -> bool:
        """Whether their rooms are left out of the count of an exam's rooms, and out of public lists."""
        return self.is_entitled or self.longer


ORDINARY = Party()


class Appointment(NamedTuple):
    """An alternative sitting that the office has asked for, in the alternatives table. A None is chosen."""

    student: int
    exam: int
    day: int | None = None
    """The clock's minute divided by `DAY`."""
    time: int | None = None
    """In minutes from midnight."""
    room: int | None = None
    reason: str = ""
    source: str = ""
