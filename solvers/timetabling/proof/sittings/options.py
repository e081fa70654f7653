"""The variables: when each session is held, and when and where each student sits each exam."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any, NamedTuple

from solvers.timetabling.arrangements import ORDINARY, Party
from solvers.timetabling.lowering import lower
from solvers.timetabling.lowering.relaxing import might_be_moved
from solvers.timetabling.proof.variables import Literal, Variables
from solvers.timetabling.seats import Earlier
from solvers.timetabling.sessions import (
    Kind,
    Session,
    alternative_session,
    alternative_starts,
    end_for,
    public_session,
)
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Alternative

NOBODY = -1
"""Stands in an exam that has no students, which takes a room like any other, but no seat."""


class Option(NamedTuple):
    """One time at which a student could sit an exam."""

    session: Session
    """With no bookings."""
    number: int | None
    """The session's key in `Variables.at`; None for an alternative sitting."""
    end: int
    """The student's own."""
    chosen: Literal
    in_room: dict[int, Literal]
    """Whether it is chosen with each room that it may have. Empty if the exam needs none."""
    seated: dict[int, Any]
    """How many students it puts in each of those."""


@dataclass
class Enrollment:
    """One student's of one exam; or that of several `students` who are alike, if their time is settled."""

    student: int
    exam: int
    party: Party
    options: list[Option] = field(default_factory=list)
    moved_from: list[Literal] = field(default_factory=list)
    """For each period, whether it has an alternative sitting while its exam's first session is then."""
    students: int = 1


class Options:
    """`Variables` reads the forms of a term without students, which have just the rules on exams' times."""

    def __init__(self, term: Term, exams: Collection[int], explaining: bool, told: Earlier) -> None:
        roomless = tuple(replace(exam, mode="online") for exam in term.exams)
        bare = replace(
            term, exams=roomless, exams_of=((),) * len(term.students), arrangements={}, appointments={}
        )
        self.term, self.variables = term, Variables(lower(bare), exams, explaining, 0)
        self.told = told
        """In a late change.

        An alternative sitting that was told may stay, whether or not it is still needed.
        """
        self.sessions = {exam: [exam] for exam in sorted(exams)}
        """By exam, the keys of its sessions in `Variables.at`.

        A later one may have no period: it is not held.
        """
        self.is_held: dict[int, Literal] = {}
        """By the key of a later session."""
        for exam in self.sessions:
            for _ in range(min(term.exams[exam].sittings, term.sizes[exam]) - 1):
                self._add_session(exam)
        self.enrollments = [
            self._enrollment(student, exam)
            for exam in self.sessions
            for student in term.class_lists[exam] or [NOBODY]
        ]
        for number, is_held in self.is_held.items():
            sitters = [
                each.chosen for own in self.enrollments for each in own.options if each.number == number
            ]
            self.variables.model.add_bool_or(~is_held, *sitters)

    def _add_session(self, exam: int) -> None:
        variables, times = self.variables, self.variables.forms.times
        before, number = self.sessions[exam][-1], len(self.term.exams) + len(self.is_held)
        variables.at[number], self.is_held[number] = (
            [variables.flag() for _ in times.number],
            variables.flag(),
        )
        variables.model.add(sum(variables.at[number]) == self.is_held[number])
        variables.model.add(self.is_held[number] <= sum(variables.at[before]))
        lengths = times.lengths(exam)
        wrong = (times.minutes_ahead < lengths[:, None]) | (lengths != lengths[:, None])
        variables.keep_from(before, number, wrong, [])
        self.sessions[exam].append(number)

    def _enrollment(self, student: int, exam: int) -> Enrollment:
        term, variables, model = self.term, self.variables, self.variables.model
        own = Enrollment(student, exam, ORDINARY if student == NOBODY else term.party(student))
        own.students = int(student != NOBODY)
        for number in self.sessions[exam] if (student, exam) not in term.appointments else ():
            for period, held_then in enumerate(variables.at[number]):
                session = public_session(term, exam, period)
                session = session if number == exam else session._replace(kind=Kind.LATER)
                own.options.append(option := self._option(student, session, number))
                model.add_implication(option.chosen, held_then)
        was = self.told.get(exam, {}).get(student)
        had_one = was is not None and was.alternative and bool(term.alternative_rules[exam])
        if student != NOBODY and (had_one or might_be_moved(term, student, exam)):
            own.options += self._alternatives(own)
        left_out = [~variables.held[exam]] if variables.explaining else []
        model.add_exactly_one(*(each.chosen for each in own.options), *left_out)
        return own

    def _alternatives(self, own: Enrollment) -> Iterator[Option]:
        """Periods that give the exam the same length share their options."""
        term, variables, model = self.term, self.variables, self.variables.model
        own.moved_from = [variables.flag() for _ in term.periods]
        by_length: dict[int, list[int]] = {}
        for period, first in enumerate(variables.at[own.exam]):
            model.add_implication(own.moved_from[period], first)
            by_length.setdefault(term.minutes(own.exam, period), []).append(period)
        for periods in by_length.values():
            options = [
                self._option(
                    own.student,
                    alternative_session(term, Alternative(own.student, own.exam, start), periods[0]),
                    None,
                )
                for start in alternative_starts(term, own.student, own.exam, periods[0])
            ]
            model.add(
                sum(each.chosen for each in options) == sum(own.moved_from[period] for period in periods)
            )
            yield from options
            asked = term.appointments.get((own.student, own.exam))
            # It is at another time than the first session, unless the office has chosen its time or its room.
            for each, period in (
                product(options, periods) if not asked or asked.time is asked.room is None else ()
            ):
                if each.session.start == term.calendar.starts[period]:
                    model.add_implication(each.chosen, ~own.moved_from[period])

    def _option(self, student: int, session: Session, number: int | None) -> Option:
        term, variables = self.term, self.variables
        rooms = range(len(term.rooms) * term.needs_room(session.exam))
        chosen, in_room = variables.flag(), {room: variables.flag() for room in rooms}
        if in_room:
            variables.model.add(sum(in_room.values()) == chosen)
        return Option(session, number, end_for(term, session, student), chosen, in_room, in_room)
