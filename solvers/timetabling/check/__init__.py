"""The plain checker, which defines every rule and produces every reported figure.

It shares no code with the search or the CP-SAT model, which are tested against it.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from solvers.common.words import listing
from solvers.timetabling import rules
from solvers.timetabling.check.breaches import Breach, breaches, times_broken
from solvers.timetabling.check.facts import Facts
from solvers.timetabling.check.report import Charge, Hardship, Problem, Report, Violation
from solvers.timetabling.check.students import hardships
from solvers.timetabling.check.violations import violations
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable
from solvers.timetabling.words import rule_name, student_ids, when

__all__ = ["Charge", "Hardship", "Problem", "Report", "Violation", "check", "judged"]

_WORTH_A_REMARK = (rules.ExamRule, rules.RoomClosed, rules.SetUp)


def check(term: Term, timetable: Timetable) -> Report:
    facts = Facts(term, timetable)
    return replace(
        judged(facts, term.rules),
        hardships=tuple(hardships(facts)),
        periods_used=len(set(timetable.periods) - {None}),
        split_exams=sum(len(timetable.rooms(exam)) > 1 for exam in range(len(term.exams))),
    )


def judged(facts: Facts, some: Iterable[rules.Rule]) -> Report:
    """Only the violations, charges and remarks, and only of some rules."""
    instructors = rules.InstructorClash()
    broken, charges = list(violations(facts)), dict[str, Charge]()
    remarks = [_described(instructors, breach, facts) for breach in breaches(instructors, facts)]
    instructor_clashes = len(remarks)
    for rule in some:
        if rule.weight is None:
            broken += (_described(rule, breach, facts) for breach in breaches(rule, facts))
        elif rule.weight:
            times = times_broken(rule, facts)
            _, before, cost = charges.get(rule.title, ("", 0, 0))
            charges[rule.title] = Charge(rule.title, before + times, cost + times * rule.weight)
            if times and rule.source and isinstance(rule, _WORTH_A_REMARK):
                remarks += (_described(rule, breach, facts) for breach in breaches(rule, facts))
    return Report(
        hardships=(),
        violations=tuple(broken),
        charges=(*charges.values(), *_penalties(facts)),
        remarks=tuple(remarks),
        instructor_clashes=instructor_clashes,
    )


def _penalties(facts: Facts) -> Iterator[Charge]:
    term = facts.term
    periods = [term.periods[period].penalty for period in facts.period.values()]
    rooms = [term.rooms[room].penalty for room, occupants in facts.occupants.items() for _ in occupants]
    for name, penalties in (("period penalty", periods), ("room penalty", rooms)):
        if any(penalties):
            yield Charge(name, sum(map(bool, penalties)), sum(penalties))


def _described(rule: rules.Rule, breach: Breach, facts: Facts) -> Violation:
    term, students = facts.term, list(breach.students)
    exams = listing(
        f"{term.exams[exam].code} in {when(term, facts.period.get(exam, 0))}" for exam in breach.exams
    )
    parts = [exams, breach.detail, f"for {student_ids(term, students)}" if students else ""]
    message = f"The rule {rule_name(rule)} is broken by {', '.join(filter(None, parts))}."
    return Violation(rule.name, breach.times, message, breach.exams)
