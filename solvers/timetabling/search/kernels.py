"""The inner loop of annealing, and the building of the tables that it reads."""

import math

from solvers.common.jit import kernel, stage
from solvers.common.rng import below, uniform
from solvers.timetabling.search.acceptance import attempt
from solvers.timetabling.search.booking import copy_bookings, occupy_all
from solvers.timetabling.search.charges import CLASH, hard_part, soft_part
from solvers.timetabling.search.headcounts import update_sitting
from solvers.timetabling.search.model import Model
from solvers.timetabling.search.moves.building import NO_MOVE
from solvers.timetabling.search.moves.propose import propose
from solvers.timetabling.search.params import MOVES
from solvers.timetabling.search.seating import ANY_ROOM, seat
from solvers.timetabling.search.state import Settings, State
from solvers.timetabling.search.tables import join, update_links
from solvers.timetabling.search.windows import fill_row


@stage
def _keep_if_best(model: Model, state: State) -> None:
    """Copy the candidate to `best` if it is better. For a lower cost alone that is done only now and then."""
    current, best = state.current, state.best
    fewer = best.hard - current.hard + CLASH * (best.excess - current.excess)
    due = state.iteration >= state.next_snapshot or current.cost <= model.floor
    if fewer > 0 or (fewer == 0 and due and current.cost < best.cost):
        for unit in range(len(current.period)):
            best.period[unit] = current.period[unit]
        for part in range(len(current.bookings)):
            copy_bookings(model.rooms, current, best, part)
        best.hard, best.excess, best.cost = current.hard, current.excess, current.cost
        state.next_snapshot = state.iteration + len(current.period) // MOVES.snapshots_per_pass


@kernel
def advance(model: Model, state: State, settings: Settings, iterations: int) -> int:
    """Try moves at one temperature, and return how many. It stops at a timetable that none can beat."""
    best, units = state.best, len(state.idle_until)
    for done in range(iterations):
        if best.cost <= model.floor and best.hard + best.excess == 0 and not settings.leveling:
            return done
        state.iteration += 1
        unit = below(state.stream, units)
        if state.idle_until[unit] > state.iteration:
            continue
        allowed = -settings.temperature * math.log(uniform(state.stream))
        first_room = propose(model, state, settings, unit, allowed)
        if first_room != NO_MOVE and attempt(model, state, settings, first_room, allowed):
            passes = min(settings.idle_passes, units / MOVES.units_per_idle_pass)  # The mean of the draw.
            state.idle_until[unit] = state.iteration + int(passes * units * 2 * uniform(state.stream))
            _keep_if_best(model, state)
    return iterations


@kernel
def build_tables(model: Model, state: State, settings: Settings) -> None:
    """Complete a new state from its candidate's periods and bookings. Parts with no bookings are seated.

    `Move.part` lists the parts in the order to seat them.
    """
    pairs, rooms, current = model.pairs, model.rooms, state.current
    for unit in range(len(current.period)):
        period, charge = current.period[unit], 0
        join(state, unit, period)
        current.cost += state.price[unit, period]  # So far it holds only the units before this one.
        current.hard += pairs.clash * state.common[unit, period]
        for edge in range(pairs.start[unit], pairs.start[unit + 1]):
            other, shared = pairs.neighbor[edge], pairs.shared[edge]
            state.common[other, period] += shared
            for other_period in range(len(pairs.cost)):
                state.price[other, other_period] += shared * pairs.cost[period, other_period]
        if len(state.linked):
            charge += state.linked[unit, period]
            update_links(model.links, state, unit, period, 1)
        if len(state.crowding):
            charge += fill_row(model.windows, state, unit)
        if len(state.sitting):
            charge += update_sitting(model.headcounts, state, unit, period, 1)
        current.hard += hard_part(charge)
        current.cost += soft_part(charge)
    for part in range(len(rooms.size)):
        occupy_all(rooms, state, part, current.period[rooms.unit[part]], 1)
    for position in range(len(rooms.size)):
        part = state.move.part[position]
        if current.bookings[part] == 0:
            seat(rooms, state, settings, part, current.period[rooms.unit[part]], ANY_ROOM)
