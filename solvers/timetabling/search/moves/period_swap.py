"""The period swap: all the units of two periods change places."""

from solvers.common.jit import stage
from solvers.common.rng import other_than
from solvers.timetabling.search.model import Model
from solvers.timetabling.search.moves.building import NO_MOVE, exchange
from solvers.timetabling.search.seating import SAME_ROOMS
from solvers.timetabling.search.state import Settings, State


@stage
def swap_periods(model: Model, state: State, settings: Settings, a: int, allowed: float) -> int:
    """Swap period `a` with a random other. Every unit keeps its rooms."""
    b = other_than(state.stream, len(state.member_count), a)
    for position in range(state.member_count[a] + state.member_count[b]):
        second = position >= state.member_count[a]
        unit = state.members[b, position - state.member_count[a]] if second else state.members[a, position]
        if not exchange(model, state, settings, unit, a if second else b):
            return NO_MOVE
    state.move.may_share_students = True
    return SAME_ROOMS if state.move.estimate <= allowed else NO_MOVE
