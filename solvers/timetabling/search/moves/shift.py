"""The shift: one unit goes to another period, chosen among those that it can afford."""

from solvers.common.bits import lowest, population, without_lowest
from solvers.common.jit import routine, stage
from solvers.common.rng import below
from solvers.common.rows import WIDTH, at_most, combine
from solvers.timetabling.search.charges import worth
from solvers.timetabling.search.model import FORBIDDEN, Model
from solvers.timetabling.search.moves.building import (
    add_unit,
    other_charges,
)
from solvers.timetabling.search.state import Settings, State


@stage
def _add_other_charges(state: State, settings: Settings, unit: int, old: int) -> None:
    if len(state.linked) or len(state.crowding):
        for period in range(len(state.member_count)):
            trust = state.move.trust if state.common[unit, period] else 1.0
            state.move.value[period] += trust * worth(
                other_charges(state, unit, old, period), settings.hard_price
            )


@routine
def affordable_period(model: Model, state: State, settings: Settings, unit: int, limit: float) -> int:
    """A random period that the unit could afford if its neighbors there changed places with it."""
    old, value, cost = state.current.period[unit], state.move.value, model.pairs.cost
    combine(value, state.price[unit], state.price[unit, old], state.common[unit], cost[old], -cost[old, old])
    _add_other_charges(state, settings, unit, old)
    limit, count = min(limit, FORBIDDEN / 2), 0
    for at in range(0, len(value), WIDTH):
        count += population(at_most(at, value, limit))
    rank, at = below(state.stream, count), 0
    while count > 1:
        periods = at_most(at, value, limit)
        if rank < population(periods):
            for _ in range(rank):
                periods = without_lowest(periods)
            return at + lowest(periods)
        rank, at = rank - population(periods), at + WIDTH
    return int(old)


@stage
def shift(model: Model, state: State, settings: Settings, unit: int, new: int, freed: float) -> None:
    """Begin a move with the unit alone. `freed` is the price of the clashes that it leaves behind."""
    add_unit(model, state, settings, unit, new, 0)
    state.move.clashes = state.common[unit, new] - state.common[unit, state.current.period[unit]]
    state.move.estimate -= freed
