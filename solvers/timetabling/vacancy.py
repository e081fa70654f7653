"""The seats that a timetable leaves free, by the clock."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from solvers.timetabling import rules
from solvers.timetabling.arrangements import Party
from solvers.timetabling.clock import overlaps
from solvers.timetabling.sessions import Occupant, Session
from solvers.timetabling.term import Term


class RoomLimits:
    """What a term's hard rules allow in each room. With `weighted`, the weighted ones are kept too."""

    def __init__(self, term: Term, weighted: bool = False) -> None:
        kept = [rule for rule in term.rules if rule.hard or (weighted and rule.weight)]
        self.term, self.seats = term, [room.seats for room in term.rooms]
        self.closures = [rule for rule in kept if isinstance(rule, rules.RoomClosed)]
        self.set_up = max((rule.minutes for rule in kept if isinstance(rule, rules.SetUp)), default=None)
        self.unshared = {exam for rule in kept if isinstance(rule, rules.OwnRoom) for exam in rule.exams}
        self._of_exam: dict[int, list[rules.InRoom | rules.Needs]] = defaultdict(list)
        for rule in kept:
            if isinstance(rule, rules.SpareSeats):
                for room in rule.rooms:
                    self.seats[room] = min(self.seats[room], rule.usable(term.rooms[room].seats))
            elif isinstance(rule, rules.InRoom | rules.Needs):
                for exam in rule.exams:
                    self._of_exam[exam].append(rule)
        self._suited = cache(lambda *who: [at for at, room in enumerate(term.rooms) if room.suits(*who)])

    def demands(self, exam: int) -> tuple[frozenset[str], ...]:
        """Two exams with the same have the same rooms for their alternative sittings."""
        return tuple(rule.features for rule in self._of_exam.get(exam, ()) if isinstance(rule, rules.Needs))

    def suitable(self, exam: int, party: Party, is_alternative: bool = False) -> list[int]:
        """The rooms that a party of an exam may ever have."""
        rooms = self._suited(party._replace(alone=None), is_alternative)
        for rule in self._of_exam.get(exam, ()):
            if isinstance(rule, rules.Needs):
                rooms = [room for room in rooms if rule.features <= self.term.rooms[room].features]
            elif not (party.is_entitled or is_alternative):
                rooms = [room for room in rooms if room in rule.rooms]
        return rooms


class Vacancy:
    """Some occupants, and where there is space beside them."""

    def __init__(self, occupants: Iterable[Occupant] = ()) -> None:
        self._rooms_at: dict[int, dict[int, None]] = {}
        """By start, the rooms that have had an occupant then."""
        self._by_room: dict[tuple[int, int], list[Occupant]] = defaultdict(list)
        """By start and room."""
        self._starts: list[int] = []
        self._longest = 0
        for occupant in occupants:
            self.add(occupant)

    def add(self, occupant: Occupant) -> None:
        start = occupant.session.start
        if start not in self._rooms_at:
            insort(self._starts, start)
        self._rooms_at.setdefault(start, {})[occupant.room] = None
        self._by_room[start, occupant.room].append(occupant)
        self._longest = max(self._longest, occupant.end - start)

    def remove(self, occupant: Occupant) -> None:
        self._by_room[occupant.session.start, occupant.room].remove(occupant)

    def during(self, start: int, end: int, only: int | None = None) -> dict[int, list[Occupant]]:
        """By room, those who are there at some time in a stretch: in all rooms, or `only` in one."""
        found, starts = defaultdict[int, list[Occupant]](list), self._starts
        for earlier in starts[bisect_left(starts, start - self._longest) : bisect_left(starts, end)]:
            for room in self._rooms_at[earlier] if only is None else (only,):
                own = self._by_room.get((earlier, room), [])
                if own := own if earlier >= start else [each for each in own if each.end > start]:
                    found[room] += own
        return found

    def free_seats(
        self, limits: RoomLimits, session: Session, party: Party, ends: Sequence[int]
    ) -> list[int]:
        """In each room, for a party of a session, whether or not the room suits them.

        `ends` are those of its students who have arrangements.
        """
        most = party.max_in_room
        seats = [min(own, most) for own in limits.seats] if most else limits.seats.copy()
        for room, free in self._taken(limits, session, party, ends, None):
            seats[room] = min(seats[room], free)
        return seats

    def has_seat(self, limits: RoomLimits, session: Session, party: Party, end: int, room: int) -> bool:
        """For one student in one room."""
        taken = self._taken(limits, session, party, [end], room)
        return limits.seats[room] > 0 and all(free for other, free in taken if other == room)

    def _taken(
        self, limits: RoomLimits, session: Session, party: Party, ends: Sequence[int], only: int | None
    ) -> Iterator[tuple[int, int]]:
        """The rooms that are in use or closed, with the seats that are left."""
        end, margin = max(ends, default=session.end), limits.set_up or 0
        is_unshared = session.exam in limits.unshared and session.is_public and not party.is_apart
        for room, there in self.during(session.start - margin, end + margin, only).items():
            others = (each for each in there if each.session.exam != session.exam)
            is_too_soon = limits.set_up is not None and any(
                each.session.start != session.start for each in there
            )
            is_kept = limits.unshared and any(
                is_unshared or (each.session.exam in limits.unshared and not each.is_apart) for each in others
            )
            seats = min(limits.seats[room], party.max_in_room or limits.seats[room])
            yield room, 0 if is_too_soon or is_kept else _beside(there, seats, session, ends)
        for rule in (rule for rule in limits.closures if overlaps(rule.hours, session.start, end)):
            yield from ((room, 0) for room in rule.rooms)


def _beside(there: list[Occupant], seats: int, session: Session, ends: Sequence[int]) -> int:
    """After the usual end, only those with more time still need a seat."""
    if len(there) == 1 and there[0].session.start == session.start and not there[0].party.max_in_room:
        return max(0, seats - there[0].students)
    found = seats
    for moment in {max(session.start, each.session.start) for each in there}:
        free, students = seats, 0
        for each in there:
            if present := each.present(moment):
                students, free = students + present, min(free, each.party.max_in_room or free)
        if moment < session.end or max(0, free - students) < sum(end > moment for end in ends):
            found = min(found, free - students)
    return max(0, found)
