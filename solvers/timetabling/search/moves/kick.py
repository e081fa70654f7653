"""The kick: after a shift, each unit that is in the way goes to the period that suits it best."""

import math

from solvers.common.jit import routine, stage
from solvers.common.rng import below
from solvers.timetabling.search.charges import worth
from solvers.timetabling.search.model import FORBIDDEN, Model
from solvers.timetabling.search.moves.building import (
    add_unit,
    is_overspent,
    list_neighbors,
    other_charges,
)
from solvers.timetabling.search.state import STAYS, Settings, State
from solvers.timetabling.search.tables import students_shared

_BEST_PERIOD = -1


@routine
def _eject(model: Model, state: State, settings: Settings, unit: int, shared: int, onward: int) -> bool:
    """Add a unit that gives way to the move's first, with which it shares so many students.

    It goes to the period `onward`, which may be `_BEST_PERIOD`. Returns whether it could.
    """
    move, pairs, first = state.move, model.pairs, state.move.unit[0]
    left, old = move.source[first], move.target[first]
    if state.common[unit, old] and move.count > 1:
        return False  # It may share students with another that gives way, which this price leaves out.
    common, clash_price = state.common[unit], pairs.clash * settings.hard_price
    if onward == _BEST_PERIOD:
        least = math.inf
        for period in range(len(pairs.cost)):
            clashes = common[period] - shared * (period == left)
            price = state.price[unit, period]
            value = (
                price + shared * (pairs.cost[old, period] - pairs.cost[left, period]) + clash_price * clashes
            )
            value += worth(other_charges(state, unit, old, period), settings.hard_price)
            if value < least and period != old and price < FORBIDDEN:
                onward, least = period, value
        if onward == _BEST_PERIOD:
            return False
    clashes = common[onward] - common[old] - shared * (1 + (onward == left))
    joint = pairs.cost[old, onward] - pairs.cost[left, onward] - pairs.cost[old, old] + pairs.cost[left, old]
    move.clashes += clashes
    move.estimate += clash_price * (clashes + shared)
    return add_unit(model, state, settings, unit, onward, shared * joint)


@stage
def kick(model: Model, state: State, settings: Settings, unit: int, new: int, limit: float) -> bool:
    """Eject the shifted unit's neighbors from its new period. Says whether all left within the limit."""
    for position in range(list_neighbors(model.pairs, state, unit, new)):
        other = state.move.neighbors[position]
        if state.move.target[other] != STAYS:
            continue
        shared = students_shared(model.pairs, unit, other)
        if not _eject(model, state, settings, other, shared, _BEST_PERIOD) or is_overspent(state, limit):
            return False
    return True


@stage
def kick_partner(
    model: Model, state: State, settings: Settings, partner: int, old: int, limit: float
) -> bool:
    """Eject a unit for its seats: as likely to the period that the shifted unit left, as to its own best."""
    onward = old if below(state.stream, 2) else _BEST_PERIOD
    return _eject(model, state, settings, partner, 0, onward) and not is_overspent(state, limit)
