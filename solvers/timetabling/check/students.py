"""What a timetable asks of each student."""

from collections.abc import Iterator
from datetime import timedelta
from functools import cache, partial
from itertools import combinations

from solvers.timetabling.check.facts import Facts
from solvers.timetabling.check.report import Hardship, Problem


def hardships(facts: Facts) -> Iterator[Hardship]:
    """One pair of exams can be several: a back to back is also two in a day."""
    longest = max((facts.end[exam] - start for exam, start in facts.start.items()), default=timedelta())

    def is_near(first: int, second: int) -> bool:
        earlier, later = (facts.term.periods[each].start for each in (first, second))
        return (
            first == second
            or facts.same_day(first, second)
            or bool(earlier and later and later - earlier < longest)
        )

    near, problems = facts.pairs(is_near), cache(partial(_problems, facts))
    for exams, students in near.items():
        if facts.under_way(*exams):
            yield Hardship(Problem.CLASH, exams, tuple(students))
    yield from _extra_time_clashes(facts)
    for exams, students in near.items():
        for problem in problems(facts.period[exams[0]], facts.period[exams[1]]):
            yield Hardship(problem, exams, tuple(students))
    for run, students in facts.runs(3, 24, "hours"):
        yield Hardship(Problem.THREE_IN_24H, run, tuple(students))


def _problems(facts: Facts, *periods: int) -> list[Problem]:
    return [Problem.TWO_IN_A_DAY] * facts.same_day(*periods) + [Problem.BACK_TO_BACK] * facts.back_to_back(
        *periods
    )


def _extra_time_clashes(facts: Facts) -> Iterator[Hardship]:
    term = facts.term
    for student, arrangement in term.arrangements.items():
        exams = sorted(facts.placed(term.sittings[student]), key=facts.period.__getitem__)
        for first, second in combinations(exams, 2):
            minutes = arrangement.minutes(term.minutes(first, facts.period[first]))
            if facts.under_way(first, second, minutes) and not facts.under_way(first, second):
                yield Hardship(Problem.CLASH, (first, second), (student,))
