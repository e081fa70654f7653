"""The search for any valid plan: the tabu search of `repair`, with every channel open, on each worker."""

import numpy as np

from solvers.common.arrays import Array
from solvers.common.budget import Budget
from solvers.frequencies.search.model import Model
from solvers.frequencies.search.repair import Repair
from solvers.frequencies.search.team import Found


class FeasibilitySearch:
    def __init__(self, model: Model, channels: Array, random: np.random.Generator) -> None:
        self.repair = Repair(model, random)
        self.repair.begin(channels)

    @property
    def found(self) -> Found:
        return Found(self.repair.fewest, 0, self.repair.best)

    def advance(self, leader: Found, floor: float, budget: Budget) -> None:
        self.repair.run(budget)
