"""The rules of a timetable. Each is declared here, once, and its docstring says what one violation is.

Exams, periods, rooms and students are positions in the term. CONTRIBUTING.md says how to add a rule.
"""

from dataclasses import dataclass, field
from typing import ClassVar, Literal, dataclass_transform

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
    weight: float | None = None
    """The cost of one violation. None makes the rule hard."""
    source: str = field(default="", compare=False)
    """Where the user wrote it."""

    @property
    def hard(self) -> bool:
        return self.weight is None

    @property
    def title(self) -> str:
        """What its costs are listed under."""
        return self.name


class ExamRule(Rule):
    """A rule about the exams that it lists."""

    exams: tuple[int, ...]


class PairRule(Rule):
    """A rule about how near to each other any student's two exams are."""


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


class Unavailable(NotIn):
    """The exams are those of some instructors, or of one student."""

    declaration = Declaration(
        "unavailable",
        "These instructors have no exam at these times.",
        Scope.EXAM,
        applies_to=Entry.INSTRUCTORS,
        value=Entry.TIMES,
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


# Between exams.


class SameTime(ExamRule):
    """Each two of the exams in different periods."""

    declaration = Declaration(
        "same time", "These exams are held in one period.", Scope.LISTED_EXAMS, applies_to=Entry.SEVERAL_EXAMS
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
    """Each exam that the next of the list does not follow in the next period of that date."""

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
    """Each student beyond the limit at each moment. An exam counts from its start to its usual end."""

    declaration = Declaration(
        "most students", "No more students than this sit exams at one time.", Scope.TIME, value=Entry.NUMBER
    )
    limit: int


# For every student.


class BackToBack(PairRule):
    """Each student and two of their exams in consecutive periods of one date."""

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
    """Each student with a date's last period, from noon on, and the next date's first, before noon."""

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
        value=Entry.LIMIT_IN_SPAN,
        needs_dates=True,
    )
    limit: int
    span: int
    unit: Literal["hours", "days"] = "hours"
    student: int | None = None
    """None means everyone."""

    @property
    def title(self) -> str:
        return f"at most {self.limit} in {self.span} {self.unit[: -1 if self.span == 1 else None]}"


# Rooms. The first five leave out the rooms that students have to themselves.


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


class RoomClosed(Rule):
    """Each exam in one of the rooms in one of the periods."""

    declaration = Declaration(
        "room closed",
        "These rooms are not used at these times.",
        Scope.EXAM,
        applies_to=Entry.ROOMS,
        value=Entry.TIMES,
        needs_rooms=True,
    )
    rooms: frozenset[int]
    periods: frozenset[int]


class Needs(ExamRule):
    """Each room of an exam that lacks one of the features."""

    declaration = Declaration(
        "needs", "Every room of an exam has the features that it needs.", Scope.EXAM, is_written=False
    )
    features: frozenset[str]


class SetUp(Rule):
    """Each two exams in a room of which one starts after the other, and too soon after its end."""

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


# Made by the product, and not written in the rules table.


class Locked(ExamRule):
    """The one exam is not in this period, or not in exactly these rooms. No search breaks it."""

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


def default_rules(largest_first: tuple[int, ...], periods: int, dated: bool) -> tuple[Rule, ...]:
    """The rules of a term that states none."""
    hardships = (AtMost(limit=2, span=24, weight=30), BackToBack(weight=10), TwoInADay(weight=1))
    by_day = Spread(steps=(4, 2, 1), unit="days", weight=0.005)
    by_period = Spread(steps=(16, 8, 4, 2, 1), unit="periods", weight=0.05)
    return (
        *((*hardships, by_day) if dated else (by_period,)),
        Early(exams=largest_first[: len(largest_first) // 10], last=(2 * periods - 1) // 3, weight=0.5),
        InstructorClash(weight=20),
        Split(weight=5),
        OneBuilding(weight=2),
        MixedDurations(weight=0.5),
    )
