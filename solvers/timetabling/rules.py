"""The rules of a timetable. Each is declared here, once, and its docstring says what one violation is.

Exams, periods, rooms and students are positions in the term. CONTRIBUTING.md says how to add a rule.
"""

import math
from dataclasses import dataclass, field
from enum import StrEnum
from typing import ClassVar, Literal, dataclass_transform

from solvers.timetabling.clock import Hours
from solvers.timetabling.declaration import Declaration, Entry, Scope
from solvers.timetabling.timetable import Booking, Timetable

DECLARED: dict[str, type["Rule"]] = {}
"""Every rule below by its name, in order. A class enters by having a `declaration`."""


@dataclass_transform(frozen_default=True, kw_only_default=True, field_specifiers=(field,))
class _FrozenRecord:
    """Makes each subclass a frozen dataclass, and enters the declared ones in `DECLARED`."""

    name: ClassVar[str]

    def __init_subclass__(cls, name: str = "") -> None:
        dataclass(frozen=True, kw_only=True)(cls)
        if declaration := vars(cls).get("declaration"):
            name = declaration.name
            DECLARED[name] = cls  # type: ignore[assignment]
        if name:
            cls.name = name


class Rule(_FrozenRecord):
    """What holds in every term, such as the seats of a room, has just a `name`, for messages."""

    declaration: ClassVar[Declaration]
    permits: ClassVar[bool] = False
    """Whether just having the rule makes more timetables valid, whatever its weight."""
    weight: float | None = None
    """The cost of one violation. None makes the rule hard."""
    source: str = field(default="", compare=False)
    """Where the user wrote it."""
    column: str = field(default="", compare=False)
    """The column that it comes from, if that is in another table than the rules, which has no weights."""

    @property
    def hard(self) -> bool:
        return self.weight is None

    @property
    def title(self) -> str:
        """What its costs are listed under."""
        return self.name


class ExamRule(Rule):
    """A rule about the exams that it lists: about each of their public sessions."""

    exams: tuple[int, ...]


class PairRule(Rule):
    """A rule about how near to each other any student's two exams are.

    A hard one holds by the clock. A weighted one prices the published times: a chosen alternative sitting
    has a weight of its own, and is to be as near to the main one as it can be.
    """


# When one exam may be.


class OnlyIn(ExamRule):
    """Each exam in another period."""

    declaration = Declaration(
        "only in",
        "These exams are held only at these times.",
        Scope.EXAM,
        applies_to=Entry.EXAMS,
        value=Entry.TIMES,
    )
    periods: frozenset[int]


class NotIn(ExamRule):
    """Each exam in one of the periods."""

    declaration = Declaration(
        "not in",
        "These exams are not held at these times.",
        Scope.EXAM,
        applies_to=Entry.EXAMS,
        value=Entry.TIMES,
    )
    periods: frozenset[int]


class Unavailable(ExamRule):
    """Each exam that overlaps the hours, up to its last student's end. The exams are some instructors'.

    With a `student`, the exams are theirs, and only their own sittings count.
    """

    declaration = Declaration(
        "unavailable",
        "These instructors have no exam during these hours.",
        Scope.EXAM,
        applies_to=Entry.INSTRUCTORS,
        value=Entry.HOURS,
    )
    hours: Hours
    student: int | None = None


class SittingsApart(Rule):
    """Each period and each night from one session of an exam to its next. So every further session costs."""

    declaration = Declaration(
        "sittings apart", "An exam has as few sittings as it can, and they are close together.", Scope.EXAM
    )


class Early(ExamRule):
    """Each exam after period `last`."""

    declaration = Declaration(
        "early",
        "These exams are held no later than this.",
        Scope.EXAM,
        applies_to=Entry.EXAMS_OR_LARGEST,
        value=Entry.LAST_EARLY_TIME,
    )
    last: int


class Rotate(Early):
    """Each exam after period `last`. The exams are those that were late in an earlier term."""

    declaration = Declaration(
        "rotate",
        "Those of these exams that were late in an earlier term are not late in this one.",
        Scope.EXAM,
        applies_to=Entry.EXAMS_OR_ALL,
        value=Entry.EARLIER_TERM,
    )


# Between exams.


class SameTime(ExamRule):
    """Each two of the exams that start at different times."""

    declaration = Declaration(
        "same time", "These exams start at the same time.", Scope.LISTED_EXAMS, applies_to=Entry.SEVERAL_EXAMS
    )


class DifferentTime(ExamRule):
    """Each two of the exams that overlap on the clock."""

    declaration = Declaration(
        "different time", "No two of these exams overlap.", Scope.LISTED_EXAMS, applies_to=Entry.SEVERAL_EXAMS
    )


class SameDay(ExamRule):
    """Each two of the exams on different dates. An undated period is a day by itself."""

    declaration = Declaration(
        "same day", "These exams are held on one day.", Scope.LISTED_EXAMS, applies_to=Entry.SEVERAL_EXAMS
    )


class DifferentDay(ExamRule):
    """Each two of the exams on one date."""

    declaration = Declaration(
        "different day",
        "No two of these exams are held on one day.",
        Scope.LISTED_EXAMS,
        applies_to=Entry.SEVERAL_EXAMS,
    )


class Before(ExamRule):
    """Each exam that has not ended when the next of the list starts."""

    declaration = Declaration(
        "before",
        "Each of these exams has ended when the next starts.",
        Scope.LISTED_EXAMS,
        applies_to=Entry.EXAMS_IN_ORDER,
    )


class DirectlyBefore(ExamRule):
    """Each exam that the next of the list does not follow back to back."""

    declaration = Declaration(
        "directly before",
        "Each of these exams is back to back with the next.",
        Scope.LISTED_EXAMS,
        applies_to=Entry.EXAMS_IN_ORDER,
    )


class InstructorClash(Rule):
    """Each instructor and two of their exams that overlap on the clock."""

    declaration = Declaration("instructor clash", "No instructor has two exams at once.", Scope.INSTRUCTOR)


class MostStudents(Rule):
    """Each student beyond the limit at each moment: in all, or on each of the sites.

    A student counts up to their own end. Those in a windowed exam do not count.
    """

    declaration = Declaration(
        "most students",
        "No more students than this sit exams at one time.",
        Scope.TIME,
        applies_to=Entry.SITES_OR_ANYWHERE,
        value=Entry.NUMBER,
    )
    limit: int
    sites: frozenset[str] | None = None


# For every student.


class BackToBack(PairRule):
    """Each student and two of their exams on one date, where no whole period fits in between."""

    declaration = Declaration(
        "back to back", "No student has an exam straight after another.", Scope.STUDENT_PAIR, needs_dates=True
    )


class TwoInADay(PairRule):
    """Each student and two of their exams on one date."""

    declaration = Declaration(
        "two in a day",
        "No student has two exams on one day.",
        Scope.STUDENT_PAIR,
        value=Entry.NOT_BACK_TO_BACK,
        needs_dates=True,
    )
    apart_only: bool = False
    """Whether a back to back is exempt."""


class EveningThenMorning(PairRule):
    """Each student with an exam from noon on, and one before the next noon, with no whole period between."""

    declaration = Declaration(
        "evening then morning",
        "No student has the last exam of one day and the first of the next.",
        Scope.STUDENT_PAIR,
        needs_dates=True,
    )


class Spread(PairRule):
    """A student's two exams that are n days or periods apart count as `steps[n - 1]` violations."""

    declaration = Declaration(
        "spread",
        "Each student's exams are kept apart. It counts every near pair, so its total is large.",
        Scope.STUDENT_PAIR,
        value=Entry.DISTANCES,
    )
    steps: tuple[int, ...]
    unit: Literal["days", "periods"]


class AtMost(Rule):
    """Each run of one more than `limit` of a student's exams that starts within the span."""

    declaration = Declaration(
        "at most",
        "No student has more exams than this.",
        Scope.STUDENT_RUN,
        applies_to=Entry.STUDENTS_OR_ALL,
        value=Entry.LIMIT_IN_SPAN,
        needs_dates=True,
    )
    limit: int
    span: int
    unit: Literal["hours", "days"] = "hours"
    to_last_end: bool = False
    """Whether the run counts only if its last exam's usual end is within the span too. The unit is hours."""
    students: frozenset[int] | None = None
    """None means everyone."""
    whom: str = field(default="", compare=False)
    """The students, as the rule names them."""

    @property
    def title(self) -> str:
        span = f"{self.span} {self.unit[: -1 if self.span == 1 else None]}"
        subject = f" for {self.whom}" * bool(self.whom)
        return f"at most {self.limit} {'within' if self.to_last_end else 'in'} {span}{subject}"

    def binds(self, student: int) -> bool:
        return self.students is None or student in self.students


class TravelTime(Rule):
    """Each student and two of their sittings, on two of the sites, with too little time in between."""

    declaration = Declaration(
        "travel time",
        "A student has this long to get from one of these sites to another.",
        Scope.STUDENT,
        applies_to=Entry.SITES,
        value=Entry.MINUTES,
        needs_rooms=True,
        needs_dates=True,
    )
    sites: frozenset[str]
    minutes: int


class Remedy(StrEnum):
    """What an alternative sitting may spare a student."""

    CLASH = "clash"
    UNAVAILABLE = "unavailable"
    AT_MOST = "at most"


class AlternativeSitting(ExamRule):
    """Each student who sits one of the exams at another time, to be spared what its published time would do.

    Where several such rules allow a sitting, it counts for the cheapest. An appointment counts for none.
    """

    declaration = Declaration(
        "alternative sitting",
        "A student with this trouble may sit the exam at another time. The weight is the cost of each.",
        Scope.STUDENT,
        applies_to=Entry.EXAMS_OR_ALL,
        value=Entry.REMEDIES,
        blank_weight=1000,  # Far above any hardship's default weight, which makes it a last resort.
    )
    permits = True
    remedies: frozenset[Remedy]


# Rooms. An exam counts once for each of its parties. The rules that name exams leave out those who need a
# special room, and the rules that count rooms leave out all who are seated apart.


class InRoom(ExamRule):
    """Each other room that an exam uses."""

    declaration = Declaration(
        "in room",
        "These exams use only these rooms.",
        Scope.EXAM,
        applies_to=Entry.EXAMS,
        value=Entry.ROOMS,
        needs_rooms=True,
    )
    rooms: frozenset[int]


class MaxRooms(ExamRule):
    """Each room of an exam beyond the limit."""

    declaration = Declaration(
        "max rooms",
        "None of these exams uses more rooms than this.",
        Scope.EXAM,
        applies_to=Entry.EXAMS_OR_ALL,
        value=Entry.NUMBER,
        needs_rooms=True,
    )
    limit: int


class Split(Rule):
    """Each room of an exam beyond its first."""

    declaration = Declaration("split", "An exam is kept in as few rooms as it can be.", Scope.EXAM)


class OneBuilding(Rule):
    """Each building of an exam beyond its first."""

    declaration = Declaration("one building", "All the rooms of an exam are in one building.", Scope.EXAM)


class OwnRoom(ExamRule):
    """Each room of a listed exam, and other exam that is there at the same time."""

    declaration = Declaration(
        "own room",
        "These exams share their rooms with no other.",
        Scope.ROOM,
        applies_to=Entry.EXAMS_OR_ALL,
        value=Entry.UNUSED,
        needs_rooms=True,
    )


class SameRoom(ExamRule):
    """Each two of the exams, and a room of each, where those rooms differ. Their times do not matter."""

    declaration = Declaration(
        "same room",
        "These exams are all held in one and the same room.",
        Scope.LISTED_EXAMS,
        applies_to=Entry.SEVERAL_EXAMS,
        needs_rooms=True,
    )


class DifferentRoom(ExamRule):
    """Each two of the exams, and a room that both use. Their times do not matter."""

    declaration = Declaration(
        "different room",
        "No two of these exams use the same room.",
        Scope.LISTED_EXAMS,
        applies_to=Entry.SEVERAL_EXAMS,
        needs_rooms=True,
    )


class RoomClosed(Rule):
    """Each exam that has a student in one of the rooms during the hours."""

    declaration = Declaration(
        "room closed",
        "These rooms are not used during these hours.",
        Scope.EXAM,
        applies_to=Entry.ROOMS,
        value=Entry.HOURS,
        needs_rooms=True,
    )
    rooms: frozenset[int]
    hours: Hours


class SpareSeats(Rule):
    """Each student in a seat that was to stay free, at each moment. A room's last seat is never kept free."""

    declaration = Declaration(
        "spare seats",
        "So many of the seats of these rooms stay free.",
        Scope.ROOM,
        applies_to=Entry.ROOMS_OR_ALL,
        value=Entry.SHARE_OR_NUMBER,
        needs_rooms=True,
    )
    rooms: frozenset[int]
    percent: float = 0
    seats: int = 0

    def usable(self, seats: int) -> int:
        """Of a room with so many seats."""
        return max(min(1, seats), seats - self.seats - math.ceil(round(seats * self.percent / 100, 6)))


class Needs(ExamRule):
    """Each room of an exam that lacks one of the features."""

    declaration = Declaration(
        "needs", "Every room of an exam has the features that it needs.", Scope.EXAM, is_written=False
    )
    features: frozenset[str]


class SetUp(Rule):
    """Each two exams in a room of which one starts after the other, and too soon after its last student."""

    declaration = Declaration(
        "set-up time",
        "A room stays empty for this long between two exams.",
        Scope.ROOM,
        value=Entry.MINUTES,
        needs_rooms=True,
        needs_dates=True,
    )
    minutes: int


class MixedDurations(Rule):
    """Each length of exam in a room and period beyond the first."""

    declaration = Declaration(
        "mixed durations", "Exams that share a room are of the same length.", Scope.ROOM
    )


class MixedEnds(Rule):
    """Each room and period in which students who have more time sit with students who have not."""

    declaration = Declaration(
        "mixed ends",
        "Students with extra time or rest breaks sit apart from the others. Their rooms are no split.",
        Scope.ROOM,
        needs_rooms=True,
    )
    permits = True


# Made by the product, and not written in the rules table.


class Locked(ExamRule):
    """The one exam is not in this period, or is in another room than these. No search changes either."""

    declaration = Declaration(
        "locked", "An exam keeps its period, its rooms, or both.", Scope.EXAM, is_written=False
    )
    period: int | None = None
    bookings: tuple[Booking, ...] | None = None


class Stay(Rule, name="stay"):
    """Steers a late change: each room changed, and far more for each student whose exam moves in time."""

    previous: Timetable


# These two rows change which exams there are, before any timetable is drawn. So they have no class.

MERGE = Declaration("merge", "These codes are one exam.", Scope.LISTED_EXAMS, applies_to=Entry.EXAMS)
NO_EXAM = Declaration("no exam", "These courses are left out.", Scope.EXAM, applies_to=Entry.EXAMS)

WRITTEN: dict[str, Declaration] = {
    each.name: each
    for each in (*(rule.declaration for rule in DECLARED.values()), MERGE, NO_EXAM)
    if each.is_written
}
"""By name, all that a row of the rules table can say."""
