"""Runs a search on several workers at once.

A search advances in epochs. Within one, each worker has a state of its own; they meet only between epochs.
"""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextvars import ContextVar
from typing import Any, NamedTuple, Protocol, TypeAlias, TypeVar

from solvers.common.budget import Budget, Effort

State = TypeVar("State")
Epoch: TypeAlias = Callable[[Any, Budget], Any]
_CLUSTER_EPOCH = 0.8  # seconds, beside which it costs little to send a state there and back


class Advanced(NamedTuple):
    state: Any
    spent: int


class Crew(Protocol):
    """Workers in other processes."""

    is_lost: bool

    def run(
        self,
        epoch: Epoch,
        states: Sequence[Any],
        budget: Budget,
        has_won: Callable[[Any], bool],
        problem: Sequence[object],
    ) -> list[Advanced] | None: ...


CREW = ContextVar[Crew | None]("crew", default=None)
"""Where the searches of this thread run, if not on threads here."""


def _epoch_length(length: Effort) -> Effort:
    """Longer on a cluster; but never in iterations, so that a result is the same wherever it is found."""
    crew = CREW.get()
    if crew and not crew.is_lost:
        return Effort(max(length.seconds, _CLUSTER_EPOCH), length.iterations)
    return length


def epochs_left(budget: Budget, length: Effort) -> float:
    """How many epochs of this length the budget still holds."""
    return budget.multiple_of(*_epoch_length(length))


def epochs(budget: Budget, length: Effort) -> Iterator[Budget]:
    """The budget of one epoch after another, until it is spent or an epoch finds nothing left to try."""
    while not budget.exhausted:
        epoch = budget.lap(*_epoch_length(length))
        yield epoch
        if not (epoch.spent or epoch.exhausted):
            return


def usable_cores() -> int:
    """The cores that this process may run on."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def run_epoch(
    epoch: Callable[[State, Budget], State],
    states: Sequence[State],
    budget: Budget,
    has_won: Callable[[State], bool] = lambda _: False,
    problem: Sequence[object] = (),
) -> list[State]:
    """Advance each state on a worker of its own, within the budget, which pays for the busiest of them.

    If a worker wins, the others stop once they have spent as many iterations, and only the state that won
    in the fewest is returned. So the outcome never depends on how workers are scheduled.

    For a cluster, the epoch and states must pickle, and only the states that are returned have advanced.
    `problem` is what they refer to and never change.
    """
    crew, advanced = CREW.get(), None
    if crew and not crew.is_lost and not budget.exhausted:
        advanced = crew.run(epoch, states, budget, has_won, problem)
    advanced = advanced or _on_threads(epoch, states, budget, has_won)
    if winners := [each for each in advanced if has_won(each.state)]:
        advanced = [min(winners, key=lambda each: each.spent)]
    budget.charge(max(each.spent for each in advanced))
    return [each.state for each in advanced]


def _on_threads(
    epoch: Epoch, states: Sequence[Any], budget: Budget, has_won: Callable[[Any], bool]
) -> list[Advanced]:
    forks, lock = [budget.fork() for _ in states], threading.Lock()

    def work(state: Any, fork: Budget) -> Advanced:
        advanced = epoch(state, fork)
        if has_won(advanced):
            with lock:
                for other in forks:
                    other.iterations = min(other.iterations, fork.spent + 1)
        return Advanced(advanced, fork.spent)

    if len(states) == 1:
        return [work(states[0], forks[0])]
    with ThreadPoolExecutor(len(states)) as pool:
        futures = [pool.submit(work, state, fork) for state, fork in zip(states, forks, strict=True)]
        await_all(futures, budget)
    return [future.result() for future in futures]


def await_all(
    futures: Sequence[Future[Any]], budget: Budget, meanwhile: Callable[[], None] = lambda: None
) -> None:
    """Wait for threads that watch the budget. An exception here, such as Ctrl-C, stops them."""
    try:
        while wait(futures, timeout=0.05).not_done:  # Windows delivers Ctrl-C only between waits.
            meanwhile()
    except BaseException:
        budget.stop.set()
        raise
