"""Each rule, as general forms."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from functools import cache, singledispatch
from itertools import combinations, pairwise, product

import numpy as np

from solvers.coloring.graph import Graph
from solvers.common.arrays import Array
from solvers.timetabling import rules
from solvers.timetabling.arrangements import NO_ARRANGEMENT, Arrangement, Party
from solvers.timetabling.clock import DAY
from solvers.timetabling.conflicts import conflict_graph
from solvers.timetabling.lowering import forms as form
from solvers.timetabling.lowering.forms import Forms
from solvers.timetabling.lowering.parts import divide_into_parts, leaves_choice
from solvers.timetabling.lowering.relaxing import relaxed_term
from solvers.timetabling.lowering.standing import add_standing_rules, edges, remedy_weight
from solvers.timetabling.lowering.times import Times
from solvers.timetabling.parts import Part, shares
from solvers.timetabling.rolls import named
from solvers.timetabling.term import Term

_MOST_TIMES = 255
"""Of the violations in one entry of a `Pair`'s table, which the search keeps in a byte."""
_MOST_ROOM_CHANGES = 1000
"""In a late change, one student's new time outweighs a new room for every part, or for this many."""


def lower(term: Term, graph: Graph | None = None, relaxed: bool = False) -> Forms:
    """`graph` is the term's conflict graph, if that is at hand. `Forms.relaxed` says what the flag means."""
    given, exact = term, not (term.moves_students or term.windowed)
    if relaxed and term.moves_students:
        term, graph = relaxed_term(term), None
    forms = Forms(
        given,
        term,
        graph or conflict_graph(term),
        Times(term),
        divide_into_parts(term, relaxed),
        relaxed,
        exact,
    )
    add_standing_rules(forms)
    for rule in term.rules:
        if rule.weight != 0:
            _add(rule, forms)
    forms.exact &= not any(_ends_matter(forms, part) for part in forms.parts if part.named)
    return forms


def _ends_matter(forms: Forms, part: Part) -> bool:
    """Whether it can matter which of a part's rooms has the students who stay longest."""
    times, set_up = forms.times, forms.set_up[1] if forms.set_up else 0

    def effects(lengths: Array) -> bytes:
        closed = (times.during(closure.hours, lengths) for closure in forms.closures)
        return np.array(
            [times.moment_after(lengths), times.moment_after(lengths + set_up), *closed]
        ).tobytes()

    return len({effects(lengths) for _, lengths in forms.stays(part.exam, part.size, part.named)}) > 1


@singledispatch
def _add(rule: rules.Rule, forms: Forms) -> None:
    raise NotImplementedError(f"the rule {rule.name!r} has no general form")


def _among(size: int, members: Collection[int]) -> Array:
    return np.isin(np.arange(size), list(members))


def _pairs(rule: rules.Rule, forms: Forms, pairs: Iterable[tuple[int, int]], table: Array) -> None:
    forms.pairs += (form.Pair(rule, a, b, table) for a, b in pairs)


def _apart(rule: rules.Rule, forms: Forms, exams: Iterable[int]) -> None:
    forms.pairs += (form.Pair(rule, a, b, forms.times.overlap(a, b)) for a, b in combinations(exams, 2))


def _always(rule: rules.Rule, forms: Forms, exam: int, times: int) -> None:
    if times > 0:
        forms.places.append(form.Place(rule, [exam], np.full(len(forms.term.periods), times)))


def _pinned_rooms(forms: Forms, exams: Iterable[int]) -> Iterable[tuple[int, list[int]]]:
    """Each party that is locked to its rooms has a part for each. This gives its exam, and those rooms."""
    rooms: dict[tuple[int, Party], list[int]] = defaultdict(list)
    for part in map(forms.parts.__getitem__, forms.main_parts(exams)):
        if part.room is not None:
            rooms[part.exam, part.party].append(part.room)
    return ((exam, own) for (exam, _), own in rooms.items())


def _room_limit(rule: rules.Rule, forms: Forms, exams: Collection[int], limit: int) -> None:
    forms.room_counts.append(form.RoomCount(rule, forms.main_parts(exams), limit))
    for exam, rooms in _pinned_rooms(forms, exams):
        _always(rule, forms, exam, len(rooms) - limit)


def _by_neighbors(rule: rules.Rule, forms: Forms, table_for: Callable[[Array], Array]) -> None:
    """A rule of spacing whose table depends on `Times.followed` for the earlier exam.

    Where periods overlap, that depends on the exam's length. What all lengths have in common is then a
    spacing, and the rest is a pair for each two exams that share students.
    """
    times = forms.times
    followed = {kind: times.followed(kind) for kind in set(times.kind) - forms.term.windowed}
    tables = {kind: table_for(own) for kind, own in followed.items()}
    common = np.all([*tables.values(), times.minutes_ahead >= 0], axis=0)
    forms.spacings.append(form.Spacing(rule, common | common.T))
    beyond = {kind: own & ~common & (times.minutes_ahead > 0) for kind, own in tables.items()}
    both_ways = cache(lambda a, b: beyond[a] | beyond[b].T)
    for a, b, shared in edges(forms) if any(map(np.any, beyond.values())) else ():
        if (table := both_ways(times.kind[a], times.kind[b])).any():
            forms.pairs.append(form.Pair(rule, a, b, table, shared))


def _room_pairs(rule: rules.ExamRule, forms: Forms, when_alike: bool) -> None:
    always, label = np.ones_like(forms.times.same_period), np.arange(len(forms.term.rooms))
    for first, second in combinations(rule.exams, 2):
        for a, b in product(forms.main_parts([first]), forms.main_parts([second])):
            forms.room_pairs.append(form.RoomPair(rule, a, b, always, label, when_alike))


@_add.register
def _(rule: rules.OnlyIn, forms: Forms) -> None:
    forms.places.append(form.Place(rule, rule.exams, ~_among(len(forms.term.periods), rule.periods)))


@_add.register
def _(rule: rules.NotIn, forms: Forms) -> None:
    forms.places.append(form.Place(rule, rule.exams, _among(len(forms.term.periods), rule.periods)))


@_add.register
def _(rule: rules.Early, forms: Forms) -> None:
    forms.places.append(form.Place(rule, rule.exams, forms.times.number > rule.last))


@_add.register
def _(rule: rules.Unavailable, forms: Forms) -> None:
    term, times = forms.term, forms.times
    for exam in rule.exams:
        if rule.student is None:
            stays = forms.stays(exam, term.sizes[exam], term.arranged_students.get(exam, ()))
            barred = times.during(rule.hours, np.max([lengths for _, lengths in stays], axis=0))
            forms.places.append(form.Place(rule, [exam], barred))
        elif exam in term.exams_of[rule.student]:
            barred = times.no_stretch(rule.hours, exam, term.arrangement(rule.student))
            forms.places.append(
                form.Place(_remedied(rule, forms, rules.Remedy.UNAVAILABLE, [exam]), [exam], barred)
            )


def _remedied(rule: rules.Rule, forms: Forms, remedy: rules.Remedy, exams: Iterable[int]) -> rules.Rule:
    """The rule at the price of an alternative sitting of one of the exams, if that is allowed and cheaper."""
    weight = remedy_weight(forms.term, remedy, *exams)
    is_cheaper = weight is not None and (rule.weight is None or weight < rule.weight)
    return replace(rule, weight=weight) if is_cheaper else rule


@_add.register
def _(rule: rules.AlternativeSitting, forms: Forms) -> None:
    """It sets the price of what it remedies."""


@_add.register
def _(rule: rules.SittingsApart, forms: Forms) -> None:
    apart = abs(forms.times.moments_ahead) + abs(forms.times.days_ahead) * forms.term.dated
    pairs = ((exam.continues, at) for at, exam in enumerate(forms.term.exams) if exam.continues is not None)
    _pairs(rule, forms, pairs, apart.clip(max=_MOST_TIMES))


@_add.register
def _(rule: rules.SameTime, forms: Forms) -> None:
    _pairs(rule, forms, combinations(rule.exams, 2), forms.times.minutes_ahead != 0)


@_add.register
def _(rule: rules.DifferentTime, forms: Forms) -> None:
    _apart(rule, forms, rule.exams)


@_add.register
def _(rule: rules.SameDay, forms: Forms) -> None:
    _pairs(rule, forms, combinations(rule.exams, 2), ~forms.times.same_day)


@_add.register
def _(rule: rules.DifferentDay, forms: Forms) -> None:
    _pairs(rule, forms, combinations(rule.exams, 2), forms.times.same_day)


@_add.register
def _(rule: rules.Before, forms: Forms) -> None:
    for a, b in pairwise(rule.exams):
        _pairs(rule, forms, [(a, b)], forms.times.minutes_ahead < forms.times.lengths(a)[:, None])


@_add.register
def _(rule: rules.DirectlyBefore, forms: Forms) -> None:
    times = forms.times
    for a, b in pairwise(rule.exams):
        in_turn = times.followed(a) & (times.minutes_ahead >= times.lengths(a)[:, None])
        _pairs(rule, forms, [(a, b)], ~(in_turn & (times.same_day | (not forms.term.dated))))


@_add.register
def _(rule: rules.InstructorClash, forms: Forms) -> None:
    for exams in forms.term.instructors.values():
        _apart(rule, forms, (exam for exam in exams if exam not in forms.term.windowed))


@_add.register
def _(rule: rules.MostStudents, forms: Forms) -> None:
    for site in sorted(rule.sites or ()):
        rooms = [number for number, room in enumerate(forms.term.rooms) if room.site == site]
        forms.loads.append(form.Load(rule, rooms, rule.limit))
    if rule.sites is None and rule.limit < forms.term.enrollments:
        forms.headcounts.append(form.Headcount(rule, rule.limit))


@_add.register
def _(rule: rules.BackToBack, forms: Forms) -> None:
    _by_neighbors(rule, forms, lambda followed: followed & forms.times.same_day)


@_add.register
def _(rule: rules.TwoInADay, forms: Forms) -> None:
    same_day = forms.times.same_day & forms.term.dated
    _by_neighbors(rule, forms, lambda followed: same_day & ~(followed & rule.apart_only))


@_add.register
def _(rule: rules.EveningThenMorning, forms: Forms) -> None:
    morning = forms.times.minute % DAY < DAY // 2
    overnight = (forms.times.days_ahead == 1) & ~morning[:, None] & morning
    _by_neighbors(rule, forms, lambda followed: followed & overnight)


@_add.register
def _(rule: rules.Spread, forms: Forms) -> None:
    apart = abs(forms.times.days_ahead if rule.unit == "days" else forms.times.moments_ahead)
    steps = np.array([0, *rule.steps, 0]) * (forms.term.dated or rule.unit == "periods")
    forms.spacings.append(form.Spacing(rule, steps[apart.clip(max=len(steps) - 1)]))


@_add.register
def _(rule: rules.AtMost, forms: Forms) -> None:
    term, times = forms.term, forms.times
    if not term.dated or len(term.windowed) == len(term.exams):
        return
    reach = times.reach(rule.span, rule.unit)
    if rule.to_last_end:  # A window cannot tell the exams' lengths apart.
        lengths = [times.lengths(kind) for kind in set(times.kind) - term.windowed]
        least = times.reach_to_end(rule.span, np.max(lengths, axis=0), surely=True)
        most = times.reach_to_end(rule.span, np.min(lengths, axis=0), surely=False)
        reach = least if forms.relaxed else most
        forms.exact &= np.array_equal(least, most)
    exams = {exam for each in term.rules_like(rules.AlternativeSitting) for exam in each.exams}
    if exams and rule.students is not None:
        exams &= {exam for student in rule.students for exam in term.exams_of[student]}
    priced = _remedied(rule, forms, rules.Remedy.AT_MOST, exams)
    if rule.weight and priced is not rule:  # Both prices, so that the search leaves few runs to be remedied.
        priced = replace(rule, weight=rule.weight + (priced.weight or 0))
    forms.windows.append(form.Window(priced, rule.limit, reach, rule.students))


@_add.register
def _(rule: rules.TravelTime, forms: Forms) -> None:
    """A student is taken to be in every room of their party, which is true of its site if it has just one."""
    term, times, forms.exact = forms.term, forms.times, False
    if forms.relaxed or not term.dated:
        return
    sites, parts = sorted(rule.sites), defaultdict[tuple[int, Party], list[int]](list)
    label = np.array([sites.index(room.site) if room.site in rule.sites else -1 for room in term.rooms])
    for number, part in enumerate(forms.parts):
        parts[part.exam, part.party].append(number)

    @cache
    def too_soon(a: int, b: int, arrangement: Arrangement) -> Array:
        first, second = (times.minutes_ahead - times.lengths(exam, arrangement)[:, None] for exam in (a, b))
        return np.asarray(
            ((first >= 0) & (first < rule.minutes)) | ((second >= 0) & (second < rule.minutes)).T
        )

    journeys = Counter[tuple[int, int, Party, Arrangement]]()
    for student, own in enumerate(term.timed_exams_of):
        arrangement = (
            term.arrangements[student].lengths_only if student in term.arrangements else NO_ARRANGEMENT
        )
        journeys.update((a, b, term.party(student), arrangement) for a, b in combinations(own, 2))
    is_possible = cache(lambda *key: too_soon(*key).any())
    for (first, second, party, arrangement), students in journeys.items():
        key = times.kind[first], times.kind[second], arrangement
        for a, b in (
            product(parts[first, party], parts[second, party]) if not party.site and is_possible(*key) else ()
        ):
            forms.room_pairs.append(form.RoomPair(rule, a, b, too_soon(*key), label, False, students))


@_add.register
def _(rule: rules.InRoom, forms: Forms) -> None:
    parts = [
        at for exam in rule.exams for at in forms.parts_of[exam] if not forms.parts[at].party.is_entitled
    ]
    forms.room_uses.append(form.RoomUse(rule, parts, ~_among(len(forms.term.rooms), rule.rooms)))


@_add.register
def _(rule: rules.SameRoom, forms: Forms) -> None:
    _room_pairs(rule, forms, when_alike=False)


@_add.register
def _(rule: rules.DifferentRoom, forms: Forms) -> None:
    _room_pairs(rule, forms, when_alike=True)


@_add.register
def _(rule: rules.SpareSeats, forms: Forms) -> None:
    forms.loads += (
        form.Load(rule, [at], rule.usable(forms.term.rooms[at].seats)) for at in sorted(rule.rooms)
    )


@_add.register
def _(rule: rules.MaxRooms, forms: Forms) -> None:
    _room_limit(rule, forms, rule.exams, rule.limit)


@_add.register
def _(rule: rules.Split, forms: Forms) -> None:
    _room_limit(rule, forms, range(len(forms.term.exams)), 1)


@_add.register
def _(rule: rules.OneBuilding, forms: Forms) -> None:
    if forms.term.rooms and forms.building.any():
        forms.buildings.append(rule)
        for exam, rooms in _pinned_rooms(forms, range(len(forms.term.exams))):
            _always(rule, forms, exam, len(set(forms.building[rooms])) - 1)


@_add.register
def _(rule: rules.OwnRoom, forms: Forms) -> None:
    forms.alone.append(form.Alone(rule, forms.main_parts(rule.exams)))


@_add.register
def _(rule: rules.RoomClosed, forms: Forms) -> None:
    forms.closures.append(form.Closure(rule, _among(len(forms.term.rooms), rule.rooms), rule.hours))


@_add.register
def _(rule: rules.Needs, forms: Forms) -> None:
    lacking = np.array([not rule.features <= room.features for room in forms.term.rooms], bool)
    parts = [part for exam in rule.exams for part in forms.parts_of[exam]]
    forms.room_uses.append(form.RoomUse(rule, parts, lacking))


@_add.register
def _(rule: rules.SetUp, forms: Forms) -> None:
    if forms.set_up:
        raise ValueError("a term has one set-up time")
    forms.set_up = (rule, rule.minutes) if forms.term.dated else None


@_add.register
def _(rule: rules.MixedDurations, forms: Forms) -> None:
    forms.mixed.append(rule)


@_add.register
def _(rule: rules.MixedEnds, forms: Forms) -> None:
    forms.mixed_ends.append(rule)


@_add.register
def _(rule: rules.Locked, forms: Forms) -> None:
    (exam,), rooms = rule.exams, {booking.room for booking in rule.bookings or () if not booking.apart}
    if rule.period is not None:
        forms.places.append(form.Place(rule, rule.exams, forms.times.number != rule.period))
    forms.exact &= not (rule.bookings and leaves_choice(forms.term, exam, rule.bookings))
    for number in forms.parts_of[exam]:
        part = forms.parts[number]
        if part.room is not None:
            forms.homes.append(form.Home(rule, number, [part.room]))
        elif rooms and not part.party.is_apart:
            forms.room_uses.append(form.RoomUse(rule, [number], ~_among(len(forms.term.rooms), rooms)))


@_add.register
def _(rule: rules.Stay, forms: Forms) -> None:
    term, previous = forms.term, named(forms.term, rule.previous)
    for exam, period in enumerate(previous.periods):
        if period is not None:
            moving = max(1, term.sizes[exam]) * min(1 + len(forms.parts), _MOST_ROOM_CHANGES)
            forms.places.append(form.Place(rule, [exam], moving * (forms.times.number != period)))
        for part in forms.parts_of[exam]:
            if rooms := list(shares(forms.parts[part], previous.bookings[exam])):
                forms.homes.append(form.Home(rule, part, rooms))
                forms.room_counts.append(form.RoomCount(rule, [part], len(rooms), len(rooms)))
