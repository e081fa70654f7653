"""Runs one epoch of a search on every worker at once."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from solvers.common.budget import Budget

State = TypeVar("State")


def usable_cores() -> int:
    """The cores that this process may run on."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def run_epoch(
    epoch: Callable[[State, Budget], State], states: Sequence[State], budget: Budget
) -> list[State]:
    """Advance each state on a thread of its own, within the budget, which pays for the busiest of them.

    Workers meet only between epochs, so the outcome does not depend on how threads are scheduled.
    """
    forks = [budget.fork() for _ in states]
    if len(states) == 1:
        advanced = [epoch(states[0], forks[0])]
    else:
        with ThreadPoolExecutor(len(states)) as pool:
            futures = [pool.submit(epoch, state, fork) for state, fork in zip(states, forks, strict=True)]
            try:
                # Windows delivers Ctrl-C only between waits.
                while wait(futures, timeout=0.1).not_done:
                    pass
            except BaseException:
                budget.stop.set()
                raise
        advanced = [future.result() for future in futures]
    budget.charge(max(fork.spent for fork in forks))
    return advanced
