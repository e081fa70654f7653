"""Shares an exam's students among its sessions, to suit their other exams.

Students with the same arrangement can change places without a change of rooms. For each such class, who
takes which session is a transportation problem, which is solved exactly as a minimum-cost flow.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from solvers.timetabling.arrangements import NO_ARRANGEMENT, ORDINARY, Arrangement
from solvers.timetabling.individuals.burden import Burdens
from solvers.timetabling.rolls import named, spans_sites, without_student
from solvers.timetabling.seats import Earlier
from solvers.timetabling.sessions import Session, Sessions, occupants_of
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Booking, LaterSession, Timetable
from solvers.timetabling.vacancy import RoomLimits, Vacancy

_SCALE = 10_000
"""Flows take whole costs. This keeps the lightest default weight, with room for a tie-break below it."""
_FAULT = 10**6
"""The cost of a clash or a broken hard rule: the heaviest weight that there can be."""
_NEW_TIME = 10**5
"""Of telling a student another time than before. Only a fault is worse."""


def divided(
    term: Term, timetable: Timetable, earlier: Earlier | None = None, may_resize: bool = True
) -> Timetable:
    """With `may_resize`, a session can grow into the free seats of its rooms.

    Each keeps at least one student.
    """
    burdens, limits, timetable = Burdens(term), RoomLimits(term, weighted=True), named(term, timetable)
    for exam in sorted({each.exam for each in timetable.later}):
        sessions = Sessions(term, timetable)
        public = sessions.public(exam)
        places = [_Places(sessions, each, limits, may_resize) for each in public]
        for arrangement in dict.fromkeys(each for own in places for each in own.classes):
            now = {
                student: at for at, own in enumerate(places) for student in own.classes.get(arrangement, ())
            }
            told = (earlier or {}).get(exam, {})
            costs = {}
            for student, at in now.items():
                others = [
                    each
                    for other in term.exams_of[student]
                    if other != exam and (each := sessions.sat_by(student, other))
                ]
                weighed = [burdens.of(student, [*others, session], True) for session in public]
                is_new = [student in told and told[student].start != session.start for session in public]
                costs[student] = [
                    round(_SCALE * (_FAULT * faults + _NEW_TIME * is_new[to] + cost)) + (to != at)
                    for to, (faults, cost) in enumerate(weighed)
                ]
            chosen = _cheapest(costs, [own.bounds(arrangement) for own in places])
            for at, own in enumerate(places):
                own.change(arrangement, sorted(student for student, to in chosen.items() if to == at))
        later = (LaterSession(exam, own.session.period, own.students, own.bookings) for own in places[1:])
        timetable = named(term, timetable.with_exam(exam, public[0].period, places[0].bookings, tuple(later)))
    return timetable


class _Places:
    """One session's students by their arrangement, and its bookings."""

    def __init__(self, sessions: Sessions, session: Session, limits: RoomLimits, may_resize: bool) -> None:
        term = sessions.term
        self.session, self.bookings = session, session.bookings
        self.classes: dict[Arrangement, list[int]] = defaultdict(list)
        for student in sessions.students(session):
            self.classes[term.arrangement(student)].append(student)
        self._spare: dict[int | None, int] = {}
        """By room, the seats that are free for more students who have no arrangement."""
        self._may_resize = may_resize and not spans_sites(term, session)
        if self._may_resize and term.needs_room(session.exam):
            occupants = [each for other in sessions for each in occupants_of(term, other)]
            free = Vacancy(occupants).free_seats(limits, session, ORDINARY, ())
            self._spare = {
                each.room: free[each.room]
                for each in occupants
                if each.session is session and each.party == ORDINARY
            }
        elif self._may_resize:
            self._spare = {None: term.sizes[session.exam]}

    @property
    def students(self) -> tuple[int, ...]:
        return tuple(sorted(student for own in self.classes.values() for student in own))

    def bounds(self, arrangement: Arrangement) -> tuple[int, int]:
        """The fewest and the most students of a class that it can have."""
        now = len(self.classes.get(arrangement, ()))
        if arrangement != NO_ARRANGEMENT or not self._may_resize:
            return now, now
        return min(1, now), now + sum(self._spare.values())

    def change(self, arrangement: Arrangement, students: list[int]) -> None:
        """Those who come take the places of those who go, and then free seats."""
        before, size = self.classes[arrangement], len(self.students)
        going, coming = sorted(set(before) - set(students)), sorted(set(students) - set(before))
        successor, self.classes[arrangement] = dict(zip(going, coming, strict=False)), students
        self.bookings = tuple(
            each._replace(named=tuple(successor.get(one, one) for one in each.named))
            for each in self.bookings
        )
        for gone, student in enumerate(going[len(coming) :], 1):
            self.bookings = without_student(self.bookings, student, size - gone)
        more, grown = max(0, len(coming) - len(going)), list[Booking]()
        for booking in self.bookings:
            added = min(more, self._spare.get(booking.room, 0))
            grown.append(booking._replace(students=booking.students + added))
            more -= added
        self.bookings = tuple(grown)


def _cheapest(costs: Mapping[int, Sequence[int]], bounds: Sequence[tuple[int, int]]) -> dict[int, int]:
    """Each student's session, given their cost in each, and the fewest and most that each may have."""
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow  # OR-Tools is slow to import.

    flow, sink, arcs = SimpleMinCostFlow(), len(bounds), {}
    for session, (fewest, most) in enumerate(bounds):
        flow.add_arc_with_capacity_and_unit_cost(session, sink, most - fewest, 0)
        flow.set_node_supply(session, -fewest)
    flow.set_node_supply(sink, sum(fewest for fewest, _ in bounds) - len(costs))
    for node, (student, own) in enumerate(costs.items(), sink + 1):
        flow.set_node_supply(node, 1)
        for session, cost in enumerate(own):
            arcs[student, session] = flow.add_arc_with_capacity_and_unit_cost(
                node, session, 1, cost - min(own)
            )
    if flow.solve() != flow.OPTIMAL:
        raise RuntimeError("the students' present sessions are a flow, so there must be a cheapest one")
    return {student: session for (student, session), arc in arcs.items() if flow.flow(arc)}
