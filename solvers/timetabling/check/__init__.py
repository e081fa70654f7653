"""The plain checker, which defines every rule and produces every reported figure.

It shares no code with the search or the CP-SAT model, which are tested against it.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from solvers.common.words import listing
from solvers.timetabling import rules
from solvers.timetabling.check.alternatives import needless_alternatives
from solvers.timetabling.check.breaches import Breach, breaches, times_broken
from solvers.timetabling.check.facts import Facts
from solvers.timetabling.check.report import Charge, Hardship, Problem, Report, Violation
from solvers.timetabling.check.students import clashes, hardships
from solvers.timetabling.check.violations import violations
from solvers.timetabling.rolls import named
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable
from solvers.timetabling.words import held, rule_name, student_ids

__all__ = ["Charge", "Hardship", "Problem", "Report", "Violation", "check", "faults_of", "judged"]

_WORTH_A_REMARK = (rules.ExamRule, rules.RoomClosed, rules.SetUp, rules.TravelTime)


def check(term: Term, timetable: Timetable) -> Report:
    """Every sitting by the clock, but for its seat's number: `check.seats` looks at those."""
    timetable = named(term, timetable)
    facts = Facts(term, timetable)
    return replace(
        judged(facts, term.rules),
        hardships=tuple(hardships(facts)),
        periods_used=len({session.period for session in facts.public()}),
        split_exams=len({each.sessions[0].exam for each in breaches(rules.Split(), facts)}),
        alternative_sittings=len(timetable.alternatives),
    )


def faults_of(term: Term, timetable: Timetable) -> Report:
    """Only what decides whether it is valid: the clashes, and the violations of hard rules."""
    facts = Facts(term, named(term, timetable))
    return replace(judged(facts, (rule for rule in term.rules if rule.hard)), hardships=tuple(clashes(facts)))


def judged(facts: Facts, some: Iterable[rules.Rule]) -> Report:
    """Only the violations, charges and remarks, and only of some rules."""
    instructors = rules.InstructorClash()
    broken, charges = list(violations(facts)), dict[str, Charge]()
    remarks = [_described(instructors, breach, facts) for breach in breaches(instructors, facts)]
    instructor_clashes = len(remarks)
    remarks += needless_alternatives(facts)
    for rule in some:
        if rule.weight is None:
            broken += (_described(rule, breach, facts) for breach in breaches(rule, facts))
        elif rule.weight:
            times = times_broken(rule, facts)
            _, before, cost = charges.get(rule.title, ("", 0, 0))
            charges[rule.title] = Charge(rule.title, before + times, cost + times * rule.weight)
            if times and rule.source and isinstance(rule, _WORTH_A_REMARK) and not rule.permits:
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
    periods = [term.periods[session.period].penalty for session in facts.public()]
    rooms = [term.rooms[occupant.room].penalty for occupant in facts.seated()]
    for name, penalties in (("period penalty", periods), ("room penalty", rooms)):
        if any(penalties):
            yield Charge(name, sum(map(bool, penalties)), sum(penalties))


def _described(rule: rules.Rule, breach: Breach, facts: Facts) -> Violation:
    term, students = facts.term, tuple(breach.students)
    exams = listing(
        dict.fromkeys(f"{term.exams[each.exam].code} {held(term, each)}" for each in breach.sessions)
    )
    parts = [exams, breach.detail, f"for {student_ids(term, students)}" if students else ""]
    message = f"The rule {rule_name(rule)} is broken by {', '.join(filter(None, parts))}."
    concerned = tuple(dict.fromkeys(session.exam for session in breach.sessions))
    return Violation(rule.name, breach.times, message, concerned, students)
