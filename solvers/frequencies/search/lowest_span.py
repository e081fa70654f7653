"""The lowest span, as a series of feasibility problems.

The highest channel in use is closed, and `repair` moves the carriers that were on it. Each success closes
another. The weights that one repair has learned carry over to the next.
"""

import math

import numpy as np

from solvers.common.budget import Budget
from solvers.frequencies.search.model import Model
from solvers.frequencies.search.repair import Repair
from solvers.frequencies.search.team import Found, best_of


class SpanReduction:
    def __init__(self, model: Model, start: Found, random: np.random.Generator) -> None:
        self.found, self._repair, self._below = start, Repair(model, random), math.inf
        self._repair.begin(start.channels)
        self._needed = model.band[model.option_slot[model.first_option[:-1]].max()]

    def advance(self, leader: Found, floor: float, budget: Budget) -> None:
        self.found, repair = best_of(self.found, leader), self._repair
        while self.found.score > max(floor, self._needed) and not budget.exhausted:
            if self._below > self.found.score:
                self._below = self.found.score
                repair.begin(repair.best, repair.model.band < self._below)
                budget.charge(1)
            if repair.run(budget):
                self.found = Found(0, int(repair.best.max()), repair.best)
