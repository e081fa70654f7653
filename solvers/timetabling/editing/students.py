"""What an exam would add to its students' burdens, in each of some periods at once.

`by_tables` is for students who sit each exam at its one time. Its arrays run over the periods tried, the
students, and their other exams. `by_checker` is slower, and is for all others.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.timetabling import rules
from solvers.timetabling.check import Problem
from solvers.timetabling.check.breaches import times_broken
from solvers.timetabling.check.students import THREE_IN_24_HOURS, hardships
from solvers.timetabling.clock import DAY
from solvers.timetabling.declaration import Scope
from solvers.timetabling.editing.effect import Effect
from solvers.timetabling.editing.excerpt import Excerpt
from solvers.timetabling.editing.index import Index, Numbers
from solvers.timetabling.timetable import Timetable

_NEVER = 2**32
"""The start of an exam that has no period: so late that it is near no other."""
_LONGER = 2**20
"""Than any exam, in minutes. So a start and a length can be sorted as one number."""


class Burden(NamedTuple):
    effect: Effect
    clashing: dict[int, int]
    """The students with a clash, by the other exam."""
    broken: list[rules.Rule]

    def plus(self, other: "Burden") -> "Burden":
        clashing = dict((Counter(self.clashing) + Counter(other.clashing)).most_common())
        return Burden(
            self.effect + other.effect, clashing, list(dict.fromkeys([*self.broken, *other.broken]))
        )


def by_checker(index: Index, exam: int, students: set[int], timetables: Sequence[Timetable]) -> list[Burden]:
    """What the exam adds in each of some timetables, which differ only in it."""
    term = index.term
    exams = {other for student in students for other in term.exams_of[student]}
    concerned = [
        rule
        for rule in index.student_rules
        if not isinstance(rule, rules.AtMost) or any(map(rule.binds, students))
    ]

    def figures(facts: Excerpt) -> tuple[Effect, Counter[int], list[int]]:
        found, clashing = {problem: list[int]() for problem in Problem}, Counter[int]()
        for hardship in hardships(facts):
            found[hardship.problem] += hardship.students
            if hardship.problem is Problem.CLASH and exam in hardship.exams:
                clashing[sum(hardship.exams) - exam] += len(hardship.students)
        times = [times_broken(rule, facts) for rule in concerned]
        effect = Effect(
            clashes=len(found[Problem.CLASH]),
            broken=sum(own for rule, own in zip(concerned, times, strict=True) if rule.hard),
            students_three_in_24h=len(set(found[Problem.THREE_IN_24H])),
            students_back_to_back=len(set(found[Problem.BACK_TO_BACK])),
            students_two_in_a_day=len(set(found[Problem.TWO_IN_A_DAY])),
            cost=sum(own * (rule.weight or 0) for rule, own in zip(concerned, times, strict=True)),
        )
        return effect, clashing, times

    without, _, before = figures(Excerpt(term, timetables[0], exams - {exam}, people=students))
    burdens = []
    for effect, clashing, times in (
        figures(Excerpt(term, each, exams, people=students)) for each in timetables
    ):
        broken = [
            rule for rule, old, new in zip(concerned, before, times, strict=True) if rule.hard and new > old
        ]
        burdens.append(Burden(effect - without, dict(clashing), broken))
    return burdens


def by_tables(index: Index, placed: Numbers, exam: int, students: Numbers, tried: Numbers) -> list[Burden]:
    """`placed` is each exam's period, or -1. The exam's own is not looked at."""
    others = index.other_exams(exam, students)
    periods = np.where(others >= 0, placed[others], -1)
    clashes, lengths = _clashes(index, exam, students, tried, others, periods), index.lengths(others, periods)
    own_lengths = index.lengths(exam, tried)
    before, after = _runs(index, THREE_IN_24_HOURS, periods, lengths, tried, own_lengths)
    threes = ((after > 0) & (before == 0)).sum(1)
    twos = [
        _newly(index.pair_table(rule), periods, tried) for rule in (rules.BackToBack(), rules.TwoInADay())
    ]
    listed = set(students.tolist())
    cost, hard = np.zeros(len(tried)), dict[rules.Rule, Numbers]()
    for rule in index.student_rules:
        if isinstance(rule, rules.PairRule):
            table = index.pair_table(rule)
            times = table[tried] @ np.bincount(periods[periods >= 0], minlength=len(table))
        elif isinstance(rule, rules.AtMost):
            if rule.students is not None and rule.students.isdisjoint(listed):
                continue
            whose = slice(None) if rule.students is None else np.isin(students, list(rule.students))
            is_usual = replace(rule, weight=None) == THREE_IN_24_HOURS
            without, with_it = (
                (before, after)
                if is_usual
                else _runs(index, rule, periods[whose], lengths[whose], tried, own_lengths)
            )
            times = with_it.sum(1) - without.sum()
        elif rule.declaration.scope is Scope.STUDENT:  # Anyone whom it concerns goes to `by_checker`.
            continue
        else:
            raise NotImplementedError(f"no preview knows the rule {rule.name!r}")
        if rule.weight is None:
            hard[rule] = hard.get(rule, 0) + times
        else:
            cost += rule.weight * times
    return [
        Burden(
            Effect(
                clashes=int(clashes[at].sum()),
                broken=sum(int(times[at]) for times in hard.values()),
                students_three_in_24h=int(threes[at]),
                students_back_to_back=int(twos[0][at]),
                students_two_in_a_day=int(twos[1][at]),
                cost=float(cost[at]),
            ),
            dict(Counter(others[clashes[at]].tolist()).most_common()),
            [rule for rule, times in hard.items() if times[at] > 0],
        )
        for at in range(len(tried))
    ]


def _clashes(
    index: Index, exam: int, students: Numbers, tried: Numbers, others: Numbers, periods: Numbers
) -> NDArray[np.bool_]:
    starts, lengths = np.where(periods >= 0, index.starts[periods], _NEVER), index.lengths(others, periods)
    own = np.repeat(index.lengths(exam, tried)[:, None], len(others), axis=1)
    arrangements = index.term.arrangements if index.term.dated else {}
    for row, student in enumerate(students.tolist() if arrangements else ()):
        if student in arrangements:
            for minutes in (lengths[row], own[:, row]):
                minutes[:] = [arrangements[student].minutes(usual) for usual in minutes.tolist()]
    start = index.starts[tried, None, None]
    return np.logical_and(starts < start + own[:, :, None], start < starts + lengths)


def _newly(table: Numbers, periods: Numbers, tried: Numbers) -> Numbers:
    """The students who would have such a pair of exams, and have none without this one."""
    holds, (first, second) = table > 0, np.triu_indices(periods.shape[1], 1)
    free = periods[~holds[periods[:, first], periods[:, second]].any(1)]
    return np.asarray(holds[tried][:, free].any(2).sum(1))


def _runs(
    index: Index, rule: rules.AtMost, periods: Numbers, lengths: Numbers, tried: Numbers, own_lengths: Numbers
) -> tuple[Numbers, Numbers]:
    """Each student's violations without the exam, and with it in each period."""
    starts = index.starts if rule.unit == "hours" else index.starts // DAY * DAY
    span = (rule.span * (60 if rule.unit == "hours" else DAY) + rule.to_last_end) * index.term.dated

    def runs(exams: Numbers) -> Numbers:
        start, length = np.divmod(np.sort(exams), _LONGER)
        return np.asarray(((start + length)[:, rule.limit :] - start[:, : -rule.limit] < span).sum(1))

    others = np.where(periods >= 0, starts[periods], _NEVER * (1 + np.arange(periods.shape[1])))
    without, own = (
        others * _LONGER + lengths * rule.to_last_end,
        starts[tried] * _LONGER + own_lengths * rule.to_last_end,
    )
    before = runs(without)
    after = np.tile(before, (len(tried), 1))
    # Only a student with enough others within the span can be affected.
    at, student = np.nonzero((abs(others - starts[tried, None, None]) < span).sum(2) >= rule.limit)
    after[at, student] = runs(np.hstack([without[student], own[at, None]]))
    return before, after
