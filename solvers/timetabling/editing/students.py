"""What an exam would add to its students' burdens, in each of some periods at once.

Arrays run over the periods tried, the exam's students, and their other exams.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.timetabling import rules
from solvers.timetabling.editing.effect import Effect
from solvers.timetabling.editing.index import DAY, Index, Numbers

_NEVER = 2**40
"""The start of an exam that has no period: so late that it is near no other."""


class Burden(NamedTuple):
    effect: Effect
    clashing: dict[int, int]
    """The students with a clash, by the other exam."""
    broken: list[rules.Rule]


def burdens(index: Index, placed: Numbers, exam: int, tried: Numbers) -> list[Burden]:
    """`placed` is each exam's period, or -1. The exam's own is not looked at."""
    others = index.other_exams(exam)
    periods = np.where(others >= 0, placed[others], -1)
    clashes = _clashes(index, exam, tried, others, periods)
    before, after = _runs(index, rules.AtMost(limit=2, span=24), periods, tried)
    threes = ((after > 0) & (before == 0)).sum(1)
    twos = [
        _newly(index.pair_table(rule), periods, tried) for rule in (rules.BackToBack(), rules.TwoInADay())
    ]
    cost, hard = np.zeros(len(tried)), dict[rules.Rule, Numbers]()
    for rule in index.student_rules:
        if isinstance(rule, rules.PairRule):
            table = index.pair_table(rule)
            times = table[tried] @ np.bincount(periods[periods >= 0], minlength=len(table))
        elif isinstance(rule, rules.AtMost):
            if rule.student is not None and exam not in index.term.sittings[rule.student]:
                continue
            whose = periods if rule.student is None else periods[index.students[exam] == rule.student]
            is_usual = (rule.limit, rule.span, rule.unit, rule.student) == (2, 24, "hours", None)
            without, with_it = (before, after) if is_usual else _runs(index, rule, whose, tried)
            times = with_it.sum(1) - without.sum()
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


def _clashes(index: Index, exam: int, tried: Numbers, others: Numbers, periods: Numbers) -> NDArray[np.bool_]:
    starts, lengths = np.where(periods >= 0, index.starts[periods], _NEVER), index.lengths(others, periods)
    own = np.repeat(index.lengths(exam, tried)[:, None], len(others), axis=1)
    arrangements = index.term.arrangements if index.term.dated else {}
    for row, student in enumerate(index.students[exam].tolist() if arrangements else ()):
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


def _runs(index: Index, rule: rules.AtMost, periods: Numbers, tried: Numbers) -> tuple[Numbers, Numbers]:
    """Each student's violations without the exam, and with it in each period."""
    starts = index.starts if rule.unit == "hours" else index.starts // DAY * DAY
    span = rule.span * (60 if rule.unit == "hours" else DAY) * index.term.dated
    without = np.sort(np.where(periods >= 0, starts[periods], _NEVER * (1 + np.arange(periods.shape[1]))))
    before = (without[:, rule.limit :] - without[:, : -rule.limit] < span).sum(1)
    after, start = np.tile(before, (len(tried), 1)), starts[tried, None]
    # Only a student with enough others within the span can be affected.
    at, student = np.nonzero((abs(without - start[:, :, None]) < span).sum(2) >= rule.limit)
    with_it = np.sort(np.hstack([without[student], start[at]]))
    after[at, student] = (with_it[:, rule.limit :] - with_it[:, : -rule.limit] < span).sum(1)
    return before, after
