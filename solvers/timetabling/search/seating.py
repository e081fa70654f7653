"""Books rooms for an exam, and keeps their costs in the plan's totals."""

from solvers.common.arrays import Array
from solvers.common.jit import step
from solvers.timetabling.search.model import Rooms
from solvers.timetabling.search.state import Plan, Settings, State

ANY_ROOM = -1


@step
def _occupy(rooms: Rooms, state: State, exam: int, period: int, booking: int, sign: int) -> None:
    """Enter (+1) or remove (-1) one of the plan's bookings."""
    occupancy, plan = state.occupancy, state.plan
    room, students = state.plan.room[booking], sign * state.plan.seated[booking]
    for moment in range(rooms.moments[period, 0], rooms.moments[period, 1]):
        free = occupancy.free[moment, room]
        excess = max(0, students - free) - max(0, -free)
        occupancy.free[moment, room] = free - students
        occupancy.free_total[moment] -= students
        occupancy.excess[moment] += excess
        plan.excess += excess
    plan.cost += sign * (rooms.cost[room] + rooms.split_cost * (booking > rooms.start[exam]))
    if rooms.mixed_cost:
        length, before = rooms.length[exam, period], occupancy.lengths[period, room]
        alike = occupancy.by_length[period, room, length]
        after = before + (alike + sign > 0) - (alike > 0)
        occupancy.by_length[period, room, length] = alike + sign
        occupancy.lengths[period, room] = after
        plan.cost += rooms.mixed_cost * (max(after, 1) - max(before, 1))


@step
def occupy_all(rooms: Rooms, state: State, exam: int, period: int, sign: int) -> None:
    for booking in range(rooms.start[exam], rooms.start[exam] + state.plan.bookings[exam]):
        _occupy(rooms, state, exam, period, booking, sign)


@step
def copy_bookings(rooms: Rooms, source: Plan, target: Plan, exam: int) -> None:
    target.bookings[exam] = source.bookings[exam]
    for booking in range(rooms.start[exam], rooms.start[exam] + source.bookings[exam]):
        target.room[booking], target.seated[booking] = source.room[booking], source.seated[booking]


@step
def note_relief(rooms: Rooms, state: State, exam: int) -> None:
    count = state.plan.bookings[exam]
    relief = rooms.split_cost * (count - 1) + rooms.mixed_cost * count
    for booking in range(rooms.start[exam], rooms.start[exam] + count):
        relief += rooms.cost[state.plan.room[booking]]
    state.room_relief[exam] = relief - rooms.split_cost * (min(count, rooms.fewest[exam]) - 1)


@step
def _free_throughout(rooms: Rooms, state: State, period: int) -> int:
    """The row of `Occupancy.free` that holds the seats free for the whole of a period."""
    free, first, end = state.occupancy.free, rooms.moments[period, 0], rooms.moments[period, 1]
    if end - first > 1:
        scratch = len(free) - 1
        for room in range(len(rooms.seats)):
            free[scratch, room] = free[first, room]
            for moment in range(first + 1, end):
                free[scratch, room] = min(free[scratch, room], free[moment, room])
        first = scratch
    return int(first)


@step
def _best_fit(rooms: Rooms, state: State, exam: int, period: int, free: Array, students: int) -> int:
    """The cheapest room that has the seats, and of those the tightest; `ANY_ROOM` if none has."""
    best, best_cost, best_free = ANY_ROOM, 1 << 62, 0
    occupancy, length = state.occupancy, rooms.length[exam, period]
    for room in range(rooms.first_fit[exam] if students == rooms.size[exam] else 0, len(free)):
        if free[room] >= students:
            cost = rooms.cost[room]
            if occupancy.lengths[period, room] and not occupancy.by_length[period, room, length]:
                cost += rooms.mixed_cost
            if cost < best_cost or (cost == best_cost and free[room] < best_free):
                best, best_cost, best_free = room, cost, free[room]
                if cost == 0 and best_free == students:
                    break
    return best


@step
def _emptiest(free: Array) -> int:
    best = 0
    for room in range(1, len(free)):
        if free[room] > free[best]:
            best = room
    return best


@step
def seat(rooms: Rooms, state: State, settings: Settings, exam: int, period: int, first_room: int) -> None:
    """Book the tightest room that holds the exam, or else fill the emptiest ones until one holds the rest.

    Students are crammed in where no seat is left, or where that is cheaper than another room.
    """
    plan, students, room = state.plan, rooms.size[exam], first_room
    free = state.occupancy.free[_free_throughout(rooms, state, period)]
    booking, end = rooms.start[exam], rooms.start[exam + 1]
    while True:
        if room == ANY_ROOM or free[room] <= 0:
            room = _best_fit(rooms, state, exam, period, free, students)
        if room == ANY_ROOM:
            room = _emptiest(free)
        taken = min(students, free[room])
        if booking > rooms.start[exam] and taken <= 0:
            booking -= 1
            _occupy(rooms, state, exam, period, booking, -1)
            room, students = plan.room[booking], students + plan.seated[booking]
        if taken <= 0 or booking + 1 == end or (students - taken) * settings.seat_price <= rooms.split_cost:
            taken = students
        plan.room[booking], plan.seated[booking] = room, taken
        _occupy(rooms, state, exam, period, booking, 1)
        booking, students = booking + 1, students - taken
        if students == 0:
            break
        free[room], room = 0, ANY_ROOM
    plan.bookings[exam] = booking - rooms.start[exam]
