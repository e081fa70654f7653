"""What a timetable asks of each student."""

from collections.abc import Iterator
from itertools import combinations

from solvers.timetabling.check.facts import Facts
from solvers.timetabling.check.report import Hardship, Problem


def hardships(facts: Facts) -> Iterator[Hardship]:
    """One pair of exams can be several: a back to back is also two in a day."""
    for exams, students in facts.pairs.items():
        if facts.under_way(*exams):
            yield Hardship(Problem.CLASH, exams, tuple(students))
    yield from _extra_time_clashes(facts)
    for periods, pairs in facts.pairs_by_periods.items():
        problems = [Problem.TWO_IN_A_DAY] * facts.same_day(*periods)
        for problem in problems + [Problem.BACK_TO_BACK] * facts.back_to_back(*periods):
            yield from (Hardship(problem, exams, tuple(facts.pairs[exams])) for exams in pairs)
    for run, students in facts.runs(3, 24, "hours"):
        yield Hardship(Problem.THREE_IN_24H, run, tuple(students))


def _extra_time_clashes(facts: Facts) -> Iterator[Hardship]:
    term = facts.term
    for student, arrangement in term.arrangements.items():
        exams = sorted(facts.placed(term.sittings[student]), key=facts.period.__getitem__)
        for first, second in combinations(exams, 2):
            minutes = arrangement.minutes(term.minutes(first, facts.period[first]))
            if facts.under_way(first, second, minutes) and not facts.under_way(first, second):
                yield Hardship(Problem.CLASH, (first, second), (student,))
