"""What every stage of one search shares."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from solvers.common.budget import Budget
from solvers.common.progress import Listener, ignore

_GRACE_SECONDS = 0.8
"""What an essential stage gets even when the time limit has passed."""


@dataclass(frozen=True)
class Run:
    budget: Budget
    random: np.random.Generator
    workers: int = 1
    listener: Listener = ignore

    def part(self, share: float, at_most: float = float("inf")) -> Self:
        return replace(self, budget=self.budget.part(share, at_most))

    def lap(self, seconds: float, iterations: int) -> Self:
        return replace(self, budget=self.budget.lap(seconds, iterations))

    def part_or_grace(self, share: float, size: float = 1) -> Self:
        """For a stage that no result can do without. Loading can use up all of a very short time limit.

        A problem of so many times the usual `size` has so many times the grace.
        """
        part, grace = self.part(share), _GRACE_SECONDS * max(1, size)
        if self.budget.counted or part.budget.seconds_left >= grace:
            return part
        return replace(self, budget=Budget.of(grace, stop=self.budget.stop))
