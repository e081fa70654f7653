"""The term that is searched, in which every student of an exam sits it at one time.

Each later session of an exam is an exam of its own there, with its share of the students. A student who has
an appointment is out of that exam, and is kept free for the hours that it fixes.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, pairwise, product

import numpy as np

from solvers.timetabling import rules
from solvers.timetabling.clock import DAY
from solvers.timetabling.declaration import Scope
from solvers.timetabling.sessions import Sessions
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Booking, LaterSession, Timetable
from solvers.timetabling.vacancy import RoomLimits


@dataclass(frozen=True)
class Expansion:
    given: Term
    shares: Mapping[int, Sequence[Sequence[int]]]
    """By exam, where it has several sessions: the students of each."""
    bars: tuple[rules.Rule, ...] = ()
    """Further rules of the searched term, which keep it from where the second stage has failed."""

    @classmethod
    def of(cls, term: Term, start: Timetable | None = None) -> Expansion:
        """An exam keeps the sessions that it has in `start`, or else has the fewest that can seat it."""
        plain, shares = term.less_appointments, {}
        sessions = Sessions(plain, replace(start, alternatives=())) if start else None
        for exam in (at for at, each in enumerate(term.exams) if each.sittings > 1):
            had = (
                [list(sessions.students(each, plain.class_lists[exam])) for each in sessions.of(exam)]
                if sessions
                else []
            )
            fewest = min(_fewest_sessions(plain, exam), term.exams[exam].sittings, plain.sizes[exam])
            is_kept = fewest <= len(had) <= term.exams[exam].sittings and all(had)
            shares[exam] = had if is_kept else even_shares(plain, exam, fewest)
        return cls(term, {exam: own for exam, own in shares.items() if len(own) > 1})

    @cached_property
    def copies(self) -> dict[int, list[int]]:
        """By divided exam, the numbers of its sessions in the searched term. The first is its own."""
        found, count = {}, len(self.given.exams)
        for exam, own in sorted(self.shares.items()):
            found[exam], count = [exam, *range(count, count + len(own) - 1)], count + len(own) - 1
        return found

    @cached_property
    def term(self) -> Term:
        given, plain = self.given, self.given.less_appointments
        if plain is given and not self.shares and not self.bars:
            return given
        # An exam whose students all have appointments needs no room.
        exams = [
            replace(each, sittings=1, mode="online" if given.sizes[at] and not plain.sizes[at] else each.mode)
            for at, each in enumerate(given.exams)
        ]
        moved: dict[int, dict[int, int]] = defaultdict(dict)
        for exam, numbers in self.copies.items():
            for (before, number), students in zip(pairwise(numbers), self.shares[exam][1:], strict=True):
                exams.append(replace(exams[exam], continues=before))
                for student in students:
                    moved[student][exam] = number
        exams_of = list(plain.exams_of)
        for student, own in moved.items():
            exams_of[student] = tuple(sorted(own.get(exam, exam) for exam in exams_of[student]))
        own_rules = [each for rule in given.rules for each in self._for_sessions(rule)]
        own_rules += self.bars
        own_rules += _appointed_hours(given, exams_of)
        return replace(plain, exams=tuple(exams), exams_of=tuple(exams_of), rules=tuple(own_rules))

    def _for_sessions(self, rule: rules.Rule) -> Iterator[rules.Rule]:
        if (
            not isinstance(rule, rules.ExamRule)
            or self.copies.keys().isdisjoint(rule.exams)
            or isinstance(rule, rules.Locked)
        ):
            yield rule
            return
        own = [self.copies.get(exam, [exam]) for exam in rule.exams]
        if rule.declaration.scope is not Scope.LISTED_EXAMS:
            yield replace(rule, exams=tuple(number for numbers in own for number in numbers))
        elif isinstance(rule, rules.DirectlyBefore):
            yield from (replace(rule, exams=(a[-1], b[0])) for a, b in pairwise(own))
        else:
            pairs = pairwise(own) if isinstance(rule, rules.Before) else combinations(own, 2)
            yield from (replace(rule, exams=both) for a, b in pairs for both in product(a, b))

    def searched(self, timetable: Timetable) -> Timetable:
        """A timetable of the given term, as one of the searched term."""
        periods, bookings = list(timetable.periods), list(timetable.bookings)
        for exam, numbers in self.copies.items():
            later = timetable.later_of(exam)[: len(numbers) - 1]
            periods += [*(each.period for each in later), *[None] * (len(numbers) - 1 - len(later))]
            bookings += [*(each.bookings for each in later), *[()] * (len(numbers) - 1 - len(later))]
        return Timetable(tuple(periods), tuple(bookings))

    def back(self, found: Timetable) -> Timetable:
        """A timetable of the searched term as one of the given term, with no alternative sitting yet."""
        if self.term is self.given:
            return found
        size = len(self.given.exams)
        timetable = Timetable(found.periods[:size], found.bookings[:size])
        for exam, numbers in self.copies.items():
            held: dict[int, tuple[Sequence[int], tuple[Booking, ...]]] = {}
            for number, students in zip(numbers, self.shares[exam], strict=True):
                if (period := found.periods[number]) is not None:  # Two that are at once are one.
                    others, rooms = held.get(period, ((), ()))
                    held[period] = (*others, *students), _joined(rooms, found.bookings[number])
            later = [
                LaterSession(exam, period, tuple(sorted(own[0])), own[1])
                for period, own in sorted(held.items())
            ]
            if later:
                timetable = timetable.with_exam(exam, later[0].period, later[0].bookings, tuple(later[1:]))
        return timetable


def _joined(first: tuple[Booking, ...], second: tuple[Booking, ...]) -> tuple[Booking, ...]:
    by_room = {each.room: each for each in first}
    for each in second:
        other = by_room.get(each.room, Booking(each.room, 0, True))
        by_room[each.room] = Booking(
            each.room, each.students + other.students, each.apart and other.apart, (*other.named, *each.named)
        )
    return tuple(by_room.values())


def even_shares(term: Term, exam: int, sessions: int) -> list[list[int]]:
    """Each party is shared evenly. Students who have the same other exams stay together."""
    parties, shares = defaultdict(list), [list[int]() for _ in range(max(1, sessions))]
    for student in sorted(term.class_lists[exam], key=term.exams_of.__getitem__):
        parties[term.party(student)._replace(alone=None)].append(student)
    for students in parties.values():
        for share, own in zip(sorted(shares, key=len), np.array_split(students, len(shares)), strict=True):
            share += own.tolist()
    return [sorted(share) for share in shares]


def _fewest_sessions(term: Term, exam: int) -> int:
    """By the seats of the rooms that it may have, and any limit on all who sit at one time."""
    hard = (rule for rule in term.rules_like(rules.MostStudents) if rule.hard and rule.sites is None)
    needed = [-(-term.sizes[exam] // rule.limit) for rule in hard]
    limits, parties = RoomLimits(term), defaultdict(list)
    most_rooms = min(
        (rule.limit for rule in term.rules_like(rules.MaxRooms) if rule.hard and exam in rule.exams),
        default=None,
    )
    for student in term.class_lists[exam] if term.needs_room(exam) else ():
        parties[term.party(student)._replace(alone=None, longer=False)].append(student)
    for party, students in parties.items():
        seats = sorted(
            (
                min(limits.seats[room], party.max_in_room or limits.seats[room])
                for room in limits.suitable(exam, party)
            ),
            reverse=True,
        )
        needed.append(-(-len(students) // max(1, sum(seats[: None if party.is_apart else most_rooms]))))
    return max(needed, default=1)


def _appointed_hours(term: Term, exams_of: Sequence[tuple[int, ...]]) -> Iterator[rules.Rule]:
    """An appointment with a date and a start takes its student's time, and all of its room."""
    for student, exam, day, time, room, _, source in term.appointments.values():
        if day is not None and time is not None:
            minutes = max(
                term.minutes(exam, at, term.arrangement(student)) for at in range(len(term.periods))
            )
            hours = ((day * DAY + time, day * DAY + time + minutes),)
            yield rules.Unavailable(
                exams=exams_of[student], hours=hours, student=student, source=source, column="start"
            )
            if room is not None:
                yield rules.RoomClosed(rooms=frozenset([room]), hours=hours, source=source, column="room")
