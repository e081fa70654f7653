"""A timetable, and what would come of moving its exams."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from solvers.timetabling import rules
from solvers.timetabling.arrangements import ORDINARY
from solvers.timetabling.check import Report, judged
from solvers.timetabling.declaration import Scope
from solvers.timetabling.editing.effect import Effect, Placement
from solvers.timetabling.editing.excerpt import Excerpt
from solvers.timetabling.editing.index import Index, Numbers
from solvers.timetabling.editing.rooms import choose_rooms
from solvers.timetabling.editing.students import Burden, by_checker, by_tables
from solvers.timetabling.rolls import named_bookings
from solvers.timetabling.sessions import Occupant, Session, Sessions, occupants_of, public_session
from solvers.timetabling.timetable import Timetable
from solvers.timetabling.vacancy import Vacancy

_UNPLACED = Effect(broken=1)
"""What an exam with no period adds to a timetable."""


class Outcome(NamedTuple):
    """What one exam's move would do."""

    placement: Placement
    effect: Effect
    clashing: dict[int, int]
    """The students who would have a clash, by the other exam."""
    faults: tuple[str, ...]
    """What else it would break there."""


@dataclass(frozen=True, eq=False)
class Editor:
    """Previews moves in one timetable.

    It never changes that timetable, which has been through `rolls.named`.
    """

    index: Index
    timetable: Timetable

    @cached_property
    def placed(self) -> Numbers:
        return np.array([-1 if period is None else period for period in self.timetable.periods])

    @cached_property
    def by_period(self) -> list[list[int]]:
        exams: list[list[int]] = [[] for _ in self.index.term.periods]
        for exam, period in enumerate(self.timetable.periods):
            if period is not None:
                exams[period].append(exam)
        return exams

    @cached_property
    def sessions(self) -> Sessions:
        return Sessions(self.index.term, self.timetable)

    @cached_property
    def _by_start(self) -> dict[int, list[int]]:
        """The exams that have a session at each time."""
        starts, exams = self.index.term.calendar.starts, defaultdict[int, list[int]](list)
        for period, own in enumerate(self.by_period):
            exams[starts[period]] += own
        for later in self.timetable.later:
            exams[starts[later.period]].append(later.exam)
        for alternative in self.timetable.alternatives:
            exams[alternative.start].append(alternative.exam)
        return exams

    def near(self, start: int) -> list[int]:
        """The exams that could be in a room with something that starts then, or too soon before or after."""
        own = (exams for other, exams in self._by_start.items() if abs(other - start) <= self.index.reach)
        return list(dict.fromkeys(chain.from_iterable(own)))

    @cached_property
    def _occupants(self) -> Callable[[int], list[Occupant]]:
        """Of an exam."""
        term = self.index.term
        return cache(
            lambda exam: [each for own in self.sessions.of(exam) for each in occupants_of(term, own)]
        )

    def _vacancy(self, exam: int, periods: Iterable[int]) -> Vacancy:
        """Around these periods, without an exam's public sessions."""
        near = {other for period in periods for other in self.near(self.index.term.calendar.starts[period])}
        every = (each for other in near for each in self._occupants(other))
        return Vacancy(each for each in every if each.session.exam != exam or not each.session.is_public)

    def free_seats(self, exam: int, period: int) -> list[int]:
        """In each room, for the exam's students who have no arrangement."""
        session = public_session(self.index.term, exam, period)
        return self._vacancy(exam, [period]).free_seats(self.index.limits, session, ORDINARY, ())

    def current(self, exam: int) -> Placement | None:
        period, timetable = self.timetable.periods[exam], self.timetable
        return (
            None
            if period is None
            else Placement(exam, period, timetable.bookings[exam], timetable.later_of(exam))
        )

    def with_rooms(self, exam: int, period: int, rooms: Sequence[int] | None = None) -> Placement:
        """An exam in a period, with free rooms or with these. Its later sessions keep their distance."""
        term, timetable = self.index.term, self.timetable
        later, last = timetable.later_of(exam), len(term.periods) - 1
        was = (
            timetable.periods[exam]
            if timetable.periods[exam] is not None or not later
            else later[0].period - 1
        )
        later = tuple(
            each._replace(period=max(0, min(last, each.period + period - (was or 0)))) for each in later
        )
        if not term.needs_room(exam):
            return Placement(exam, period, (), later)
        sessions = Sessions(term, timetable.with_exam(exam, period, timetable.bookings[exam], later))
        public, found = sessions.public(exam), []
        vacancy = self._vacancy(exam, (session.period for session in public))
        for session in public:
            bookings = choose_rooms(self.index, vacancy, session, sessions.arranged_students(session), rooms)
            found.append(named_bookings(sessions, session._replace(bookings=bookings)))
        later = tuple(each._replace(bookings=own) for each, own in zip(later, found[1:], strict=True))
        return Placement(exam, period, found[0], later)

    def options(self, exam: int) -> list[Outcome]:
        """For each period, against how things are now."""
        now = self.current(exam)
        outcomes = self._additions(
            [
                now if now and now.period == period else self.with_rooms(exam, period)
                for period in range(len(self.index.term.periods))
            ]
        )
        before = outcomes[now.period].effect if now else _UNPLACED
        return [outcome._replace(effect=outcome.effect - before) for outcome in outcomes]

    def arranged(self, periods: Mapping[int, int]) -> list[Placement]:
        """Rooms for exams that move together. All leave first, and then the largest chooses first."""
        empty, placements = self.timetable, {}
        for exam in periods:
            later = tuple(each._replace(bookings=()) for each in empty.later_of(exam))
            empty = empty.with_exam(exam, empty.periods[exam], (), later)
        for exam in sorted(periods, key=lambda exam: -self.index.term.sizes[exam]):
            own = empty.with_exam(
                exam, empty.periods[exam], self.timetable.bookings[exam], self.timetable.later_of(exam)
            )
            placements[exam] = Editor(self.index, own).with_rooms(exam, periods[exam])
            empty = empty.with_exam(*placements[exam])
        return [placements[exam] for exam in periods]

    def effect_of(self, placements: Sequence[Placement]) -> Effect:
        editor, effect = self, Effect()
        for placement in placements:
            now = editor.current(placement.exam)
            after, *before = editor._additions([placement, *filter(None, [now])])
            effect += after.effect - (before[0].effect if before else _UNPLACED)
            editor = Editor(self.index, editor.timetable.with_exam(*placement))
        return effect

    def _additions(self, placements: Sequence[Placement]) -> list[Outcome]:
        """What each placement of one exam adds to a timetable that lacks that exam."""
        timetables, outcomes = [self.timetable.with_exam(*each) for each in placements], []
        burdens = self._burdens(placements, timetables)
        for placement, timetable, burden in zip(placements, timetables, burdens, strict=True):
            without, with_it = self._reports(placement.exam, timetable)
            faults = [each.message for each in with_it.violations if placement.exam in each.exams]
            faults += (f'The rule "{rule.title}" is broken.' for rule in burden.broken)
            effect = burden.effect + _figures(with_it) - _figures(without)
            outcomes.append(Outcome(placement, effect, burden.clashing, tuple(faults)))
        return outcomes

    @cached_property
    def _particular(self) -> set[int]:
        """The students who sit some exam at another time than its first session, or are to."""
        term, timetable = self.index.term, self.timetable
        exams = {*term.windowed, *(each.exam for each in timetable.later)}
        moved = {each.student for each in timetable.alternatives} | {
            student for student, _ in term.appointments
        }
        return moved.union(*(term.class_lists[exam] for exam in exams))

    def _burdens(self, placements: Sequence[Placement], timetables: Sequence[Timetable]) -> list[Burden]:
        index, exam = self.index, placements[0].exam
        students, tried = index.students[exam], np.array([placement.period for placement in placements])
        everyone = set(students.tolist())
        particular = everyone & self._particular if index.has_tables else everyone
        burdens = by_tables(index, self.placed, exam, students[~np.isin(students, list(particular))], tried)
        if particular:
            return list(map(Burden.plus, burdens, by_checker(index, exam, particular, timetables)))
        return burdens

    def _reports(self, exam: int, timetable: Timetable) -> tuple[Report, Report]:
        """The checker's reports on the exams that one concerns in a timetable: without it, and with it."""
        index, concerned = self.index, self.index.rules_about(exam)
        others = self._bound_up_with(Sessions(index.term, timetable).of(exam), concerned)
        without, with_it = (
            judged(Excerpt(index.term, timetable, exams, index.instructors_of[exam]), concerned)
            for exams in (others - {exam}, others | {exam})
        )
        return without, with_it

    def _bound_up_with(self, sessions: Sequence[Session], concerned: Sequence[rules.Rule]) -> set[int]:
        """The exams that could break a rule together with one that has these sessions.

        The checker always looks at seats and instructors, so those who share either are always among them.
        """
        found = set[int]().union(*self.index.instructors_of[sessions[0].exam].values())
        scopes = {rule.declaration.scope for rule in concerned}
        for session in sessions:
            near, rooms = self.near(session.start), {booking.room for booking in session.bookings}
            there = (
                each.session.exam for other in near for each in self._occupants(other) if each.room in rooms
            )
            found.update(near if Scope.TIME in scopes else there)
        for rule in concerned:
            if rule.declaration.scope is Scope.LISTED_EXAMS and isinstance(rule, rules.ExamRule):
                found.update(rule.exams)
        return found


def _figures(report: Report) -> Effect:
    unseated = sum(each.size for each in report.violations if each.kind == "no seat")
    broken = sum(each.size for each in report.violations) - unseated
    return Effect(broken=broken, unseated=unseated, cost=report.cost)
