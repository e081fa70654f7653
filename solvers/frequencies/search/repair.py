"""A tabu search with constraint weighting, for a plan that breaks no hard link in the open channels.

A step takes a broken link, and moves whichever of its two units gains most. If neither gains, the link's
weight rises instead, until a move pays. Weights fade, so that they describe where the search now is.
Weighting constraints to leave a local minimum is the breakout method of Morris (1993).
"""

import numpy as np

from solvers.common.arrays import Array, zeros
from solvers.common.budget import Budget, Pacer
from solvers.common.jit import kernel, stage
from solvers.common.rng import below, wins_tie
from solvers.common.structs import Struct
from solvers.frequencies.search.model import NONE, Model
from solvers.frequencies.search.params import REPAIR
from solvers.frequencies.search.state import (
    CLOSED,
    State,
    change_weight,
    channels_of,
    move,
    new_state,
    option_total,
    options_for,
    restore,
)


class _Memory(Struct):
    left: Array  # (units,) the option that it last left
    tabu_until: Array  # (units,) when it may take that one again
    heavy: Array  # the first `heavy_count` are the links that weigh more than 1
    best: Array  # (units,) the options with the fewest violations
    fewest: int
    heavy_count: int = 0
    rises: int = 0
    iteration: int = 0


class Repair:
    def __init__(self, model: Model, random: np.random.Generator) -> None:
        units = len(model.members)
        self.model, self.state, self.random, self._pacer = model, new_state(model, random), random, Pacer()
        self.is_open = np.ones(len(model.channel), bool)
        self._memory = _Memory(
            left=zeros(units, np.int64),
            tabu_until=zeros(units, np.int64),
            heavy=zeros(len(model.hard.ends), np.int32),
            best=zeros(units, np.int64),
            fewest=0,
        )

    @property
    def fewest(self) -> int:
        """The fewest violations since the last `begin`."""
        return self._memory.fewest

    @property
    def best(self) -> Array:
        """The channels of the plan with the fewest violations."""
        return channels_of(self.model, self._memory.best)

    def begin(self, channels: Array, is_open: Array | None = None) -> None:
        """A unit that has no channel, or one that is not open, goes where it breaks the least."""
        model, state = self.model, self.state
        if is_open is not None:
            changed = np.flatnonzero(is_open != self.is_open)
            state.weight_at[:, changed] += np.where(is_open[changed], -CLOSED, CLOSED).astype(np.int32)
            self.is_open = is_open
        options = options_for(model, channels)
        options[~self.is_open[model.option_slot[options]].all(axis=1)] = NONE
        waiting = self.random.permutation(np.flatnonzero(options == NONE))
        restore(model, state, options, waiting[np.argsort(model.choices[waiting], kind="stable")])
        self._memory.best[:], self._memory.fewest = state.option, state.violations

    def run(self, budget: Budget) -> bool:
        """Search until a plan is valid or the budget ends. Returns whether `best` is valid."""
        self._pacer.run(budget, lambda iterations: _advance(self.model, self.state, self._memory, iterations))
        return self.fewest == 0

    def gained_weight(self) -> Array:
        """By carrier, how much weight its links have gained."""
        ends, gained = self.model.hard.ends, self.state.weight - 1.0
        gained[self.state.broken[: self.state.violations]] += 1
        return sum(np.bincount(ends[:, side], gained, len(self.model.owner)) for side in (0, 1)) + np.zeros(1)


@stage
def _best_move(model: Model, state: State, memory: _Memory, link: int) -> tuple[int, int, int]:
    """The unit at either end of a link, and its option, that lower the broken weight most; and the change."""
    chosen_unit, chosen, least, ties = NONE, NONE, CLOSED // 2, 0
    for side in range(2):
        unit = model.unit_of[model.hard.ends[link, side]]
        now = option_total(model, state.weight_at, unit, state.option[unit])
        barred = memory.left[unit] if memory.tabu_until[unit] > memory.iteration else NONE
        for option in range(model.first_option[unit], model.first_option[unit + 1]):
            change = option_total(model, state.weight_at, unit, option) - now
            if change <= least and option != barred and option != state.option[unit]:
                least, ties = change, 1 if change < least else ties + 1
                if ties == 1 or wins_tie(state.stream, ties):
                    chosen_unit, chosen = unit, option
    return chosen_unit, chosen, least


@stage
def _fade(model: Model, state: State, memory: _Memory) -> None:
    """Lower every weight that is above 1, by a share that is rounded up."""
    kept = 0
    for position in range(memory.heavy_count):
        link = memory.heavy[position]
        change_weight(model, state, link, -((state.weight[link] - 2) // REPAIR.fade_divisor + 1))
        memory.heavy[kept] = link
        kept += state.weight[link] > 1
    memory.heavy_count, memory.rises = kept, 0


@stage
def _random_move(model: Model, state: State, link: int) -> tuple[int, int, int]:
    """Any option for either end of a link. It counts as a gain, unless its channel is closed."""
    unit = model.unit_of[model.hard.ends[link, below(state.stream, 2)]]
    first = model.first_option[unit]
    option = first + below(state.stream, model.first_option[unit + 1] - first)
    return unit, option, -1 if option_total(model, state.weight_at, unit, option) < CLOSED else 1


@stage
def _make_move(model: Model, state: State, memory: _Memory, unit: int, option: int) -> None:
    """Move the unit, make its return tabu, and keep the plan if it is the best."""
    memory.left[unit] = state.option[unit]
    tenure = REPAIR.least_tenure + below(state.stream, REPAIR.tenure_range)
    memory.tabu_until[unit] = memory.iteration + tenure
    move(model, state, unit, option)
    if state.violations < memory.fewest:
        memory.fewest = state.violations
        for each in range(len(memory.best)):
            memory.best[each] = state.option[each]


@stage
def _raise_weight(model: Model, state: State, memory: _Memory, link: int) -> None:
    if state.weight[link] == 1:
        memory.heavy[memory.heavy_count] = link
        memory.heavy_count += 1
    change_weight(model, state, link, 1)
    memory.rises += 1


@kernel
def _advance(model: Model, state: State, memory: _Memory, iterations: int) -> int:
    units = len(memory.best)
    for done in range(iterations):
        if state.violations == 0:
            return done
        memory.iteration += 1
        link = state.broken[below(state.stream, state.violations)]
        unit, option, change = _best_move(model, state, memory, link)
        if below(state.stream, REPAIR.passes_per_random_move * units) == 0:
            unit, option, change = _random_move(model, state, link)
        if change < 0 or (change == 0 and below(state.stream, REPAIR.sideways_one_in) == 0):
            _make_move(model, state, memory, unit, option)
        else:
            _raise_weight(model, state, memory, link)
            if memory.rises >= REPAIR.rises_per_fade * units:
                _fade(model, state, memory)
    return iterations
