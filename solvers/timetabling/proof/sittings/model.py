"""Puts the model of sittings together, and reads a timetable from its solution."""

from collections import defaultdict
from collections.abc import Collection
from itertools import chain, pairwise, product

import numpy as np
from ortools.sat.python.cp_model import CpSolver

from solvers.timetabling import rules
from solvers.timetabling.clock import overlaps
from solvers.timetabling.proof.sittings.options import NOBODY, Enrollment, Options
from solvers.timetabling.proof.sittings.rooms import RoomRules
from solvers.timetabling.proof.sittings.students import StudentRules
from solvers.timetabling.rolls import named
from solvers.timetabling.seats import Earlier
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Alternative, Booking, LaterSession, Timetable

_MOST_CELLS = 12_000
"""Options times rooms. A model of this size takes about a second to build."""
_MOST_PAIRS = 100_000
"""Of two options of one student, each of which is put to the checker. That takes about as long."""


class SittingsModel:
    def __init__(
        self, term: Term, exams: Collection[int], explaining: bool, told: Earlier | None = None
    ) -> None:
        self.options = options = Options(term, exams, explaining, told or {})
        self.term, self.variables = term, options.variables
        self._add_places()
        self._add_pairs()
        self._add_instructors_hours()
        by_student: dict[int, list[Enrollment]] = defaultdict(list)
        for enrollment in options.enrollments:
            by_student[enrollment.student].append(enrollment)
        for own in (own for student, own in by_student.items() if student != NOBODY):
            StudentRules(options, own).add()
        RoomRules(term, self.variables, options.enrollments).add(term.rules)

    @staticmethod
    def is_affordable(term: Term, exams: Collection[int]) -> bool:
        options: dict[int, int] = defaultdict(int)
        for exam in exams:
            may_move = bool(term.alternative_rules[exam] or term.appointments)
            for student in term.class_lists[exam]:
                options[student] += len(term.periods) * (term.exams[exam].sittings + may_move)
        cells = sum(options.values()) * max(1, len(term.rooms))
        return cells <= _MOST_CELLS and sum(own * own // 2 for own in options.values()) <= _MOST_PAIRS

    def _add_places(self) -> None:
        """A lock holds only an exam's first session."""
        variables, sessions = self.variables, self.options.sessions
        for rule, exams, times in variables.forms.places:
            for exam in filter(sessions.__contains__, exams):
                own = sessions[exam][: 1 if isinstance(rule, rules.Locked) else None]
                if variables.counts(rule) and not isinstance(rule, rules.Unavailable):
                    for number, period in product(own, np.flatnonzero(times)):
                        variables.forbid(rule, [variables.at[number][period]], float(times[period]))

    def _add_pairs(self) -> None:
        variables, sessions, times = self.variables, self.options.sessions, self.variables.forms.times
        for rule, a, b, table, _ in variables.forms.pairs:
            if not (a in sessions and b in sessions and variables.counts(rule)):
                continue
            if isinstance(
                rule, rules.DirectlyBefore
            ):  # From the last that is held of the one, to the other's first.
                for number, after in zip(sessions[a], [*sessions[a][1:], None], strict=True):
                    is_last = [] if after is None else [~self.options.is_held[after]]
                    variables.keep_from(number, b, table, [*is_last, *variables.unless_violated(rule)])
            else:
                for both in product(sessions[a], sessions[b]):
                    variables.keep_from(*both, table, variables.unless_violated(rule))
        apart = abs(times.moments_ahead) + abs(times.days_ahead) * self.term.dated
        for rule in filter(variables.counts, self.term.rules_like(rules.SittingsApart)):
            for (first, second), (p, q) in product(
                [pair for own in sessions.values() for pair in pairwise(own)],
                np.argwhere(times.minutes_ahead > 0),
            ):
                variables.forbid(rule, [variables.at[first][p], variables.at[second][q]], int(apart[p, q]))

    def _add_instructors_hours(self) -> None:
        """A session breaks the rule by its usual hours, or by those of any of its students."""
        term, variables = self.term, self.variables
        for rule in (rule for rule in term.rules_like(rules.Unavailable) if rule.student is None):
            for exam in (
                filter(self.options.sessions.__contains__, rule.exams) if variables.counts(rule) else ()
            ):
                usual = variables.forms.times.during(rule.hours, variables.forms.times.lengths(exam))
                for number in self.options.sessions[exam]:
                    options = (
                        each
                        for own in self.options.enrollments
                        for each in own.options
                        if each.number == number
                    )
                    barred = [
                        each.chosen for each in options if overlaps(rule.hours, each.session.start, each.end)
                    ]
                    barred += (variables.at[number][period] for period in np.flatnonzero(usual))
                    variables.model.add_bool_and(~each for each in barred).only_enforce_if(
                        variables.unless_violated(rule)
                    )

    def timetable(self, solver: CpSolver) -> Timetable:
        """The model must have all the exams."""
        sitters: dict[int | None, dict[int | None, list[int]]] = defaultdict(lambda: defaultdict(list))
        alternatives = []
        for own in self.options.enrollments:
            option = next(each for each in own.options if solver.value(each.chosen))
            room = next((at for at, each in option.in_room.items() if solver.value(each)), None)
            sitters[option.number][room] += [own.student] * (own.student != NOBODY)
            if option.number is None:
                alternatives.append(Alternative(own.student, own.exam, option.session.start, room))

        def period(number: int) -> int:
            return [solver.value(each) for each in self.variables.at[number]].index(1)

        def bookings(number: int) -> tuple[Booking, ...]:
            own = (
                Booking(room, len(who), False, tuple(who))
                for room, who in sitters[number].items()
                if room is not None
            )
            return tuple(sorted(own, key=lambda each: (-each.students, each.room)))

        exams = self.options.sessions
        later = (
            LaterSession(
                exam, period(number), tuple(sorted(chain(*sitters[number].values()))), bookings(number)
            )
            for exam, own in exams.items()
            for number in own[1:]
            if solver.value(self.options.is_held[number])
        )
        found = Timetable(
            tuple(map(period, exams)), tuple(map(bookings, exams)), tuple(later), tuple(sorted(alternatives))
        )
        return named(self.term, found)
