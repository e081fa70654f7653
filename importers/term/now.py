"""Reads `--now`: the moment before which a late change leaves everything as it is."""

import re
from datetime import date, datetime, time

from importers.errors import InputError, quoted
from importers.tables.calendar import read_date, read_time
from importers.tables.values import BadValue
from solvers.common.words import listing
from solvers.timetabling.clock import minute_of
from solvers.timetabling.seats import Earlier
from solvers.timetabling.sessions import Sessions
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable
from solvers.timetabling.words import date_range

_DATE_AND_TIME = re.compile(
    r"(?i)(.*?)(?:(?:[\s,]+|(?<=\d)T)(\d\d?(?::\d\d){1,2}\s*(?:[ap]m)?|\d\d?\s*[ap]m))?"
)


def read_now(typed: str | date, term: Term) -> tuple[int, list[str]]:
    """Its minute, and a note if it is after the periods. A date alone stands for the start of that day.

    It is on the clock of the periods, whatever time zone a `datetime` has.
    """
    if not term.dated:
        remedy = "Give the periods dates, or leave out --now and lock the exams that are over."
        raise InputError("--now", "the periods have no dates.", remedy)
    minute, starts = minute_of(_moment(typed)), term.calendar.starts
    if minute > starts[-1]:
        return minute, [
            f"--now is after the start of every period ({date_range(term)}), so no exam can move."
        ]
    return minute, []


def enrolled_too_late(term: Term, timetable: Timetable, told: Earlier, now: int | None) -> list[str]:
    """A note, if students who were told nothing of an exam are in a session that began before `now`."""
    if now is None or not told:
        return []
    sessions = Sessions(term, timetable)
    late = [
        f"{term.students[student]} in {term.exams[session.exam].code}"
        for session in sessions
        if session.start < now and session.is_public
        for student in sessions.students(session)
        if student not in told.get(session.exam, {})
    ]
    if not late:
        return []
    return [
        f"New enrollments in exams that began before --now are listed as if they had been sat: "
        f"{listing(late, 6)}. For a later sitting, give each a row in the alternatives table."
    ]


def _moment(typed: str | date) -> datetime:
    if isinstance(typed, date):
        return typed if isinstance(typed, datetime) else datetime.combine(typed, time())
    match = _DATE_AND_TIME.fullmatch(str(typed).strip())
    try:
        if match and not match[1].isdecimal():
            return datetime.combine(read_date(match[1]), read_time(match[2]) if match[2] else time())
    except BadValue:
        pass
    raise InputError("--now", f"{quoted(typed)} is not a date and a time.", 'Write it as "2027-05-04 06:00".')
