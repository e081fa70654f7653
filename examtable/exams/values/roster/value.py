"""A roster, its duties and its faults."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from importers.errors import InputError
from importers.grids import Cell
from solvers.timetabling.roster.model import Post, Staffing


class Duty(NamedTuple):
    """One person's watch over one room. It holds names, so that two workbooks' duties can be compared."""

    id: str
    """Stays the same when the duty moves. Its calendar event's UID is this, followed by `@examtable`."""
    person: str
    start: int
    end: int
    """Both are minutes on the clock. The end is that of the last student."""
    room: str
    """Blank in a term that plans times only."""
    exams: tuple[str, ...]
    """Their codes."""
    is_chief: bool = False
    """Whether they are the chief of a room that needs one."""
    is_locked: bool = False
    own: tuple[tuple[str, Cell], ...] = ()
    """What the user has put in columns of their own, by header."""


class Fault(NamedTuple):
    kind: str
    person: str
    """Blank if the fault is a room's."""
    room: str
    when: str
    problem: str
    """A sentence, which says who and where."""
    remedy: str

    def __str__(self) -> str:
        return f"{self.problem} {self.remedy}"


@dataclass(frozen=True, eq=False)
class Roster:
    staffing: Staffing
    duties: tuple[Duty, ...] = ()
    """In the order of the posts."""
    faults: tuple[Fault, ...] = ()
    is_shortage_proved: bool = False
    """Whether it is short, and no roster with the same locks can cover more duties."""
    changed: int | None = None
    """The duties that are new, gone or moved since the saved roster. None if there was none to keep to."""
    notes: tuple[str, ...] = ()
    """What was passed over in the input, or in the roster sheet."""
    made_for: str = ""
    """A digest of all that it depends on."""
    error: InputError | None = None
    """Why the invigilators could not be read, if so. The saved roster is then left as it is."""

    @cached_property
    def _posts(self) -> dict[tuple[int, str], Post]:
        return {(post.start, post.room): post for post in self.staffing.posts}

    def post_of(self, duty: Duty) -> Post:
        return self._posts[duty.start, duty.room]

    @cached_property
    def missing(self) -> dict[Post, int]:
        """The people that each post is short of."""
        there = Counter(map(self.post_of, self.duties))
        return {post: max(0, post.needed - there[post]) for post in self.staffing.posts}

    def to_dict(self) -> dict[str, Any]:
        return {
            "invigilators": len(self.staffing.people),
            "duties": len(self.duties),
            "needed": self.staffing.needed,
            "short": sum(self.missing.values()),
            "shortage_proved": self.is_shortage_proved,
            "duties_changed": self.changed,
            "faults": [fault._asdict() for fault in self.faults],
            "notes": list(self.notes),
        }
