"""Accepts or rejects a proposed move.

The largest rise in cost that will be accepted is drawn first. The parts of the price then come cheapest
first, with the best case standing in for the rest, so most moves are rejected before the dear parts.
"""

import math

from solvers.common.jit import step
from solvers.common.rng import uniform
from solvers.timetabling.search import seating, windows
from solvers.timetabling.search.model import Model, Rooms
from solvers.timetabling.search.moves import Proposal
from solvers.timetabling.search.pairs import relocate
from solvers.timetabling.search.seating import ANY_ROOM
from solvers.timetabling.search.state import Settings, State

_HOPELESS = 23.0  # temperatures; no draw of `uniform` allows more


@step
def _least_excess_change(model: Model, state: State) -> int:
    """A lower bound on the change in students too many, from each period's total of seats."""
    if model.pairs.overlapping:
        return int(-state.plan.excess)
    move, occupancy, change = state.move, state.occupancy, 0
    for position in range(move.count):
        exam = move.exam[position]
        move.arriving[move.source[exam]] = move.arriving[move.target[exam]] = 0
    for position in range(move.count):
        exam = move.exam[position]
        move.arriving[move.source[exam]] -= model.rooms.size[exam]
        move.arriving[move.target[exam]] += model.rooms.size[exam]
    for position in range(move.count):
        exam = move.exam[position]
        for period in (move.source[exam], move.target[exam]):
            if move.arriving[period] != 1 << 62:
                change += (
                    max(0, move.arriving[period] - occupancy.free_total[period]) - occupancy.excess[period]
                )
                move.arriving[period] = 1 << 62
    return change


@step
def _window_price(model: Model, state: State, too_much: float) -> int:
    """Give the exams their new periods, one by one, and sum what each does to the windows."""
    move, change = state.move, 0
    for position in range(move.count):
        exam = move.exam[position]
        old, new = move.source[exam], move.target[exam]
        if old != new:
            limit = too_much if state.move.count == 1 else math.inf
            change += windows.shift_price(model.windows, state, exam, old, new, limit)
            state.plan.period[exam] = new
    return change


@step
def _rebook(rooms: Rooms, state: State, settings: Settings, first_room: int) -> None:
    move, count = state.move, state.move.count
    for position in range(move.count):
        exam = move.exam[position]
        seating.copy_bookings(rooms, state.plan, state.saved, exam)
        seating.occupy_all(rooms, state, exam, move.source[exam], -1)
    for position in range(count):
        if first_room == ANY_ROOM:  # Largest first.
            for later in range(position + 1, count):
                if rooms.size[move.exam[later]] > rooms.size[move.exam[position]]:
                    move.exam[position], move.exam[later] = move.exam[later], move.exam[position]
        exam = move.exam[position]
        seating.seat(rooms, state, settings, exam, move.target[exam], ANY_ROOM if position else first_room)


@step
def _undo_rebooking(rooms: Rooms, state: State) -> None:
    move = state.move
    for position in range(move.count):
        exam = move.exam[position]
        seating.occupy_all(rooms, state, exam, move.target[exam], -1)
        seating.copy_bookings(rooms, state.saved, state.plan, exam)
        seating.occupy_all(rooms, state, exam, move.source[exam], 1)


@step
def attempt(model: Model, state: State, settings: Settings, proposal: Proposal) -> bool:
    """Make the move with the Metropolis chance, and say whether it was made."""
    move, plan, has_rooms = state.move, state.plan, len(model.rooms.seats) > 0
    window_relief = room_relief = 0
    for position in range(move.count):
        exam = move.exam[position]
        window_relief += state.exposure[exam] * (move.source[exam] != move.target[exam])
        room_relief += state.room_relief[exam]
    known = proposal.cost + settings.clash_price * proposal.clashes
    best_case = known - window_relief - room_relief
    if best_case - settings.seat_price * plan.excess > _HOPELESS * settings.temperature:
        return False
    allowed = -settings.temperature * math.log(uniform(state.stream))
    if best_case - settings.seat_price * plan.excess > allowed:
        return False
    if has_rooms:
        best_case += settings.seat_price * _least_excess_change(model, state)
        if best_case > allowed:
            return False

    state.move.change_count = 0
    window_cost = _window_price(model, state, allowed - best_case)
    accepted = best_case + window_relief + window_cost <= allowed
    if accepted and has_rooms:
        cost, excess = plan.cost, plan.excess
        _rebook(model.rooms, state, settings, proposal.first_room)
        room_price = plan.cost - cost + settings.seat_price * (plan.excess - excess)
        accepted = known + window_cost + room_price <= allowed
        if not accepted:
            _undo_rebooking(model.rooms, state)
    if not accepted:
        for position in range(move.count):
            exam = move.exam[position]
            state.plan.period[exam] = move.source[exam]
        return False

    plan.clashes += proposal.clashes
    plan.cost += proposal.cost + window_cost
    windows.commit(model.windows, state)
    for position in range(move.count):
        exam = move.exam[position]
        if move.source[exam] != move.target[exam]:
            relocate(model.pairs, state, exam, move.source[exam], move.target[exam])
        if has_rooms:
            seating.note_relief(model.rooms, state, exam)
    return True
