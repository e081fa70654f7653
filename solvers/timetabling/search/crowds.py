"""A room's seats in a term with arrangements or loads, where `Rooms.is_detailed`.

Students with extra time stay on after the rest of their part, a student who needs a small room lowers its
capacity while there, and a load limits several rooms together.
"""

from solvers.common.jit import routine, step
from solvers.timetabling.search.model import Rooms
from solvers.timetabling.search.state import Occupancy, State


@step
def _capacity(rooms: Rooms, occupancy: Occupancy, moment: int, room: int) -> int:
    for position in range(len(rooms.limits)):
        if occupancy.limited[moment, room, position]:
            return int(min(rooms.seats[room], rooms.limits[position]))
    return int(rooms.seats[room])


@routine
def take_seats(rooms: Rooms, state: State, part: int, period: int, slot: int, sign: int) -> int:
    """Enter (+1) or remove (-1) a booking's students. Returns the change in the loads' charge."""
    occupancy, loads, span, change = state.occupancy, rooms.loads, rooms.span[part], 0
    room, first = state.current.room[slot], rooms.moment[period]
    for moment in range(first, rooms.end[span, period]):
        students = sign * min(state.current.seated[slot], rooms.staying[span, period, moment - first])
        occupancy.students[moment, room] += students
        occupancy.free_total[moment] -= students
        if rooms.most[part] >= 0:
            occupancy.limited[moment, room, rooms.most[part]] += sign
        free = _capacity(rooms, occupancy, moment, room) - occupancy.students[moment, room]
        excess = max(0, -free) - max(0, -occupancy.free[moment, room])
        occupancy.free[moment, room] = free
        occupancy.excess[moment] += excess
        state.current.excess += excess
        for entry in range(loads.start[room], loads.start[room + 1]):
            load = loads.of_room[entry]
            before, limit = occupancy.loaded[moment, load], loads.limit[load]
            occupancy.loaded[moment, load] = before + students
            change += loads.charge[load] * (max(before + students, limit) - max(before, limit))
    return change


@routine
def load_saving(rooms: Rooms, state: State, part: int, period: int, slot: int) -> int:
    """The most of the loads' charge that could go with a booking."""
    loads, room, saving = rooms.loads, state.current.room[slot], 0
    for entry in range(loads.start[room], loads.start[room + 1]):
        load = loads.of_room[entry]
        for moment in range(rooms.moment[period], rooms.end[rooms.span[part], period]):
            beyond = max(0, state.occupancy.loaded[moment, load] - loads.limit[load])
            saving += loads.charge[load] * min(beyond, state.current.seated[slot])
    return saving


@routine
def seats_for(rooms: Rooms, state: State, part: int, period: int, keeps_loads: bool) -> None:
    """Put how many of a part's students each room could take into the scratch row of `Occupancy.free`."""
    occupancy, loads, span, first = state.occupancy, rooms.loads, rooms.span[part], rooms.moment[period]
    found = occupancy.free[len(occupancy.free) - 1]
    for room in range(len(found)):
        found[room] = rooms.seats[room]
        for moment in range(first, rooms.end[span, period]):
            free = occupancy.free[moment, room]
            if rooms.most[part] >= 0:
                free = min(free, rooms.limits[rooms.most[part]] - occupancy.students[moment, room])
            for entry in range(loads.start[room], loads.start[room + 1] if keeps_loads else 0):
                load = loads.of_room[entry]
                free = min(free, loads.limit[load] - occupancy.loaded[moment, load])
            if moment == first or free < rooms.staying[span, period, moment - first]:
                found[room] = min(found[room], free)
