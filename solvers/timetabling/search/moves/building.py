"""The steps from which every operator builds its move in `State.move`."""

from solvers.common import simd
from solvers.common.bits import lowest, without_lowest
from solvers.common.jit import routine, step
from solvers.common.rng import below
from solvers.timetabling.search.booking import best_room_saving
from solvers.timetabling.search.charges import worth
from solvers.timetabling.search.model import FORBIDDEN, Model, Pairs
from solvers.timetabling.search.state import Settings, State

NO_MOVE = -3
"""An operator's answer when it gives up. It differs from every room, `ANY_ROOM` and `SAME_ROOMS`."""


@step
def other_charges(state: State, unit: int, old: int, new: int) -> int:
    """The change in the unit's links and windows if it alone moved."""
    change = 0
    if len(state.linked):
        change += state.linked[unit, new] - state.linked[unit, old]
    if len(state.crowding):
        change += state.crowding[unit, new] - state.crowding[unit, old]
    return change


@step
def add_unit(model: Model, state: State, settings: Settings, unit: int, new: int, cost: int) -> bool:
    """Put a unit in the move, unless it may not have that period. `cost` is beyond its own price."""
    move, old = state.move, state.current.period[unit]
    if state.price[unit, new] >= FORBIDDEN:
        return False
    move.unit[move.count], move.source[unit], move.target[unit] = unit, old, new
    move.count += 1
    cost += state.price[unit, new] - state.price[unit, old]
    move.cost += cost
    move.estimate += cost + state.move.trust * worth(
        other_charges(state, unit, old, new), settings.hard_price
    )
    if move.count > 1 and len(model.rooms.seats):
        move.room_saving += best_room_saving(model.rooms, state, settings, unit)
    return True


@step
def exchange(model: Model, state: State, settings: Settings, unit: int, new: int) -> bool:
    """Add a unit whose neighbors in both periods will change sides too, so that no distance changes."""
    old, cost = state.current.period[unit], model.pairs.cost[new]
    together = state.common[unit, new] - state.common[unit, old]
    return add_unit(model, state, settings, unit, new, together * (cost[old] - cost[new]))


@step
def is_overspent(state: State, limit: float) -> bool:
    """Whether the move so far is estimated to cost more than the limit, even with the best of rooms."""
    return state.move.estimate - state.move.room_saving > limit


@routine
def list_neighbors(pairs: Pairs, state: State, unit: int, period: int) -> int:
    """Put the unit's neighbors in a period into `Move.neighbors`, ascending. Returns how many."""
    found, count = state.move.neighbors, 0
    if not len(pairs.adjacent):
        left, edge = state.common[unit, period], pairs.start[unit]
        while left:
            is_there = state.current.period[pairs.neighbor[edge]] == period
            found[count] = pairs.neighbor[edge]
            count, left, edge = count + is_there, left - is_there * pairs.shared[edge], edge + 1
        return count
    adjacent, members = pairs.adjacent[unit], state.member_bits[period]
    for at in range(0, len(adjacent), simd.LANES):
        lanes = simd.top_bits(simd.splat(0) < (simd.load(adjacent, at) & simd.load(members, at)))
        while lanes:
            byte, lanes = at + lowest(lanes), without_lowest(lanes)
            bits = adjacent[byte] & members[byte]
            while bits:
                found[count], bits = 8 * byte + lowest(bits), without_lowest(bits)
                count += 1
    return count


@step
def random_member(state: State, period: int) -> int:
    return int(state.members[period, below(state.stream, state.member_count[period])])
