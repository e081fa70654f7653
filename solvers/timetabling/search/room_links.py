"""The charge of rules between the rooms of two parts, such as `travel time` and `same room`.

A booking pays for the bookings of its linked parts that are in the tables at the time. So each pair is paid
once, by whichever is entered second, and paid back by whichever is removed first.
"""

from solvers.common.jit import routine, step
from solvers.timetabling.search.model import RoomLinks, Rooms
from solvers.timetabling.search.state import State


@step
def _counts(links: RoomLinks, state: State, link: int, period: int) -> int:
    """How many of the other part's bookings could violate the link."""
    other = links.other[link]
    table = links.tables[links.table[link]]
    return int(state.occupancy.entered[other] * table[period, state.occupancy.entered_in[other]])


@step
def _is_violated(links: RoomLinks, link: int, room: int, other_room: int) -> bool:
    own, theirs = links.labels[links.labeling[link], room], links.labels[links.labeling[link], other_room]
    return bool(min(own, theirs) >= 0 and (own == theirs) == links.when_alike[link])


@routine
def link_charge(rooms: Rooms, state: State, part: int, period: int, room: int) -> int:
    """For one room of a part."""
    links, charge = rooms.links, 0
    for link in range(links.start[part], links.start[part + 1]):
        first = rooms.start[links.other[link]]
        for slot in range(first, first + _counts(links, state, link, period)):
            charge += links.charge[link] * _is_violated(links, link, room, state.current.room[slot])
    return charge


@routine
def price_rooms(rooms: Rooms, state: State, part: int, period: int) -> None:
    """Put `link_charge` for every room into `Occupancy.link_charge`, in one pass over the links."""
    links, charges = rooms.links, state.occupancy.link_charge
    for room in range(len(charges)):
        charges[room] = 0
    for link in range(links.start[part], links.start[part + 1]):
        first = rooms.start[links.other[link]]
        for slot in range(first, first + _counts(links, state, link, period)):
            for room in range(len(charges)):
                charges[room] += links.charge[link] * _is_violated(
                    links, link, room, state.current.room[slot]
                )
