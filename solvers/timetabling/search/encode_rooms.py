"""Turns the forms that concern rooms into `Rooms`."""

from collections.abc import Sequence

import numpy as np

from solvers.common.arrays import Array, offsets
from solvers.timetabling.lowering import Forms
from solvers.timetabling.search.charges import HARD, charge, hardness
from solvers.timetabling.search.model import NO_ROOM, Rooms

_SPARE_SLOTS = 24  # beyond the fewest rooms that can hold a part


def room_order(forms: Forms) -> Array:
    """The term's number for each room of the model."""
    return np.argsort([room.seats for room in forms.term.rooms], kind="stable")


def part_order(forms: Forms, unit_of: Array) -> Array:
    """The forms' number for each part of the model."""
    return np.argsort([unit_of[part.exam] for part in forms.parts], kind="stable")


def _pins(forms: Forms) -> dict[int, int]:
    """The one room of each part that is locked to it. No other rule of rooms is kept before that."""
    return {home.part: home.rooms[0] for home in forms.homes if home.rule.hard}


def _homes(forms: Forms, scale: float) -> tuple[Array, list[Sequence[int]], int]:
    """Each part's charge for leaving its home rooms, those rooms, and the fixed cost of locked parts."""
    pins, stray = _pins(forms), np.zeros(len(forms.parts), np.int64)
    homes: list[Sequence[int]] = [[pins[part]] if part in pins else [] for part in range(len(forms.parts))]
    stray[list(pins)], paid = NO_ROOM, 0
    for rule, part, rooms in (home for home in forms.homes if not home.rule.hard):
        if part in pins:
            paid += int(charge(rule, scale, int(pins[part] not in rooms)))
        else:
            stray[part], homes[part] = charge(rule, scale), rooms
    for use in (use for use in forms.room_uses if pins and not use.rule.hard):
        paid += int(
            charge(use.rule, scale, use.times[[pins[part] for part in use.parts if part in pins]]).sum()
        )
    return stray, homes, paid


def _uses(forms: Forms, scale: float) -> tuple[Array, Array]:
    """Each part's kind, and each kind's charge for each room. Parts under the same forms are of one kind."""
    under: list[tuple[int, ...]] = [() for _ in forms.parts]
    pins = _pins(forms)
    for number, use in enumerate(forms.room_uses):
        for part in use.parts:
            under[part] += (number,) * (part not in pins)
    kinds = {numbers: kind for kind, numbers in enumerate(dict.fromkeys(under))}
    charges = np.zeros((len(kinds), len(forms.term.rooms)), np.int64)
    for numbers, kind in kinds.items():
        broken = np.zeros(len(forms.term.rooms), np.int64)
        for use in (forms.room_uses[number] for number in numbers):
            broken += hardness(use.rule) * use.times.astype(np.int64)
            charges[kind] += charge(use.rule, scale, use.times) % HARD
        charges[kind, broken > broken.min()] = NO_ROOM
    return np.array([kinds[numbers] for numbers in under], np.int64), charges


def periods_short_of_seats(forms: Forms) -> Array:
    """Shaped (exams, periods): 1 where too many of the rooms that an exam may use are closed."""
    term = forms.term
    short = np.zeros((len(term.exams), len(term.periods)), np.int64)
    if forms.parts and (closed := [each.times for each in forms.closures if each.rule.hard]):
        kind, use = _uses(forms, 0)
        seats = ((use < NO_ROOM) * [room.seats for room in term.rooms]) @ ~np.any(closed, axis=0).T
        pins, is_open = _pins(forms), ~np.any(closed, axis=0)
        for number, part in enumerate(forms.parts):
            own = (
                term.rooms[pins[number]].seats * is_open[:, pins[number]]
                if number in pins
                else seats[kind[number]]
            )
            short[part.exam] |= own < part.size
    return short


def _slots(forms: Forms, usable: Array, kind: Array, scale: float) -> tuple[list[Array], list[int], int]:
    """Each part's slots with their charges, the least that it must pay for them, and a constant left out."""
    limits: list[list[tuple[int, int, int]]] = [[] for _ in forms.parts]
    for count in forms.room_counts:
        amount = int(charge(count.rule, scale))
        for number in count.parts:
            limits[number].append((count.least, count.most, amount))
    holds = np.cumsum(-np.sort(-usable, axis=1), axis=1)
    slots, least_paid, base, pins = [], [], 0, _pins(forms)
    for number, part in enumerate(forms.parts):
        fewest = int(np.searchsorted(holds[kind[number]], part.size)) + 1
        allowed = (most for _, most, amount in limits[number] if amount >= HARD)
        length = (
            1 if number in pins else min(max(1, part.size), usable.shape[1], fewest + _SPARE_SLOTS, *allowed)
        )
        charges = np.zeros(length, np.int64)
        for least, most, amount in limits[number]:
            charges[most:] += amount
            charges[:least] -= amount
            base += amount * least
        slots.append(charges)
        least_paid.append(int(charges.cumsum()[min(fewest, length) - 1 :].min()))
    return slots, least_paid, base


def _spans(forms: Forms) -> tuple[Array, Array, Array]:
    """Each part's span, and by span and period the exam's length and the minutes that a room is held."""
    exams, keys = forms.term.exams, []
    for part in forms.parts:
        keys.append((exams[part.exam].minutes, part.exam if part.solo else None))
    examples = dict(zip(keys, forms.parts, strict=True))
    number = {key: span for span, key in enumerate(examples)}
    shape = len(examples), len(forms.term.periods)
    lengths = np.array([forms.times.lengths(part.exam) for part in examples.values()], np.int64).reshape(
        shape
    )
    held = np.array([forms.held(part) for part in examples.values()], np.int64).reshape(shape)
    return np.array([number[key] for key in keys], np.int64), lengths, held


def encode_rooms(forms: Forms, unit_of: Array, scale: float) -> tuple[Rooms, int]:
    """The rooms, and a constant cost that their charges leave out."""
    term, minute, rooms, parts = forms.term, forms.times.minute, room_order(forms), part_order(forms, unit_of)
    seats = np.array([room.seats for room in term.rooms], np.int64)
    size = np.array([part.size for part in forms.parts], np.int64)
    unit = unit_of[[part.exam for part in forms.parts]]
    kind, use = _uses(forms, scale)
    slots, least_paid, base = _slots(forms, (use < NO_ROOM) * seats, kind, scale)
    stray, homes, paid = _homes(forms, scale)
    span, lengths, held = _spans(forms)
    starts, moment = np.unique(minute, return_inverse=True)
    end = np.searchsorted(starts, minute + held)
    alone = np.zeros(len(size), np.int64)
    for each in forms.alone:
        alone[list(each.parts)] += charge(each.rule, scale)
    closure = sum(
        (charge(each.rule, scale, each.times) for each in forms.closures), 0 * np.outer(minute, seats)
    )
    set_up_charge, set_up = (int(charge(forms.set_up[0], scale)), forms.set_up[1]) if forms.set_up else (0, 0)
    encoded = Rooms(
        seats=seats[rooms],
        building=forms.building[rooms],
        closure=closure.take(rooms, axis=1),
        moment=moment,
        first_part=offsets(np.bincount(unit, minlength=unit_of.max() + 1)),
        unit_size=np.bincount(unit, size, minlength=unit_of.max() + 1).astype(np.int64),
        unit=unit[parts],
        size=size[parts],
        first_fit=np.searchsorted(seats[rooms], size[parts]),
        least=(np.array(least_paid, np.int64) + use.min(axis=1, initial=NO_ROOM)[kind])[parts],
        kind=kind[parts],
        use=use.take(rooms, axis=1),
        stray=stray[parts],
        home_start=offsets([len(homes[part]) for part in parts]),
        home=np.argsort(rooms)[[room for part in parts for room in homes[part]]],
        span=span[parts],
        length=np.searchsorted(np.unique(lengths), lengths),
        end=end,
        clear=np.searchsorted(starts, minute + held + set_up),
        alone=alone[parts],
        start=offsets([len(slots[part]) for part in parts]),
        slot_charge=np.concatenate([np.zeros(0, np.int64), *(slots[part] for part in parts)]),
        mixed_charge=sum(int(charge(rule, scale)) for rule in forms.mixed) * (len(np.unique(lengths)) > 1),
        building_charge=sum(int(charge(rule, scale)) for rule in forms.buildings),
        set_up_charge=set_up_charge,
        watches_sharing=bool(set_up_charge or alone.any()),
        by_period=len(starts) == len(minute) and bool((end == moment + 1).all()),
    )
    return encoded, base + paid
