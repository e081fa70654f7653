"""What one booking of a room costs, and how it enters the tables of occupancy and the candidate's totals."""

from solvers.common.jit import routine, stage, step
from solvers.timetabling.search.charges import hard_part, soft_part, worth
from solvers.timetabling.search.crowds import load_saving, take_seats
from solvers.timetabling.search.model import Rooms
from solvers.timetabling.search.room_links import link_charge
from solvers.timetabling.search.state import ALONE, PARTS, Candidate, Occupancy, Settings, State


@routine
def _sharing_charge(
    rooms: Rooms, occupancy: Occupancy, part: int, period: int, room: int, booked: int
) -> int:
    """For sharing a room with a part that must be alone, or for leaving too little time to set up."""
    first, span, own = rooms.moment[period], rooms.span[part], rooms.alone[part]
    others, theirs = (
        occupancy.present[first, room, PARTS] - booked,
        occupancy.present[first, room, ALONE] - booked * own,
    )
    too_close = occupancy.clearing[first, room]
    for moment in range(first + 1, rooms.clear[span, period]):
        too_close += occupancy.starting[moment, room, PARTS]
        if moment < rooms.end[span, period]:
            others += occupancy.starting[moment, room, PARTS]
            theirs += occupancy.starting[moment, room, ALONE]
    return int(own * others + theirs + rooms.set_up_charge * too_close)


@step
def booking_charge(
    rooms: Rooms, state: State, part: int, period: int, slot: int, room: int, booked: int
) -> int:
    """The charge for a room in one of a part's slots, less that of its links and loads.

    `booked` is 1 if the tables already hold it.
    """
    occupancy, first = state.occupancy, rooms.moment[period]
    charge = rooms.use[rooms.kind[part], room] + rooms.slot_charge[slot]
    charge += rooms.closure[rooms.closing[part], period, room]
    if rooms.stray[part]:
        is_home = False
        for at in range(rooms.home_start[part], rooms.home_start[part + 1]):
            is_home |= rooms.home[at] == room
        charge += 0 if is_home else rooms.stray[part]
    if rooms.mixed_charge:
        alike = occupancy.by_length[first, room, rooms.length[rooms.span[part], period]]
        charge += rooms.mixed_charge * ((alike == booked) & (occupancy.lengths[first, room] > booked))
    if rooms.ends_charge:
        parts, own = occupancy.by_end[first, room], rooms.longer[part]
        charge += rooms.ends_charge * ((parts[own] == booked) & (parts[1 - own] > 0))
    if slot > rooms.start[part]:
        elsewhere = 1
        for earlier in range(rooms.start[part], slot):
            elsewhere &= rooms.building[state.current.room[earlier]] != rooms.building[room]
        charge += rooms.building_charge * elsewhere
    if rooms.watches_sharing:
        charge += _sharing_charge(rooms, occupancy, part, period, room, booked)
    return int(charge)


@routine
def occupy(rooms: Rooms, state: State, part: int, period: int, slot: int, sign: int) -> None:
    """Enter (+1) or remove (-1) one of the candidate's bookings."""
    occupancy, current, span = state.occupancy, state.current, rooms.span[part]
    room, students, first = current.room[slot], sign * current.seated[slot], rooms.moment[period]
    charge = booking_charge(rooms, state, part, period, slot, room, int(sign < 0))
    if len(rooms.links.other):
        charge += link_charge(rooms, state, part, period, room)
        occupancy.entered[part] += sign
        occupancy.entered_in[part] = period
    charge *= sign
    if rooms.is_detailed:
        charge += take_seats(rooms, state, part, period, slot, sign)
    else:
        for moment in range(first, rooms.end[span, period]):
            free = occupancy.free[moment, room]
            excess = max(0, students - free) - max(0, -free)
            occupancy.free[moment, room] = free - students
            occupancy.free_total[moment] -= students
            occupancy.excess[moment] += excess
            current.excess += excess
    current.hard += hard_part(charge)
    current.cost += soft_part(charge)
    if rooms.ends_charge:
        occupancy.by_end[first, room, rooms.longer[part]] += sign
    if rooms.mixed_charge:
        alike = occupancy.by_length[first, room, rooms.length[span, period]]
        occupancy.by_length[first, room, rooms.length[span, period]] = alike + sign
        occupancy.lengths[first, room] += (alike + sign > 0) - (alike > 0)
    if rooms.watches_sharing:
        occupancy.starting[first, room, PARTS] += sign
        occupancy.starting[first, room, ALONE] += sign * rooms.alone[part]
        for moment in range(first, rooms.clear[span, period]):
            under_way = sign * (moment < rooms.end[span, period])
            occupancy.present[moment, room, PARTS] += under_way
            occupancy.present[moment, room, ALONE] += under_way * rooms.alone[part]
            occupancy.clearing[moment, room] += sign * (moment > first)


@stage
def occupy_all(rooms: Rooms, state: State, part: int, period: int, sign: int) -> None:
    for slot in range(rooms.start[part], rooms.start[part] + state.current.bookings[part]):
        occupy(rooms, state, part, period, slot, sign)


@step
def copy_bookings(rooms: Rooms, source: Candidate, target: Candidate, part: int) -> None:
    target.bookings[part] = source.bookings[part]
    for slot in range(rooms.start[part], rooms.start[part] + source.bookings[part]):
        target.room[slot], target.seated[slot] = source.room[slot], source.seated[slot]


@routine
def best_room_saving(rooms: Rooms, state: State, settings: Settings, unit: int) -> float:
    """The most that other rooms could save a unit."""
    current, period, charge, crammed = state.current, state.current.period[unit], 0, 0
    for part in range(rooms.first_part[unit], rooms.first_part[unit + 1]):
        charge -= rooms.least[part]
        for slot in range(rooms.start[part], rooms.start[part] + current.bookings[part]):
            charge += booking_charge(rooms, state, part, period, slot, current.room[slot], 1)
            if len(rooms.links.other):
                charge += link_charge(rooms, state, part, period, current.room[slot])
            if len(rooms.loads.limit):
                charge += load_saving(rooms, state, part, period, slot)
            for moment in range(
                rooms.moment[period], rooms.end[rooms.span[part], period] if current.excess else 0
            ):
                beyond = max(0, -state.occupancy.free[moment, current.room[slot]])
                # A part that needs a small room takes that limit away with it.
                crammed += beyond if rooms.most[part] >= 0 else min(current.seated[slot], beyond)
    return max(0.0, worth(charge, settings.hard_price)) + settings.seat_price * crammed
