"""How much a search may spend, and how that is cut into slices for kernels."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from solvers.common.clock import CLOCK

SLICE_SECONDS = 0.02
"""How long a kernel runs before Python looks at the clock and Ctrl-C again."""


class Effort(NamedTuple):
    """An amount of search: so many iterations where those measure progress, and otherwise so many seconds."""

    seconds: float
    iterations: int

    def times(self, factor: int) -> Effort:
        return Effort(factor * self.seconds, factor * self.iterations)


@dataclass
class Budget:
    """A deadline, a number of iterations for each worker, and a stop signal; the first to run out ends it.

    Where iterations are limited, they alone are shared out among the stages of a search and the deadline
    is only a cutoff. That makes the result independent of the machine's speed.
    """

    deadline: float = math.inf
    iterations: float = math.inf
    stop: threading.Event = field(default_factory=threading.Event)
    spent: int = 0
    parent: Budget | None = None

    @classmethod
    def of(
        cls, seconds: float | None = None, iterations: int | None = None, stop: threading.Event | None = None
    ) -> Budget:
        return cls(
            math.inf if seconds is None else CLOCK.now() + seconds,
            math.inf if iterations is None else iterations,
            stop or threading.Event(),
        )

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.deadline - CLOCK.now())

    @property
    def iterations_left(self) -> float:
        own = max(0, self.iterations - self.spent)
        return min(own, self.parent.iterations_left) if self.parent else own

    @property
    def counted(self) -> bool:
        """Whether iterations, and not seconds, measure progress."""
        return self.parent.counted if self.parent else math.isfinite(self.iterations)

    @property
    def exhausted(self) -> bool:
        return self.stop.is_set() or self.iterations_left <= 0 or self.seconds_left <= 0

    def charge(self, iterations: int) -> None:
        self.spent += iterations
        if self.parent:
            self.parent.charge(iterations)

    def part(self, share: float = 1.0, at_most: float = math.inf) -> Budget:
        """A share of what is left, and `at_most` so many iterations. What it spends is charged here too."""
        if self.counted:
            deadline, iterations = self.deadline, math.ceil(self.iterations_left * share)
            return Budget(deadline, min(iterations, at_most), self.stop, parent=self)
        deadline = min(self.deadline, CLOCK.now() + self.seconds_left * share)
        return Budget(deadline, min(self.iterations_left, at_most), self.stop, parent=self)

    def split(self, count: int, at_most: float = math.inf) -> Iterator[Budget]:
        """So many equal parts, to be spent in turn. What one leaves unspent goes to those after it."""
        for left in range(count, 0, -1):
            yield self.part(1 / left, at_most)

    def multiple_of(self, seconds: float, iterations: int) -> float:
        """What is left, in units of so many iterations if those measure progress, or else so many seconds."""
        return self.iterations_left / iterations if self.counted else self.seconds_left / seconds

    def lap(self, seconds: float, iterations: int) -> Budget:
        """A part of so many iterations if those measure progress, or else of so many seconds."""
        return self.part(1 / max(1, self.multiple_of(seconds, iterations)))

    def fork(self) -> Budget:
        """What is left, for one worker. What it spends is not charged here."""
        root = Budget(iterations=self.iterations_left if self.counted else math.inf)
        return replace(self, iterations=self.iterations_left, spent=0, parent=root)


class Pacer:
    """Calls a kernel in slices short enough for the clock and Ctrl-C to be seen promptly.

    The kernel keeps all of its state in arrays, so where the slices fall does not change its result.
    """

    def __init__(self) -> None:
        self._per_second = 10_000.0

    def run(self, budget: Budget, advance: Callable[[int], int]) -> None:
        """Call `advance(n)`, which returns the iterations done, until it stops short or the budget ends."""
        while not budget.exhausted:
            seconds = min(SLICE_SECONDS, budget.seconds_left)
            asked = math.ceil(min(self._per_second * seconds + 1, budget.iterations_left))
            began = time.perf_counter()  # Not CLOCK, which stands still while another thread compiles.
            done = advance(asked)
            budget.charge(done)
            if done < asked:
                return
            self._per_second = min(8 * self._per_second, (done + 1) / max(time.perf_counter() - began, 1e-6))
