"""The plain checker, which defines every rule and produces every reported figure.

It shares no code with the search, which is tested against it.
"""

from solvers.timetabling.check.costs import charges
from solvers.timetabling.check.facts import Facts
from solvers.timetabling.check.report import Charge, Hardship, Problem, Report, Violation
from solvers.timetabling.check.students import hardships
from solvers.timetabling.check.violations import violations
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable

__all__ = ["Charge", "Hardship", "Problem", "Report", "Violation", "check"]


def check(term: Term, timetable: Timetable) -> Report:
    facts = Facts(term, timetable)
    return Report(
        hardships=tuple(hardships(facts)),
        violations=tuple(violations(facts)),
        charges=tuple(charges(facts)),
        periods_used=len(set(timetable.periods) - {None}),
        split_exams=sum(len(bookings) > 1 for bookings in timetable.bookings),
    )
