"""Annealing for the least cost: of the whole plan, and then again and again of one region of it.

A step draws the largest rise in cost that it will accept, and gives a unit any option that is within it.
A broken hard link has a price: its weight, which rises while it stays broken.
"""

import math

import numpy as np

from solvers.common.arrays import Array, zeros
from solvers.common.budget import Budget, Pacer
from solvers.common.jit import kernel, routine, stage, step
from solvers.common.rng import below, uniform
from solvers.common.structs import Struct
from solvers.frequencies.search.model import NONE, Links, Model
from solvers.frequencies.search.state import (
    State,
    channels_of,
    move,
    new_state,
    options_for,
    restore,
    reweigh,
)

_PRICE, _LEAST_HEAT = 4, 0.05  # of a weight of 1, in temperatures; which count as this share of `hot` warmer
_FADE, _HEAVIEST = 1000, 1000  # sweeps after which a weight loses an eighth
_LARGEST_REGION, _REGION_SWEEPS = 50, 100


class _Sweep(Struct):
    region: Array  # (units,) the first `size` are annealed
    inside: Array  # (units,) the number of the last region that held it
    kept: Array  # (units,) the best options so far
    value: Array  # scratch: the price of each of a unit's options
    hot: float
    cold: float
    fewest: int = 0  # the violations and cost of `kept`
    least: int = 0
    temperature: float = 0
    cooling: float = 1
    size: int = 0
    left: int = 0  # steps
    regions: int = 0


def temperatures(model: Model) -> tuple[float, float]:
    """From one at which the heaviest costs are paid freely, to one at which the light ones count."""
    every = (model.soft.weight, model.near.weight, model.option_cost, model.retune_cost)
    weights = np.concatenate([each[each > 0] for each in every])
    if not len(weights):
        return 1, 1
    hot = float(np.quantile(weights, 0.98)) * 0.3
    return hot, min(hot / 10, max(float(np.quantile(weights, 0.1)) * 0.3, hot * 1e-9))


class Annealer:
    def __init__(self, model: Model, channels: Array, random: np.random.Generator) -> None:
        self.model, self.state, self._pacer = model, new_state(model, random), Pacer()
        units, (self.hot, self.cold) = len(model.members), temperatures(model)
        self._sweep = _Sweep(
            region=zeros(units, np.int64),
            inside=zeros(units, np.int64),
            kept=zeros(units, np.int64),
            value=zeros(int(model.choices.max()), np.int64),
            hot=self.hot,
            cold=self.cold,
        )
        self.begin(options_for(model, channels))

    @property
    def rank(self) -> tuple[int, int]:
        """The violations and cost of the best plan since `begin`."""
        return self._sweep.fewest, self._sweep.least

    @property
    def options(self) -> Array:
        return self._sweep.kept.copy()

    @property
    def best(self) -> Array:
        return channels_of(self.model, self._sweep.kept)

    def begin(self, options: Array) -> None:
        sweep, state = self._sweep, self.state
        restore(self.model, state, options)
        sweep.kept[:], sweep.fewest, sweep.least = state.option, state.violations, state.cost
        sweep.size = sweep.left = 0

    def stir(self, temperature: float, budget: Budget, cooling: float = 1) -> None:
        """Anneal the whole plan. Each step multiplies the temperature by `cooling`."""
        sweep = self._sweep
        sweep.region[:], sweep.size, sweep.left = np.arange(len(sweep.region)), len(sweep.region), 1 << 62
        sweep.temperature, sweep.cooling = temperature, cooling
        self.advance(budget)
        sweep.left = 0

    def advance(self, budget: Budget) -> None:
        """Anneal one region after another, and keep each result that is no worse."""
        self._pacer.run(budget, lambda iterations: _advance(self.model, self.state, self._sweep, iterations))


@stage
def _choice(model: Model, state: State, sweep: _Sweep, unit: int) -> int:
    first, count = model.first_option[unit], model.first_option[unit + 1] - model.first_option[unit]
    price, value, slot = (
        int(_PRICE * (sweep.temperature + _LEAST_HEAT * sweep.hot)) + 1,
        sweep.value,
        model.option_slot,
    )
    for nth in range(count):
        value[nth] = model.option_cost[first + nth]
    for side in range(1 + (model.members[unit, 1] != NONE)):
        carrier = model.members[unit, side]
        if model.hard.start[carrier] < model.hard.start[carrier + 1]:
            load = state.load[carrier]
            for nth in range(count):
                value[nth] += price * load[slot[first + nth, side]]
        if len(state.noise):
            noise = state.noise[carrier]
            for nth in range(count):
                value[nth] += noise[slot[first + nth, side]]
        transmitter = model.owner[carrier]
        # A retune is paid once, however many of the transmitter's carriers cause it.
        if (
            model.retune_cost[transmitter]
            and state.away[transmitter] == model.option_away[state.option[unit]] >> side & 1
        ):
            for nth in range(count):
                value[nth] += model.retune_cost[transmitter] * (model.option_away[first + nth] >> side & 1)
    limit = value[state.option[unit] - first] + int(-sweep.temperature * math.log(uniform(state.stream)))
    within = 0
    for nth in range(count):
        within += value[nth] <= limit
    if within == 1:
        return int(state.option[unit])
    rank, nth = below(state.stream, within), -1
    while rank >= 0:
        nth += 1
        rank -= value[nth] <= limit
    return int(first + nth)


@stage
def _review_weights(model: Model, state: State, sweep: _Sweep) -> None:
    """One broken link gains weight, and one link of any kind loses some."""
    for turn in range(2 if len(state.weight) else 0):
        link, change = below(state.stream, len(state.weight)), 0
        if turn == 0 and below(state.stream, sweep.size) < state.violations:
            link = state.broken[below(state.stream, state.violations)]
            change = 1 if state.weight[link] < _HEAVIEST else 0
        elif (
            turn == 1
            and state.weight[link] > 1
            and below(state.stream, _FADE * sweep.size) < len(state.weight)
        ):
            change = -1 - state.weight[link] // 8
        if change:
            reweigh(model, state, link, change)


@routine
def _neighbor(links: Links, state: State, carrier: int) -> int:
    degree = links.start[carrier + 1] - links.start[carrier]
    return int(links.listed[links.start[carrier] + below(state.stream, degree), 0]) if degree else NONE


@stage
def _grow_region(model: Model, state: State, sweep: _Sweep) -> None:
    """Random neighbors of a random unit, and theirs."""
    wanted = int(_LARGEST_REGION * 0.15 ** uniform(state.stream)) + 1
    sweep.regions += 1
    sweep.size, unit = 0, below(state.stream, len(sweep.region))
    for _ in range(10 * wanted):
        if sweep.inside[unit] != sweep.regions and sweep.size < wanted:
            sweep.inside[unit], sweep.region[sweep.size] = sweep.regions, unit
            sweep.size += 1
        member = model.members[sweep.region[below(state.stream, sweep.size)]]
        carrier, kind = member[below(state.stream, 1 + (member[1] != NONE))], below(state.stream, 3)
        other = _neighbor(
            model.hard if kind == 0 else model.soft if kind == 1 else model.near, state, carrier
        )
        unit = unit if other == NONE else model.unit_of[other]
    sweep.left = _REGION_SWEEPS * sweep.size
    sweep.temperature = sweep.hot * (sweep.cold / sweep.hot) ** (0.7 * uniform(state.stream) ** 2)
    sweep.cooling = (sweep.cold / sweep.temperature) ** (1 / sweep.left)


@step
def _is_better(state: State, sweep: _Sweep, by: int) -> bool:
    return state.violations < sweep.fewest or (
        state.violations == sweep.fewest and state.cost <= sweep.least - by
    )


@kernel
def _advance(model: Model, state: State, sweep: _Sweep, iterations: int) -> int:
    for done in range(iterations):
        if sweep.fewest == 0 and sweep.least == 0:
            return done
        if _is_better(state, sweep, 1 if sweep.left else 0):
            sweep.fewest, sweep.least = state.violations, state.cost
            for position in range(sweep.size):
                sweep.kept[sweep.region[position]] = state.option[sweep.region[position]]
        if sweep.left == 0 and sweep.size == 0:
            _grow_region(model, state, sweep)
        if sweep.left == 0:  # The region goes back to its best, a unit at a time.
            sweep.size -= 1
            unit = sweep.region[sweep.size]
            option = sweep.kept[unit]
        else:
            sweep.left -= 1
            sweep.temperature *= sweep.cooling
            _review_weights(model, state, sweep)
            unit = sweep.region[below(state.stream, sweep.size)]
            option = _choice(model, state, sweep, unit)
        if option != state.option[unit]:
            move(model, state, unit, option)
    return iterations
