"""Chooses rooms for the parts of a move."""

import math

from solvers.common.arrays import Array
from solvers.common.jit import routine, stage, step
from solvers.common.rng import below
from solvers.timetabling.search.booking import booking_charge, copy_bookings, occupy, occupy_all
from solvers.timetabling.search.charges import HARD, worth
from solvers.timetabling.search.crowds import seats_for
from solvers.timetabling.search.model import NO_LIMIT, NO_ROOM, Rooms
from solvers.timetabling.search.params import MOVES
from solvers.timetabling.search.room_links import price_rooms
from solvers.timetabling.search.state import STAYS, Settings, State

# In place of a room: the one that fits best, or those that each part has already.
ANY_ROOM = -1
SAME_ROOMS = -2


@stage
def _free_throughout(rooms: Rooms, state: State, part: int, period: int) -> int:
    """The row of `Occupancy.free` that holds the seats free for as long as the part needs them."""
    free, first, end = state.occupancy.free, rooms.moment[period], rooms.end[rooms.span[part], period]
    if rooms.is_detailed:
        # A load may be passed at a price, so half of the tries keep to it and half do not.
        seats_for(rooms, state, part, period, len(rooms.loads.limit) > 0 and below(state.stream, 2) == 0)
        first = len(free) - 1
    elif end - first > 1:
        scratch = len(free) - 1
        for room in range(len(rooms.seats)):
            free[scratch, room] = free[first, room]
            for moment in range(first + 1, end):
                free[scratch, room] = min(free[scratch, room], free[moment, room])
        first = scratch
    return int(first)


@step
def _room_charge(rooms: Rooms, state: State, part: int, period: int, slot: int, room: int) -> int:
    charge = booking_charge(rooms, state, part, period, slot, room, 0)
    return int(charge + state.occupancy.link_charge[room] if len(rooms.links.other) else charge)


@step
def _limit(rooms: Rooms, part: int) -> int:
    return int(rooms.limits[rooms.most[part]] if rooms.most[part] >= 0 else NO_LIMIT)


@step
def _looseness(rooms: Rooms, part: int, free: Array, room: int) -> int:
    """The seats that are free. A part that pools would rather join others than open an empty room."""
    is_empty = rooms.pools[part] and free[room] >= min(rooms.seats[room], _limit(rooms, part))
    return int(free[room] + is_empty * NO_LIMIT)


@stage
def _best_fit(
    rooms: Rooms, state: State, part: int, period: int, slot: int, free: Array, students: int
) -> int:
    """The cheapest room that has the seats and breaks nothing, and of those the tightest; or `ANY_ROOM`."""
    best, least, end = ANY_ROOM, HARD >> 1, len(free)
    room = rooms.first_fit[part] if slot == rooms.start[part] else 0
    while room < end:
        if free[room] >= students:
            charge = _room_charge(rooms, state, part, period, slot, room)
            if charge < least or (
                charge == least and _looseness(rooms, part, free, room) < _looseness(rooms, part, free, best)
            ):
                best, least = room, charge
                if charge <= rooms.slot_charge[slot]:
                    end = min(end, room + (MOVES.pooling_rooms if rooms.pools[part] else MOVES.further_rooms))
        room += 1
    return best


@stage
def _best_partial(
    rooms: Rooms,
    state: State,
    settings: Settings,
    part: int,
    period: int,
    slot: int,
    free: Array,
    students: int,
) -> int:
    """The room that costs least if each student left over has the price of a seat."""
    best, least, seat_price = ANY_ROOM, math.inf, max(1.0, settings.seat_price)
    for room in range(len(free)):
        if rooms.use[rooms.kind[part], room] < NO_ROOM and (free[room] > 0 or slot == rooms.start[part]):
            charge = _room_charge(rooms, state, part, period, slot, room)
            price = worth(charge, settings.hard_price) + seat_price * max(0, students - max(0, free[room]))
            if price < least:
                best, least = room, price
    return best


@routine
def seat(rooms: Rooms, state: State, settings: Settings, part: int, period: int, first_room: int) -> None:
    """Book the best room that holds the part, or else fill others until one holds the rest.

    Students are crammed in where no seat is left, or where that is cheaper than another room. If the first
    room is given, later ones may be random too.
    """
    current, students = state.current, rooms.size[part]
    room = rooms.home[rooms.home_start[part]] if rooms.stray[part] == NO_ROOM else first_room
    free = state.occupancy.free[_free_throughout(rooms, state, part, period)]
    slot, end = rooms.start[part], rooms.start[part + 1]
    if len(rooms.links.other):
        price_rooms(rooms, state, part, period)
    while True:
        if room >= 0 and (
            rooms.use[rooms.kind[part], room] == NO_ROOM or (free[room] <= 0 and end - slot > 1)
        ):
            room = ANY_ROOM
        if room < 0:
            room = _best_fit(rooms, state, part, period, slot, free, students)
        if room < 0:
            room = _best_partial(rooms, state, settings, part, period, slot, free, students)
        if room < 0:
            slot -= 1
            occupy(rooms, state, part, period, slot, -1)
            room, students, end = current.room[slot], students + current.seated[slot], slot + 1
        taken = min(students, free[room])
        if (
            taken <= 0
            or slot + 1 == end
            or (students - taken) * settings.seat_price <= rooms.slot_charge[slot + 1]
        ):
            taken = students
        current.room[slot], current.seated[slot] = room, taken
        occupy(rooms, state, part, period, slot, 1)
        slot, students = slot + 1, students - taken
        if students == 0:
            break
        free[room] = 0
        # After a given room, the next is random half of the time.
        room = below(state.stream, 2 * len(free)) if first_room >= 0 else len(free)
        if room >= len(free) or free[room] <= 0:
            room = ANY_ROOM
    current.bookings[part] = slot - rooms.start[part]


@step
def _period_after(rooms: Rooms, state: State, part: int) -> int:
    target = state.move.target[rooms.unit[part]]
    return int(state.current.period[rooms.unit[part]] if target == STAYS else target)


@stage
def rebook(rooms: Rooms, state: State, settings: Settings, first_room: int) -> None:
    """Seat the move's parts anew: the largest first, unless the first one's room is given."""
    move, current = state.move, state.current
    for position in range(move.part_count):
        part = move.part[position]
        copy_bookings(rooms, current, state.saved, part)
        occupy_all(rooms, state, part, current.period[rooms.unit[part]], -1)
    for position in range(move.part_count):
        for later in range(position + 1, move.part_count if first_room == ANY_ROOM else 0):
            if rooms.size[move.part[later]] > rooms.size[move.part[position]]:
                move.part[position], move.part[later] = move.part[later], move.part[position]
        part = move.part[position]
        if first_room == SAME_ROOMS:
            occupy_all(rooms, state, part, _period_after(rooms, state, part), 1)
        else:
            room = ANY_ROOM if position else first_room
            seat(rooms, state, settings, part, _period_after(rooms, state, part), room)


@stage
def undo_rebooking(rooms: Rooms, state: State) -> None:
    for position in range(state.move.part_count):
        part = state.move.part[position]
        occupy_all(rooms, state, part, _period_after(rooms, state, part), -1)
        copy_bookings(rooms, state.saved, state.current, part)
        occupy_all(rooms, state, part, state.current.period[rooms.unit[part]], 1)
