"""Whether each alternative sitting is one that the office has asked for, or one that a rule allows."""

from collections.abc import Iterator
from typing import NamedTuple

from solvers.timetabling import rules
from solvers.timetabling.check import diary
from solvers.timetabling.check.facts import Facts
from solvers.timetabling.check.report import Violation
from solvers.timetabling.clock import DAY
from solvers.timetabling.sessions import Session
from solvers.timetabling.words import at_minute


class Chosen(NamedTuple):
    """An alternative sitting that has no appointment."""

    session: Session
    rule: rules.AlternativeSitting | None
    """The one that it counts for; None if the exam has no such rule."""
    is_needed: bool
    """Whether the published time would do the student a harm that the rule remedies."""


def chosen_alternatives(facts: Facts) -> Iterator[Chosen]:
    """Of the students who are looked at."""
    term, looked_at = facts.term, facts.students
    for session in (each for own in facts.by_exam.values() for each in own if not each.is_public):
        (student,), exam = session.students, session.exam
        if student in looked_at and (student, exam) not in term.appointments:
            rule = diary.allowing(
                term, exam, diary.troubles_in(term, student, facts.as_published.sat_by(student))
            )
            is_needed = rule is not None and session.start != facts.by_exam[exam][0].start
            yield Chosen(session, rule or next(iter(term.alternative_rules[exam]), None), is_needed)


def _subject(facts: Facts, session: Session) -> str:
    term = facts.term
    whose = f"{term.students[session.students[0]]}'s alternative sitting of {term.exams[session.exam].code}"
    return f"{whose} ({at_minute(term, session.start)})"


def needless_alternatives(facts: Facts) -> Iterator[Violation]:
    """They harm no one, so they are remarks. A timetable that has one is not the best."""
    for session, rule, is_needed in chosen_alternatives(facts):
        if rule and not is_needed:
            message = f"{_subject(facts, session)} is not needed: they could sit it with the others."
            yield Violation("needless alternative", 1, message, (session.exam,), session.students)


def wrong_alternatives(facts: Facts) -> Iterator[Violation]:
    term = facts.term
    for exam, own in facts.by_exam.items() if facts.timetable.alternatives else ():
        for session in (each for each in own if not each.is_public):
            if problem := _problem(facts, session):
                yield Violation(
                    "alternative", 1, f"{_subject(facts, session)} {problem}", (exam,), session.students
                )
    for (student, exam), appointment in term.appointments.items():
        if exam in facts.by_exam and facts.sat_by(student, [exam])[0].is_public:
            whose = f"{term.students[student]} has no alternative sitting of {term.exams[exam].code}"
            yield Violation(
                "alternative", 1, f"{whose}, which {appointment.source} asks for.", (exam,), (student,)
            )


def _problem(facts: Facts, session: Session) -> str | None:
    term, exam = facts.term, session.exam
    asked = term.appointments.get((session.students[0], exam))
    if asked is None and not term.alternative_rules[exam]:
        return 'is not in the alternatives table, and no "alternative sitting" rule allows it.'
    if asked:
        room = session.bookings[0].room if session.bookings else asked.room
        given = (asked.day, session.start // DAY), (asked.time, session.start % DAY), (asked.room, room)
        if any(wanted not in (None, found) for wanted, found in given):
            return f"is not when or where {asked.source} asks."
        if asked.time is None and asked.room is None and session.start == facts.by_exam[exam][0].start:
            return (
                f"is with the rest of the exam. Add a period, or give it a start or a room in {asked.source}."
            )
    if (asked is None or asked.time is None) and not term.can_start(exam, session.period, session.start):
        return "is not at the start of a period that is long enough."
    return None
