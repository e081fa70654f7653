"""A plainer term that is no harder than a given one, for proofs.

Forms cannot say who sits an exam at another time. So the enrollments that might be moved are left out: any
valid timetable of the term, less those, is a valid timetable of the plainer one, and costs no more there.
"""

from dataclasses import replace

from solvers.timetabling import rules
from solvers.timetabling.term import Term


def might_be_moved(term: Term, student: int, exam: int) -> bool:
    """Whether the student has an appointment, or some timetable would give them a trouble with a remedy."""
    exams = len(term.timed_exams_of[student])
    possible = {
        rules.Remedy.CLASH: lambda: exams > 1,
        rules.Remedy.UNAVAILABLE: lambda: bool(term.unavailable_for(student)),
        rules.Remedy.AT_MOST: lambda: any(exams > rule.limit for rule in term.limits_for(student)),
    }
    remedies = (remedy for rule in term.alternative_rules[exam] for remedy in rule.remedies)
    return (student, exam) in term.appointments or any(possible[remedy]() for remedy in remedies)


def relaxed_term(term: Term) -> Term:
    """An exam with several sittings stands for its fullest session, whose students have no other exam."""
    if not term.moves_students:
        return term
    divided = {number for number, exam in enumerate(term.exams) if exam.sittings > 1}
    kept = [
        tuple(exam for exam in own if not might_be_moved(term, student, exam))
        for student, own in enumerate(term.exams_of)
    ]
    sizes = replace(term, exams_of=tuple(kept)).sizes
    exams_of = [tuple(exam for exam in own if exam not in divided) for own in kept]
    exams_of += [
        (exam,) for exam in sorted(divided) for _ in range(-(-sizes[exam] // term.exams[exam].sittings))
    ]
    # An exam that has lost all its students might need no room.
    exams = (
        replace(exam, sittings=1, mode="online" if term.sizes[at] and not sizes[at] else exam.mode)
        for at, exam in enumerate(term.exams)
    )
    smaller = {exam for exam, size in enumerate(sizes) if size < term.sizes[exam]}
    return replace(
        term,
        students=(*term.students, *[""] * (len(exams_of) - len(term.students))),
        exams_of=tuple(exams_of),
        exams=tuple(exams),
        rules=tuple(filter(None, (_relaxed_rule(rule, divided, smaller) for rule in term.rules))),
        appointments={},
    )


def _relaxed_rule(rule: rules.Rule, divided: set[int], smaller: set[int]) -> rules.Rule | None:
    """None for one that is about a certain session of a divided exam, or about moving students."""
    if isinstance(rule, rules.Locked | rules.DirectlyBefore) and divided.intersection(rule.exams):
        return None
    if isinstance(rule, rules.Locked) and rule.exams[0] in smaller:
        return replace(rule, bookings=None)
    return None if isinstance(rule, rules.AlternativeSitting) else rule
