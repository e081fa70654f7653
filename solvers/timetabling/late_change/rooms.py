"""New rooms for as few students as can be, once times are settled.

Sessions that do not overlap are independent, so each stretch of the clock with a fault is a CP-SAT model of
its own. At first only the sessions at fault may change. The others are freed if that leaves anyone without a
seat, or disturbs anyone who need not be.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from solvers.timetabling import rules
from solvers.timetabling.arrangements import Arrangement
from solvers.timetabling.check import diary
from solvers.timetabling.clock import overlaps
from solvers.timetabling.late_change.solving import LATE, hold, minimized
from solvers.timetabling.lowering import Forms
from solvers.timetabling.proof.sittings.options import NOBODY, Enrollment, Option
from solvers.timetabling.proof.sittings.rooms import RoomRules
from solvers.timetabling.proof.variables import Variables
from solvers.timetabling.rolls import named_bookings, with_bookings
from solvers.timetabling.run import Run
from solvers.timetabling.seats import Earlier, rooms_in
from solvers.timetabling.sessions import Session, Sessions, end_for, occupants_of
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Booking, Timetable
from solvers.timetabling.vacancy import RoomLimits, Vacancy


class _Kind(NamedTuple):
    """What the students of one class of a session have in common."""

    arrangement: Arrangement
    alone: int | None
    room: int | None
    """The one that they have now."""
    is_settled: bool
    """Whether they were told that room, may stay in it, and are not disturbed by anything else."""
    barred_sites: frozenset[str]
    """Those that they could not get to, or from, in time."""


class Shortage(NamedTuple):
    """Students of a session for whom no seat was found."""

    session: Session
    students: int
    rivals: list[tuple[Session, int]]
    """The sessions that are in the rooms that would suit them, with their students there."""


class _Seating(NamedTuple):
    rooms: list[tuple[Session, dict[int, int]]]
    """For each session that was free, the room of each student who has one."""
    shortages: list[Shortage]
    disturbed: set[int]

    @property
    def rank(self) -> tuple[int, int]:
        return sum(each.students for each in self.shortages), len(self.disturbed)


class Rooming:
    def __init__(self, term: Term, forms: Forms, told: Earlier, disturbed: set[int]) -> None:
        """`forms` give the scale of costs. Those who are `disturbed` anyway are the first to be moved."""
        self._term, self._forms, self._told, self._disturbed = term, forms, told, set(disturbed)
        self._limits = RoomLimits(term)
        self._rules = [
            rule for rule in term.rules if not (isinstance(rule, rules.MostStudents) and rule.sites is None)
        ]
        self._travel = [rule for rule in term.rules_like(rules.TravelTime) if rule.hard]

    def repaired(self, timetable: Timetable, faulty: set[int], run: Run) -> tuple[Timetable, list[Shortage]]:
        """With other rooms wherever these exams are held. What has begun stays."""
        term, shortages = self._term, list[Shortage]()
        stretches = [
            own
            for own in self._stretches(Sessions(term, timetable))
            if any(each.exam in faulty for each in own)
        ]
        for done, stretch in enumerate(stretches):
            if run.budget.stop.is_set():
                break
            sessions, part = Sessions(term, timetable), run.part(1 / min(3, len(stretches) - done))
            movable = [each for each in stretch if each.start >= (term.now or 0)]
            free = [each for each in movable if each.exam in faulty]
            best = self._seating(sessions, stretch, free, part) if free else None
            if len(free) < len(movable) and free and (best is None or best.rank > (0, 0)):
                wider = self._seating(sessions, stretch, movable, part)
                best = wider if wider and (best is None or wider.rank < best.rank) else best
            if best:
                timetable, shortages = _with_rooms(sessions, best.rooms), [*shortages, *best.shortages]
                self._disturbed |= best.disturbed
        return timetable, shortages

    def _stretches(self, sessions: Sessions) -> Iterator[list[Session]]:
        """The sessions with rooms, divided wherever all rooms are empty and set up."""
        stretch, end = list[Session](), 0
        for session in sorted(
            (each for each in sessions if self._term.needs_room(each.exam)), key=lambda each: each.start
        ):
            if stretch and session.start >= end:
                yield stretch
                stretch = []
            stretch.append(session)
            end = max(end, sessions.last_end(session) + (self._limits.set_up or 0))
        yield stretch

    def _classes(self, sessions: Sessions, session: Session) -> dict[_Kind, list[int]]:
        term, told, classes = (
            self._term,
            self._told.get(session.exam, {}),
            defaultdict[_Kind, list[int]](list),
        )
        rooms = rooms_in(sessions, session, self._told, self._disturbed)
        for student in sessions.students(session):
            room, was = rooms.get(student), told.get(student)
            is_settled = (
                was is not None and was[:2] == (session.start, room) and student not in self._disturbed
            )
            kind = term.arrangement(student), term.party(student).alone, room, is_settled
            classes[_Kind(*kind, self._barred_sites(sessions, session, student))].append(student)
        return classes

    def _barred_sites(self, sessions: Sessions, session: Session, student: int) -> frozenset[str]:
        term, barred = self._term, set[str]()
        for rule in self._travel:
            for other in filter(
                None,
                (sessions.sat_by(student, exam) for exam in term.exams_of[student] if exam != session.exam),
            ):
                first, second = sorted((session, other), key=lambda each: each.start)
                site = diary.site_in(term, other, student)
                if site in rule.sites and 0 <= second.start - end_for(term, first, student) < rule.minutes:
                    barred |= rule.sites - {site}
        return frozenset(barred)

    def _suitable(self, session: Session, kind: _Kind, student: int) -> list[int]:
        term, end = self._term, end_for(self._term, session, student)
        closed = {
            room
            for rule in self._limits.closures
            if overlaps(rule.hours, session.start, end)
            for room in rule.rooms
        }
        rooms = self._limits.suitable(session.exam, term.party(student), not session.is_public)
        return [
            room for room in rooms if room not in closed and term.rooms[room].site not in kind.barred_sites
        ]

    def _offered(
        self, vacancy: Vacancy, session: Session, students: list[int], suitable: list[int], turn: int
    ) -> list[int]:
        """Its own rooms, the emptiest, and the tightest that would hold it. Each `turn` has other choices."""
        if len(suitable) <= 3 * LATE.rooms_offered:
            return suitable
        term, student, number = self._term, students[0], LATE.rooms_offered
        free = vacancy.free_seats(
            self._limits, session, term.party(student), [end_for(term, session, student)]
        )
        by_space = sorted((room for room in suitable if free[room]), key=free.__getitem__)
        offered = {booking.room for booking in session.bookings}.intersection(suitable).union(
            by_space[-number:]
        )
        for needed in (len(students), session.size):
            fitting = [room for room in by_space if free[room] >= needed]
            offered.update(fitting[: number // 2], fitting[turn % number :: number][: number // 2])
        by_size = sorted(
            (room for room in suitable if self._limits.seats[room] >= session.size),
            key=self._limits.seats.__getitem__,
        )
        return sorted(offered.union(by_size[: number // 2]))

    def _seating(
        self, sessions: Sessions, stretch: list[Session], free: list[Session], run: Run
    ) -> _Seating | None:
        term, variables = self._term, Variables(self._forms, (), False, 0)
        model, is_free, enrollments = variables.model, set(map(id, free)), list[Enrollment]()
        vacancy = Vacancy(each for session in stretch for each in occupants_of(term, session))
        classes: list[tuple[Session, _Kind, list[int], Option, list[int]]] = []
        unseated, unsettled, moved, opened = [], [], [], dict[tuple[int, int], Any]()
        for number, session in enumerate([*stretch, *self._tied_to(sessions, stretch)]):
            key = (
                None
                if not session.is_public
                else session.exam
                if not session.students
                else len(term.exams) + number
            )
            if id(session) not in is_free:
                enrollments += _fixed(term, variables, session, key)
                continue
            own_classes = self._classes(sessions, session) or {
                _Kind(Arrangement(), None, None, False, frozenset()): [NOBODY]
            }
            for kind, students in own_classes.items():
                suitable = self._suitable(session, kind, students[0])
                rooms = self._offered(vacancy, session, students, suitable, len(classes))
                option = _option(term, variables, session, key, students, rooms)
                size = len(students) * (students != [NOBODY])
                enrollments.append(
                    Enrollment(students[0], session.exam, term.party(students[0]), [option], [], size)
                )
                classes.append((session, kind, students, option, suitable))
                unseated.append(len(students) - sum(option.seated.values()))
                moved.append(
                    len(students) - option.seated.get(kind.room, 0) if kind.room in option.seated else 0
                )
                unsettled.append(moved[-1] * kind.is_settled)
                for room, literal in option.in_room.items():
                    model.add_implication(literal, opened.setdefault((number, room), variables.flag()))
                    model.add_hint(option.seated[room], len(students) * (room == kind.room))
        RoomRules(term, variables, enrollments).add(self._rules)
        everyone = sum(len(each[2]) for each in classes) + 1
        people = everyone * sum(unseated) + sum(unsettled)
        costs = sum(price * each for each, price in variables.costs) + sum(moved)
        first = minimized(model, [people], run)
        if first is None:
            return None
        hold(model, people, first.solver)
        split_price = round(LATE.split_price * self._forms.scale) + everyone
        second = minimized(model, [split_price * sum(opened.values()) + costs], run, LATE.polish)
        return _read((second or first).solver, classes, stretch)

    def _tied_to(self, sessions: Sessions, stretch: list[Session]) -> list[Session]:
        """The sessions at other times whose rooms a rule ties to these."""
        exams = {each.exam for each in stretch}
        ties = (*self._term.rules_like(rules.SameRoom), *self._term.rules_like(rules.DifferentRoom))
        tied = sorted({exam for rule in ties if not exams.isdisjoint(rule.exams) for exam in rule.exams})
        return [each for exam in tied for each in sessions.public(exam) if each not in stretch]


def _option(
    term: Term,
    variables: Variables,
    session: Session,
    key: int | None,
    students: list[int],
    rooms: Sequence[int],
) -> Option:
    model, in_room, seated = variables.model, {}, {}
    for room in rooms:
        in_room[room] = variables.flag()
        seated[room] = model.new_int_var(0, len(students), "") if len(students) > 1 else in_room[room]
        model.add(seated[room] <= len(students) * in_room[room])
    model.add(sum(seated.values()) <= len(students))
    return Option(session, key, end_for(term, session, students[0]), model.new_constant(1), in_room, seated)


def _fixed(term: Term, variables: Variables, session: Session, key: int | None) -> Iterator[Enrollment]:
    """A session that stays as it is."""
    yes = variables.model.new_constant(1)
    for each in occupants_of(term, session):
        stays = [(NOBODY, session.end, each.unnamed)] * (each.unnamed > 0 or not each.ends)
        for student, end, students in (*stays, *((student, end, 1) for student, end in each.ends.items())):
            option = Option(session, key, end, yes, {each.room: yes}, {each.room: students})
            yield Enrollment(student, session.exam, each.party, [option], [], students)


def _read(
    solver: Any, classes: list[tuple[Session, _Kind, list[int], Option, list[int]]], stretch: list[Session]
) -> _Seating:
    rooms: dict[int, tuple[Session, dict[int, int]]] = {}
    disturbed, short = set[int](), []
    for session, kind, students, option, suitable in classes:
        places = [room for room, seated in option.seated.items() for _ in range(solver.value(seated))]
        places.sort(key=lambda room: room != kind.room)
        own = dict(zip(students, places, strict=False))
        rooms.setdefault(id(session), (session, {}))[1].update(own)
        if kind.is_settled and kind.room in option.seated:
            disturbed.update(student for student in students if own.get(student) != kind.room)
        short += [(session, len(students) - len(places), set(suitable))] * (len(places) < len(students))

    def among(other: Session, suitable: set[int]) -> int:
        if id(other) in rooms:
            return sum(room in suitable for room in rooms[id(other)][1].values())
        return sum(booking.students for booking in other.bookings if booking.room in suitable)

    shortages = [
        Shortage(
            session, students, [(other, number) for other in stretch if (number := among(other, suitable))]
        )
        for session, students, suitable in short
    ]
    return _Seating(list(rooms.values()), shortages, disturbed)


def _with_rooms(sessions: Sessions, new: list[tuple[Session, dict[int, int]]]) -> Timetable:
    timetable, public, private = sessions.timetable, [], {}
    for session, rooms in new:
        rolls: dict[int, list[int]] = {
            each.room: [] for each in session.bookings if each.room in rooms.values()
        }
        for student, room in rooms.items():
            rolls.setdefault(room, []).extend([student] * (student != NOBODY))
        if session.is_public:
            public.append(
                (session, tuple(Booking(room, len(own), False, tuple(own)) for room, own in rolls.items()))
            )
        else:
            private[session.students[0], session.exam] = next(iter(rolls), None)
    alternatives = tuple(
        each._replace(room=private.get(each[:2], each.room)) for each in timetable.alternatives
    )
    public = [(each, named_bookings(sessions, each._replace(bookings=own))) for each, own in public]
    return with_bookings(replace(timetable, alternatives=alternatives), public)
