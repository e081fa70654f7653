"""The fewest distinct channels, by a tabu search over which channels are open.

A channel is closed, and `repair` moves the carriers that were on it. Where that fails, the channel that would
help most opens, and another closes instead. The weights that the repairs have learned say which: a channel
is worth the regret of its units, which is how much more weight they would break elsewhere.
"""

import math

import numpy as np

from solvers.common.arrays import Array
from solvers.common.budget import Budget
from solvers.frequencies.search.model import NONE, Model
from solvers.frequencies.search.params import REDUCTION
from solvers.frequencies.search.repair import Repair
from solvers.frequencies.search.state import CLOSED, channels_of
from solvers.frequencies.search.team import Found, best_of

_TABU = 1e18  # added to the worth of a channel that has just opened, so that it is the last to close


class ChannelReduction:
    def __init__(self, model: Model, start: Found, random: np.random.Generator) -> None:
        self.found, self._model, self._random, self._repair = start, model, random, Repair(model, random)
        self._repair.begin(start.channels)
        self._tabu_until, self._attempts, self._left = np.zeros(len(model.channel), int), 0, 0

    def advance(self, leader: Found, floor: float, budget: Budget) -> None:
        self.found, repair = best_of(self.found, leader), self._repair
        while self.found.score > floor and not budget.exhausted:
            if self._left <= 0:
                repair.begin(channels_of(self._model, repair.state.option), self._other_channels())
                self._left = REDUCTION.passes * len(self._model.members)
                budget.charge(len(self._model.members))
            part = budget.part(at_most=self._left)
            if repair.run(part):
                self.found = best_of(self.found, Found(0, len(np.unique(repair.best)), repair.best))
            self._left = self._left - part.spent if repair.fewest else 0

    def _other_channels(self) -> Array:
        """The channels to open next. They are fewer than `found` has, unless no more can close."""
        model, repair, random, slots = self._model, self._repair, self._random, self._model.option_slot
        self._attempts += 1
        is_open, chosen = repair.is_open.copy(), repair.state.option
        if not repair.fewest:
            is_open = np.bincount(slots[chosen].ravel(), minlength=len(is_open)) > 0
        unit = np.repeat(np.arange(len(chosen)), model.choices)
        first, second = model.members[unit].T
        weight = repair.state.weight_at[first, slots[:, 0]] % CLOSED
        weight += repair.state.weight_at[second, slots[:, 1]] % CLOSED * (second != NONE)
        usable, lower = is_open[slots[:, 0]] & is_open[slots[:, 1]], np.minimum(slots[:, 0], slots[:, 1])
        elsewhere = np.where(usable & (lower != lower[chosen][unit]), weight, CLOSED)
        regret = (np.minimum.reduceat(elsewhere, model.first_option[:-1]) - weight[chosen]).clip(min=0)
        if random.random() < REDUCTION.weighted_share:
            regret = regret * np.bincount(model.unit_of, repair.gained_weight())
        worth = self._with_noise(
            np.bincount(slots[chosen].ravel(), np.repeat(regret + REDUCTION.least_regret, 2), len(is_open))
        )
        worth[self._tabu_until > self._attempts] += _TABU
        closed = np.flatnonzero(~usable & (self._tabu_until[lower] <= self._attempts))
        if (repair.fewest or random.random() < REDUCTION.exchange_share) and len(closed):
            gain = (weight[chosen][unit] - weight).clip(min=0)[closed] + REDUCTION.least_gain / len(closed)
            helpful = self._with_noise(np.bincount(lower[closed], gain)).argmax()
            opened = slots[closed[lower[closed] == helpful][0]]
            is_open[opened], worth[opened] = True, math.inf
        for slot in np.argsort(worth, kind="stable"):
            if is_open[slot] and is_open.sum() >= self.found.score:
                is_open = self._without(is_open, slot)
        self._tabu_until[is_open != repair.is_open] = self._attempts + 1 + random.integers(REDUCTION.tenure)
        return is_open

    def _with_noise(self, values: Array) -> Array:
        return np.asarray(values * self._random.lognormal(0, REDUCTION.noise, len(values)))

    def _without(self, is_open: Array, slot: int) -> Array:
        """The open channels less this one and its duplex partners, unless that leaves a unit no option."""
        fewer, slots = is_open & (np.arange(len(is_open)) != slot), self._model.option_slot
        usable = fewer[slots[:, 0]] & fewer[slots[:, 1]]
        if not np.logical_or.reduceat(usable, self._model.first_option[:-1]).all():
            return is_open
        return np.bincount(slots[usable].ravel(), minlength=len(is_open)) > 0
