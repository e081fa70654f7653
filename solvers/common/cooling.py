"""Fits a cooling schedule to a problem, for simulated annealing.

A sweep is one pass from a high temperature to a low one. A short trial sweep, at geometrically spaced
temperatures, records where the cost falls. The main sweep then spends its time there, and hurries over
temperatures at which the search only wanders or is already frozen.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from solvers.common.arrays import Array
from solvers.common.budget import Budget


class CoolingParams(NamedTuple):
    trial_share: float = 0.04
    """The trial's share of the budget. It need only show the curve's shape, so it is small."""
    cost_offset: float = 0.03
    """Added to each cost, as a share of the highest, so that falls near zero do not dwarf all the others."""
    smoothing: tuple[int, ...] = (1, 2, 3, 2, 1)
    """Weights of a moving average over the falls, since each cost is a single noisy sample."""
    least_time: float = 1e-9
    """For a temperature at which nothing fell. It is above zero only so that time can be interpolated."""


COOLING = CoolingParams()


class TrialSweep:
    """The caller anneals at `temperatures` within `budget`, and records the costs that it sees."""

    def __init__(self, hot: float, cold: float, steps: int, whole: Budget) -> None:
        self.temperatures: Array = np.geomspace(hot, cold, steps)
        self.budget = whole.part(COOLING.trial_share)
        self._costs = np.zeros(steps)

    @property
    def whole_iterations(self) -> float:
        """How many iterations the whole budget holds, at the trial's speed."""
        return self.budget.spent / COOLING.trial_share

    def record(self, costs: Iterable[float], first: int = 0) -> None:
        """The cost after each temperature from `first` on. The last stands for any that are not reached."""
        for step, cost in enumerate(costs, first):
            self._costs[step:] = cost

    def fitted_schedule(self, steps: int) -> Array:
        """So many temperatures over the same range, closest together where the cost fell fastest."""
        costs, margin = self._costs, len(COOLING.smoothing) // 2
        level = np.log(np.minimum.accumulate(costs) + max(1, COOLING.cost_offset * costs.max()))
        fall = np.convolve(np.pad(-np.diff(level), margin, mode="edge"), COOLING.smoothing, "valid")
        time = np.concatenate([[0], np.cumsum(np.sqrt(fall) + COOLING.least_time)])
        return np.exp(np.interp(np.linspace(0, time[-1], steps), time, np.log(self.temperatures)))
