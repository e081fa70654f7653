"""Accepts or rejects a proposed move, by the Metropolis rule with its threshold drawn beforehand.

The terms of its cost are computed from the quickest to the slowest, with the best case standing in for the
rest, so most moves are rejected before the slow ones.
"""

from solvers.common.jit import stage
from solvers.timetabling.search.charges import HARD, hard_part, soft_part, worth
from solvers.timetabling.search.headcounts import headcount_change, update_sitting
from solvers.timetabling.search.model import Model, Rooms
from solvers.timetabling.search.seating import rebook, undo_rebooking
from solvers.timetabling.search.state import Settings, State
from solvers.timetabling.search.tables import link_change, relocate, update_links
from solvers.timetabling.search.windows import update_groups, window_change


@stage
def _least_new_excess(rooms: Rooms, state: State) -> int:
    """A lower bound on the students too many that the move adds, from each period's total of seats."""
    move, total = state.move, 0
    for position in range(move.count):
        unit = move.unit[position]
        move.arriving[move.source[unit]] -= rooms.unit_size[unit]
        move.arriving[move.target[unit]] += rooms.unit_size[unit]
    for position in range(2 * move.count):
        unit = move.unit[position >> 1]
        period = move.target[unit] if position & 1 else move.source[unit]
        total += max(
            0, move.arriving[period] - state.occupancy.free_total[period] - state.occupancy.excess[period]
        )
        move.arriving[period] = 0
    return total


@stage
def _list_parts(rooms: Rooms, state: State) -> None:
    move = state.move
    for position in range(move.count):
        for part in range(rooms.first_part[move.unit[position]], rooms.first_part[move.unit[position] + 1]):
            move.part[move.part_count] = part
            move.part_count += 1


@stage
def _commit(model: Model, state: State) -> None:
    move = state.move
    for position in range(move.count):
        unit = move.unit[position]
        old, new = move.source[unit], move.target[unit]
        relocate(model.pairs, state, unit, old, new)
        if len(state.linked):
            update_links(model.links, state, unit, old, -1)
            update_links(model.links, state, unit, new, 1)
        if len(state.crowding):
            update_groups(model.windows, state, unit, old, new)
        if len(state.sitting):
            update_sitting(model.headcounts, state, unit, old, -1)
            update_sitting(model.headcounts, state, unit, new, 1)
        state.current.period[unit] = new


@stage
def attempt(model: Model, state: State, settings: Settings, first_room: int, allowed: float) -> bool:
    """Make the move if it raises the cost by no more than is allowed, and say whether it was made."""
    move, current, rooms = state.move, state.current, model.rooms
    charge, best_case = move.cost + move.clashes * model.pairs.clash * HARD, -move.room_saving
    if len(rooms.seats) and rooms.by_period:
        best_case += settings.seat_price * _least_new_excess(rooms, state)
        if best_case + move.estimate > allowed + settings.slack * settings.temperature and best_case > 0:
            return False
    if len(state.linked):
        charge += link_change(model.links, state)
    if len(state.sitting):
        charge += headcount_change(model.headcounts, state)
    if len(state.crowding) and move.count:
        charge += window_change(model.windows, state)
    known = worth(charge, settings.hard_price)
    if move.count and known + best_case > allowed:
        return False
    if len(rooms.seats):
        hard, excess, cost = current.hard, current.excess, current.cost
        _list_parts(rooms, state)
        rebook(rooms, state, settings, first_room)
        known += settings.hard_price * (current.hard - hard) + settings.seat_price * (current.excess - excess)
        if known + (current.cost - cost) > allowed:
            undo_rebooking(rooms, state)
            return False
    current.hard += hard_part(charge)
    current.cost += soft_part(charge)
    _commit(model, state)
    return True
