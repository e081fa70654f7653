"""Gives students their alternative sittings: as few as will do, near the main one, and in few rooms.

Students are bound to each other only by seats, so each is a small problem of their own. The sets of their
exams that could move are tried from the smallest up, and each exam takes the nearest time that adds no harm.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from solvers.timetabling import rules
from solvers.timetabling.check import diary
from solvers.timetabling.check.breaches import breaches
from solvers.timetabling.check.facts import Facts
from solvers.timetabling.check.students import clashes
from solvers.timetabling.individuals.burden import Burden, Burdens
from solvers.timetabling.individuals.private_rooms import PrivateRooms
from solvers.timetabling.rolls import named
from solvers.timetabling.seats import Earlier
from solvers.timetabling.sessions import Session, alternative_session, alternative_starts, slot_of
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Alternative, Timetable

_MOST_MOVED = 4
"""Of one student's exams. The sets to try grow quickly beyond it, and no office would give more."""


class _Choice(NamedTuple):
    """Some alternative sittings for one student. Of two, the one that compares lower is better."""

    burden: Burden
    """With the weights of the sittings."""
    number: int
    changed: int
    """How many are not as they were before. One counts twice if it takes the place of what was told."""
    breaks_room_rules: int
    distance: int
    """In minutes from the main sittings."""
    back_to_backs: int
    sessions: tuple[Session, ...]


def with_alternatives(
    term: Term,
    timetable: Timetable,
    earlier: Sequence[Alternative] = (),
    chosen: bool = True,
    only: Collection[int] | None = None,
    told: Earlier | None = None,
) -> Timetable:
    """With each appointment that it lacks, and the `chosen` sittings that the rules allow and that help.

    Those that it has are kept. Of equal choices, the `earlier` one is taken. Sittings may be chosen for
    `only` some students. A student gives up their place in the room that they were `told`.
    """
    if not (term.appointments or (chosen and term.rules_like(rules.AlternativeSitting))):
        return timetable
    timetable = named(term, timetable)
    placer = _Placer(term, timetable, earlier, chosen, told or {})
    had = {each[:2] for each in timetable.alternatives}
    appointed = sorted(
        (key for key in term.appointments if key not in had),
        key=lambda key: term.appointments[key].room is None,
    )
    troubled = sorted(_troubled(Facts(term, timetable))) if chosen else []
    troubled = troubled if only is None else [student for student in troubled if student in only]
    # Whoever finds no seat at first may find one that another has since left.
    waiting = [
        student
        for student in dict.fromkeys([*(key[0] for key in appointed), *troubled])
        if not placer.place(student)
    ]
    for student in waiting:
        placer.place(student)
    placer.pool()
    return named(term, placer.rooms.timetable())


def _troubled(facts: Facts) -> set[int]:
    term = facts.term
    found = {student for each in clashes(facts) for student in each.students}
    for limit in (rule for rule in term.rules_like(rules.AtMost) if rule.weight != 0):
        found.update(student for _, students in facts.runs(limit) for student in students)
    for away in term.rules_like(rules.Unavailable):
        if away.student is not None and any(breaches(away, facts)):
            found.add(away.student)
    return found


class _Placer:
    def __init__(
        self, term: Term, timetable: Timetable, earlier: Sequence[Alternative], chosen: bool, told: Earlier
    ) -> None:
        self._term, self._burdens, self._may_choose = term, Burdens(term), chosen
        self._published = Facts(term, replace(timetable, alternatives=())).as_published
        self._earlier = {each[:2]: each for each in earlier}
        self._travels = bool(term.rules_like(rules.TravelTime))
        self._usual_order: dict[tuple[int, int], list[int]] = {}
        """By period and length, the starts for a student with no appointment and no earlier sitting."""
        self._placed: list[Session] = []
        self._told = told
        self.rooms = PrivateRooms(term, timetable, told)

    def place(self, student: int) -> bool:
        """Give a student their best choice, and say whether that leaves them without a fault.

        An exam that has begun moves only by appointment, as for a student who missed it.
        """
        term, own = self._term, self.rooms.sat_by(student)
        public = [each for each in own if each.is_public and each.start >= (term.now or 0)]
        appointed = [each for each in own if each.is_public and (student, each.exam) in term.appointments]
        troubles = (
            diary.troubles_in(term, student, self._published.sat_by(student)) if self._may_choose else None
        )
        weights = {
            each.exam: rule.weight or 0
            for each in public
            if troubles and each not in appointed and (rule := diary.allowing(term, each.exam, troubles))
        }
        best: _Choice | None = None
        for size in range(min(len(weights), _MOST_MOVED) + 1):
            for exams in combinations(weights, size):
                moving = [*appointed, *(each for each in public if each.exam in exams)]
                staying, weight = (
                    [each for each in own if each not in moving],
                    sum(map(weights.__getitem__, exams)),
                )
                least = self._burdens.of(student, staying, False)
                if best and (Burden(least.faults, least.cost + weight), size) > best[:2]:
                    continue
                for order in (moving, moving[::-1])[: max(1, min(2, len(moving)))]:
                    choice = self._choice(student, staying, order, weight, size)
                    best = choice if choice and (not best or choice[:-1] < best[:-1]) else best
        for session in best.sessions if best else ():
            self.rooms.move(student, session)
            self._placed.append(session)
        return best is not None and not best.burden.faults

    def _choice(
        self, student: int, staying: list[Session], moving: list[Session], weight: float, size: int
    ) -> _Choice | None:
        """Each exam in turn takes its best time. None if one has no time at all."""
        term, own, scores = self._term, list(staying), [0, 0, 0]
        burden = self._burdens.of(student, own, False)
        for main in moving:
            if (found := self._best_time(student, own, burden, main)) is None:
                return None
            burden, *figures, session = found
            own.append(session)
            scores = [total + each for total, each in zip(scores, figures, strict=True)]
        slots = sorted(slot_of(term, each) for each in own if each.exam not in term.windowed)
        back_to_backs = sum(diary.back_to_back(term, *pair) for pair in combinations(slots, 2))
        changed, breaks, distance = scores
        changed += sum(self._was_told(student, main) for main in moving)
        total = Burden(burden.faults, round(burden.cost + weight, 6))
        return _Choice(total, size, changed, breaks, distance, back_to_backs, tuple(own[len(staying) :]))

    def _was_told(self, student: int, session: Session) -> bool:
        told = self._told.get(session.exam, {}).get(student)
        return told is not None and told.start == session.start

    def _best_time(
        self, student: int, own: list[Session], least: Burden, main: Session
    ) -> tuple[Burden, bool, bool, int, Session] | None:
        """The burden with it, whether it is changed, whether its room breaks a rule, its distance, and
        itself.
        """
        term, first = self._term, self.rooms.first_session(main.exam)
        earlier, asked = self._earlier.get((student, main.exam)), term.appointments.get((student, main.exam))
        best = None
        for burden, timed in self._lightest_first(student, own, least, first, earlier):
            if best and (best[0] < burden or (best[0] == burden and not best[2])):
                break
            for session, breaks in self.rooms.choices(timed, earlier.room if earlier else None):
                has_no_seat = term.needs_room(main.exam) and not session.bookings
                if asked or not has_no_seat:
                    there = self._burdens.of(student, [*own, session], False) if self._travels else burden
                    is_new, distance = (
                        not earlier or timed.start != earlier.start,
                        abs(timed.start - first.start),
                    )
                    found = Burden(there.faults + has_no_seat, there.cost), is_new, breaks, distance, session
                    best = found if not best or found[:3] < best[:3] else best
            if best and best[0] <= least and not best[2]:
                break
        return best

    def _lightest_first(
        self, student: int, own: list[Session], least: Burden, first: Session, earlier: Alternative | None
    ) -> Iterator[tuple[Burden, Session]]:
        """Each time that an exam could have, with no room yet. Those that add nothing come at once."""
        heavier = []
        for start in self._nearest_first(student, first, earlier):
            timed = alternative_session(self._term, Alternative(student, first.exam, start), first.period)
            if (burden := self._burdens.of(student, [*own, timed], False)) <= least:
                yield burden, timed
            else:
                heavier.append((burden, timed))
        yield from sorted(heavier, key=lambda each: each[0])

    def _nearest_first(self, student: int, first: Session, earlier: Alternative | None) -> Iterable[int]:
        """Of two that are as near, the later is first: a paper is easier to keep from one student than from
        all.

        An exam that lasts as long as its period goes to another of that length, if it can.
        """
        term, kind = self._term, (first.period, self._term.exams[first.exam].minutes or 0)
        is_chosen = (student, first.exam) not in term.appointments
        if is_chosen and not earlier and kind in self._usual_order:
            return self._usual_order[kind]
        starts = alternative_starts(term, student, first.exam, first.period)
        if is_chosen:
            starts = [start for start in starts if start != first.start]

        def order(start: int) -> tuple[bool, bool, bool, int, bool]:
            period = term.calendar.period_at(start)
            is_unlike = period is not None and term.minutes(first.exam, period) != first.end - first.start
            is_new = not earlier or start != earlier.start
            return is_new, start == first.start, is_unlike, abs(start - first.start), start < first.start

        starts.sort(key=order)
        if is_chosen and not earlier:
            self._usual_order[kind] = starts
        return starts

    def pool(self) -> None:
        """Now that it is known how many sit at each time, give them rooms anew."""
        by_start: dict[int, list[Session]] = defaultdict(list)
        for session in self._movable():
            by_start[session.start].append(session)
        for sessions in by_start.values():
            self.rooms.pool(sessions)

    def _movable(self) -> Iterator[Session]:
        for session in (each for each in self._placed if each.bookings):
            key = session.students[0], session.exam
            asked, earlier = self._term.appointments.get(key), self._earlier.get(key)
            if not (asked and asked.room is not None) and not (earlier and earlier.start == session.start):
                yield session
