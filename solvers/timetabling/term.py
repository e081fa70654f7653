"""A term: who sits what, and the periods and rooms that there are."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import Literal, TypeVar

from solvers.timetabling import rules as kinds
from solvers.timetabling.arrangements import NO_ARRANGEMENT, ORDINARY, Appointment, Arrangement, Party
from solvers.timetabling.clock import Calendar, Period
from solvers.timetabling.rules import Rule

Kind = TypeVar("Kind", bound=Rule)
_NOBODY = ("", "-", "staff", "tba", "tbc", "tbd", "n/a", "none", "unknown")


@dataclass(frozen=True)
class Exam:
    code: str
    title: str = ""
    minutes: int | None = None
    """None means that the exam lasts as long as the period that it is given."""
    department: str = ""
    instructor: str = ""
    """Several are separated by semicolons."""
    merged: tuple[str, ...] = ()
    """The codes of the cross-listed exams that this one stands for."""
    mode: Literal["in person", "online", "take-home"] = "in person"
    """Only an exam in person has rooms."""
    window: int | None = None
    """The minutes for which an exam with no room is open. Each student chooses when to sit it within them."""
    sittings: int = 1
    """The most sessions that its students may be divided among."""
    continues: int | None = None
    """Only in the term that is searched, where each session is an exam: the session that this one follows."""
    inherited: str = ""
    """Its `identity`, if that is not its code."""

    @property
    def identity(self) -> str:
        """A name that outlasts a merge, a division or a new code. At first it is the code.

        No two exams of a term share one. It is saved with the timetable, and calendar events go by it.
        """
        return self.inherited or self.code


@dataclass(frozen=True)
class Room:
    name: str
    seats: int
    building: str = ""
    penalty: float = 0
    features: frozenset[str] = frozenset()
    site: str = ""
    reserved: bool = False
    """Whether it is only for students who need a special room, and for alternative sittings."""
    rows: int = 0
    columns: int = 0
    """Both are 0 unless its seats stand in a grid. The grid has at least as many places as it has `seats`."""

    def suits(self, party: Party, is_alternative: bool = False) -> bool:
        """Whether it is on their site, has what they need, and is not reserved for others."""
        is_open = not self.reserved or party.is_entitled or is_alternative
        return is_open and party.needs <= self.features and party.site in ("", self.site)

    def place(self, seat: int) -> tuple[int, int]:
        """The row and column of a seat, all from 1. The seats of a larger grid are spread over it."""
        row, column = divmod((seat - 1) * self.rows * self.columns // max(1, self.seats), self.columns)
        return row + 1, column + 1


@dataclass(frozen=True)
class Term:
    """Students, exams, periods and rooms are referred to by their positions here.

    Periods are in time order, and either all are dated, with a length, or none is. With no periods, the
    search chooses how many there are. With no rooms, it plans times only.
    """

    students: tuple[str, ...]
    exams_of: tuple[tuple[int, ...], ...]
    """Each student's exams, ascending."""
    exams: tuple[Exam, ...]
    periods: tuple[Period, ...] = ()
    rooms: tuple[Room, ...] = ()
    rules: tuple[Rule, ...] = ()
    arrangements: Mapping[int, Arrangement] = field(default_factory=dict)
    """By student."""
    appointments: Mapping[tuple[int, int], Appointment] = field(default_factory=dict)
    """By student and exam."""
    now: int | None = None
    """In a late change, the minute before which nothing may be changed."""

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(self.periods)

    @cached_property
    def _rules_by_kind(self) -> dict[type[Rule], list[Rule]]:
        found = defaultdict(list)
        for rule in self.rules:
            found[type(rule)].append(rule)
        return dict(found)

    def rules_like(self, kind: type[Kind]) -> list[Kind]:
        """Its rules of just this class."""
        return self._rules_by_kind.get(kind, [])  # type: ignore[return-value]

    def without_costs(self, *added: Rule) -> Term:
        """A term with the same valid timetables, in which nothing has a cost but the rules added."""
        # A weighted limit can be the reason for an alternative sitting.
        reasons = self.rules_like(kinds.AtMost) if self.rules_like(kinds.AlternativeSitting) else ()
        kept = (*(rule for rule in self.rules if rule.permits), *reasons)
        shaping = (replace(rule, weight=0) for rule in kept if not rule.hard)
        return replace(
            self,
            periods=tuple(replace(period, penalty=0) for period in self.periods),
            rooms=tuple(replace(room, penalty=0) for room in self.rooms),
            rules=(*(rule for rule in self.rules if rule.hard), *shaping, *added),
        )

    @cached_property
    def less_appointments(self) -> Term:
        """The term without the enrollments that have an appointment."""
        exams_of = list(self.exams_of)
        for student, exam in self.appointments:
            exams_of[student] = tuple(each for each in exams_of[student] if each != exam)
        return replace(self, exams_of=tuple(exams_of), appointments={}) if self.appointments else self

    @property
    def moves_students(self) -> bool:
        """Whether some student may sit an exam at another time than its first session."""
        several = any(exam.sittings > 1 for exam in self.exams)
        return several or bool(self.appointments or self.rules_like(kinds.AlternativeSitting))

    @property
    def has_individuals(self) -> bool:
        """Whether it can matter which of an exam's students is where."""
        return bool(self.arrangements or self.rules_like(kinds.TravelTime)) or self.moves_students

    def arrangement(self, student: int) -> Arrangement:
        return self.arrangements.get(student, NO_ARRANGEMENT)

    @cached_property
    def arranged_students(self) -> dict[int, list[int]]:
        """By exam, where there are any: its students who have an arrangement."""
        students = defaultdict(list)
        for student in sorted(self.arrangements):
            for exam in self.exams_of[student]:
                students[exam].append(student)
        return dict(students)

    @cached_property
    def _parties(self) -> dict[int, Party]:
        by_ends = bool(self.rules_like(kinds.MixedEnds))
        return {
            student: Party(
                own.site,
                own.needs,
                1 if own.own_room else own.max_in_room,
                student if own.own_room else None,
                by_ends and own.is_longer,
            )
            for student, own in self.arrangements.items()
        }

    def party(self, student: int) -> Party:
        return self._parties.get(student, ORDINARY)

    @cached_property
    def _own_rules(self) -> dict[int | None, list[Rule]]:
        found: dict[int | None, list[Rule]] = defaultdict(list)
        for away in self.rules_like(kinds.Unavailable):
            found[away.student] += [away] * (away.student is not None)
        for limit in self.rules_like(kinds.AtMost):
            for student in (None,) if limit.students is None else limit.students:
                found[student].append(limit)
        return dict(found)

    def unavailable_for(self, student: int) -> list[kinds.Unavailable]:
        return [rule for rule in self._own_rules.get(student, ()) if isinstance(rule, kinds.Unavailable)]

    def limits_for(self, student: int) -> list[kinds.AtMost]:
        own = (*self._own_rules.get(None, ()), *self._own_rules.get(student, ()))
        return [rule for rule in own if isinstance(rule, kinds.AtMost)]

    @cached_property
    def alternative_rules(self) -> list[list[kinds.AlternativeSitting]]:
        """For each exam, the rules that allow alternative sittings of it, cheapest first."""
        found: list[list[kinds.AlternativeSitting]] = [[] for _ in self.exams]
        for rule in sorted(self.rules_like(kinds.AlternativeSitting), key=lambda each: each.weight or 0):
            for exam in set(rule.exams) - self.windowed:
                found[exam].append(rule)
        return found

    def needs_room(self, exam: int) -> bool:
        return bool(self.rooms) and self.exams[exam].mode == "in person"

    @cached_property
    def windowed(self) -> frozenset[int]:
        """The exams that students sit at a time of their own choice. A window means nothing without dates."""
        return frozenset(number for number, exam in enumerate(self.exams) if exam.window and self.dated)

    @cached_property
    def timed_exams_of(self) -> tuple[tuple[int, ...], ...]:
        """Each student's exams, less the windowed ones."""
        if not (windowed := self.windowed):
            return self.exams_of
        return tuple(tuple(exam for exam in own if exam not in windowed) for own in self.exams_of)

    @cached_property
    def instructors(self) -> dict[str, list[int]]:
        """Each one's exams, under the name as it is first spelled."""
        spelled: dict[str, str] = {}
        exams = defaultdict(list)
        for number, exam in enumerate(self.exams):
            names = {" ".join(name.casefold().split()): name.strip() for name in exam.instructor.split(";")}
            for plain, name in names.items():
                if plain not in _NOBODY:
                    exams[spelled.setdefault(plain, name)].append(number)
        return dict(exams)

    def fits(self, exam: int, period: int) -> bool:
        """Whether the period is long enough. A window may run on through others."""
        needed, given = self.exams[exam].minutes, self.periods[period].minutes
        return needed is None or given is None or needed <= given or exam in self.windowed

    def can_start(self, exam: int, period: int, start: int) -> bool:
        """Whether an alternative sitting of an exam in this period can be chosen for this minute."""
        other = self.calendar.period_at(start)
        if other is None:
            return False
        return self.minutes(exam, period) <= (self.periods[other].minutes or self.minutes(exam, period))

    def work(self, exam: int, period: int, arrangement: Arrangement = NO_ARRANGEMENT) -> int:
        """The minutes that a student spends on an exam in this period; 1 if that is not known."""
        own = self.exams[exam]
        usual = own.minutes or self.periods[period].minutes or 1
        return arrangement.minutes(min(usual, own.window or usual) if exam in self.windowed else usual)

    def minutes(self, exam: int, period: int, arrangement: Arrangement = NO_ARRANGEMENT) -> int:
        """From its start to a student's end. That is their work, unless the exam has a window."""
        work = self.work(exam, period, arrangement)
        if exam not in self.windowed:
            return work
        return (self.exams[exam].window or 0) + work - self.work(exam, period)

    def students_of(self, exams: Iterable[int]) -> list[int]:
        """Those who sit at least two of the exams."""
        sits = Counter(student for exam in set(exams) for student in self.class_lists[exam])
        return sorted(student for student, number in sits.items() if number > 1)

    @cached_property
    def class_lists(self) -> list[list[int]]:
        """Each exam's students, ascending."""
        lists: list[list[int]] = [[] for _ in self.exams]
        for student, exams in enumerate(self.exams_of):
            for exam in exams:
                lists[exam].append(student)
        return lists

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        """The number of students in each exam."""
        sizes = Counter(chain.from_iterable(self.exams_of))
        return tuple(sizes[exam] for exam in range(len(self.exams)))

    @cached_property
    def largest_first(self) -> tuple[int, ...]:
        """The exams by size; of two equal ones, the earlier listed comes first."""
        return tuple(sorted(range(len(self.exams)), key=lambda exam: -self.sizes[exam]))

    @property
    def enrollments(self) -> int:
        return sum(self.sizes)

    @cached_property
    def seats(self) -> int:
        """The seats that one period has."""
        return sum(room.seats for room in self.rooms)

    @property
    def bulk(self) -> float:
        """How many times the exams of a large university it has."""
        return len(self.exams) / 2500

    @property
    def dated(self) -> bool:
        return bool(self.periods) and self.periods[0].start is not None
