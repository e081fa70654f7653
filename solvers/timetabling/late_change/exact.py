"""The least disturbance of a small term, by CP-SAT's model of every sitting."""

from collections import defaultdict
from typing import Any, NamedTuple

from solvers.common.status import Status
from solvers.timetabling.late_change.solving import LATE, hold, minimized
from solvers.timetabling.proof.sittings.model import SittingsModel
from solvers.timetabling.run import Run
from solvers.timetabling.seats import Earlier
from solvers.timetabling.sessions import Sessions
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable


class Least(NamedTuple):
    timetable: Timetable
    floor: tuple[int, int] | None
    """If it is proved: the fewest with a new time, and then the fewest with a new time or room."""


def least_disturbing(term: Term, published: Timetable, told: Earlier, run: Run) -> Least | None:
    """None if no valid timetable was found.

    Of equal ones, it has the least cost that a short search finds.
    """
    built = SittingsModel(term, range(len(term.exams)), False, told)
    variables, model = built.variables, built.variables.model
    new_time: dict[int, Any] = defaultdict(variables.flag)
    disturbed: dict[int, Any] = defaultdict(variables.flag)
    for own in built.options.enrollments:
        was = told.get(own.exam, {}).get(own.student)
        then = [each for each in own.options if was and each.session.start == was.start]
        if was:
            is_free = not term.needs_room(own.exam) if was.room is not None or was.seat else True
            stays = [each.chosen if is_free else each.in_room.get(was.room, False) for each in then]  # type: ignore[arg-type]
            model.add_bool_or(new_time[own.student], *(each.chosen for each in then))
            model.add_bool_or(disturbed[own.student], *stays)
        if was and was.start < (term.now or 0) and then:
            model.add_bool_or(stays)
    _fix_the_past(built, Sessions(term, published), told)
    aims = [sum(new_time.values()), sum(disturbed.values())]
    if (answer := minimized(model, aims, run)) is None:
        return None
    first, second = (answer.solver.value(aim) for aim in aims)
    for aim in aims:
        hold(model, aim, answer.solver)
    cheapest = minimized(model, [sum(price * each for each, price in variables.costs)], run, LATE.polish)
    return Least(
        built.timetable((cheapest or answer).solver),
        (first, second) if answer.status is Status.OPTIMAL else None,
    )


def _fix_the_past(built: SittingsModel, published: Sessions, told: Earlier) -> None:
    """A session that has begun stays, and no other session or sitting goes to before now."""
    term, model, now = built.term, built.variables.model, built.term.now or 0
    for exam, numbers in built.options.sessions.items():
        begun = [each.period for each in published.public(exam) if each.start < now]
        for at, number in enumerate(numbers):
            for period, literal in enumerate(built.variables.at[number]):
                if term.calendar.starts[period] < now:
                    model.add(literal == (begun[at : at + 1] == [period]))
    for own in built.options.enrollments:
        was = told.get(own.exam, {}).get(own.student)
        for option in (
            each
            for each in own.options
            if was and each.session.start < now and each.session.start != was.start
        ):
            model.add(option.chosen == 0)
