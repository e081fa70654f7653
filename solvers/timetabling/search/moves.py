"""Draws a random move into `State.move`, and prices its clashes and pairwise costs."""

from typing import NamedTuple

from solvers.common.bits import flip, lowest, without_lowest
from solvers.common.jit import step
from solvers.common.rng import below, other_than, uniform
from solvers.timetabling.search.model import Model, Pairs
from solvers.timetabling.search.pairs import joint_change, shift_price, students_shared
from solvers.timetabling.search.seating import ANY_ROOM
from solvers.timetabling.search.state import Settings, State


class Proposal(NamedTuple):
    possible: bool
    clashes: int
    cost: int
    first_room: int  # for the first exam of the move


@step
def _impossible() -> Proposal:
    return Proposal(False, 0, 0, ANY_ROOM)


@step
def _add(state: State, exam: int, period: int) -> None:
    state.move.exam[state.move.count] = exam
    state.move.source[exam], state.move.target[exam] = state.plan.period[exam], period
    state.move.count += 1


@step
def _member(state: State, period: int) -> int:
    """A random exam of a period that has one."""
    return int(state.members[period, below(state.stream, state.member_count[period])])


@step
def _blocker(pairs: Pairs, state: State, exam: int, period: int) -> int:
    """The first exam of a period that shares students with this one. There must be one."""
    word = 0
    while not pairs.adjacent[exam, word] & state.member_bits[period, word]:
        word += 1
    return 64 * word + lowest(pairs.adjacent[exam, word] & state.member_bits[period, word])


@step
def _reseat(model: Model, state: State, settings: Settings, exam: int) -> Proposal:
    """New rooms for one exam, for it and another of its period, or for the whole period."""
    rooms, period = model.rooms, state.plan.period[exam]
    if uniform(state.stream) * settings.room_moves < settings.repacks:
        for rank in range(len(rooms.largest_first)):
            other = rooms.largest_first[rank]
            if state.plan.period[other] == period:
                _add(state, other, period)
        return Proposal(True, 0, 0, ANY_ROOM)
    _add(state, exam, period)
    other = _member(state, period)
    if other == exam or below(state.stream, 2):
        smallest = rooms.first_fit[exam] if rooms.fewest[exam] == 1 else 0
        smallest = min(smallest, len(rooms.seats) - 1)
        return Proposal(True, 0, 0, smallest + below(state.stream, len(rooms.seats) - smallest))
    _add(state, other, period)
    return Proposal(True, 0, 0, state.plan.room[rooms.start[other]])


@step
def _kick(pairs: Pairs, state: State, exam: int, other: int, onward: int) -> Proposal:
    """The exam takes the other's period, and that one goes onward. If to the first's, it is a swap."""
    old, new = state.plan.period[exam], state.plan.period[other]
    if not pairs.allowed[other, onward]:
        return _impossible()
    _add(state, exam, new)
    _add(state, other, onward)
    clashes, cost = shift_price(pairs, state, exam, new)
    other_clashes, other_cost = shift_price(pairs, state, other, onward)
    shared = students_shared(pairs, exam, other)
    clashes += other_clashes + shared * joint_change(pairs.clash, old, new, new, onward)
    cost += other_cost + shared * joint_change(pairs.cost, old, new, new, onward)
    return Proposal(True, clashes, cost, ANY_ROOM)


@step
def _kempe_chain(pairs: Pairs, state: State, settings: Settings, a: int, b: int) -> Proposal:
    """Exchange between two periods the exams already in the move, and all that are linked to them there."""
    move, period = state.move, state.plan.period
    unvisited = move.unvisited
    for word in range(len(unvisited)):
        unvisited[word] = state.member_bits[a, word] | state.member_bits[b, word]
    for position in range(state.move.count):
        flip(unvisited, move.exam[position])
    position = 0
    while position < state.move.count:
        exam = move.exam[position]
        if not pairs.allowed[exam, move.target[exam]] or state.move.count > settings.longest_chain:
            return _impossible()
        for word in range(len(unvisited) if state.common[exam, a] | state.common[exam, b] else 0):
            linked = pairs.adjacent[exam, word] & unvisited[word]
            unvisited[word] ^= linked
            while linked:
                other = 64 * word + lowest(linked)
                _add(state, other, a + b - period[other])
                linked = without_lowest(linked)
        position += 1
    clashes = cost = together = 0
    for position in range(state.move.count):
        exam = move.exam[position]
        own_clashes, own_cost = shift_price(pairs, state, exam, move.target[exam])
        clashes, cost = clashes + own_clashes, cost + own_cost
        together += state.common[exam, move.target[exam]] - state.common[exam, move.source[exam]]
    # Within the chain no distance changes, though each exam's own price takes it that its neighbors stay.
    clashes -= together * (pairs.clash[a, a] - pairs.clash[a, b])
    cost -= together * (pairs.cost[a, a] - pairs.cost[a, b])
    return Proposal(True, clashes, cost, ANY_ROOM)


@step
def propose(model: Model, state: State, settings: Settings) -> Proposal:
    pairs, stream = model.pairs, state.stream
    exams, periods = pairs.allowed.shape
    state.move.count = 0
    exam = below(stream, exams)
    if len(model.rooms.seats) > 1 and (periods == 1 or uniform(stream) < settings.room_moves):
        return _reseat(model, state, settings, exam)
    if periods == 1:
        return _impossible()
    old = state.plan.period[exam]
    new = other_than(stream, periods, old)
    if not pairs.allowed[exam, new]:
        return _impossible()
    blocked = state.common[exam, new] > 0
    paired = state.member_count[new] > 0 and uniform(stream) < settings.pairs
    if blocked and uniform(stream) < settings.chains:
        _add(state, exam, new)
        if paired:
            _add(state, _member(state, new), old)
        return _kempe_chain(pairs, state, settings, old, new)
    if paired:
        other = _blocker(pairs, state, exam, new) if blocked else _member(state, new)
        return _kick(pairs, state, exam, other, old if below(stream, 2) else other_than(stream, periods, new))
    _add(state, exam, new)
    clashes, cost = shift_price(pairs, state, exam, new)
    return Proposal(True, clashes, cost, ANY_ROOM)
