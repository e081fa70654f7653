"""The meaning of every rule: how a timetable breaks it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial, singledispatch
from itertools import combinations, pairwise, product
from typing import NamedTuple, TypeAlias

from solvers.timetabling import rules
from solvers.timetabling.check import diary
from solvers.timetabling.check.alternatives import chosen_alternatives
from solvers.timetabling.check.facts import Facts
from solvers.timetabling.clock import DAY, overlaps
from solvers.timetabling.sessions import Occupant, Session, end_for, slot_of
from solvers.timetabling.words import at_minute


class Breach(NamedTuple):
    sessions: tuple[Session, ...]
    times: int = 1
    students: Iterable[int] = ()
    detail: str = ""


Breaches: TypeAlias = Iterator[Breach]
Test: TypeAlias = Callable[[Session, Session], bool]


@singledispatch
def breaches(rule: rules.Rule, facts: Facts) -> Breaches:
    raise NotImplementedError(f"the checker does not know the rule {rule.name!r}")


def times_broken(rule: rules.Rule, facts: Facts) -> int:
    """A large term has millions of pairs of exams, so those are counted by their slots."""
    if isinstance(rule, rules.PairRule):
        sat_in = (facts if rule.hard else facts.as_published).sat_in
        return sum(diary.pair_times(rule, facts.term, *slots) * number for slots, number in sat_in.items())
    return sum(breach.times for breach in breaches(rule, facts))


# When one exam may be.


def _sessions_where(rule: rules.ExamRule, facts: Facts, wrong: Callable[[Session], bool]) -> Breaches:
    return (Breach((session,)) for session in facts.public(rule.exams) if wrong(session))


@breaches.register
def _(rule: rules.OnlyIn, facts: Facts) -> Breaches:
    return _sessions_where(rule, facts, lambda session: session.period not in rule.periods)


@breaches.register
def _(rule: rules.NotIn, facts: Facts) -> Breaches:
    return _sessions_where(rule, facts, lambda session: session.period in rule.periods)


@breaches.register
def _(rule: rules.Early, facts: Facts) -> Breaches:
    return _sessions_where(rule, facts, lambda session: session.period > rule.last)


@breaches.register
def _(rule: rules.Unavailable, facts: Facts) -> Breaches:
    if (student := rule.student) is None:
        last_end = facts.sessions.last_end
        return _sessions_where(rule, facts, lambda each: overlaps(rule.hours, each.start, last_end(each)))
    own = facts.sat_by(student, rule.exams)
    return (Breach((each,)) for each in own if diary.is_barred(facts.term, student, each, rule.hours))


@breaches.register
def _(rule: rules.SittingsApart, facts: Facts) -> Breaches:
    term = facts.term
    for exam in facts.by_exam:
        for a, b in pairwise(facts.public([exam])):
            nights = abs(b.start // DAY - a.start // DAY) * term.dated
            yield Breach((a, b), abs(term.calendar.periods_apart(a.start, b.start)) + nights)


@breaches.register
def _(rule: rules.Locked, facts: Facts) -> Breaches:
    rooms = {booking.room for booking in rule.bookings or () if not booking.apart}
    for first in facts.public(rule.exams)[:1]:
        used = {each.room for each in facts.seated(rule.exams) if each.session is first and not each.is_apart}
        if rule.period not in (None, first.period) or (rooms and used - rooms):
            yield Breach((first,))


# Between exams.


def _pairs_where(pairs: Iterable[tuple[int, int]], facts: Facts, wrong: Test) -> Breaches:
    for a, b in pairs:
        yield from (Breach(both) for both in product(facts.public([a]), facts.public([b])) if wrong(*both))


def _overlap(a: Session, b: Session) -> bool:
    return a.start < b.end and b.start < a.end


def _on_one_day(a: Session, b: Session) -> bool:
    return a.start // DAY == b.start // DAY


@breaches.register
def _(rule: rules.SameTime, facts: Facts) -> Breaches:
    return _pairs_where(combinations(rule.exams, 2), facts, lambda a, b: a.start != b.start)


@breaches.register
def _(rule: rules.DifferentTime, facts: Facts) -> Breaches:
    return _pairs_where(combinations(rule.exams, 2), facts, _overlap)


@breaches.register
def _(rule: rules.SameDay, facts: Facts) -> Breaches:
    return _pairs_where(combinations(rule.exams, 2), facts, lambda a, b: not _on_one_day(a, b))


@breaches.register
def _(rule: rules.DifferentDay, facts: Facts) -> Breaches:
    return _pairs_where(combinations(rule.exams, 2), facts, _on_one_day)


@breaches.register
def _(rule: rules.Before, facts: Facts) -> Breaches:
    return _pairs_where(pairwise(rule.exams), facts, lambda a, b: a.end > b.start)


@breaches.register
def _(rule: rules.DirectlyBefore, facts: Facts) -> Breaches:
    term = facts.term
    for first, second in pairwise(rule.exams):
        for a, b in zip(facts.public([first])[-1:], facts.public([second]), strict=False):
            in_turn = a.end <= b.start and diary.follows(slot_of(term, a), slot_of(term, b))
            if not in_turn or (term.dated and not _on_one_day(a, b)):
                yield Breach((a, b))


@breaches.register
def _(rule: rules.InstructorClash, facts: Facts) -> Breaches:
    for name, exams in facts.instructors.items():
        timed = (exam for exam in exams if exam not in facts.term.windowed)
        for breach in _pairs_where(combinations(timed, 2), facts, _overlap):
            yield breach._replace(detail=f"both of {name}")


def _beyond(limit: int, present: dict[int, list[tuple[Session, int]]], facts: Facts, where: str) -> Breaches:
    """`present` has, for some moments, the sessions under way and the students still in each."""
    for moment, own in sorted(present.items()):
        if (students := sum(number for _, number in own)) > limit:
            sessions = {id(session): session for session, number in own if number}
            detail = f"with {students:,} students{where} at {at_minute(facts.term, moment)}"
            yield Breach(tuple(sessions.values()), students - limit, detail=detail)


def _present(occupants: Iterable[Occupant], facts: Facts) -> dict[int, list[tuple[Session, int]]]:
    present = defaultdict(list)
    for each in occupants:
        for moment in facts.moments(each.session.start, each.end):
            present[moment].append((each.session, each.present(moment)))
    return present


@breaches.register
def _(rule: rules.MostStudents, facts: Facts) -> Breaches:
    term, present = facts.term, defaultdict(list)
    for site in sorted(rule.sites or ()):
        there = (each for room, own in facts.in_room.items() if term.rooms[room].site == site for each in own)
        yield from _beyond(rule.limit, _present(there, facts), facts, f" at {site}")
    for session in facts.timed if rule.sites is None else ():
        ends = [end_for(term, session, student) for student in facts.sessions.arranged_students(session)]
        for moment in facts.moments(session.start, max(ends, default=session.end)):
            students = session.size if moment < session.end else sum(end > moment for end in ends)
            present[moment].append((session, students))
    yield from _beyond(rule.limit, present, facts, "")


# For every student.


@breaches.register
def _(rule: rules.PairRule, facts: Facts) -> Breaches:
    times, facts = (
        cache(partial(diary.pair_times, rule, facts.term)),
        facts if rule.hard else facts.as_published,
    )
    for (a, b), students in facts.pairs(times).items():
        yield Breach(
            (facts.timed[a], facts.timed[b]), times(facts.slots[a], facts.slots[b]) * len(students), students
        )


@breaches.register
def _(rule: rules.AtMost, facts: Facts) -> Breaches:
    return (Breach(tuple(run), len(students), students) for run, students in facts.runs(rule))


@breaches.register
def _(rule: rules.TravelTime, facts: Facts) -> Breaches:
    term = facts.term
    longest = max((facts.sessions.last_end(each) - each.start for each in facts.timed), default=0)
    for (a, b), students in facts.pairs(lambda p, q: q.start - p.start < longest + rule.minutes).items():
        first, second = facts.timed[a], facts.timed[b]
        if rushed := [each for each in students if diary.is_rushed(rule, term, each, first, second)]:
            yield Breach((first, second), len(rushed), rushed, "on two sites")


@breaches.register
def _(rule: rules.AlternativeSitting, facts: Facts) -> Breaches:
    own = (each.session for each in chosen_alternatives(facts) if each.rule is rule)
    return (Breach((session,), 1, session.students) for session in own)


# Rooms.


def _in_room(facts: Facts, *occupants: Occupant) -> Breach:
    sessions = tuple(each.session for each in occupants)
    return Breach(sessions, detail=f"in {facts.term.rooms[occupants[0].room].name}")


def _parties(facts: Facts, exams: Iterable[int] | None = None) -> Iterable[list[Occupant]]:
    """For each session and party that is not seated apart, its occupants: one in each of its rooms."""
    parties = defaultdict(list)
    for each in facts.seated(exams):
        if not each.is_apart:
            parties[id(each.session), each.party].append(each)
    return parties.values()


def _too_many(party: list[Occupant], number: int, limit: int, noun: str) -> Breaches:
    if number > limit:
        yield Breach((party[0].session,), number - limit, detail=f"in {number} {noun}")


def _room_pairs(rule: rules.ExamRule, facts: Facts) -> Iterator[tuple[Occupant, Occupant]]:
    """Each two occupants that are of two of the rule's exams, and are not seated apart."""
    seated = [[each for each in facts.seated([exam]) if not each.is_apart] for exam in rule.exams]
    return (pair for a, b in combinations(seated, 2) for pair in product(a, b))


@breaches.register
def _(rule: rules.InRoom, facts: Facts) -> Breaches:
    seated = (each for each in facts.seated(rule.exams) if not each.party.is_entitled)
    return (_in_room(facts, each) for each in seated if each.room not in rule.rooms)


@breaches.register
def _(rule: rules.MaxRooms, facts: Facts) -> Breaches:
    for party in _parties(facts, rule.exams):
        yield from _too_many(party, len(party), rule.limit, "rooms")


@breaches.register
def _(rule: rules.Split, facts: Facts) -> Breaches:
    return breaches(rules.MaxRooms(exams=tuple(facts.by_exam), limit=1), facts)


@breaches.register
def _(rule: rules.OneBuilding, facts: Facts) -> Breaches:
    for party in _parties(facts):
        buildings = {facts.term.rooms[each.room].building.casefold() for each in party}
        yield from _too_many(party, len(buildings), 1, "buildings")


@breaches.register
def _(rule: rules.OwnRoom, facts: Facts) -> Breaches:
    listed = set(rule.exams)
    for pair in facts.followers():
        for own, other in (pair, pair[::-1]):
            if own.session.exam in listed and other.session.exam != own.session.exam and not own.is_apart:
                yield _in_room(facts, own, other)


@breaches.register
def _(rule: rules.SameRoom, facts: Facts) -> Breaches:
    for a, b in _room_pairs(rule, facts):
        if a.room != b.room:
            names = (facts.term.rooms[each.room].name for each in (a, b))
            yield Breach((a.session, b.session), detail=f"in {' and '.join(names)}")


@breaches.register
def _(rule: rules.DifferentRoom, facts: Facts) -> Breaches:
    return (_in_room(facts, a, b) for a, b in _room_pairs(rule, facts) if a.room == b.room)


@breaches.register
def _(rule: rules.RoomClosed, facts: Facts) -> Breaches:
    there = (each for room in sorted(rule.rooms) for each in facts.in_room.get(room, ()))
    return (_in_room(facts, each) for each in there if overlaps(rule.hours, each.session.start, each.end))


@breaches.register
def _(rule: rules.SpareSeats, facts: Facts) -> Breaches:
    for number in sorted(rule.rooms & facts.in_room.keys()):
        room, present = facts.term.rooms[number], _present(facts.in_room[number], facts)
        yield from _beyond(rule.usable(room.seats), present, facts, f" in {room.name}")


@breaches.register
def _(rule: rules.Needs, facts: Facts) -> Breaches:
    for each in (each for exam in rule.exams for each in facts.occupants.get(exam, ())):
        room = facts.term.rooms[each.room]
        if lacking := rule.features - room.features:
            yield Breach((each.session,), detail=f"in {room.name}, which has no {', '.join(sorted(lacking))}")


@breaches.register
def _(rule: rules.SetUp, facts: Facts) -> Breaches:
    pairs = facts.followers(rule.minutes) if facts.term.dated else ()
    return (_in_room(facts, a, b) for a, b in pairs if a.session.start < b.session.start)


def _mixed(facts: Facts, kind: Callable[[Occupant], object]) -> Breaches:
    """Each kind of occupant in a room beyond the first, among those that start together."""
    together: dict[tuple[int, int], dict[object, Occupant]] = defaultdict(dict)
    for each in facts.seated():
        together[each.room, each.session.start][kind(each)] = each
    for own in (own for own in together.values() if len(own) > 1):
        yield _in_room(facts, *own.values())._replace(times=len(own) - 1)


@breaches.register
def _(rule: rules.MixedDurations, facts: Facts) -> Breaches:
    return _mixed(facts, lambda each: each.session.end)


@breaches.register
def _(rule: rules.MixedEnds, facts: Facts) -> Breaches:
    return _mixed(facts, lambda each: each.party.longer)
