"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) of a whole plan, or of one region at a time.

A step draws the largest rise in cost that it will accept, and gives a unit any option that is within it.
A broken hard link has a price: its weight, which rises while it stays broken. A region is a few neighboring
units, which are reheated and cooled while the rest stay put, as in large neighborhood search.
"""

import math

import numpy as np

from solvers.common.arrays import Array, zeros
from solvers.common.budget import Budget, Pacer
from solvers.common.jit import kernel, routine, stage, step
from solvers.common.rng import below, uniform
from solvers.common.structs import Struct
from solvers.frequencies.search.model import KINDS, NONE, OTHER, Links, Model, links_of
from solvers.frequencies.search.params import ANNEAL
from solvers.frequencies.search.state import (
    State,
    change_weight,
    channels_of,
    move,
    new_state,
    options_for,
    restore,
)

_ENDLESS = 1 << 62  # steps, for a sweep that only its budget ends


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
    """A temperature at which the heaviest costs are still paid, and one at which the light ones count."""
    every = (model.soft.weight, model.interference.weight, model.option_cost, model.retune_cost)
    weights = np.concatenate([each[each > 0] for each in every])
    if not len(weights):
        return 1, 1
    hot = float(np.quantile(weights, ANNEAL.heavy_quantile)) * ANNEAL.temperature_per_cost
    cold = float(np.quantile(weights, ANNEAL.light_quantile)) * ANNEAL.temperature_per_cost
    return hot, min(hot / ANNEAL.least_range, max(cold, hot * ANNEAL.coldest_share))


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

    def anneal_whole(self, temperature: float, budget: Budget, cooling: float = 1) -> None:
        """Anneal the whole plan. Each step multiplies the temperature by `cooling`."""
        sweep = self._sweep
        sweep.region[:], sweep.size, sweep.left = np.arange(len(sweep.region)), len(sweep.region), _ENDLESS
        sweep.temperature, sweep.cooling = temperature, cooling
        self.advance(budget)
        sweep.left = 0

    def advance(self, budget: Budget) -> None:
        """Anneal one region after another, and keep each result that is no worse."""
        self._pacer.run(budget, lambda iterations: _advance(self.model, self.state, self._sweep, iterations))


@stage
def _price_options(model: Model, state: State, sweep: _Sweep, unit: int) -> None:
    """Fill in `value` with what each of the unit's options would cost."""
    first, count = model.first_option[unit], model.first_option[unit + 1] - model.first_option[unit]
    price = int(ANNEAL.hard_price * (sweep.temperature + ANNEAL.least_heat * sweep.hot)) + 1
    value, slot = sweep.value, model.option_slot
    for nth in range(count):
        value[nth] = model.option_cost[first + nth]
    for side in range(1 + (model.members[unit, 1] != NONE)):
        carrier = model.members[unit, side]
        if model.hard.start[carrier] < model.hard.start[carrier + 1]:
            weight_at = state.weight_at[carrier]
            for nth in range(count):
                value[nth] += price * weight_at[slot[first + nth, side]]
        if len(state.cost_at):
            cost_at = state.cost_at[carrier]
            for nth in range(count):
                value[nth] += cost_at[slot[first + nth, side]]
        transmitter = model.owner[carrier]
        # A retune is paid once, however many of the transmitter's carriers cause it.
        if (
            model.retune_cost[transmitter]
            and state.away[transmitter] == model.option_away[state.option[unit]] >> side & 1
        ):
            for nth in range(count):
                value[nth] += model.retune_cost[transmitter] * (model.option_away[first + nth] >> side & 1)


@stage
def _draw_option(model: Model, state: State, sweep: _Sweep, unit: int) -> int:
    """A random one of the priced options whose rise in cost is within a limit drawn for this step."""
    first, value = model.first_option[unit], sweep.value
    count = model.first_option[unit + 1] - first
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
def _adapt_weights(model: Model, state: State, sweep: _Sweep) -> None:
    """One broken link gains weight, and one link of any kind loses some."""
    for turn in range(2 if len(state.weight) else 0):
        link, change = below(state.stream, len(state.weight)), 0
        if turn == 0 and below(state.stream, sweep.size) < state.violations:
            link = state.broken[below(state.stream, state.violations)]
            change = 1 if state.weight[link] < ANNEAL.heaviest_weight else 0
        elif (
            turn == 1
            and state.weight[link] > 1
            and below(state.stream, ANNEAL.passes_per_fade * sweep.size) < len(state.weight)
        ):
            change = -1 - state.weight[link] // ANNEAL.fade_divisor
        if change:
            change_weight(model, state, link, change)


@routine
def _random_neighbor(links: Links, state: State, carrier: int) -> int:
    degree = links.start[carrier + 1] - links.start[carrier]
    return int(links.listed[links.start[carrier] + below(state.stream, degree), OTHER]) if degree else NONE


@stage
def _grow_region(model: Model, state: State, sweep: _Sweep) -> None:
    """Begin the sweep of a new region: a random unit, random neighbors of it, and theirs."""
    wanted = int(ANNEAL.largest_region * ANNEAL.smallest_region_share ** uniform(state.stream)) + 1
    sweep.regions += 1
    sweep.size, unit = 0, below(state.stream, len(sweep.region))
    for _ in range(ANNEAL.draws_per_region_unit * wanted):
        if sweep.inside[unit] != sweep.regions and sweep.size < wanted:
            sweep.inside[unit], sweep.region[sweep.size] = sweep.regions, unit
            sweep.size += 1
        member = model.members[sweep.region[below(state.stream, sweep.size)]]
        carrier, kind = member[below(state.stream, 1 + (member[1] != NONE))], below(state.stream, KINDS)
        other = _random_neighbor(links_of(model, kind), state, carrier)
        unit = unit if other == NONE else model.unit_of[other]
    sweep.left = ANNEAL.region_passes * sweep.size
    coldness = ANNEAL.region_start_range * uniform(state.stream) ** 2  # The square favors hot starts.
    sweep.temperature = sweep.hot * (sweep.cold / sweep.hot) ** coldness
    sweep.cooling = (sweep.cold / sweep.temperature) ** (1 / sweep.left)


@step
def _is_better(state: State, sweep: _Sweep, by: int) -> bool:
    """Whether the plan has fewer violations than the one kept, or as many and costs at least `by` less."""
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
            _adapt_weights(model, state, sweep)
            unit = sweep.region[below(state.stream, sweep.size)]
            _price_options(model, state, sweep, unit)
            option = _draw_option(model, state, sweep, unit)
        if option != state.option[unit]:
            move(model, state, unit, option)
    return iterations
