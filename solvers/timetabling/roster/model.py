"""The rostering problem: rooms to be watched, and the people who can watch them."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple, TypeAlias

from solvers.timetabling.clock import Hours
from solvers.timetabling.rules import TravelTime


class OwnDepartment(StrEnum):
    """Whether people watch their own department's exams. Only `NEVER` is a rule; the others are wishes."""

    PREFER = "prefer"
    AVOID = "avoid"
    NEVER = "never"
    IGNORE = "ignore"


class Post(NamedTuple):
    """A room, from when its first student comes in until it is empty again."""

    start: int
    end: int
    needed: int = 1
    """How many people, a chief included."""
    rested: int = 0
    """A later post that starts before this minute is back to back with it."""
    room: str = ""
    """Blank for all who start together and have no room, as in a term that plans times only."""
    site: str = ""
    needs_chief: bool = False
    students: int = 0
    """The most who are there at one time."""
    exams: tuple[str, ...] = ()
    """Their codes, in time order."""
    departments: tuple[str, ...] = ()
    """Those of its exams, in lower case."""
    label: str = ""
    """Its exams as staff are told them, with alternative sittings marked."""


class OwnExam(NamedTuple):
    """An exam that an invigilator sits as a student."""

    code: str
    start: int
    end: int
    site: str = ""


class Invigilator(NamedTuple):
    name: str
    unavailable: Hours = ()
    available: Hours | None = None
    """A duty must lie wholly within one of these stretches. None is any time."""
    most_duties: int | None = None
    department: str = ""
    site: str = ""
    """The only one on which they work. Blank is any."""
    is_chief: bool = False
    sits: tuple[OwnExam, ...] = ()
    unwelcome: Hours = ()
    """Hours that they would rather have free."""


class Assignment(NamedTuple):
    """A person at a post, both by position."""

    person: int
    post: int


Claims: TypeAlias = Mapping[Assignment, int]
"""What it is worth to keep each assignment of an earlier roster: `UNCHANGED` or `MOVED`."""
UNCHANGED = 2
"""The worth of a duty that stays as it was. To give it to another would be news for two people."""
MOVED = 1
"""The worth of a duty that follows its exam to another time or room, which is news for one person anyway."""


@dataclass(frozen=True)
class Staffing:
    posts: tuple[Post, ...]
    """In time order."""
    people: tuple[Invigilator, ...]
    travel: tuple[TravelTime, ...] = ()
    own_department: OwnDepartment = OwnDepartment.PREFER

    @property
    def needed(self) -> int:
        return sum(post.needed for post in self.posts)
