"""The meaning of every rule: how a timetable breaks it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial, singledispatch
from itertools import combinations, pairwise
from typing import NamedTuple, TypeAlias

from solvers.timetabling import rules
from solvers.timetabling.check.facts import Facts


class Breach(NamedTuple):
    exams: tuple[int, ...]
    times: int = 1
    students: Iterable[int] = ()
    detail: str = ""


Breaches: TypeAlias = Iterator[Breach]


@singledispatch
def breaches(rule: rules.Rule, facts: Facts) -> Breaches:
    raise NotImplementedError(f"the checker does not know the rule {rule.name!r}")


def _exams_where(rule: rules.ExamRule, facts: Facts, wrong: Callable[[int], bool]) -> Breaches:
    return (Breach((exam,)) for exam in facts.placed(rule.exams) if wrong(facts.period[exam]))


def _pairs_where(
    pairs: Iterable[tuple[int, int]], facts: Facts, wrong: Callable[[int, int], bool]
) -> Breaches:
    return (Breach(pair) for pair in pairs if len(facts.placed(pair)) == 2 and wrong(*pair))


def _in_room(facts: Facts, room: int, *exams: int) -> Breach:
    return Breach(exams, detail=f"in {facts.term.rooms[room].name}")


def _too_many(exam: int, number: int, limit: int, noun: str) -> Breaches:
    if number > limit:
        yield Breach((exam,), number - limit, detail=f"in {number} {noun}")


@breaches.register
def _(rule: rules.OnlyIn, facts: Facts) -> Breaches:
    return _exams_where(rule, facts, lambda period: period not in rule.periods)


@breaches.register
def _(rule: rules.NotIn, facts: Facts) -> Breaches:
    return _exams_where(rule, facts, lambda period: period in rule.periods)


@breaches.register
def _(rule: rules.Early, facts: Facts) -> Breaches:
    return _exams_where(rule, facts, lambda period: period > rule.last)


@breaches.register
def _(rule: rules.SameTime, facts: Facts) -> Breaches:
    return _pairs_where(combinations(rule.exams, 2), facts, lambda a, b: facts.period[a] != facts.period[b])


@breaches.register
def _(rule: rules.DifferentTime, facts: Facts) -> Breaches:
    return _pairs_where(combinations(rule.exams, 2), facts, facts.overlap)


@breaches.register
def _(rule: rules.SameDay, facts: Facts) -> Breaches:
    return _pairs_where(combinations(rule.exams, 2), facts, lambda a, b: facts.day(a) != facts.day(b))


@breaches.register
def _(rule: rules.DifferentDay, facts: Facts) -> Breaches:
    return _pairs_where(combinations(rule.exams, 2), facts, lambda a, b: facts.day(a) == facts.day(b))


@breaches.register
def _(rule: rules.Before, facts: Facts) -> Breaches:
    period = facts.period
    return _pairs_where(
        pairwise(rule.exams), facts, lambda a, b: period[a] > period[b] or facts.overlap(a, b)
    )


@breaches.register
def _(rule: rules.DirectlyBefore, facts: Facts) -> Breaches:
    def wrong(a: int, b: int) -> bool:
        return facts.period[b] != facts.period[a] + 1 or (facts.term.dated and facts.day(a) != facts.day(b))

    return _pairs_where(pairwise(rule.exams), facts, wrong)


@breaches.register
def _(rule: rules.InstructorClash, facts: Facts) -> Breaches:
    for name, exams in facts.instructors.items():
        for breach in _pairs_where(combinations(exams, 2), facts, facts.overlap):
            yield breach._replace(detail=f"both of {name}")


@breaches.register
def _(rule: rules.MostStudents, facts: Facts) -> Breaches:
    for period, exams in sorted(facts.sitting.items()):
        if (students := sum(facts.term.sizes[exam] for exam in exams)) > rule.limit:
            detail = f"with {students:,} students at the start of period {period + 1}"
            yield Breach(tuple(exams), students - rule.limit, detail=detail)


def pair_times(rule: rules.PairRule, facts: Facts, p: int, q: int) -> int:
    """How often a student breaks it with exams in two periods, the earlier first."""
    match rule:
        case rules.BackToBack():
            return facts.back_to_back(p, q)
        case rules.TwoInADay():
            return facts.same_day(p, q) and not (rule.apart_only and q == p + 1)
        case rules.EveningThenMorning():
            evening, morning = facts.term.periods[p].start, facts.term.periods[q].start
            in_turn = q == p + 1 and facts.days_apart(p, q) == 1
            return bool(in_turn and evening and morning and morning.hour < 12 <= evening.hour)
        case rules.Spread():
            apart = facts.days_apart(p, q) if rule.unit == "days" else q - p
            return rule.steps[apart - 1] if apart and apart <= len(rule.steps) else 0
    raise NotImplementedError(f"the checker does not know the rule {rule.name!r}")


@breaches.register
def _(rule: rules.PairRule, facts: Facts) -> Breaches:
    times = cache(partial(pair_times, rule, facts))
    for (a, b), students in facts.pairs(times).items():
        yield Breach((a, b), times(facts.period[a], facts.period[b]) * len(students), students)


def times_broken(rule: rules.Rule, facts: Facts) -> int:
    """A large term has millions of pairs of exams, so those are counted by their periods."""
    if isinstance(rule, rules.PairRule):
        return sum(pair_times(rule, facts, *periods) * number for periods, number in facts.sat_in.items())
    return sum(breach.times for breach in breaches(rule, facts))


@breaches.register
def _(rule: rules.AtMost, facts: Facts) -> Breaches:
    for exams, students in facts.runs(rule.limit + 1, rule.span, rule.unit, rule.student):
        yield Breach(exams, len(students), students)


@breaches.register
def _(rule: rules.InRoom, facts: Facts) -> Breaches:
    for exam in facts.placed(rule.exams):
        yield from (
            _in_room(facts, room, exam) for room in facts.timetable.rooms(exam) if room not in rule.rooms
        )


@breaches.register
def _(rule: rules.MaxRooms, facts: Facts) -> Breaches:
    for exam in facts.placed(rule.exams):
        yield from _too_many(exam, len(facts.timetable.rooms(exam)), rule.limit, "rooms")


@breaches.register
def _(rule: rules.Split, facts: Facts) -> Breaches:
    return breaches(rules.MaxRooms(exams=tuple(facts.period), limit=1), facts)


@breaches.register
def _(rule: rules.OneBuilding, facts: Facts) -> Breaches:
    for exam in facts.period:
        buildings = {facts.term.rooms[room].building.casefold() for room in facts.timetable.rooms(exam)}
        yield from _too_many(exam, len(buildings), 1, "buildings")


@breaches.register
def _(rule: rules.OwnRoom, facts: Facts) -> Breaches:
    listed = set(rule.exams)
    for pair in facts.sharers:
        for (exam, booking), (other, _) in (pair, pair[::-1]):
            if exam in listed and not booking.solo:
                yield _in_room(facts, booking.room, exam, other)


@breaches.register
def _(rule: rules.RoomClosed, facts: Facts) -> Breaches:
    for room in sorted(rule.rooms):
        exams = (exam for exam, _ in facts.occupants.get(room, ()))
        yield from (_in_room(facts, room, exam) for exam in exams if facts.period[exam] in rule.periods)


@breaches.register
def _(rule: rules.Needs, facts: Facts) -> Breaches:
    for exam in facts.placed(rule.exams):
        for booking in facts.timetable.bookings[exam]:
            room = facts.term.rooms[booking.room]
            if lacking := rule.features - room.features:
                yield Breach((exam,), detail=f"in {room.name}, which has no {', '.join(sorted(lacking))}")


@breaches.register
def _(rule: rules.SetUp, facts: Facts) -> Breaches:
    for room, occupants in facts.occupants.items() if facts.term.dated else ():
        for first, (later, _) in combinations(occupants, 2):
            if facts.start[first[0]] < facts.start[later] and facts.holds_room(first, later, rule.minutes):
                yield _in_room(facts, room, first[0], later)


@breaches.register
def _(rule: rules.MixedDurations, facts: Facts) -> Breaches:
    for room, occupants in facts.occupants.items():
        by_length: dict[int, dict[int, int]] = defaultdict(dict)
        for exam, _ in occupants:
            by_length[facts.period[exam]][facts.term.minutes(exam, facts.period[exam])] = exam
        for exams in by_length.values():
            if len(exams) > 1:
                yield _in_room(facts, room, *exams.values())._replace(times=len(exams) - 1)


@breaches.register
def _(rule: rules.Locked, facts: Facts) -> Breaches:
    (exam,) = rule.exams
    rooms = {booking.room for booking in rule.bookings or () if not booking.solo}
    moved = rule.period is not None and facts.period.get(exam, rule.period) != rule.period
    if moved or (rule.bookings and exam in facts.period and set(facts.timetable.rooms(exam)) - rooms):
        yield Breach(rule.exams)
