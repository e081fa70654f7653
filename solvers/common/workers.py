"""Runs one epoch of a search on every worker at once."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any, TypeVar

from solvers.common.budget import Budget

State = TypeVar("State")


def usable_cores() -> int:
    """The cores that this process may run on."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def run_epoch(
    epoch: Callable[[State, Budget], State],
    states: Sequence[State],
    budget: Budget,
    has_won: Callable[[State], bool] = lambda _: False,
) -> list[State]:
    """Advance each state on a thread of its own, within the budget, which pays for the busiest of them.

    If a worker wins, the others stop once they have spent as many iterations, and only the state that won
    in the fewest is returned. So the outcome never depends on how threads are scheduled.
    """
    forks, lock = [budget.fork() for _ in states], threading.Lock()

    def work(state: State, fork: Budget) -> State:
        advanced = epoch(state, fork)
        if has_won(advanced):
            with lock:
                for other in forks:
                    other.iterations = min(other.iterations, fork.spent + 1)
        return advanced

    if len(states) == 1:
        advanced = [work(states[0], forks[0])]
    else:
        with ThreadPoolExecutor(len(states)) as pool:
            futures = [pool.submit(work, state, fork) for state, fork in zip(states, forks, strict=True)]
            await_all(futures, budget)
        advanced = [future.result() for future in futures]
    if winners := [(fork.spent, at) for at, fork in enumerate(forks) if has_won(advanced[at])]:
        spent, first = min(winners)
        budget.charge(spent)
        return [advanced[first]]
    budget.charge(max(fork.spent for fork in forks))
    return advanced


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
