"""Chooses the kind of each move."""

from solvers.common.jit import stage, step
from solvers.common.rng import below, uniform
from solvers.timetabling.search.booking import best_room_saving
from solvers.timetabling.search.charges import worth
from solvers.timetabling.search.headcounts import best_headcount_saving
from solvers.timetabling.search.model import FORBIDDEN, Model
from solvers.timetabling.search.moves.building import NO_MOVE, random_member
from solvers.timetabling.search.moves.kempe import kempe_chain
from solvers.timetabling.search.moves.kick import kick, kick_partner
from solvers.timetabling.search.moves.period_swap import swap_periods
from solvers.timetabling.search.moves.reseat import reseat
from solvers.timetabling.search.moves.shift import affordable_period, shift
from solvers.timetabling.search.params import MOVES
from solvers.timetabling.search.seating import ANY_ROOM
from solvers.timetabling.search.state import STAYS, Settings, State


@step
def _skips_pruning(state: State) -> bool:
    """Now and then a move is built to its end, whatever its estimate."""
    return below(state.stream, len(state.idle_until) + MOVES.unpruned_padding) < MOVES.unpruned_draws


@stage
def _move_in_time(model: Model, state: State, settings: Settings, unit: int, allowed: float) -> int:
    """Shift the unit. If it cannot afford the clashes in its new period, make it a Kempe chain or a kick."""
    move, old, has_rooms = state.move, state.current.period[unit], len(model.rooms.seats) > 0
    if has_rooms:
        move.room_saving = best_room_saving(model.rooms, state, settings, unit)
    limit, move.trust = allowed + settings.slack * settings.temperature, MOVES.trust
    has_limit = len(state.sitting) > 0
    if has_limit:  # Estimates leave headcounts out, so they must not prune the way out of a full period.
        limit += worth(best_headcount_saving(model.headcounts, state, unit, old), settings.hard_price)
    if _skips_pruning(state):
        limit, move.trust = FORBIDDEN, 0.0

    clash_price = model.pairs.clash * settings.hard_price
    freed = clash_price * state.common[unit, old]
    new = affordable_period(model, state, settings, unit, limit + move.room_saving + freed)
    if new == old or state.price[unit, new] >= FORBIDDEN:
        return NO_MOVE
    if settings.leveling and state.member_count[new] + 1 >= state.member_count[old]:
        return NO_MOVE
    partner = STAYS  # A unit that leaves the new period to free its seats, or its share of a headcount.
    if (has_rooms or has_limit) and state.member_count[new] and uniform(state.stream) < settings.partners:
        partner = random_member(state, new)

    clashes = state.common[unit, new]
    move.may_share_students = clashes > 0
    shift_cost = state.price[unit, new] - state.price[unit, old] + clash_price * clashes - freed
    is_blocked = clashes > 0 and shift_cost > allowed + move.room_saving
    if is_blocked and uniform(state.stream) < settings.chains:
        return ANY_ROOM if kempe_chain(model, state, settings, unit, new, partner, limit) else NO_MOVE
    shift(model, state, settings, unit, new, freed)
    if is_blocked:
        if not kick(model, state, settings, unit, new, limit):
            return NO_MOVE
    elif clashes:
        return ANY_ROOM
    if partner == STAYS or move.target[partner] != STAYS:
        return ANY_ROOM
    return ANY_ROOM if kick_partner(model, state, settings, partner, old, limit) else NO_MOVE


@stage
def propose(model: Model, state: State, settings: Settings, unit: int, allowed: float) -> int:
    """Returns how to seat the move: the first part's room, `ANY_ROOM` or `SAME_ROOMS`; or else `NO_MOVE`."""
    move, kind = state.move, uniform(state.stream)
    for position in range(move.count):
        move.target[move.unit[position]] = STAYS
    move.count = move.part_count = move.cost = move.clashes = 0
    move.estimate = move.room_saving = 0.0
    if kind < settings.room_moves and len(model.rooms.seats) > 1:
        return reseat(model, state, unit)
    if kind > 1 - settings.period_swaps and len(state.member_count) > 1:
        return swap_periods(model, state, settings, state.current.period[unit], allowed)
    return _move_in_time(model, state, settings, unit, allowed)
