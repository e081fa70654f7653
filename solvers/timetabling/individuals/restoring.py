"""Puts individual students back into a timetable, from what they were told.

A timetable's own table has a row for each exam, time and room, with a count. Who is in which, and the
alternative sittings, are known only from the seats that were saved beside it.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from solvers.timetabling.arrangements import ORDINARY, Arrangement
from solvers.timetabling.check import check
from solvers.timetabling.clock import DAY
from solvers.timetabling.individuals.alternatives import with_alternatives
from solvers.timetabling.individuals.dividing import divided
from solvers.timetabling.rolls import named, named_bookings, spans_sites, with_bookings
from solvers.timetabling.seats import Earlier, named_as_told, told_rooms
from solvers.timetabling.sessions import Session, Sessions, occupants_of
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Alternative, Booking, LaterSession, Timetable
from solvers.timetabling.vacancy import RoomLimits, Vacancy


def restored(term: Term, timetable: Timetable, earlier: Earlier) -> Timetable:
    """`timetable` has counts only: its later sessions list no student, and it has no alternative sitting.

    Whoever was told nothing is put where they are best suited, and a new appointment is given its sitting.
    """
    timetable = replace(timetable, alternatives=tuple(sorted(_alternatives(term, timetable, earlier))))
    is_known = True
    for exam in sorted({each.exam for each in timetable.later}):
        later, all_were_told = _later_sessions(term, timetable, exam, earlier)
        timetable = timetable.with_exam(exam, timetable.periods[exam], timetable.bookings[exam], later)
        is_known &= all_were_told
    timetable = named_as_told(term, timetable, earlier)
    timetable = timetable if is_known else divided(term, timetable, earlier, may_resize=False)
    return named(term, with_alternatives(term, timetable, chosen=False, told=earlier))


def _alternatives(term: Term, timetable: Timetable, earlier: Earlier) -> list[Alternative]:
    """Those that were told, less any whose rule or appointment has gone, or whose appointment has changed."""
    found = []
    for exam, own in earlier.items() if term.has_individuals else ():
        for student, told in (each for each in own.items() if each[1].alternative):
            if asked := term.appointments.get((student, exam)):
                given = (
                    (asked.day, told.start // DAY),
                    (asked.time, told.start % DAY),
                    (asked.room, told.room),
                )
                is_kept = all(wanted in (None, had) for wanted, had in given)
            else:
                is_kept = bool(term.alternative_rules[exam]) and not told.by_hand
            room = told.room if term.needs_room(exam) else None
            found += [Alternative(student, exam, told.start, room)] * (
                is_kept and timetable.periods[exam] is not None
            )
    return found


def _later_sessions(
    term: Term, timetable: Timetable, exam: int, earlier: Earlier
) -> tuple[tuple[LaterSession, ...], bool]:
    """An exam's with their students, and whether each of the exam's students was told one of its times."""
    told, sessions = earlier.get(exam, {}), Sessions(term, timetable)
    public = sessions.public(exam)
    shares: dict[int, list[int]] = {session.start: [] for session in public}
    unknown: list[int] = []
    for student in sessions.students(public[0]):
        (shares.get(told[student].start, unknown) if student in told else unknown).append(student)
    seats = {session.start: sum(each.students for each in session.bookings) for session in public}
    for student in unknown:
        shares[max(shares, key=lambda start: seats[start] - len(shares[start]))].append(student)
    own = (
        each._replace(students=tuple(sorted(shares[session.start])))
        for each, session in zip(timetable.later_of(exam), public[1:], strict=True)
    )
    return tuple(own), not unknown


def as_told(term: Term, timetable: Timetable, earlier: Earlier, rank: Sequence[int]) -> Timetable:
    """The same sessions and rooms, with as many students as can be in the room that they were told.

    The rest fill the rooms in order of `rank`.
    """
    timetable = _with_earlier_shares(term, _in_earlier_rooms(term, named(term, timetable), earlier), earlier)
    if not term.arrangements:
        return timetable
    sessions = Sessions(term, timetable)
    split = (each for each in sessions if len(each.bookings) > 1 and not spans_sites(term, each))
    return with_bookings(timetable, [(each, _dealt(term, each, earlier, rank)) for each in split])


def _in_earlier_rooms(term: Term, timetable: Timetable, earlier: Earlier) -> Timetable:
    """Students with an arrangement go back to the room that they were told, if that breaks nothing."""
    sessions, changed = Sessions(term, timetable), []
    for session in (
        (each for each in sessions if len(each.bookings) > 1 and each.exam in earlier)
        if term.arrangements
        else ()
    ):
        told = told_rooms(earlier, session)
        places = {each.room for each in session.bookings}
        bookings = tuple(
            each._replace(named=tuple(one for one in each.named if told.get(one) not in places - {each.room}))
            for each in session.bookings
        )
        if bookings != session.bookings:
            changed.append((session, named_bookings(sessions, session._replace(bookings=bookings), told)))
    back = with_bookings(timetable, changed)
    return back if changed and check(term, back).rank <= check(term, timetable).rank else timetable


def _dealt(term: Term, session: Session, earlier: Earlier, rank: Sequence[int]) -> tuple[Booking, ...]:
    """Students with the same arrangement can change places, whatever the rules."""
    told, places = told_rooms(earlier, session), defaultdict[Arrangement, list[int]](list)
    rolls, waiting = defaultdict[int, list[int]](list), []
    for booking in session.bookings:
        for student in booking.named:
            places[term.arrangement(student)].append(booking.room)
    for student in sorted(
        (each for booking in session.bookings for each in booking.named), key=rank.__getitem__
    ):
        if told.get(student) in (own := places[term.arrangement(student)]):
            own.remove(told[student])
            rolls[told[student]].append(student)
        else:
            waiting.append(student)
    for student in waiting:
        rolls[places[term.arrangement(student)].pop(0)].append(student)
    return tuple(each._replace(named=tuple(sorted(rolls[each.room]))) for each in session.bookings)


def _with_earlier_shares(term: Term, timetable: Timetable, earlier: Earlier) -> Timetable:
    """Each split exam divided so that no student changes room, where its rooms have the seats for that."""
    sessions, limits, changed = Sessions(term, timetable), RoomLimits(term, weighted=True), []
    split = [
        each
        for each in sessions
        if each.exam in earlier and len(each.bookings) > 1 and not spans_sites(term, each)
    ]
    vacancy = Vacancy(each for session in sessions for each in occupants_of(term, session) if split)
    for session in split:
        were = [
            room for student, room in told_rooms(earlier, session).items() if student not in term.arrangements
        ]
        free = vacancy.free_seats(limits, session, ORDINARY, ())
        now = {
            each.room: each.students - len(each.named)
            for each in session.bookings
            if each.students > len(each.named)
        }
        shares = {room: max(1, min(were.count(room), own + free[room])) for room, own in now.items()}
        left = sum(now.values()) - sum(shares.values())
        for room, own in now.items():
            more = max(0, min(left, own + free[room] - shares[room]))
            shares[room], left = shares[room] + more, left - more
        if were and not left and shares != now:
            bookings = tuple(
                each._replace(students=len(each.named) + shares.get(each.room, 0))
                for each in session.bookings
            )
            for occupant in occupants_of(term, session):
                vacancy.remove(occupant)
            for occupant in occupants_of(term, session._replace(bookings=bookings)):
                vacancy.add(occupant)
            changed.append((session, bookings))
    return with_bookings(timetable, changed)
