"""The charge of limits on the students who sit at one time.

`State.sitting` has the total at each moment. A move is priced by making it there, and taking it back.
"""

from solvers.common.jit import routine, stage
from solvers.timetabling.search.model import Headcounts
from solvers.timetabling.search.state import State


@routine
def update_sitting(headcounts: Headcounts, state: State, unit: int, period: int, sign: int) -> int:
    """Enter (+1) or remove (-1) a unit's students in a period. Returns the change in the charge."""
    change = 0
    for group in range(headcounts.start[unit], headcounts.start[unit + 1]):
        for moment in range(headcounts.moment[period], headcounts.end[headcounts.span[group], period]):
            before = state.sitting[moment]
            after = before + sign * headcounts.size[group]
            state.sitting[moment] = after
            for rule in range(len(headcounts.limit)):
                limit = headcounts.limit[rule]
                change += headcounts.charge[rule] * (max(after, limit) - max(before, limit))
    return change


@stage
def best_headcount_saving(headcounts: Headcounts, state: State, unit: int, period: int) -> int:
    """The charge that would go if the unit left its period for one with space."""
    update_sitting(headcounts, state, unit, period, -1)
    return update_sitting(headcounts, state, unit, period, 1)


@stage
def headcount_change(headcounts: Headcounts, state: State) -> int:
    """The change in the headcounts' charge that the move would make."""
    move, change = state.move, 0
    for position in range(move.count):
        unit = move.unit[position]
        change += update_sitting(headcounts, state, unit, move.source[unit], -1)
        change += update_sitting(headcounts, state, unit, move.target[unit], 1)
    for position in range(move.count):
        unit = move.unit[position]
        update_sitting(headcounts, state, unit, move.target[unit], -1)
        update_sitting(headcounts, state, unit, move.source[unit], 1)
    return change
