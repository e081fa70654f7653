"""What a timetable asks of each student."""

from collections.abc import Iterator

from solvers.timetabling.check.facts import Facts
from solvers.timetabling.check.report import Hardship, Problem


def hardships(facts: Facts) -> Iterator[Hardship]:
    """One pair of exams can be several: a back to back is also two in a day."""
    same_day = {periods for periods in facts.period_pairs if facts.same_day(*periods)}
    for exams, students in facts.pairs.items():
        periods = facts.period[exams[0]], facts.period[exams[1]]
        if facts.under_way(*exams):
            yield Hardship(Problem.CLASH, exams, tuple(students))
        if periods in same_day:
            yield Hardship(Problem.TWO_IN_A_DAY, exams, tuple(students))
            if facts.back_to_back(*periods):
                yield Hardship(Problem.BACK_TO_BACK, exams, tuple(students))
    for run, students in facts.runs(length=3, hours=24):
        yield Hardship(Problem.THREE_IN_24H, run, tuple(students))
