"""Turns a term into a `Model`. Each rule adds its costs to a draft."""

import math
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from functools import singledispatch

import numpy as np

from solvers.coloring.graph import Graph
from solvers.common.arrays import Array, offsets, zeros
from solvers.timetabling import rules
from solvers.timetabling.search.model import Model, Pairs, Rooms, Windows
from solvers.timetabling.term import Term

_DAY = 24 * 60


@dataclass
class _Draft:
    term: Term
    minute: Array  # (periods,) the start, in minutes; undated periods are weeks apart
    pair_cost: Array
    place_cost: Array
    windows: list[tuple[int, Array, float]] = field(default_factory=list)  # limit, reach, weight
    split_cost: float = 0
    mixed_cost: float = 0

    @property
    def days_apart(self) -> Array:
        return _distances(self.minute // _DAY)

    @property
    def periods_apart(self) -> Array:
        return _distances(np.arange(len(self.minute)))


def _distances(values: Array) -> Array:
    return np.asarray(np.abs(values[:, None] - values))


@singledispatch
def _add(rule: rules.Rule, draft: _Draft) -> None:
    raise NotImplementedError(f"the search does not know the rule {rule.name!r}")


@_add.register
def _(rule: rules.BackToBack, draft: _Draft) -> None:
    draft.pair_cost += rule.weight * ((draft.days_apart == 0) & (draft.periods_apart == 1))


@_add.register
def _(rule: rules.TwoInADay, draft: _Draft) -> None:
    draft.pair_cost += rule.weight * (draft.days_apart == 0) * draft.term.dated


@_add.register
def _(rule: rules.Spread, draft: _Draft) -> None:
    apart = draft.days_apart if rule.unit == "days" else draft.periods_apart
    for distance, violations in enumerate(rule.steps, 1):
        draft.pair_cost += rule.weight * violations * (apart == distance)


@_add.register
def _(rule: rules.AtMost, draft: _Draft) -> None:
    if draft.term.dated:
        reach = np.searchsorted(draft.minute, draft.minute + 60 * rule.hours) - 1
        draft.windows.append((rule.exams, reach, rule.weight))


@_add.register
def _(rule: rules.Early, draft: _Draft) -> None:
    draft.place_cost[list(draft.term.largest_first[: rule.largest]), rule.last + 1 :] += rule.weight


@_add.register
def _(rule: rules.Split, draft: _Draft) -> None:
    draft.split_cost += rule.weight


@_add.register
def _(rule: rules.MixedDurations, draft: _Draft) -> None:
    draft.mixed_cost += rule.weight


def room_order(term: Term) -> list[int]:
    """The term's number for each room of the model."""
    return sorted(range(len(term.rooms)), key=lambda room: term.rooms[room].seats)


def encode(term: Term, graph: Graph) -> Model:
    minute = np.array(
        [
            start.toordinal() * _DAY + start.hour * 60 + start.minute if start else 1000 * _DAY * number
            for number, start in enumerate(period.start for period in term.periods)
        ]
    )
    penalties = np.array([period.penalty for period in term.periods], float)
    draft = _Draft(term, minute, np.zeros((len(minute),) * 2), np.tile(penalties, (len(term.exams), 1)))
    for rule in term.rules:
        if rule.weight:
            _add(rule, draft)
    scale = _scale(draft)
    end = minute + [period.minutes or 1 for period in term.periods]
    pairs, rooms = _pairs(draft, graph, end, scale), _rooms(draft, end, scale)
    cheapest_places = np.where(pairs.allowed, pairs.place_cost, pairs.place_cost.max()).min(axis=1)
    floor = int(cheapest_places.sum()) + rooms.split_cost * int((rooms.fewest - 1).clip(0).sum())
    return Model(pairs=pairs, windows=_windows(draft, scale), rooms=rooms, scale=scale, floor=floor)


def _scale(draft: _Draft) -> float:
    """The least factor that makes every weight whole, or as close as 32 bits allow."""
    term = draft.term
    weights = {period.penalty for period in term.periods} | {room.penalty for room in term.rooms}
    weights |= {rule.weight for rule in term.rules}
    exact = math.lcm(1, *(Fraction(weight).limit_denominator(10**6).denominator for weight in weights))
    return float(min(exact, 10**6, 2**30 / max(1, draft.pair_cost.max())))


def _whole(costs: Array | list[float], scale: float) -> Array:
    return np.asarray(np.rint(np.asarray(costs, float) * scale), np.int64)


def _padded(matrix: Array) -> Array:
    padded = zeros((len(matrix), -(-len(matrix) // 16) * 16), np.int32)
    padded[:, : len(matrix)] = matrix
    return padded


def _pairs(draft: _Draft, graph: Graph, end: Array, scale: float) -> Pairs:
    term = draft.term
    clash = (draft.minute[:, None] < end) & (draft.minute < end[:, None])
    room_for = np.array([period.minutes or math.inf for period in term.periods])
    # An exam too long for every period goes to one of the longest.
    needed = np.minimum([exam.minutes or 0 for exam in term.exams], room_for.max())
    return Pairs(
        start=graph.start,
        neighbor=graph.neighbor,
        shared=graph.weight,
        adjacent=graph.bit_rows(),
        cost=_padded(_whole(draft.pair_cost, scale)),
        clash=_padded(clash),
        overlapping=bool(clash.sum() > len(clash)),
        allowed=needed[:, None] <= room_for,
        place_cost=_whole(draft.place_cost, scale),
    )


def _windows(draft: _Draft, scale: float) -> Windows:
    term, periods = draft.term, np.arange(len(draft.minute))
    limit = np.array([limit for limit, _, _ in draft.windows], np.int64)
    reach = np.array([reach for _, reach, _ in draft.windows], np.int64).reshape(len(limit), len(periods))
    later = (periods[:, None] <= periods) & (periods <= reach.max(axis=0, initial=-1)[:, None])
    least_limit = int(limit.min(initial=len(term.exams)))
    records: list[list[int]] = [[] for _ in term.exams]
    for exams, students in Counter(exams for exams in term.sittings if len(exams) > least_limit).items():
        for position, exam in enumerate(exams):
            records[exam] += (len(exams) - 1, students, *exams[:position], *exams[position + 1 :])
    return Windows(
        limit=limit,
        reach=reach,
        weight=_whole([weight for _, _, weight in draft.windows], scale),
        near=(later | later.T).astype(np.uint8),
        least_limit=least_limit,
        start=offsets([len(own) for own in records]),
        records=np.concatenate([np.array(own, np.int32) for own in records]),
    )


def _rooms(draft: _Draft, end: Array, scale: float) -> Rooms:
    term = draft.term
    rooms = [term.rooms[room] for room in room_order(term)]
    seats, size = np.array([room.seats for room in rooms], np.int64), np.array(term.sizes, np.int64)
    # A start is a moment if some period under way ends before the next one starts.
    starts = np.unique(draft.minute)
    moments = np.unique(starts[np.searchsorted(starts, end) - 1])
    own = np.array([exam.minutes or 0 for exam in term.exams])[:, None]
    minutes = np.where(own, own, [period.minutes or 0 for period in term.periods])
    return Rooms(
        seats=seats,
        cost=_whole([room.penalty for room in rooms], scale),
        moments=np.stack([np.searchsorted(moments, draft.minute), np.searchsorted(moments, end)], axis=1),
        size=size,
        largest_first=np.array(term.largest_first, np.int64),
        first_fit=np.searchsorted(seats, size),
        fewest=np.minimum(np.searchsorted(np.cumsum(seats[::-1]), size) + 1, len(rooms)),
        length=np.searchsorted(np.unique(minutes), minutes).astype(np.int16),
        start=offsets(np.minimum(size.clip(1), len(rooms))),
        split_cost=round(draft.split_cost * scale),
        mixed_cost=round(draft.mixed_cost * scale),
    )
