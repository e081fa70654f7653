"""Names and numbers as a registrar would say them."""

from collections.abc import Iterable, Sequence
from datetime import date, time

from solvers.common.words import count, listing
from solvers.timetabling.clock import datetime_of
from solvers.timetabling.rules import Rule
from solvers.timetabling.sessions import Session
from solvers.timetabling.term import Term


def exam_codes(term: Term, exams: Iterable[int], most: int = 12) -> str:
    return listing((term.exams[exam].code for exam in exams), most)


def spoken(day: date, at: time) -> str:
    return f"{day:%a} {day.day} {day:%b} {at:%H:%M}"


def day_and_time(term: Term, period: int) -> str:
    start = term.periods[period].start
    return spoken(start.date(), start.time()) if start else f"period {period + 1}"


def when(term: Term, period: int) -> str:
    about = ", ".join(filter(None, [term.periods[period].name, day_and_time(term, period) * term.dated]))
    return f"period {period + 1}" + f" ({about})" * bool(about)


def at_minute(term: Term, minute: int) -> str:
    """A time on the clock, as `day_and_time` says a period's start."""
    if not term.dated:
        return day_and_time(term, term.calendar.period_at(minute) or 0)
    moment = datetime_of(minute)
    return spoken(moment.date(), moment.time())


def held(term: Term, session: Session) -> str:
    """When a session is, as it follows an exam's code in a sentence."""
    if session.is_public:
        return f"in {when(term, session.period)}"
    student = term.students[session.students[0]]
    return f"at the alternative sitting of {student} ({at_minute(term, session.start)})"


def rule_name(rule: Rule) -> str:
    return f'"{rule.title}"' + (f" ({rule.source})" if rule.source else "")


def student_ids(term: Term, students: Sequence[int], most: int = 12) -> str:
    ids = listing((term.students[student] for student in students), most)
    return f"{count(len(students), 'student')}: {ids}"


def date_range(term: Term) -> str:
    days = dict.fromkeys(period.date for period in (*term.periods[:1], *term.periods[-1:]))
    spelled = " to ".join(f"{day:%A} {day.day} {day:%B %Y}" for day in days if day)
    return spelled or count(len(term.periods), "undated period")
