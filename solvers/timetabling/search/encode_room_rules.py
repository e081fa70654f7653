"""Turns the forms that tie several rooms or parts together into `Loads` and `RoomLinks`."""

from collections import Counter
from itertools import combinations

import numpy as np

from solvers.common.arrays import Array, offsets
from solvers.timetabling.lowering import Forms
from solvers.timetabling.search.charges import charge
from solvers.timetabling.search.model import Loads, RoomLinks


def encode_loads(forms: Forms, room_order: Array, scale: float) -> Loads:
    """A hard limit on one room is in its seats already."""
    loads = [each for each in forms.loads if not (each.rule.hard and len(each.rooms) == 1)]
    of_room: list[list[int]] = [[] for _ in room_order]
    for number, load in enumerate(loads):
        for room in load.rooms:
            of_room[room].append(number)
    return Loads(
        start=offsets([len(of_room[room]) for room in room_order]),
        of_room=np.array([load for room in room_order for load in of_room[room]], np.int64),
        limit=np.array([load.limit for load in loads], np.int64),
        charge=np.array([charge(load.rule, scale) for load in loads], np.int64),
    )


def encode_room_links(
    forms: Forms, room_order: Array, part_order: Array, alone: Array, scale: float
) -> RoomLinks:
    """`alone` is each part's charge for any other in its room.

    A link pays that back for parts of one exam.
    """
    each_room, periods = np.arange(len(room_order)), len(forms.term.periods)
    prices = {id(pair.rule): pair.rule for pair in forms.room_pairs}
    charges = {key: int(charge(rule, scale)) for key, rule in prices.items()}
    links = [
        (a, b, table, label, when_alike, times * charges[id(rule)])
        for rule, a, b, table, label, when_alike, times in forms.room_pairs
    ]
    for own in forms.parts_of if alone.any() else ():
        links += (
            (a, b, forms.times.same_period, each_room, True, -int(alone[a] + alone[b]))
            for a, b in combinations(own, 2)
            if alone[a] or alone[b]
        )
    tables, labels = {id(link[2]): link[2] for link in links}, {id(link[3]): link[3] for link in links}
    table_of, label_of = ({key: at for at, key in enumerate(each)} for each in (tables, labels))
    position, summed = np.argsort(part_order).tolist(), Counter[tuple[int, ...]]()
    for a, b, table, label, when_alike, amount in links:
        for own_part, other, side in ((a, b, 0), (b, a, 1)):
            key = (
                position[own_part],
                position[other],
                2 * table_of[id(table)] + side,
                label_of[id(label)],
                when_alike,
            )
            summed[key] += amount
    columns = np.array([(*key, summed[key]) for key in sorted(summed)], np.int64).reshape(-1, 6).T.copy()
    both_ways = [side for table in tables.values() for side in (table, table.T)]
    return RoomLinks(
        start=offsets(np.bincount(columns[0], minlength=len(position))),
        other=columns[1],
        table=columns[2],
        labeling=columns[3],
        when_alike=columns[4],
        charge=columns[5],
        tables=np.array(both_ways, np.uint8, order="C").reshape(-1, periods, periods),
        labels=np.array([label[room_order] for label in labels.values()], np.int64).reshape(
            len(labels), len(each_room)
        ),
    )
