"""Turns the forms that concern rooms into `Rooms`."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from solvers.common.arrays import Array, offsets
from solvers.timetabling.lowering import Forms
from solvers.timetabling.lowering.forms import Closure
from solvers.timetabling.search.charges import HARD, charge, hardness
from solvers.timetabling.search.encode_room_rules import encode_loads, encode_room_links
from solvers.timetabling.search.model import NO_LIMIT, NO_ROOM, Rooms

_SPARE_SLOTS = 24  # beyond the fewest rooms that can hold a part


def room_order(forms: Forms) -> Array:
    """The term's number for each room of the model."""
    return np.argsort(forms.seats, kind="stable")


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
    if forms.parts and (hard := [each for each in forms.closures if each.rule.hard]):
        (kind, use), (closing, closed), pins = _uses(forms, 0), _closures(forms, hard, 0), _pins(forms)
        seats = cache(lambda kind, closing: (closed[closing] == 0) @ ((use[kind] < NO_ROOM) * forms.seats))
        for number, part in enumerate(forms.parts):
            if number in pins:
                own = forms.seats[pins[number]] * (closed[closing[number], :, pins[number]] == 0)
            else:
                own = seats(kind[number], closing[number])
            short[part.exam] |= own < part.size
    return short


def _slots(
    forms: Forms, allowed_rooms: Array, kind: Array, scale: float
) -> tuple[list[Array], list[int], int]:
    """Each part's slots with their charges, the least that it must pay for them, and a constant left out."""
    limits: list[list[tuple[int, int, int]]] = [[] for _ in forms.parts]
    for count in forms.room_counts:
        amount = int(charge(count.rule, scale))
        for number in count.parts:
            limits[number].append((count.least, count.most, amount))

    @cache
    def holds(kind: int, most: int | None) -> Array:
        """The students that a part's largest room holds, its two largest, and so on."""
        return np.cumsum(-np.sort(-np.minimum(allowed_rooms[kind] * forms.seats, most or NO_LIMIT)))

    slots, least_paid, base, pins = [], [], 0, _pins(forms)
    for number, part in enumerate(forms.parts):
        fewest = int(np.searchsorted(holds(kind[number], part.party.max_in_room), part.size)) + 1
        allowed = (most for _, most, amount in limits[number] if amount >= HARD)
        length = (
            1 if number in pins else min(max(1, part.size), len(forms.seats), fewest + _SPARE_SLOTS, *allowed)
        )
        charges = np.zeros(length, np.int64)
        for least, most, amount in limits[number]:
            charges[most:] += amount
            charges[:least] -= amount
            base += amount * least
        slots.append(charges)
        least_paid.append(int(charges.cumsum()[min(fewest, length) - 1 :].min()))
    return slots, least_paid, base


def _closures(forms: Forms, closures: Sequence[Closure], scale: float) -> tuple[Array, Array]:
    """Each part's closing, and for each closing the charge by period and room."""
    shape = len(forms.term.periods), len(forms.term.rooms)
    if not closures or not forms.parts:
        return np.zeros(len(forms.parts), np.int64), np.zeros((1, *shape), np.int64)
    held, of_part = np.unique([forms.held(part) for part in forms.parts], axis=0, return_inverse=True)
    tables = [sum(charge(each.rule, scale, forms.closed(each, own)) for each in closures) for own in held]
    distinct, of_held = np.unique(np.array(tables), axis=0, return_inverse=True)
    return of_held.ravel()[of_part.ravel()].astype(np.int64), np.ascontiguousarray(distinct)


def _spans(forms: Forms) -> tuple[Array, Array, Array, Array]:
    """Each part's span; and by span and period its usual length, its longest, and `Rooms.staying`."""
    times, arrangement = forms.times, forms.term.arrangement
    keys = [
        (
            times.kind[part.exam],
            part.size == len(part.named),
            *(arrangement(each).lengths_only for each in part.named),
        )
        for part in forms.parts
    ]
    examples = dict(zip(keys, forms.parts, strict=True))
    number, shape = {key: span for span, key in enumerate(examples)}, (len(examples), len(times.minute))
    lengths = np.array([times.lengths(part.exam) for part in examples.values()], np.int64).reshape(shape)
    held = np.array([forms.held(part) for part in examples.values()], np.int64).reshape(shape)
    depth = np.arange(int((times.moment_after(held) - times.moment).max(initial=1)))
    staying = np.zeros((*shape, len(depth)), np.int32)
    for span, part in enumerate(examples.values()):
        stays = forms.stays(part.exam, part.size, part.named)
        there = [depth < (times.moment_after(own) - times.moment)[:, None] for _, own in stays]
        students = sum(own * students for own, (students, _) in zip(there, stays, strict=True))
        staying[span] = np.where(np.all(there, axis=0), NO_LIMIT, students)
    return np.array([number[key] for key in keys], np.int64), lengths, held, staying


def encode_rooms(forms: Forms, unit_of: Array, scale: float) -> tuple[Rooms, int]:
    """The rooms, and a constant cost that their charges leave out."""
    times, rooms, parts = forms.times, room_order(forms), part_order(forms, unit_of)
    seats = forms.seats
    size = np.array([part.size for part in forms.parts], np.int64)
    unit = unit_of[[part.exam for part in forms.parts]]
    kind, use = _uses(forms, scale)
    slots, least_paid, base = _slots(forms, use < NO_ROOM, kind, scale)
    stray, homes, paid = _homes(forms, scale)
    span, lengths, held, staying = _spans(forms)
    end, moment = times.moment_after(held), times.moment.astype(np.int64)
    most = np.array([part.party.max_in_room or 0 for part in forms.parts], np.int64)
    limits, loads = np.unique(most[most > 0]), encode_loads(forms, rooms, scale)
    pools = [part.party.is_apart and part.party.max_in_room != 1 for part in forms.parts]
    alone = np.zeros(len(size), np.int64)
    for each in forms.alone:
        alone[list(each.parts)] += charge(each.rule, scale)
    closing, closure = _closures(forms, forms.closures, scale)
    set_up_charge, set_up = (int(charge(forms.set_up[0], scale)), forms.set_up[1]) if forms.set_up else (0, 0)
    encoded = Rooms(
        seats=seats[rooms],
        building=forms.building[rooms],
        closure=closure.take(rooms, axis=2),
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
        closing=closing[parts],
        most=np.where(most > 0, limits.searchsorted(most), -1)[parts],
        limits=limits,
        pools=np.array(pools, np.uint8)[parts],
        longer=np.array([part.party.longer for part in forms.parts], np.int64)[parts],
        span=span[parts],
        staying=staying,
        length=np.searchsorted(np.unique(lengths), lengths),
        end=end,
        clear=times.moment_after(held + set_up),
        alone=alone[parts],
        start=offsets([len(slots[part]) for part in parts]),
        slot_charge=np.concatenate([np.zeros(0, np.int64), *(slots[part] for part in parts)]),
        mixed_charge=sum(int(charge(rule, scale)) for rule in forms.mixed) * (len(np.unique(lengths)) > 1),
        links=encode_room_links(forms, rooms, parts, alone, scale),
        loads=loads,
        ends_charge=sum(int(charge(rule, scale)) for rule in forms.mixed_ends),
        building_charge=sum(int(charge(rule, scale)) for rule in forms.buildings),
        set_up_charge=set_up_charge,
        watches_sharing=bool(set_up_charge or alone.any()),
        is_detailed=bool(len(limits) or len(loads.limit) or ((staying > 0) & (staying < NO_LIMIT)).any()),
        by_period=len(times.moments) == len(moment) and bool((end == moment + 1).all()),
    )
    return encoded, base + paid
