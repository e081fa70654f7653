"""The room move: parts change rooms, and no unit changes period."""

from solvers.common.jit import stage, step
from solvers.common.rng import below, uniform
from solvers.timetabling.search.model import Model
from solvers.timetabling.search.moves.building import NO_MOVE, random_member
from solvers.timetabling.search.params import MOVES
from solvers.timetabling.search.seating import ANY_ROOM
from solvers.timetabling.search.state import STAYS, State


@stage
def _add_parts(model: Model, state: State, unit: int) -> None:
    for part in range(model.rooms.first_part[unit], model.rooms.first_part[unit + 1]):
        state.move.part[state.move.part_count] = part
        state.move.part_count += 1


@step
def _any_part(model: Model, state: State, unit: int) -> int:
    """`STAYS` for a unit that needs no room."""
    first, end = model.rooms.first_part[unit], model.rooms.first_part[unit + 1]
    return int(first + below(state.stream, end - first) if first < end else STAYS)


@stage
def reseat(model: Model, state: State, unit: int) -> int:
    """New rooms for one part, for it and another of its period, or for the whole period."""
    rooms, move, stream = model.rooms, state.move, state.stream
    part, period = _any_part(model, state, unit), state.current.period[unit]
    if part == STAYS:
        return NO_MOVE
    if uniform(stream) * state.member_count[period] < MOVES.repacks:
        for position in range(state.member_count[period]):
            _add_parts(model, state, state.members[period, position])
        return ANY_ROOM
    other = _any_part(model, state, random_member(state, period))
    move.part[0], move.part_count = part, 1
    if other == part or other == STAYS or below(stream, 2):  # noqa: SIM109 (kernels make no tuples)
        may_split = rooms.start[part + 1] - rooms.start[part] > 1 and below(stream, MOVES.split_one_in) == 0
        smallest = 0 if may_split or rooms.first_fit[part] == len(rooms.seats) else rooms.first_fit[part]
        return int(smallest + below(stream, len(rooms.seats) - smallest))
    move.part[1], move.part_count = other, 2
    return int(state.current.room[rooms.start[other]])
