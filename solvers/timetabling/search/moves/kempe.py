"""The Kempe chain: units that are connected by shared students, in two periods, all change sides.

It adds no clash. Thompson and Dowsland (1998) used it to anneal exam timetables.
"""

from solvers.common.jit import stage
from solvers.timetabling.search.model import Model
from solvers.timetabling.search.moves.building import exchange, is_overspent, list_neighbors
from solvers.timetabling.search.state import STAYS, Settings, State


@stage
def _exchange_neighbors(
    model: Model, state: State, settings: Settings, unit: int, period: int, to: int, limit: float
) -> bool:
    """Send the unit's neighbors in a period to the other one, and say whether the move can go on."""
    for position in range(list_neighbors(model.pairs, state, unit, period)):
        other = state.move.neighbors[position]
        if state.move.target[other] != STAYS:
            continue
        if not exchange(model, state, settings, other, to) or is_overspent(state, limit):
            return False
    return True


@stage
def kempe_chain(
    model: Model, state: State, settings: Settings, unit: int, new: int, partner: int, limit: float
) -> bool:
    """Build the chain of a unit, and of its partner if any. Says whether it is complete within the limit."""
    move, old = state.move, state.current.period[unit]
    exchange(model, state, settings, unit, new)
    if partner != STAYS and not exchange(model, state, settings, partner, old):
        return False
    turn = 0
    while turn < 2 * move.count:  # Two for each member: the period that it enters, then the one it leaves.
        member = move.unit[turn >> 1]
        period = move.source[member] if turn & 1 else move.target[member]
        if state.common[member, period] and not _exchange_neighbors(
            model, state, settings, member, period, old + new - period, limit
        ):
            return False
        turn += 1
    return True
