"""What one booking of a room costs, and how it enters the tables of occupancy and the plan's totals."""

from solvers.common.jit import routine, stage, step
from solvers.timetabling.search.charges import hard_part, soft_part, worth
from solvers.timetabling.search.model import Rooms
from solvers.timetabling.search.state import Occupancy, Plan, Settings, State


@routine
def _sharing_charge(
    rooms: Rooms, occupancy: Occupancy, part: int, period: int, room: int, booked: int
) -> int:
    first, span, own = rooms.moment[period], rooms.span[part], rooms.alone[part]
    others, theirs = (
        occupancy.present[first, room, 0] - booked,
        occupancy.present[first, room, 1] - booked * own,
    )
    too_close = occupancy.clearing[first, room]
    for moment in range(first + 1, rooms.clear[span, period]):
        too_close += occupancy.starting[moment, room, 0]
        if moment < rooms.end[span, period]:
            others += occupancy.starting[moment, room, 0]
            theirs += occupancy.starting[moment, room, 1]
    return int(own * others + theirs + rooms.set_up_charge * too_close)


@step
def booking_charge(
    rooms: Rooms, state: State, part: int, period: int, slot: int, room: int, booked: int
) -> int:
    """The charge for a room in one of a part's slots. `booked` is 1 if the tables already hold it."""
    occupancy = state.occupancy
    charge = rooms.use[rooms.kind[part], room] + rooms.closure[period, room] + rooms.slot_charge[slot]
    if rooms.stray[part]:
        is_home = False
        for at in range(rooms.home_start[part], rooms.home_start[part + 1]):
            is_home |= rooms.home[at] == room
        charge += 0 if is_home else rooms.stray[part]
    if rooms.mixed_charge:
        alike = occupancy.by_length[period, room, rooms.length[rooms.span[part], period]]
        charge += rooms.mixed_charge * ((alike == booked) & (occupancy.lengths[period, room] > booked))
    if slot > rooms.start[part]:
        elsewhere = 1
        for earlier in range(rooms.start[part], slot):
            elsewhere &= rooms.building[state.plan.room[earlier]] != rooms.building[room]
        charge += rooms.building_charge * elsewhere
    if rooms.watches_sharing:
        charge += _sharing_charge(rooms, occupancy, part, period, room, booked)
    return int(charge)


@routine
def occupy(rooms: Rooms, state: State, part: int, period: int, slot: int, sign: int) -> None:
    """Enter (+1) or remove (-1) one of the plan's bookings."""
    occupancy, plan, span = state.occupancy, state.plan, rooms.span[part]
    room, students, first = plan.room[slot], sign * plan.seated[slot], rooms.moment[period]
    charge = booking_charge(rooms, state, part, period, slot, room, int(sign < 0))
    plan.hard += sign * hard_part(charge)
    plan.cost += sign * soft_part(charge)
    for moment in range(first, rooms.end[span, period]):
        free = occupancy.free[moment, room]
        excess = max(0, students - free) - max(0, -free)
        occupancy.free[moment, room] = free - students
        occupancy.free_total[moment] -= students
        occupancy.excess[moment] += excess
        plan.excess += excess
    if rooms.mixed_charge:
        alike = occupancy.by_length[period, room, rooms.length[span, period]]
        occupancy.by_length[period, room, rooms.length[span, period]] = alike + sign
        occupancy.lengths[period, room] += (alike + sign > 0) - (alike > 0)
    if rooms.watches_sharing:
        occupancy.starting[first, room, 0] += sign
        occupancy.starting[first, room, 1] += sign * rooms.alone[part]
        for moment in range(first, rooms.clear[span, period]):
            under_way = sign * (moment < rooms.end[span, period])
            occupancy.present[moment, room, 0] += under_way
            occupancy.present[moment, room, 1] += under_way * rooms.alone[part]
            occupancy.clearing[moment, room] += sign * (moment > first)


@stage
def occupy_all(rooms: Rooms, state: State, part: int, period: int, sign: int) -> None:
    for slot in range(rooms.start[part], rooms.start[part] + state.plan.bookings[part]):
        occupy(rooms, state, part, period, slot, sign)


@step
def copy_bookings(rooms: Rooms, source: Plan, target: Plan, part: int) -> None:
    target.bookings[part] = source.bookings[part]
    for slot in range(rooms.start[part], rooms.start[part] + source.bookings[part]):
        target.room[slot], target.seated[slot] = source.room[slot], source.seated[slot]


@routine
def room_relief(rooms: Rooms, state: State, settings: Settings, unit: int) -> float:
    """The most that other rooms could save a unit."""
    plan, period, charge, crammed = state.plan, state.plan.period[unit], 0, 0
    for part in range(rooms.first_part[unit], rooms.first_part[unit + 1]):
        charge -= rooms.least[part]
        for slot in range(rooms.start[part], rooms.start[part] + plan.bookings[part]):
            charge += booking_charge(rooms, state, part, period, slot, plan.room[slot], 1)
            for moment in range(
                rooms.moment[period], rooms.end[rooms.span[part], period] if plan.excess else 0
            ):
                crammed += min(plan.seated[slot], max(0, -state.occupancy.free[moment, plan.room[slot]]))
    return max(0.0, worth(charge, settings.hard_price)) + settings.seat_price * crammed
