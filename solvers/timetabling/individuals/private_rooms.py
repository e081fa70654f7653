"""Rooms for alternative sittings, in a timetable that changes as they are made."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from solvers.timetabling import rules
from solvers.timetabling.arrangements import Party
from solvers.timetabling.rolls import with_bookings, without_student
from solvers.timetabling.seats import Earlier, told_room
from solvers.timetabling.sessions import Kind, Session, Sessions, end_for, occupants_of
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Alternative, Booking, Timetable
from solvers.timetabling.vacancy import RoomLimits, Vacancy


class PrivateRooms:
    def __init__(self, term: Term, timetable: Timetable, told: Earlier) -> None:
        self._told = told
        self._term, self._timetable, sessions = term, timetable, Sessions(term, timetable)
        self._sessions = [list(sessions.of(exam)) for exam in range(len(term.exams))]
        self._vacancy = Vacancy(each for session in sessions for each in occupants_of(term, session))
        self._limits = RoomLimits(term, weighted=True), RoomLimits(term)
        self._in_order: dict[object, list[int]] = {}
        """The rooms for sittings of each kind and time, as they were ranked for the first of them."""

    def first_session(self, exam: int) -> Session:
        return self._sessions[exam][0]

    def sat_by(self, student: int) -> list[Session]:
        every = filter(None, map(self._sessions.__getitem__, self._term.exams_of[student]))
        return [next((each for each in own if student in each.students), own[0]) for own in every]

    def choices(self, session: Session, wished: int | None) -> Iterator[tuple[Session, bool]]:
        """A sitting in its best room, and whether that breaks a weighted rule. It has no room if none is
        free.

        Where travel is ruled on, there is one for each site.
        """
        term, sites = self._term, set[str]()
        if not term.needs_room(session.exam):
            if not self._passes_headcount(session, None, hard_only=True):
                yield session, self._passes_headcount(session, None, hard_only=False)
            return
        for breaks, limits in enumerate(self._limits):
            for room in self._rooms(session, limits, 1, wished):
                site = term.rooms[room].site
                if site not in sites and not self._passes_headcount(session, site, hard_only=bool(breaks)):
                    sites.add(site)
                    yield _in_room(session, room), bool(breaks)
                    if not term.rules_like(rules.TravelTime):
                        return
        if not sites:
            yield session, False

    def _rooms(
        self, session: Session, limits: RoomLimits, coming: int, wished: int | None = None
    ) -> Iterator[int]:
        """Those with a seat, best first. So many sittings are `coming` at this time.

        Ranking all rooms is slow, so it is done again only when the best has filled up.
        """
        term, (student,) = self._term, session.students
        party, end = term.party(student), end_for(term, session, student)
        has_seat = partial(self._vacancy.has_seat, limits, session, party, end)
        if (asked := term.appointments.get((student, session.exam))) and asked.room is not None:
            # The office's choice stands; the checker says what is wrong with it.
            yield from [asked.room] * (limits is self._limits[-1] or has_seat(asked.room))
            return
        if wished is not None and wished in limits.suitable(session.exam, party, True) and has_seat(wished):
            yield wished
        kind = (
            id(limits),
            session.start,
            session.end,
            end,
            party._replace(alone=None),
            limits.demands(session.exam),
        )
        if not (self._in_order.get(kind) and has_seat(self._in_order[kind][0])):
            self._in_order[kind] = self._ranked(session, limits, party, end, coming)
        yield from filter(has_seat, self._in_order[kind])

    def _ranked(self, session: Session, limits: RoomLimits, party: Party, end: int, coming: int) -> list[int]:
        """Rooms with other alternative sittings, and then empty ones: the smallest for all who are coming."""
        free, there = (
            self._vacancy.free_seats(limits, session, party, [end]),
            self._vacancy.during(session.start, end),
        )
        coming = min(coming, party.max_in_room or coming)

        def order(room: int) -> tuple[object, ...]:
            others, known = there.get(room, ()), self._term.rooms[room]
            is_disturbed = any(
                each.session.is_public or each.session.start != session.start for each in others
            )
            short = max(0, coming - free[room])
            return is_disturbed, not others, known.penalty, short, not known.reserved, known.seats

        return sorted((room for room in limits.suitable(session.exam, party, True) if free[room]), key=order)

    def _passes_headcount(self, session: Session, site: str | None, hard_only: bool) -> bool:
        """Whether one more student would be too many for `most students`, at some time in a sitting."""
        term = self._term
        for rule in (rule for rule in term.rules_like(rules.MostStudents) if rule.hard or not hard_only):
            end = end_for(term, session, session.students[0])
            moments = [session.start, *(each for each in term.calendar.moments if session.start < each < end)]
            if rule.sites is None and any(self._sitting(moment) >= rule.limit for moment in moments):
                return True
            for moment in moments if rule.sites and site in rule.sites else ():
                there = self._vacancy.during(moment, moment + 1).items()
                if (
                    sum(
                        each.present(moment)
                        for room, own in there
                        if term.rooms[room].site == site
                        for each in own
                    )
                    >= rule.limit
                ):
                    return True
        return False

    def _sitting(self, moment: int) -> int:
        """All who are in an exam at a minute. Of those with no room, extra time is left out."""
        term = self._term
        seated = sum(
            each.present(moment) for own in self._vacancy.during(moment, moment + 1).values() for each in own
        )
        roomless = (
            own
            for exam, own in enumerate(self._sessions)
            if not (term.needs_room(exam) or exam in term.windowed)
        )
        return seated + sum(each.size for own in roomless for each in own if each.start <= moment < each.end)

    def _replace(self, old: Session | None, new: Session | None) -> None:
        if old:
            for occupant in occupants_of(self._term, old):
                self._vacancy.remove(occupant)
        if new:
            for occupant in occupants_of(self._term, new):
                self._vacancy.add(occupant)
        own = self._sessions[(old or new).exam]  # type: ignore[union-attr]
        at = own.index(old) if old else len(own)
        own[at : at + 1] = [new] if new else []

    def move(self, student: int, session: Session) -> None:
        """The student leaves their public session for this one."""
        main = next(each for each in self.sat_by(student) if each.exam == session.exam)
        others = tuple(each for each in main.students if each != student)
        bookings = without_student(
            main.bookings, student, main.size - 1, told_room(self._told, student, main.exam)
        )
        is_gone = main.kind is Kind.LATER and not others
        self._replace(
            main, None if is_gone else main._replace(size=main.size - 1, students=others, bookings=bookings)
        )
        self._replace(None, session)

    def pool(self, sessions: Sequence[Session]) -> None:
        """Seat some sittings that start together anew, each on its site, if that takes no more rooms."""
        term, moved = self._term, list[Session]()
        for session in sessions:
            self._replace(session, None)
        self._in_order.clear()
        in_order = sorted(sessions, key=lambda each: term.party(each.students[0]).is_entitled, reverse=True)
        for done, session in enumerate(in_order):
            site = term.rooms[session.bookings[0].room].site
            rooms = self._rooms(session, self._limits[0], len(sessions) - done)
            if (room := next((room for room in rooms if term.rooms[room].site == site), None)) is not None:
                moved.append(_in_room(session, room))
                self._replace(None, moved[-1])
        before, after = (len({each.bookings[0].room for each in own}) for own in (sessions, moved))
        if len(moved) < len(sessions) or after > before:
            for session in moved:
                self._replace(session, None)
            for session in sessions:
                self._replace(None, session)

    def timetable(self) -> Timetable:
        every = [session for own in self._sessions for session in own]
        later = {(each.exam, each.period): each.students for each in every if each.kind is Kind.LATER}
        alternatives = (
            Alternative(
                each.students[0], each.exam, each.start, each.bookings[0].room if each.bookings else None
            )
            for each in every
            if not each.is_public
        )
        timetable = replace(
            self._timetable,
            later=tuple(
                each._replace(students=later[each[:2]]) for each in self._timetable.later if each[:2] in later
            ),
            alternatives=tuple(sorted(alternatives)),
        )
        return with_bookings(timetable, [(each, each.bookings) for each in every if each.is_public])


def _in_room(session: Session, room: int) -> Session:
    return session._replace(bookings=(Booking(room, 1, True, session.students),))
