"""How often each weighted rule is violated."""

from collections import defaultdict
from collections.abc import Iterator
from functools import singledispatch

from solvers.timetabling import rules
from solvers.timetabling.check.facts import Facts
from solvers.timetabling.check.report import Charge


def charges(facts: Facts) -> Iterator[Charge]:
    term = facts.term
    for rule in term.rules:
        violations = _violations(rule, facts)
        yield Charge(rule.name, violations, violations * rule.weight)
    periods = [term.periods[period].penalty for period in facts.period.values()]
    rooms = [term.rooms[room].penalty for room, occupants in facts.occupants.items() for _ in occupants]
    for name, penalties in (("period penalty", periods), ("room penalty", rooms)):
        if any(penalties):
            yield Charge(name, sum(map(bool, penalties)), sum(penalties))


@singledispatch
def _violations(rule: rules.Rule, facts: Facts) -> int:
    raise NotImplementedError(f"the checker does not know the rule {rule.name!r}")


@_violations.register
def _(rule: rules.BackToBack, facts: Facts) -> int:
    return sum(students for periods, students in facts.period_pairs.items() if facts.back_to_back(*periods))


@_violations.register
def _(rule: rules.TwoInADay, facts: Facts) -> int:
    return sum(students for periods, students in facts.period_pairs.items() if facts.same_day(*periods))


@_violations.register
def _(rule: rules.AtMost, facts: Facts) -> int:
    return sum(len(students) for _, students in facts.runs(rule.exams + 1, rule.hours))


@_violations.register
def _(rule: rules.Spread, facts: Facts) -> int:
    total = 0
    for (first, second), students in facts.period_pairs.items():
        apart = facts.days_apart(first, second) if rule.unit == "days" else second - first
        if apart and apart <= len(rule.steps):
            total += students * rule.steps[apart - 1]
    return total


@_violations.register
def _(rule: rules.Early, facts: Facts) -> int:
    return sum(facts.period.get(exam, 0) > rule.last for exam in facts.term.largest_first[: rule.largest])


@_violations.register
def _(rule: rules.Split, facts: Facts) -> int:
    return sum(max(0, len(facts.timetable.bookings[exam]) - 1) for exam in facts.period)


@_violations.register
def _(rule: rules.MixedDurations, facts: Facts) -> int:
    term, lengths = facts.term, defaultdict(set)
    for room, occupants in facts.occupants.items():
        for exam, _ in occupants:
            period = facts.period[exam]
            lengths[room, period].add(term.exams[exam].minutes or term.periods[period].minutes)
    return sum(len(minutes) - 1 for minutes in lengths.values())
