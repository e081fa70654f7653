"""A timetable, and what would come of moving its exams."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.timetabling import rules
from solvers.timetabling.check import Report, judged
from solvers.timetabling.declaration import Scope
from solvers.timetabling.editing.effect import Effect, Placement
from solvers.timetabling.editing.excerpt import Excerpt
from solvers.timetabling.editing.index import Index, Numbers
from solvers.timetabling.editing.rooms import choose_rooms, free_seats
from solvers.timetabling.editing.students import burdens
from solvers.timetabling.timetable import Timetable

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
    """Previews moves in one timetable. It never changes that timetable."""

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

    def near(self, period: int) -> list[int]:
        return [exam for at in self.index.near[period] for exam in self.by_period[at]]

    def free_seats(self, exam: int, period: int) -> list[int]:
        return free_seats(self.index, self.timetable, exam, period, self.near(period))

    def current(self, exam: int) -> Placement | None:
        period = self.timetable.periods[exam]
        return None if period is None else Placement(exam, period, self.timetable.bookings[exam])

    def with_rooms(self, exam: int, period: int) -> Placement:
        if not self.index.term.rooms:
            return Placement(exam, period)
        now = self.timetable.bookings[exam]
        return Placement(exam, period, choose_rooms(self.index, exam, now, self.free_seats(exam, period)))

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
        timetable, placements = self.timetable, {}
        for exam in periods:
            timetable = timetable.with_exam(exam, None, timetable.bookings[exam])
        for exam in sorted(periods, key=lambda exam: -self.index.term.sizes[exam]):
            placements[exam] = Editor(self.index, timetable).with_rooms(exam, periods[exam])
            timetable = timetable.with_exam(*placements[exam])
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
        tried = np.array([placement.period for placement in placements])
        outcomes = []
        for placement, burden in zip(
            placements, burdens(self.index, self.placed, placements[0].exam, tried), strict=True
        ):
            without, with_it = self._reports(placement)
            faults = [each.message for each in with_it.violations if placement.exam in each.exams]
            faults += (f'The rule "{rule.title}" is broken.' for rule in burden.broken)
            effect = burden.effect + _figures(with_it) - _figures(without)
            outcomes.append(Outcome(placement, effect, burden.clashing, tuple(faults)))
        return outcomes

    def _reports(self, placement: Placement) -> tuple[Report, Report]:
        """The checker's reports on the exams that a placement concerns: without it, and with it."""
        index, exam = self.index, placement.exam
        concerned, timetable = index.rules_about(exam), self.timetable.with_exam(*placement)
        others = self._bound_up_with(placement, concerned)
        without, with_it = (
            judged(Excerpt(index.term, timetable, exams, index.instructors_of[exam]), concerned)
            for exams in (others - {exam}, others | {exam})
        )
        return without, with_it

    def _bound_up_with(self, placement: Placement, concerned: Sequence[rules.Rule]) -> set[int]:
        """The exams that could break a rule together with this placement.

        The checker always looks at seats and instructors, so those who share either are always among them.
        """
        exam, period, bookings = placement
        near, rooms = self.near(period), {booking.room for booking in bookings}
        found = {other for other in near for each in self.timetable.bookings[other] if each.room in rooms}
        found.update(*self.index.instructors_of[exam].values())
        for rule in concerned:
            if rule.declaration.scope is Scope.TIME:
                found.update(near)
            elif rule.declaration.scope is Scope.LISTED_EXAMS and isinstance(rule, rules.ExamRule):
                found.update(rule.exams)
        return found


def _figures(report: Report) -> Effect:
    unseated = sum(each.size for each in report.violations if each.kind == "no seat")
    broken = sum(each.size for each in report.violations) - unseated
    return Effect(broken=broken, unseated=unseated, cost=report.cost)
