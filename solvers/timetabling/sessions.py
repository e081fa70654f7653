"""A timetable by the clock: each time that an exam is held, and who is in each room until when."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from solvers.timetabling.arrangements import NO_ARRANGEMENT, ORDINARY, Party
from solvers.timetabling.clock import DAY, Slot
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Alternative, Booking, LaterSession, Timetable


class Kind(Enum):
    FIRST = auto()
    LATER = auto()
    ALTERNATIVE = auto()


class Session(NamedTuple):
    """One time that an exam is held: for everyone, for a share of its students, or for one of them."""

    exam: int
    kind: Kind
    period: int
    """The one that gives it its length. An alternative has that of the first session, but its own start."""
    start: int
    end: int
    """The usual end, without anyone's extra time."""
    size: int
    bookings: tuple[Booking, ...]
    students: tuple[int, ...] = ()
    """Not listed for a first session: see `Sessions.students`."""

    @property
    def is_public(self) -> bool:
        return self.kind is not Kind.ALTERNATIVE


class Occupant(NamedTuple):
    """One party of one session, in one room."""

    session: Session
    room: int
    party: Party
    unnamed: int
    """How many of its students are not named. They all leave at the usual end."""
    ends: dict[int, int]
    """Of each named student."""

    @property
    def students(self) -> int:
        return self.unnamed + len(self.ends)

    @property
    def end(self) -> int:
        """When the last of them leaves."""
        return max(self.ends.values(), default=self.session.end)

    @property
    def is_apart(self) -> bool:
        return self.party.is_apart or not self.session.is_public

    def present(self, minute: int) -> int:
        """How many of them are in the room at this minute."""
        if minute < self.session.start:
            return 0
        return self.students if minute < self.session.end else sum(end > minute for end in self.ends.values())


def end_for(term: Term, session: Session, student: int) -> int:
    """A student's own end, with their extra time and rest breaks."""
    if (arrangement := term.arrangement(student)) is NO_ARRANGEMENT:
        return session.end
    return session.start + term.minutes(session.exam, session.period, arrangement)


def slot_of(term: Term, session: Session) -> Slot:
    """An exam that is too long for its period has that fault, and is otherwise taken to end with it."""
    end = min(session.end, term.calendar.ends[session.period]) if session.is_public else session.end
    return Slot(session.start, term.calendar.next_end(end))


def public_session(
    term: Term, exam: int, period: int, size: int = 0, bookings: tuple[Booking, ...] = ()
) -> Session:
    start = term.calendar.starts[period]
    return Session(exam, Kind.FIRST, period, start, start + term.minutes(exam, period), size, bookings)


def later_session(term: Term, later: LaterSession) -> Session:
    session = public_session(term, later.exam, later.period, len(later.students), later.bookings)
    return session._replace(kind=Kind.LATER, students=later.students)


def alternative_session(term: Term, alternative: Alternative, period: int) -> Session:
    """`period` is that of the exam's first session."""
    student, exam, start, room = alternative
    bookings = () if room is None else (Booking(room, 1, True, (student,)),)
    end = start + term.minutes(exam, period)
    return Session(exam, Kind.ALTERNATIVE, period, start, end, 1, bookings, (student,))


def alternative_starts(term: Term, student: int, exam: int, period: int) -> list[int]:
    """When an alternative sitting could start, if the exam's first session is in this period."""
    asked, moments = term.appointments.get((student, exam)), term.calendar.moments
    if asked and asked.time is not None:
        if asked.day is not None:
            return [asked.day * DAY + asked.time]
        starts = sorted({start // DAY * DAY + asked.time for start in moments})
        return [start for start in starts if start >= (term.now or 0)]
    on_the_day = (start for start in moments if not asked or asked.day in (None, start // DAY))
    return [start for start in on_the_day if start >= (term.now or 0) and term.can_start(exam, period, start)]


def occupants_of(term: Term, session: Session) -> Iterator[Occupant]:
    """Its bookings must have been through `rolls.named`."""
    for room, students, _, named in session.bookings:
        unnamed, parties = students - len(named), defaultdict[Party, dict[int, int]](dict)
        for student in named:
            parties[term.party(student)][student] = end_for(term, session, student)
        if unnamed or not named:
            yield Occupant(session, room, ORDINARY, unnamed, parties.pop(ORDINARY, {}))
        yield from (Occupant(session, room, party, 0, ends) for party, ends in parties.items())


class Sessions:
    """The sessions of a timetable, by exam. An exam with no period has none."""

    def __init__(self, term: Term, timetable: Timetable) -> None:
        self.term, self.timetable = term, timetable
        self._found: dict[int, list[Session]] = {}

    @cached_property
    def _others(self) -> dict[int, list[LaterSession | Alternative]]:
        others: dict[int, list[LaterSession | Alternative]] = defaultdict(list)
        for each in self.timetable.later:
            others[each.exam].append(each)
        for alternative in self.timetable.alternatives:
            others[alternative.exam].append(alternative)
        return others

    def of(self, exam: int) -> list[Session]:
        """The first, then the later ones, then the alternatives."""
        if exam not in self._found:
            self._found[exam] = self._made(exam)
        return self._found[exam]

    def _made(self, exam: int) -> list[Session]:
        term, period = self.term, self.timetable.periods[exam]
        if period is None:
            return []
        others = [
            later_session(term, each)
            if isinstance(each, LaterSession)
            else alternative_session(term, each, period)
            for each in self._others.get(exam, ())
        ]
        size = term.sizes[exam] - sum(each.size for each in others)
        return [public_session(term, exam, period, size, self.timetable.bookings[exam]), *others]

    def __iter__(self) -> Iterator[Session]:
        return (session for exam in range(len(self.term.exams)) for session in self.of(exam))

    def public(self, exam: int) -> list[Session]:
        return [session for session in self.of(exam) if session.is_public]

    def students(self, session: Session, among: Sequence[int] | None = None) -> Sequence[int]:
        """All who sit it, ascending; or just those `among` some of the exam's students."""
        if session.kind is not Kind.FIRST:
            return session.students if among is None else sorted(set(session.students).intersection(among))
        everyone = self.term.class_lists[session.exam] if among is None else among
        elsewhere = {student for other in self.of(session.exam) for student in other.students}
        return [student for student in everyone if student not in elsewhere] if elsewhere else everyone

    def arranged_students(self, session: Session) -> Sequence[int]:
        """Those of its students who have an arrangement."""
        return self.students(session, self.term.arranged_students.get(session.exam, ()))

    def last_end(self, session: Session) -> int:
        ends = (end_for(self.term, session, student) for student in self.arranged_students(session))
        return max(ends, default=session.end)

    def sat_by(self, student: int, exam: int) -> Session | None:
        """The session in which a student sits one of their exams."""
        own = self.of(exam)
        return next((each for each in own if student in each.students), own[0] if own else None)
