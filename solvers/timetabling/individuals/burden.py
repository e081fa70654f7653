"""What one student's sessions break and cost, for choosing between them."""

from collections.abc import Iterable
from itertools import combinations
from typing import NamedTuple

from solvers.timetabling import rules
from solvers.timetabling.check import diary
from solvers.timetabling.sessions import Session, slot_of
from solvers.timetabling.term import Term


class Burden(NamedTuple):
    """Lower is better."""

    faults: int
    cost: float


class Burdens:
    def __init__(self, term: Term) -> None:
        self._term = term
        self._pair_rules = [
            rule for rule in term.rules if isinstance(rule, rules.PairRule) and rule.weight != 0
        ]
        self._hard_pair_rules = [rule for rule in self._pair_rules if rule.hard]

    def of(self, student: int, sessions: Iterable[Session], with_spacing: bool) -> Burden:
        """Weighted pair rules count only `with_spacing`, as an alternative sitting is free of them."""
        term, own = self._term, sorted(sessions, key=lambda each: (each.start, each.end))
        timed = [each for each in own if each.exam not in term.windowed] if term.windowed else own
        faults = sum(1 for _ in diary.clashes_in(term, student, timed))
        faults += sum(1 for _ in diary.crowded_windows(term, student, own)) if len(timed) < len(own) else 0
        broken: list[tuple[rules.Rule, int]] = [
            (rule, sum(1 for _ in diary.runs_in(rule, timed)))
            for rule in term.limits_for(student)
            if term.dated
        ]
        for away in term.unavailable_for(student):
            barred = (
                diary.is_barred(term, student, each, away.hours) for each in own if each.exam in away.exams
            )
            broken.append((away, sum(barred)))
        for rule in self._pair_rules if with_spacing else self._hard_pair_rules:
            slots = combinations([slot_of(term, each) for each in timed], 2)
            broken.append((rule, sum(diary.pair_times(rule, term, *pair) for pair in slots)))
        for travel in term.rules_like(rules.TravelTime):
            broken.append(
                (
                    travel,
                    sum(diary.is_rushed(travel, term, student, *pair) for pair in combinations(timed, 2)),
                )
            )
        faults += sum(times for rule, times in broken if rule.hard)
        return Burden(faults, round(sum(times * (rule.weight or 0) for rule, times in broken), 6))
