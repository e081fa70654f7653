"""The kernels that the annealer calls."""

import math

from solvers.common.jit import kernel, stage
from solvers.common.rng import below, uniform
from solvers.timetabling.search.booking import copy_bookings, occupy_all
from solvers.timetabling.search.charges import CLASH, hard_part, soft_part
from solvers.timetabling.search.model import Model
from solvers.timetabling.search.moves import NO_MOVE, propose
from solvers.timetabling.search.seating import ANY_ROOM, seat
from solvers.timetabling.search.state import Settings, State
from solvers.timetabling.search.tables import join, tell_links
from solvers.timetabling.search.trial import attempt
from solvers.timetabling.search.windows import fill_row


@stage
def _keep_if_best(model: Model, state: State) -> None:
    """Copy the plan to `best` if it is better. For a lower cost alone that is done only now and then."""
    plan, best = state.plan, state.best
    fewer = best.hard - plan.hard + CLASH * (best.excess - plan.excess)
    due = state.iteration >= state.next_snapshot or plan.cost <= model.floor
    if fewer > 0 or (fewer == 0 and due and plan.cost < best.cost):
        for unit in range(len(plan.period)):
            best.period[unit] = plan.period[unit]
        for part in range(len(plan.bookings)):
            copy_bookings(model.rooms, plan, best, part)
        best.hard, best.excess, best.cost = plan.hard, plan.excess, plan.cost
        state.next_snapshot = state.iteration + len(plan.period) // 4


@kernel
def advance(model: Model, state: State, settings: Settings, iterations: int) -> int:
    """Try moves at one temperature, and return how many. It stops at a timetable that none can beat."""
    best, units = state.best, len(state.wakes_at)
    for done in range(iterations):
        if best.cost <= model.floor and best.hard + best.excess == 0 and not settings.leveling:
            return done
        state.iteration += 1
        unit = below(state.stream, units)
        if state.wakes_at[unit] > state.iteration:
            continue
        allowed = -settings.temperature * math.log(uniform(state.stream))
        first_room = propose(model, state, settings, unit, allowed)
        if first_room != NO_MOVE and attempt(model, state, settings, first_room, allowed):
            # Units that move freely would take all the time, which the ones that seldom can need more.
            state.wakes_at[unit] = state.iteration + int(
                min(settings.rest, units / 4) * units * 2 * uniform(state.stream)
            )
            _keep_if_best(model, state)
    return iterations


@kernel
def build_tables(model: Model, state: State, settings: Settings) -> None:
    """Complete a new state from its plan's periods and bookings. Parts with no bookings are seated.

    `Move.part` lists the parts in the order to seat them.
    """
    pairs, rooms, plan = model.pairs, model.rooms, state.plan
    for unit in range(len(plan.period)):
        period, charge = plan.period[unit], 0
        join(state, unit, period)
        plan.cost += state.price[unit, period]  # So far it holds only the units before this one.
        plan.hard += CLASH * state.common[unit, period]
        for edge in range(pairs.start[unit], pairs.start[unit + 1]):
            other, shared = pairs.neighbor[edge], pairs.shared[edge]
            state.common[other, period] += shared
            for other_period in range(len(pairs.cost)):
                state.price[other, other_period] += shared * pairs.cost[period, other_period]
        if len(state.linked):
            charge += state.linked[unit, period]
            tell_links(model.links, state, unit, period, 1)
        if len(state.crowding):
            charge += fill_row(model.windows, state, unit)
        plan.hard += hard_part(charge)
        plan.cost += soft_part(charge)
    for part in range(len(rooms.size)):
        occupy_all(rooms, state, part, plan.period[rooms.unit[part]], 1)
    for position in range(len(rooms.size)):
        part = state.move.part[position]
        if plan.bookings[part] == 0:
            seat(rooms, state, settings, part, plan.period[rooms.unit[part]], ANY_ROOM)
