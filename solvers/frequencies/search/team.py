"""Runs an island on each worker, in epochs. Between them, each hears of the best plan."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple, Protocol, TypeVar

from solvers.common.arrays import Array
from solvers.common.budget import Budget
from solvers.common.run import Run
from solvers.common.workers import epoch_length, run_epoch

EPOCH = 0.2, 300_000


class Found(NamedTuple):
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


def play(
    team: list[SomeIsland], best: Found, floor: float, run: Run, watch: Watcher, problem: Sequence[object]
) -> Found:
    """`problem` is what the islands share and never change. They can play again from where they stop."""
    best = best_of(best, *(island.found for island in team))
    while best.rank > (0, floor) and not run.budget.exhausted:
        lap = run.budget.lap(*epoch_length(*EPOCH))
        team[:] = run_epoch(partial(_epoch, best, floor), team, lap, partial(_has_won, floor), problem)
        watch(best := best_of(best, *(island.found for island in team)))
        if not (lap.spent or lap.exhausted):
            break
    return best
