"""One worker's plan, with the tables that price a move, and how a move keeps them true."""

import numpy as np

from solvers.common.arrays import Array, zeros
from solvers.common.jit import kernel, routine, step
from solvers.common.rng import new_stream
from solvers.common.structs import Struct
from solvers.frequencies.search.model import (
    ADJACENT_CHANNEL,
    CO_CHANNEL,
    HIGH,
    LINK,
    LOW,
    NONE,
    OTHER,
    WEIGHT,
    Model,
)

CLOSED = 1 << 29
"""Added to `State.weight_at` for a channel that is not to be used."""
_NOWHERE = -(1 << 30)  # the channel of a carrier that is not yet placed


class State(Struct):
    option: Array  # (units,) `NONE` until it is placed
    at: Array  # (carriers,) its channel, less the lowest
    weight_at: Array  # (carriers, slots) the weight of the hard links that it would break there
    cost_at: Array  # (carriers, slots + 1) what it would cost there
    weight: Array  # (hard links,) it grows while the link is broken
    broken: Array  # the first `violations` are hard links
    position: Array  # (hard links,) where each is in `broken`, if it is broken
    away: Array  # (transmitters,) how many of its carriers make it a retuned one
    stream: Array
    violations: int = 0
    cost: int = 0


def new_state(model: Model, random: np.random.Generator) -> State:
    carriers, slots, links = len(model.owner), len(model.channel), len(model.hard.ends)
    has_costs = len(model.soft.ends) or len(model.interference.ends)
    return State(
        option=np.full(len(model.members), NONE, np.int64),
        at=np.full(carriers, _NOWHERE, np.int32),
        weight_at=zeros((carriers, slots), np.int32),
        cost_at=zeros((carriers if has_costs else 0, slots + 1), np.int64),
        weight=np.ones(links, np.int32),
        broken=zeros(links, np.int32),
        position=zeros(links, np.int32),
        away=zeros(len(model.retune_cost), np.int32),
        stream=new_stream(random),
    )


def options_for(model: Model, channels: Array) -> Array:
    """The option of each unit that has these channels, or `NONE`."""
    unit = np.repeat(np.arange(len(model.members), dtype=np.int32), model.choices)
    wanted = channels[np.where(model.members == NONE, model.members[:, :1], model.members)]
    slot = np.searchsorted(model.band, wanted).clip(max=len(model.channel) - 1)
    slot = np.where(model.band[slot] == wanted, slot, NONE).astype(np.int32)
    found = np.flatnonzero((model.option_slot == slot[unit]).all(axis=1))
    options = np.full(len(model.members), NONE, np.int64)
    options[unit[found]] = found
    return options


def channels_of(model: Model, options: Array) -> Array:
    """Each carrier's channel, where the units have these options."""
    side = model.members[model.unit_of, 0] != np.arange(len(model.unit_of))
    return np.asarray(model.band[model.option_slot[options[model.unit_of], side.astype(int)]])


class _Wanted(Struct):
    option: Array
    order: Array


def restore(model: Model, state: State, options: Array, order: Array | None = None) -> None:
    """Give each unit its option. Then, in order, those that have `NONE` take their first lightest one."""
    order = np.flatnonzero(options == NONE) if order is None else order
    _restore(model, state, _Wanted(option=options, order=order))


@kernel
def _restore(model: Model, state: State, wanted: _Wanted) -> None:
    units = len(wanted.option)
    for turn in range(units + len(wanted.order)):
        unit = turn if turn < units else wanted.order[turn - units]
        chosen = wanted.option[unit]
        if turn >= units:
            chosen = model.first_option[unit]
            for option in range(chosen, model.first_option[unit + 1]):
                if option_total(model, state.weight_at, unit, option) < option_total(
                    model, state.weight_at, unit, chosen
                ):
                    chosen = option
        if chosen != NONE and chosen != state.option[unit]:
            move(model, state, unit, chosen)


@step
def option_total(model: Model, table: Array, unit: int, option: int) -> int:
    """The sum for the unit's carriers at this option, in `weight_at` or `cost_at`."""
    found = table[model.members[unit, 0], model.option_slot[option, 0]]
    if model.members[unit, 1] != NONE:
        found += table[model.members[unit, 1], model.option_slot[option, 1]]
    return int(found)


@step
def add_to_ring(model: Model, row: Array, channel: int, low: int, high: int, amount: int) -> None:
    """Add to the slots that are from `low` to `high` channels away."""
    top = len(model.slot_from) - 1
    for slot in range(model.slot_from[max(channel - high, 0)], model.slot_from[min(channel + high + 1, top)]):
        row[slot] += amount
    if low:
        for slot in range(
            model.slot_from[max(channel - low + 1, 0)], model.slot_from[min(channel + low, top)]
        ):
            row[slot] -= amount


@step
def change_weight(model: Model, state: State, link: int, change: int) -> None:
    """Change a hard link's weight, and with it the rows of both of its carriers."""
    ends = model.hard.ends
    a, b, low, high = ends[link, 0], ends[link, 1], ends[link, LOW], ends[link, HIGH]
    state.weight[link] += change
    add_to_ring(model, state.weight_at[a], state.at[b], low, high, change)
    add_to_ring(model, state.weight_at[b], state.at[a], low, high, change)


@step
def _update_hard(model: Model, state: State, carrier: int, old: int, new: int) -> None:
    """Bring the neighbors' `weight_at`, and the list of broken links, up to date with a change of channel."""
    listed = model.hard.listed
    for entry in range(model.hard.start[carrier], model.hard.start[carrier + 1]):
        other, link = listed[entry, OTHER], listed[entry, LINK]
        low, high = listed[entry, LOW], listed[entry, HIGH]
        if old != _NOWHERE:
            add_to_ring(model, state.weight_at[other], old, low, high, -state.weight[link])
        add_to_ring(model, state.weight_at[other], new, low, high, state.weight[link])
        was, now = low <= abs(state.at[other] - old) <= high, low <= abs(state.at[other] - new) <= high
        if now and (not was or old == _NOWHERE):
            state.broken[state.violations], state.position[link] = link, state.violations
            state.violations += 1
        elif was and not now and old != _NOWHERE:
            state.violations -= 1
            last = state.broken[state.violations]
            state.broken[state.position[link]], state.position[last] = last, state.position[link]


@step
def _update_soft(model: Model, state: State, carrier: int, slot: int, sign: int) -> None:
    """Enter (+1) or remove (-1) a carrier in the cost, and in its neighbors' `cost_at`."""
    soft, near, under, over = model.soft, model.interference, model.beside[slot, 0], model.beside[slot, 1]
    state.cost += sign * state.cost_at[carrier, slot]
    for entry in range(soft.start[carrier], soft.start[carrier + 1]):
        row, amount = state.cost_at[soft.listed[entry, OTHER]], sign * soft.weight[entry, WEIGHT]
        add_to_ring(
            model, row, model.channel[slot], soft.listed[entry, LOW], soft.listed[entry, HIGH], amount
        )
    for entry in range(near.start[carrier], near.start[carrier + 1]):
        row = state.cost_at[near.listed[entry, OTHER]]
        row[slot] += sign * near.weight[entry, CO_CHANNEL]
        row[under] += sign * near.weight[entry, ADJACENT_CHANNEL]
        row[over] += sign * near.weight[entry, ADJACENT_CHANNEL]


@routine
def move(model: Model, state: State, unit: int, option: int) -> None:
    """Give a unit an option."""
    old = state.option[unit]
    state.option[unit] = option
    for side in range(1 + (model.members[unit, 1] != NONE)):
        carrier = model.members[unit, side]
        transmitter, channel = model.owner[carrier], model.channel[model.option_slot[option, side]]
        _update_hard(model, state, carrier, state.at[carrier], channel)
        state.at[carrier] = channel
        for sign in range(
            1 if old == NONE else -1, 2, 2
        ):  # -1 removes the old option, and +1 enters the new.
            each = option if sign > 0 else old
            if len(state.cost_at):
                _update_soft(model, state, carrier, model.option_slot[each, side], sign)
            state.cost -= model.retune_cost[transmitter] * (state.away[transmitter] > 0)
            state.away[transmitter] += sign * (model.option_away[each] >> side & 1)
            state.cost += model.retune_cost[transmitter] * (state.away[transmitter] > 0)
            state.cost += sign * model.option_cost[each] * (side == 0)
