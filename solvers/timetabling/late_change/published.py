"""What a late change starts from, and what it cannot help disturbing."""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import groupby

from solvers.timetabling.clock import DAY, overlaps
from solvers.timetabling.seats import Earlier, Told, assign_seats, named_as_told
from solvers.timetabling.sessions import Sessions
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable
from solvers.timetabling.vacancy import RoomLimits


def baseline(term: Term, timetable: Timetable, earlier: Earlier | None) -> tuple[Earlier, bool]:
    """The sittings to keep, and whether the office has edited any since they were told.

    They are the timetable's, so that an edit by hand stands. What was told counts instead where the timetable
    has no such sitting, or where two exams of different times have been merged. With no `earlier`, everyone
    is taken to have been told the timetable.
    """
    sessions, found, is_edited = Sessions(term, timetable), dict(earlier or {}), False
    others = [exam for exam in range(len(term.exams)) if not earlier or not _stands(sessions, exam, earlier)]
    edited = {exam: dict(found.get(exam, {})) for exam in others}
    for student, exam, session, _, room, _ in assign_seats(
        term, timetable, range(len(term.students)), found, others
    ):
        was = edited[exam].get(student)
        if session is None or (earlier and (was is None or was.alternative)):
            continue
        if was is None or was.start != session.start or room not in (None, was.room):
            edited[exam][student] = Told(session.start, room, 0, not session.is_public)
            is_edited |= was is not None and (was.start != session.start or was.room is not None)
    return found | edited, is_edited


def _stands(sessions: Sessions, exam: int, earlier: Earlier) -> bool:
    """Whether an exam's sessions still have a place for all that was told of it, or it is a merged one."""
    told, public = earlier.get(exam, {}), sessions.public(exam)
    places = Counter((each.start, each.room) for each in told.values() if not each.alternative)
    if len({start for start, _ in places}) > len(public):
        return True
    for session in public:
        for booking in session.bookings:
            places[session.start, booking.room] -= booking.students
            if any(told[each][:2] != (session.start, booking.room) for each in booking.named if each in told):
                return False
        places[session.start, None] *= bool(session.bookings)
    return max(places.values(), default=0) <= 0


def surely_new_time(term: Term, told: Earlier) -> set[int]:
    """The students who were told a time at which no period starts any more."""
    starts = set(term.calendar.starts)
    return {
        student
        for own in told.values()
        for student, each in own.items()
        if each.start not in starts and not each.alternative
    }


def surely_new_room(term: Term, told: Earlier) -> set[int]:
    """The students whose room has gone, or is closed for all of their exam's shortest length."""
    closures, found = RoomLimits(term).closures, set[int]()
    for exam, own in told.items():
        minutes = min(term.minutes(exam, period) for period in range(len(term.periods))) if closures else 0
        places = {(each.start, each.room) for each in own.values()}
        closed = {
            (start, room)
            for start, room in places
            if any(room in rule.rooms and overlaps(rule.hours, start, start + minutes) for rule in closures)
        }
        found.update(
            student
            for student, each in own.items()
            if each[:2] in closed or (each.seat and each.room is None)
        )
    return found


def with_lost_days_moved(term: Term, timetable: Timetable, told: Earlier, unusable: set[int]) -> Timetable:
    """The exams of each period that is lost go together to one that is empty, if there is one.

    A period is lost if it has gone, or if all its exams are among the `unusable`. A lost day goes to one day
    if it can, and each of its periods to the same time of day.
    """
    calendar, sessions, lost = term.calendar, Sessions(term, timetable), defaultdict[int, list[int]](list)
    kept = {each.start for each in sessions if each.is_public and each.exam not in unusable}
    for exam, period in enumerate(timetable.periods):
        starts = [each.start for each in told.get(exam, {}).values() if not each.alternative]
        start = (
            min(starts, default=None)
            if period is None
            else calendar.starts[period]
            if exam in unusable
            else None
        )
        if start is not None and start not in kept and start >= (term.now or 0) * (period is not None):
            lost[start].append(exam)
    busy = [(each.start, each.end) for each in sessions if each.is_public]
    empty = [
        period
        for period, start in enumerate(calendar.starts)
        if start >= (term.now or 0) and not overlaps(tuple(busy), start, calendar.ends[period])
    ]
    periods = list(timetable.periods)
    for _, starts_of_day in groupby(sorted(lost), lambda start: start // DAY):
        for start, period in _heirs(term, {start: lost[start] for start in starts_of_day}, empty).items():
            for exam in lost[start]:
                periods[exam] = period
            empty = [
                at
                for at in empty
                if not overlaps(calendar.hours_of([period]), calendar.starts[at], calendar.ends[at])
            ]
    return named_as_told(term, replace(timetable, periods=tuple(periods)), told) if lost else timetable


def _heirs(term: Term, lost: dict[int, list[int]], empty: list[int]) -> dict[int, int]:
    """For the starts of one lost day, empty periods of the day that takes the most of them, and is
    nearest.
    """
    starts, tries = term.calendar.starts, []
    for day, own in groupby(empty, lambda period: starts[period] // DAY):
        left, heirs = list(own), dict[int, int]()
        for start, exams in sorted(lost.items(), key=lambda each: -len(each[1])):
            if fitting := [period for period in left if all(term.fits(exam, period) for exam in exams)]:
                heirs[start] = min(fitting, key=lambda period: abs(starts[period] % DAY - start % DAY))
                left = [period for period in left if starts[period] != starts[heirs[start]]]
        tries.append((-len(heirs), abs(day - min(lost) // DAY), -day, heirs))
    return min(tries, key=lambda each: each[:3])[-1] if tries else {}
