"""Repairs a published timetable: times first, then rooms, and again with cuts if the rooms do not
work out.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solvers.common.arrays import Array
from solvers.common.progress import Progress
from solvers.timetabling import rules
from solvers.timetabling.arrangements import Appointment
from solvers.timetabling.check import Problem, Report, faults_of
from solvers.timetabling.clock import DAY
from solvers.timetabling.individuals.alternatives import with_alternatives
from solvers.timetabling.individuals.expansion import Expansion
from solvers.timetabling.late_change.newcomers import with_newcomers_seated
from solvers.timetabling.late_change.published import surely_new_room, surely_new_time, with_lost_days_moved
from solvers.timetabling.late_change.rooms import Rooming, Shortage
from solvers.timetabling.late_change.sessions import with_sessions_changed
from solvers.timetabling.late_change.solving import LATE
from solvers.timetabling.late_change.time_limits import Limit, TimeLimits
from solvers.timetabling.late_change.times import Published, fewest_with_new_time, retimed
from solvers.timetabling.lowering import Forms, lower
from solvers.timetabling.run import Run
from solvers.timetabling.seats import Earlier
from solvers.timetabling.sessions import Session, Sessions
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable

_STUDENTS_FAULTS = ("alternative", rules.Unavailable.name, rules.AtMost.name, rules.TravelTime.name)
"""The kinds of violation for which an alternative sitting is given another time, as it is for a clash."""


def faults(timetable: Timetable, report: Report) -> tuple[int, int]:
    """Lower is better. An exam with no period is worse than any other fault."""
    return timetable.periods.count(None), report.rank[0]


@dataclass
class _Frame:
    """A timetable as the model of times sees it: each session is an exam, and alternative sittings
    stay put.
    """

    expansion: Expansion
    limits: TimeLimits
    timetable: Timetable

    @property
    def forms(self) -> Forms:
        return self.limits.forms

    def number(self, session: Session) -> int:
        periods = self.expansion.searched(self.timetable).periods
        copies = self.expansion.copies.get(session.exam, [session.exam])
        return next((each for each in copies if periods[each] == session.period), session.exam)

    def with_periods(self, periods: list[int | None]) -> Timetable:
        """Each session takes its rooms along."""
        moved = self.expansion.back(replace(self.expansion.searched(self.timetable), periods=tuple(periods)))
        return replace(moved, alternatives=self.timetable.alternatives)


class Repair:
    def __init__(self, term: Term, published: Timetable, told: Earlier, report: Report) -> None:
        """`report` is on the published timetable."""
        self.term, self._published, self._told, self._hard = term, published, told, term.without_costs()
        self._last = published, report

    def report(self, timetable: Timetable) -> Report:
        """Of the hard rules alone. The last is remembered, as a step often changes nothing."""
        if self._last[0] != timetable:
            self._last = timetable, faults_of(self.term, timetable)
        return self._last[1]

    @cached_property
    def _new_room(self) -> set[int]:
        return surely_new_room(self.term, self._told)

    @cached_property
    def _first_frame(self) -> _Frame:
        return self._frame(self._with_students_moved(self._published), with_remedies=True)

    def repaired(self, run: Run) -> tuple[Timetable, Report]:
        """The best timetable found, and the report on its hard rules."""
        best, frame = (self._published, self.report(self._published)), self._first_frame
        periods = frame.expansion.searched(frame.timetable).periods
        barred = {
            exam
            for exam in range(len(self.term.exams))
            if (at := periods[exam]) is not None and frame.limits.barred[exam, at]
        }
        frame = replace(frame, timetable=with_lost_days_moved(self.term, frame.timetable, self._told, barred))
        with_remedies = bool(self.term.rules_like(rules.AlternativeSitting))
        for _ in range(LATE.attempts):
            run.listener(Progress("changing little", faults(*best)[1]))
            periods_now = retimed(frame.limits, self._standing(frame), self._splits(frame), run)
            timetable, shortages, report = self._with_rooms(frame, self._all_placed(frame, periods_now), run)
            best = (timetable, report) if faults(timetable, report) <= faults(*best) else best
            if report.valid or run.budget.exhausted or not (shortages or with_remedies):
                break
            cuts = [
                *frame.limits.cuts,
                *(self._cut(replace(frame, timetable=timetable), each) for each in shortages),
            ]
            if (
                with_remedies and not shortages
            ):  # An alternative sitting was not to be had, so an exam must move.
                frame, with_remedies = self._frame(frame.timetable, with_remedies=False), False
            frame.limits.cuts = cuts
        return best

    def by_annealing(self, run: Run) -> tuple[Timetable, Report] | None:
        """With the times of the nearest timetable that annealing finds, unless that was cut short
        far away.
        """
        from solvers.timetabling.search.repair import nearest_valid  # It may have to be compiled.

        frame, search = self._frame(self._first_frame.timetable, with_remedies=False), run.part(0.7)
        before = frame.expansion.searched(frame.timetable)
        found = nearest_valid(frame.forms, before, search)
        moves = sum(old not in (None, new) for old, new in zip(before.periods, found.periods, strict=True))
        troubled = {exam for exams in self.report(frame.timetable).troubles for exam in exams}
        if search.budget.exhausted and moves > LATE.few_moves * len(troubled):
            return None
        timetable, _, report = self._with_rooms(frame, list(found.periods), run)
        if (
            not report.valid
        ):  # Some rules tie rooms together across the term, as annealing can and the model cannot.
            whole = replace(frame.expansion.back(found), alternatives=frame.timetable.alternatives)
            if not search.budget.exhausted and (whole_report := self.report(whole)).valid:
                return whole, whole_report
        return timetable, report

    def floor(self, reached: tuple[int, int], run: Run) -> tuple[int, int]:
        """No valid timetable gives fewer a new time, nor then disturbs fewer in all."""
        new_time = surely_new_time(self.term, self._told)
        certain = len(new_time), len(new_time | self._new_room)
        if certain == reached or not (frame := self._first_frame).forms.exact:
            return certain
        return max(certain, fewest_with_new_time(frame.limits, self._standing(frame), run) or certain)

    def _with_students_moved(self, timetable: Timetable) -> Timetable:
        """With what can be remedied for single students: by another session, or by an alternative sitting."""
        if not timetable.alternatives and not self.term.moves_students:
            return timetable
        report, now = self.report(timetable), self.term.now or 0
        faulty = [(each.students, each.exams) for each in report.hardships if each.problem is Problem.CLASH]
        faulty += ((each.students, each.exams) for each in report.violations if each.kind in _STUDENTS_FAULTS)
        wrong = {(student, exam) for students, exams in faulty for student in students for exam in exams}
        kept = tuple(each for each in timetable.alternatives if each[:2] not in wrong or each.start < now)
        timetable = with_sessions_changed(
            self.term, replace(timetable, alternatives=kept), {each for each, _ in wrong}, self._told
        )
        return self._with_alternatives(timetable)

    def _with_alternatives(self, timetable: Timetable) -> Timetable:
        """A weighted limit is remedied only for a student whose exams are new, or have moved."""
        term, earlier = self.term, self._published.alternatives
        if not term.moves_students:
            return timetable
        sessions, changed = Sessions(term, timetable), set[int]()
        for session in sessions:
            told = self._told.get(session.exam, {})
            changed.update(
                each
                for each in sessions.students(session)
                if each not in told or told[each].start != session.start
            )
        timetable = with_alternatives(term, timetable, earlier, only=changed, told=self._told)
        return with_alternatives(self._hard, timetable, earlier, told=self._told)

    def _frame(self, timetable: Timetable, with_remedies: bool) -> _Frame:
        term = self.term
        fixed = {
            each[:2]: Appointment(each.student, each.exam, *divmod(each.start, DAY))
            for each in timetable.alternatives
        }
        own_rules = (
            rule for rule in term.rules if with_remedies or not isinstance(rule, rules.AlternativeSitting)
        )
        if fixed or term.rules_like(rules.AlternativeSitting):
            term = replace(term, appointments={**term.appointments, **fixed}, rules=tuple(own_rules))
        expansion = Expansion.of(term, timetable)
        expansion = replace(expansion, bars=_the_past(term, expansion.searched(timetable)))
        return _Frame(expansion, TimeLimits(lower(expansion.term)), timetable)

    def _standing(self, frame: _Frame) -> Published:
        searched = frame.forms.term
        of_given = {number: exam for exam, numbers in frame.expansion.copies.items() for number in numbers}
        told = []
        for number, students in enumerate(searched.class_lists):
            own = self._told.get(of_given.get(number, number), {})
            told.append({student: own[student].start for student in students if student in own})
        return Published(frame.expansion.searched(frame.timetable).periods, told, self._new_room)

    def _splits(self, frame: _Frame) -> Array:
        """By exam and period, about how many rooms beyond one it would need among the seats that are free."""
        forms, searched = frame.forms, frame.expansion.searched(frame.timetable)
        free = np.tile(
            forms.seats * [not room.reserved for room in forms.term.rooms], (len(forms.term.periods), 1)
        )
        for period, bookings in zip(searched.periods, searched.bookings, strict=True):
            for booking in bookings if period is not None else ():
                free[period, booking.room] -= booking.students
        holds = np.cumsum(-np.sort(-free.clip(min=0)), axis=1)
        sizes = [size * forms.term.needs_room(exam) for exam, size in enumerate(forms.term.sizes)]
        return np.array([own.searchsorted(sizes) for own in holds]).T

    def _all_placed(self, frame: _Frame, periods: list[int | None]) -> list[int | None]:
        """An exam that fits nowhere goes where it clashes for the fewest, for the office to see."""
        graph, barred = frame.forms.graph, frame.limits.barred
        for exam in (exam for exam in frame.forms.term.largest_first if periods[exam] is None):
            clashes = barred[exam] * float(frame.forms.term.enrollments)
            for edge in range(graph.start[exam], graph.start[exam + 1]):
                if (period := periods[graph.neighbor[edge]]) is not None:
                    clashes[period] += graph.weight[edge]
            clashes[frame.forms.times.minute < (self.term.now or 0)] = np.inf
            periods[exam] = int(clashes.argmin()) if clashes.min() < np.inf else None
        return periods

    def _with_rooms(
        self, frame: _Frame, periods: list[int | None], run: Run
    ) -> tuple[Timetable, list[Shortage], Report]:
        term = self.term
        timetable = self._with_alternatives(
            with_newcomers_seated(term, frame.with_periods(periods), self._told)
        )
        report = self.report(timetable)
        if {violation.kind for violation in report.violations} == {"no seat"}:
            report = self.report(
                timetable := with_newcomers_seated(term, timetable, self._told, elsewhere=True)
            )
        faulty = {
            exam for violation in report.violations for exam in violation.exams if term.needs_room(exam)
        }
        if not faulty:
            return timetable, [], report
        sessions, disturbed = Sessions(term, timetable), set(self._new_room)
        for session in (each for each in sessions if each.exam in self._told):
            told = self._told[session.exam]
            disturbed.update(
                each
                for each in sessions.students(session)
                if each in told and told[each].start != session.start
            )
        timetable, shortages = Rooming(term, frame.forms, self._told, disturbed).repaired(
            timetable, faulty, run
        )
        return timetable, [each for each in shortages if each.session.is_public], self.report(timetable)

    def _cut(self, frame: _Frame, shortage: Shortage) -> Limit:
        """As many students as found no seat must leave the rooms that would suit them."""
        weights = {
            (frame.number(each), each.period): students
            for each, students in shortage.rivals
            if each.is_public
        }
        own, most = (frame.number(shortage.session), shortage.session.period), sum(weights.values())
        return Limit({**weights, own: weights.get(own, 0) + shortage.students}, most)


def _the_past(term: Term, searched: Timetable) -> tuple[rules.Rule, ...]:
    """Rules that hold what has begun, and keep all else after now."""
    past = frozenset(period for period, start in enumerate(term.calendar.starts) if start < (term.now or 0))
    if not past:
        return ()
    begun = [
        rules.Locked(exams=(exam,), period=period, source="it has begun")
        for exam, period in enumerate(searched.periods)
        if period in past
    ]
    others = tuple(exam for exam, period in enumerate(searched.periods) if period not in past)
    return (*begun, rules.NotIn(exams=others, periods=past, source="the past"))
