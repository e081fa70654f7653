"""The rules of a term that states none."""

from solvers.timetabling import rules
from solvers.timetabling.term import Term


def default_rules(term: Term) -> tuple[rules.Rule, ...]:
    """The term has its periods, rooms and arrangements. The manual's page on rules lists these weights."""
    by_day = (
        rules.AtMost(limit=2, span=24, weight=30),
        rules.BackToBack(weight=10),
        rules.TwoInADay(weight=1),
        rules.Spread(steps=(4, 2, 1), unit="days", weight=0.005),
    )
    by_period = (rules.Spread(steps=(16, 8, 4, 2, 1), unit="periods", weight=0.05),)
    largest_tenth = term.largest_first[: len(term.exams) // 10]
    return (
        *(by_day if term.dated else by_period),
        rules.Early(exams=largest_tenth, last=last_early_period(len(term.periods)), weight=0.5),
        rules.InstructorClash(weight=20),
        rules.Split(weight=5),
        rules.OneBuilding(weight=2),
        rules.MixedDurations(weight=0.5),
        *[rules.MixedEnds(weight=2)] * _seats_students_apart(term),
        *[rules.SittingsApart(weight=500)] * any(exam.sittings > 1 for exam in term.exams),
    )


def last_early_period(periods: int) -> int:
    """Of so many. The last third are late."""
    return (2 * periods - 1) // 3


def _seats_students_apart(term: Term) -> bool:
    """Whether the office runs rooms for arrangements. One that only lists extra time is not taken to."""
    special = (own.needs or own.max_in_room or any(own.rest_breaks) for own in term.arrangements.values())
    return bool(term.rooms) and (any(special) or any(room.reserved for room in term.rooms))
