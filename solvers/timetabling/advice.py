"""What might make an invalid timetable valid. Unlike a cause, advice proves nothing."""

from dataclasses import replace

from solvers.common.words import count
from solvers.timetabling import rules
from solvers.timetabling.check import Report, check
from solvers.timetabling.individuals.alternatives import with_alternatives
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable

_MOST_FAULTS = 5000
"""Beyond so many, no office would give private sittings, and counting them takes seconds."""


def remedies_for(report: Report) -> list[rules.Remedy]:
    """The kinds of fault in it that an alternative sitting can remedy."""
    kinds = {
        violation.kind
        for violation in report.violations
        if violation.students or violation.kind == "unavailable"
    }
    return [each for each in rules.Remedy if each in kinds or (each is rules.Remedy.CLASH and report.clashes)]


def offer_of_alternatives(term: Term, timetable: Timetable, report: Report) -> str | None:
    """If alternative sittings would make this very timetable valid: the rule to add, and how many
    it takes.
    """
    remedies = remedies_for(report)
    if not remedies or report.rank[0] > _MOST_FAULTS:
        return None
    rule = rules.AlternativeSitting(
        exams=tuple(range(len(term.exams))), remedies=frozenset(remedies), weight=1
    )
    trial = term.without_costs()
    trial = replace(trial, rules=(*trial.rules, rule))
    placed = with_alternatives(trial, timetable)
    added = len(placed.alternatives) - len(timetable.alternatives)
    if added <= 0 or not check(trial, placed).valid:
        return None
    return (
        f"{count(added, 'alternative sitting')}, at another time than the rest of the exam, would make this "
        f'timetable valid. To allow that, add the rule "{rule.name}" with the value "{"; ".join(remedies)}".'
    )
