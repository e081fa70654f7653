"""The island model: a search runs on each worker, and between epochs each hears of the best plan."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple, Protocol, TypeVar

from solvers.common.arrays import Array
from solvers.common.budget import Budget
from solvers.common.run import Run
from solvers.common.workers import epochs, run_epoch
from solvers.frequencies.search.params import EPOCH


class Found(NamedTuple):
    """A plan as the searches report it."""

    violations: int
    score: float
    channels: Array
    """Of each carrier."""

    @property
    def rank(self) -> tuple[int, float]:
        return self.violations, self.score


def best_of(*found: Found) -> Found:
    return min(found, key=lambda each: each.rank)


Watcher = Callable[[Found], None]


class Island(Protocol):
    """One worker's search. `leader` is the best plan of all the islands."""

    @property
    def found(self) -> Found: ...

    def advance(self, leader: Found, floor: float, budget: Budget) -> None:
        """Search until the budget ends, the score is down to `floor`, or there is nothing left to try."""


SomeIsland = TypeVar("SomeIsland", bound=Island)


def _epoch(leader: Found, floor: float, island: SomeIsland, budget: Budget) -> SomeIsland:
    island.advance(leader, floor, budget)
    return island


def _has_won(floor: float, island: Island) -> bool:
    return island.found.rank <= (0, floor)


def run_islands(
    team: list[SomeIsland], best: Found, floor: float, run: Run, watch: Watcher, problem: Sequence[object]
) -> Found:
    """Advance the islands until the budget ends, or a valid plan scores `floor`. Returns the best plan.

    `problem` is what they share and never change. `team` is updated, so a later call goes on from here.
    """
    best = best_of(best, *(island.found for island in team))
    for epoch in epochs(run.budget, EPOCH):
        if best.rank <= (0, floor):
            break
        team[:] = run_epoch(partial(_epoch, best, floor), team, epoch, partial(_has_won, floor), problem)
        watch(best := best_of(best, *(island.found for island in team)))
    return best
