"""What a timetable asks of each student, by the clock."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from solvers.timetabling import rules
from solvers.timetabling.check import diary
from solvers.timetabling.check.facts import Facts
from solvers.timetabling.check.report import Hardship, Problem
from solvers.timetabling.clock import Slot
from solvers.timetabling.sessions import Session

THREE_IN_24_HOURS = rules.AtMost(limit=2, span=24)


def _hardship(problem: Problem, sessions: Sequence[Session], students: Iterable[int]) -> Hardship:
    exams, starts = (tuple(getattr(each, name) for each in sessions) for name in ("exam", "start"))
    return Hardship(problem, exams, tuple(students), starts)


def clashes(facts: Facts) -> Iterator[Hardship]:
    timed = facts.timed
    longest = max((each.end - each.start for each in timed), default=0)
    for (a, b), students in facts.pairs(lambda p, q: q.start - p.start < longest).items():
        if timed[b].start < timed[a].end:
            yield _hardship(Problem.CLASH, (timed[a], timed[b]), students)
    yield from _extra_time_clashes(facts)
    yield from _window_clashes(facts)


def hardships(facts: Facts) -> Iterator[Hardship]:
    """One pair of exams can be several: a back to back is also two in a day."""
    term, timed, slots = facts.term, facts.timed, facts.slots

    @cache
    def problems(a: Slot, b: Slot) -> list[Problem]:
        in_a_row = [Problem.BACK_TO_BACK] * diary.back_to_back(term, a, b)
        return [Problem.TWO_IN_A_DAY] * diary.same_day(term, a, b) + in_a_row

    yield from clashes(facts)
    for (a, b), students in facts.pairs(problems).items():
        exams, starts = (timed[a].exam, timed[b].exam), (timed[a].start, timed[b].start)
        yield from (Hardship(each, exams, tuple(students), starts) for each in problems(slots[a], slots[b]))
    for run, students in facts.runs(THREE_IN_24_HOURS):
        yield _hardship(Problem.THREE_IN_24H, run, students)


def _extra_time_clashes(facts: Facts) -> Iterator[Hardship]:
    term = facts.term
    for student in (each for each in term.arrangements if each in facts.students):
        for a, b in diary.clashes_in(term, student, facts.sat_by(student, term.timed_exams_of[student])):
            if a.end <= b.start:
                yield _hardship(Problem.CLASH, (a, b), (student,))


def _window_clashes(facts: Facts) -> Iterator[Hardship]:
    """Students who have no time for a windowed exam."""
    term, found = facts.term, defaultdict[Hardship, list[int]](list)
    for student in facts.students if term.windowed else ():
        if not term.windowed.isdisjoint(term.exams_of[student]):
            for pair in diary.crowded_windows(term, student, facts.sat_by(student)):
                found[_hardship(Problem.CLASH, pair, ())].append(student)
    return (hardship._replace(students=tuple(students)) for hardship, students in found.items())
