"""Draws a move into `State.move`, and prices its clashes and pairwise costs exactly.

The largest rise in cost that will be accepted is drawn first. A move that can be accepted has a unit that
can afford its own share, so a move begins with such a unit, and is abandoned as soon as it overspends.
"""

from solvers.common import simd
from solvers.common.bits import lowest, population, without_lowest
from solvers.common.jit import routine, stage, step
from solvers.common.rng import below, other_than, uniform
from solvers.common.rows import WIDTH, at_most, combine
from solvers.timetabling.search.booking import room_relief
from solvers.timetabling.search.charges import CLASH, worth
from solvers.timetabling.search.model import FORBIDDEN, Model, Pairs
from solvers.timetabling.search.seating import ANY_ROOM, SAME_ROOMS
from solvers.timetabling.search.state import STAYS, Settings, State
from solvers.timetabling.search.tables import students_shared

NO_MOVE = -3
_ANY_PERIOD = -1


@step
def _other_charges(state: State, unit: int, old: int, new: int) -> int:
    """The change in the unit's links and windows if it alone moved."""
    change = 0
    if len(state.linked):
        change += state.linked[unit, new] - state.linked[unit, old]
    if len(state.crowding):
        change += state.crowding[unit, new] - state.crowding[unit, old]
    return change


@stage
def _add_other_charges(state: State, settings: Settings, unit: int, old: int) -> None:
    if len(state.linked) or len(state.crowding):
        for period in range(len(state.member_count)):
            trust = state.move.trust if state.common[unit, period] else 1.0
            state.move.value[period] += trust * worth(
                _other_charges(state, unit, old, period), settings.hard_price
            )


@step
def _add(model: Model, state: State, settings: Settings, unit: int, new: int, cost: int) -> bool:
    """Put a unit in the move, unless it may not have that period. `cost` is beyond its own price."""
    move, old = state.move, state.plan.period[unit]
    if state.price[unit, new] >= FORBIDDEN:
        return False
    move.unit[move.count], move.source[unit], move.target[unit] = unit, old, new
    move.count += 1
    cost += state.price[unit, new] - state.price[unit, old]
    move.cost += cost
    move.estimate += cost + state.move.trust * worth(
        _other_charges(state, unit, old, new), settings.hard_price
    )
    if move.count > 1 and len(model.rooms.seats):
        move.relief += room_relief(model.rooms, state, settings, unit)
    return True


@step
def _exchange(model: Model, state: State, settings: Settings, unit: int, new: int) -> bool:
    """Add a unit whose neighbors in both periods will change sides too, so that no distance changes."""
    old, cost = state.plan.period[unit], model.pairs.cost[new]
    together = state.common[unit, new] - state.common[unit, old]
    return _add(model, state, settings, unit, new, together * (cost[old] - cost[new]))


@routine
def _eject(model: Model, state: State, settings: Settings, unit: int, shared: int, onward: int) -> bool:
    """Add a unit that gives way to the move's first, with which it shares so many students."""
    move, pairs, first = state.move, model.pairs, state.move.unit[0]
    left, old = move.source[first], move.target[first]
    if state.common[unit, old] and move.count > 1:
        return False  # It may share students with another that gives way, which this price leaves out.
    common, clash_price = state.common[unit], CLASH * settings.hard_price
    if onward == _ANY_PERIOD:
        least = 1e30
        for period in range(len(pairs.cost)):
            clashes = common[period] - shared * (period == left)
            price = state.price[unit, period]
            value = (
                price + shared * (pairs.cost[old, period] - pairs.cost[left, period]) + clash_price * clashes
            )
            value += worth(_other_charges(state, unit, old, period), settings.hard_price)
            if value < least and period != old and price < FORBIDDEN:
                onward, least = period, value
        if onward == _ANY_PERIOD:
            return False
    clashes = common[onward] - common[old] - shared * (1 + (onward == left))
    joint = pairs.cost[old, onward] - pairs.cost[left, onward] - pairs.cost[old, old] + pairs.cost[left, old]
    move.clashes += clashes
    move.estimate += clash_price * (clashes + shared)
    return _add(model, state, settings, unit, onward, shared * joint)


@stage
def _list_neighbors(pairs: Pairs, state: State, unit: int, period: int) -> int:
    """Put those in a period into `Move.neighbors`, ascending. Returns how many."""
    found, count = state.move.neighbors, 0
    if not len(pairs.adjacent):
        left, edge = state.common[unit, period], pairs.start[unit]
        while left:
            is_there = state.plan.period[pairs.neighbor[edge]] == period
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


@routine
def _follow(
    model: Model, state: State, settings: Settings, unit: int, period: int, to: int, limit: float
) -> bool:
    """Add the unit's neighbors in a period to the move: bound for `to`, or each for its own best period."""
    move = state.move
    for position in range(_list_neighbors(model.pairs, state, unit, period)):
        other = move.neighbors[position]
        if move.target[other] != STAYS:
            continue
        if to == _ANY_PERIOD:
            added = _eject(model, state, settings, other, students_shared(model.pairs, unit, other), to)
        else:
            added = _exchange(model, state, settings, other, to)
        if not added or move.estimate - move.relief > limit:
            return False
    return True


@routine
def _affordable_period(model: Model, state: State, settings: Settings, unit: int, limit: float) -> int:
    """A random period that the unit could afford if its neighbors there changed places with it."""
    old, value, cost = state.plan.period[unit], state.move.value, model.pairs.cost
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


@step
def _member(state: State, period: int) -> int:
    return int(state.members[period, below(state.stream, state.member_count[period])])


@stage
def _move_in_time(model: Model, state: State, settings: Settings, unit: int, allowed: float) -> int:
    """A shift, a Kempe chain, or a kick that puts each blocker in its best period."""
    move, old, stream, has_rooms = (
        state.move,
        state.plan.period[unit],
        state.stream,
        len(model.rooms.seats) > 0,
    )
    if has_rooms:
        move.relief = room_relief(model.rooms, state, settings, unit)
    limit, clash_price = allowed + settings.slack * settings.temperature, CLASH * settings.hard_price
    move.trust = settings.trust
    if below(stream, len(state.wakes_at) + 6) < 2:
        limit, move.trust = FORBIDDEN, 0.0  # Estimates can be wrong, and a small term needs every move.
    freed = clash_price * state.common[unit, old]
    new = _affordable_period(model, state, settings, unit, limit + move.relief + freed)
    if new == old or state.price[unit, new] >= FORBIDDEN:
        return NO_MOVE
    if settings.leveling and state.member_count[new] + 1 >= state.member_count[old]:
        return NO_MOVE
    blockers, partner = state.common[unit, new], STAYS
    if has_rooms and state.member_count[new] and uniform(stream) < settings.partners:
        partner = _member(state, new)
    move.entangled = blockers > 0
    alone = state.price[unit, new] - state.price[unit, old] + clash_price * blockers - freed
    if blockers and alone > allowed + move.relief and uniform(stream) < settings.chains:
        _exchange(model, state, settings, unit, new)
        if partner != STAYS and not _exchange(model, state, settings, partner, old):
            return NO_MOVE
        position = 0
        while position < 2 * move.count:  # Each unit's neighbors across, then beside it.
            member = move.unit[position >> 1]
            period = move.source[member] if position & 1 else move.target[member]
            if state.common[member, period] and not _follow(
                model, state, settings, member, period, old + new - period, limit
            ):
                return NO_MOVE
            position += 1
        return ANY_ROOM
    _add(model, state, settings, unit, new, 0)
    move.clashes, move.estimate = blockers - state.common[unit, old], move.estimate - freed
    if blockers and alone > allowed + move.relief:
        if not _follow(model, state, settings, unit, new, _ANY_PERIOD, limit):
            return NO_MOVE
    elif blockers:
        return ANY_ROOM
    if partner != STAYS and move.target[partner] == STAYS:
        onward = old if below(stream, 2) else _ANY_PERIOD
        if not _eject(model, state, settings, partner, 0, onward) or move.estimate - move.relief > limit:
            return NO_MOVE
    return ANY_ROOM


@stage
def _swap_periods(model: Model, state: State, settings: Settings, a: int, allowed: float) -> int:
    """Every unit keeps its rooms."""
    b = other_than(state.stream, len(state.member_count), a)
    for position in range(state.member_count[a] + state.member_count[b]):
        second = position >= state.member_count[a]
        unit = state.members[b, position - state.member_count[a]] if second else state.members[a, position]
        if not _exchange(model, state, settings, unit, a if second else b):
            return NO_MOVE
    state.move.entangled = True
    return SAME_ROOMS if state.move.estimate <= allowed else NO_MOVE


@stage
def _add_parts(model: Model, state: State, unit: int) -> None:
    for part in range(model.rooms.first_part[unit], model.rooms.first_part[unit + 1]):
        state.move.part[state.move.part_count] = part
        state.move.part_count += 1


@step
def _any_part(model: Model, state: State, unit: int) -> int:
    first = model.rooms.first_part
    return int(first[unit] + below(state.stream, first[unit + 1] - first[unit]))


@stage
def _reseat(model: Model, state: State, settings: Settings, unit: int) -> int:
    """New rooms for one part, for it and another of its period, or for the whole period."""
    rooms, move, stream = model.rooms, state.move, state.stream
    part, period = _any_part(model, state, unit), state.plan.period[unit]
    if uniform(stream) * state.member_count[period] < settings.repacks * 10:
        for position in range(state.member_count[period]):
            _add_parts(model, state, state.members[period, position])
        return ANY_ROOM
    other = _any_part(model, state, _member(state, period))
    move.part[0], move.part_count = part, 1
    if other == part or below(stream, 2):
        may_split = rooms.start[part + 1] - rooms.start[part] > 1 and below(stream, 4) == 0
        smallest = 0 if may_split or rooms.first_fit[part] == len(rooms.seats) else rooms.first_fit[part]
        return int(smallest + below(stream, len(rooms.seats) - smallest))
    move.part[1], move.part_count = other, 2
    return int(state.plan.room[rooms.start[other]])


@stage
def propose(model: Model, state: State, settings: Settings, unit: int, allowed: float) -> int:
    """Returns how to seat the move: the first part's room, `ANY_ROOM` or `SAME_ROOMS`; or else `NO_MOVE`."""
    move, kind = state.move, uniform(state.stream)
    for position in range(move.count):
        move.target[move.unit[position]] = STAYS
    move.count = move.part_count = move.cost = move.clashes = 0
    move.estimate = move.relief = 0.0
    if kind < settings.room_moves and len(model.rooms.seats) > 1:
        return _reseat(model, state, settings, unit)
    if kind > 1 - settings.period_swaps and len(state.member_count) > 1:
        return _swap_periods(model, state, settings, state.plan.period[unit], allowed)
    return _move_in_time(model, state, settings, unit, allowed)
