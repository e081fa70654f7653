"""Each rule, as general forms."""

from collections.abc import Collection, Iterable
from functools import singledispatch
from itertools import combinations, pairwise

import numpy as np

from solvers.coloring.graph import Graph
from solvers.common.arrays import Array
from solvers.timetabling import rules
from solvers.timetabling.conflicts import conflict_graph
from solvers.timetabling.lowering import forms as form
from solvers.timetabling.lowering.forms import Forms
from solvers.timetabling.lowering.standing import add_standing_rules, divide_into_parts, pinned_rooms
from solvers.timetabling.lowering.times import DAY, Times
from solvers.timetabling.term import Term


def lower(term: Term, graph: Graph | None = None) -> Forms:
    """`graph` is the term's conflict graph, if that is at hand."""
    forms = Forms(term, graph or conflict_graph(term), Times(term), divide_into_parts(term))
    add_standing_rules(forms)
    for rule in term.rules:
        if rule.weight != 0:
            _add(rule, forms)
    return forms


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


def _room_limit(rule: rules.Rule, forms: Forms, exams: Iterable[int], limit: int) -> None:
    exams = list(exams)
    forms.room_counts.append(form.RoomCount(rule, forms.main_parts(exams), limit))
    for exam in exams:  # An exam that is locked to its rooms has a part for each.
        _always(rule, forms, exam, len(forms.main_parts([exam])) - limit)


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
def _(rule: rules.SameTime, forms: Forms) -> None:
    _pairs(rule, forms, combinations(rule.exams, 2), ~forms.times.same_period)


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
        _pairs(rule, forms, [(a, b)], (forms.times.periods_ahead < 0) | forms.times.overlap(a, b))


@_add.register
def _(rule: rules.DirectlyBefore, forms: Forms) -> None:
    follows = (forms.times.periods_ahead == 1) & (forms.times.same_day | (not forms.term.dated))
    _pairs(rule, forms, pairwise(rule.exams), ~follows)


@_add.register
def _(rule: rules.InstructorClash, forms: Forms) -> None:
    for exams in forms.term.instructors.values():
        _apart(rule, forms, exams)


@_add.register
def _(rule: rules.MostStudents, forms: Forms) -> None:
    if rule.limit < forms.term.enrollments:
        forms.headcounts.append(form.Headcount(rule, rule.limit))


@_add.register
def _(rule: rules.BackToBack, forms: Forms) -> None:
    forms.spacings.append(form.Spacing(rule, forms.times.same_day & (abs(forms.times.periods_ahead) == 1)))


@_add.register
def _(rule: rules.TwoInADay, forms: Forms) -> None:
    exempt = (abs(forms.times.periods_ahead) == 1) & rule.apart_only
    forms.spacings.append(form.Spacing(rule, forms.times.same_day & ~exempt & forms.term.dated))


@_add.register
def _(rule: rules.EveningThenMorning, forms: Forms) -> None:
    times = forms.times
    morning = times.minute % DAY < DAY // 2
    overnight = (times.periods_ahead == 1) & (times.days_ahead == 1) & ~morning[:, None] & morning
    forms.spacings.append(form.Spacing(rule, overnight | overnight.T))


@_add.register
def _(rule: rules.Spread, forms: Forms) -> None:
    apart = abs(forms.times.days_ahead if rule.unit == "days" else forms.times.periods_ahead)
    steps = np.array([0, *rule.steps, 0]) * (forms.term.dated or rule.unit == "periods")
    forms.spacings.append(form.Spacing(rule, steps[apart.clip(max=len(steps) - 1)]))


@_add.register
def _(rule: rules.AtMost, forms: Forms) -> None:
    if forms.term.dated:
        forms.windows.append(
            form.Window(rule, rule.limit, forms.times.reach(rule.span, rule.unit), rule.student)
        )


@_add.register
def _(rule: rules.InRoom, forms: Forms) -> None:
    others = ~_among(len(forms.term.rooms), rule.rooms)
    forms.room_uses.append(form.RoomUse(rule, forms.main_parts(rule.exams), others))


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
        for lock in forms.term.rules:
            if isinstance(lock, rules.Locked) and lock.bookings:
                buildings = {forms.building[booking.room] for booking in lock.bookings if not booking.solo}
                _always(rule, forms, lock.exams[0], len(buildings) - 1)


@_add.register
def _(rule: rules.OwnRoom, forms: Forms) -> None:
    forms.alone.append(form.Alone(rule, forms.main_parts(rule.exams)))


@_add.register
def _(rule: rules.RoomClosed, forms: Forms) -> None:
    when, where = _among(len(forms.term.periods), rule.periods), _among(len(forms.term.rooms), rule.rooms)
    forms.closures.append(form.Closure(rule, when[:, None] & where))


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
def _(rule: rules.Locked, forms: Forms) -> None:
    if rule.period is not None:
        forms.places.append(form.Place(rule, rule.exams, forms.times.number != rule.period))
    for part, (number, _) in zip(forms.parts_of[rule.exams[0]], pinned_rooms(rule, forms.term), strict=False):
        forms.homes.append(form.Home(rule, part, [number]))


@_add.register
def _(rule: rules.Stay, forms: Forms) -> None:
    term, previous = forms.term, rule.previous
    for exam, period in enumerate(previous.periods):
        if period is not None:
            moving = max(1, term.sizes[exam]) * min(1 + len(forms.parts), 1000)
            forms.places.append(form.Place(rule, [exam], moving * (forms.times.number != period)))
        for part in forms.parts_of[exam]:
            solo = forms.parts[part].solo
            if rooms := [booking.room for booking in previous.bookings[exam] if booking.solo == solo]:
                forms.homes.append(form.Home(rule, part, rooms))
                forms.room_counts.append(form.RoomCount(rule, [part], len(rooms), 0 if solo else len(rooms)))
