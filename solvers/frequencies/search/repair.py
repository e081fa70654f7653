"""A tabu search with constraint weighting, for a plan that breaks no hard link in the open channels.

A step takes a broken link, and moves whichever of its two units gains most. If neither gains, the link's
weight rises instead, until a move pays. Weights fade, so that they describe where the search now is.
"""

import numpy as np

from solvers.common.arrays import Array, zeros
from solvers.common.budget import Budget, Pacer
from solvers.common.jit import kernel, stage
from solvers.common.rng import below
from solvers.common.structs import Struct
from solvers.frequencies.search.model import NONE, Model
from solvers.frequencies.search.state import (
    CLOSED,
    State,
    channels_of,
    move,
    new_state,
    options_for,
    restore,
    reweigh,
    total,
)

_TENURE = 30
_ANYWHERE = 16  # steps for each unit between moves at random: weights alone can go round in circles
_SIDEWAYS = 8  # one in so many moves that gain nothing is made
_FADE_AFTER = 60  # rises in weight, for each unit; then a weight loses a quarter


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
        """Violations, since the last `begin`."""
        return self._memory.fewest

    @property
    def best(self) -> Array:
        """The channels that had those."""
        return channels_of(self.model, self._memory.best)

    def begin(self, channels: Array, is_open: Array | None = None) -> None:
        """A unit that has no channel, or one that is not open, goes where it breaks the least."""
        model, state = self.model, self.state
        if is_open is not None:
            changed = np.flatnonzero(is_open != self.is_open)
            state.load[:, changed] += np.where(is_open[changed], -CLOSED, CLOSED).astype(np.int32)
            self.is_open = is_open
        options = options_for(model, channels)
        options[~self.is_open[model.option_slot[options]].all(axis=1)] = NONE
        waiting = self.random.permutation(np.flatnonzero(options == NONE))
        restore(model, state, options, waiting[np.argsort(model.choices[waiting], kind="stable")])
        self._memory.best[:], self._memory.fewest = state.option, state.violations

    def run(self, budget: Budget) -> bool:
        """Whether `best` is valid."""
        self._pacer.run(budget, lambda iterations: _advance(self.model, self.state, self._memory, iterations))
        return self.fewest == 0

    def strain(self) -> Array:
        """By carrier, how much weight its links have gained."""
        ends, gained = self.model.hard.ends, self.state.weight - 1.0
        gained[self.state.broken[: self.state.violations]] += 1
        return sum(np.bincount(ends[:, side], gained, len(self.model.owner)) for side in (0, 1)) + np.zeros(1)


@stage
def _best_move(model: Model, state: State, memory: _Memory, link: int) -> tuple[int, int, int]:
    chosen_unit, chosen, least, ties = NONE, NONE, CLOSED // 2, 0
    for side in range(2):
        unit = model.unit_of[model.hard.ends[link, side]]
        now = total(model, state.load, unit, state.option[unit])
        barred = memory.left[unit] if memory.tabu_until[unit] > memory.iteration else NONE
        for option in range(model.first_option[unit], model.first_option[unit + 1]):
            change = total(model, state.load, unit, option) - now
            if change <= least and option != barred and option != state.option[unit]:
                least, ties = change, 1 if change < least else ties + 1
                if ties == 1 or below(state.stream, ties) == 0:
                    chosen_unit, chosen = unit, option
    return chosen_unit, chosen, least


@stage
def _fade(model: Model, state: State, memory: _Memory) -> None:
    kept = 0
    for position in range(memory.heavy_count):
        link = memory.heavy[position]
        reweigh(model, state, link, -((state.weight[link] - 2) // 4 + 1))
        memory.heavy[kept] = link
        kept += state.weight[link] > 1
    memory.heavy_count, memory.rises = kept, 0


@kernel
def _advance(model: Model, state: State, memory: _Memory, iterations: int) -> int:
    for done in range(iterations):
        if state.violations == 0:
            return done
        memory.iteration += 1
        link = state.broken[below(state.stream, state.violations)]
        unit, option, change = _best_move(model, state, memory, link)
        if below(state.stream, _ANYWHERE * len(memory.best)) == 0:
            unit = model.unit_of[model.hard.ends[link, below(state.stream, 2)]]
            option = model.first_option[unit] + below(
                state.stream, model.first_option[unit + 1] - model.first_option[unit]
            )
            change = -1 if total(model, state.load, unit, option) < CLOSED else 1
        if change < 0 or (change == 0 and below(state.stream, _SIDEWAYS) == 0):
            memory.left[unit] = state.option[unit]
            memory.tabu_until[unit] = memory.iteration + 2 + below(state.stream, _TENURE)
            move(model, state, unit, option)
            if state.violations < memory.fewest:
                memory.fewest = state.violations
                for each in range(len(memory.best)):
                    memory.best[each] = state.option[each]
        else:
            if state.weight[link] == 1:
                memory.heavy[memory.heavy_count] = link
                memory.heavy_count += 1
            reweigh(model, state, link, 1)
            memory.rises += 1
            if memory.rises >= _FADE_AFTER * len(memory.best):
                _fade(model, state, memory)
    return iterations
