"""The options that every search takes."""

import threading
from dataclasses import dataclass, replace

from importers.errors import InputError
from solvers.common.budget import Budget
from solvers.common.clock import CLOCK
from solvers.common.progress import Listener, Progress
from solvers.common.workers import usable_cores

USUAL_SECONDS = 30
MOST_WORKERS = 256


@dataclass(frozen=True)
class Search:
    budget: Budget
    seed: int
    workers: int
    listener: Listener

    @classmethod
    def of(
        cls,
        time_limit: float | None,
        iterations: int | None,
        seed: int,
        workers: int | None,
        progress: Listener | None,
        stop: threading.Event | None,
    ) -> "Search":
        """Starts the clock. Iterations with no time limit run to their end, so that they can be repeated."""
        for name, value in (("time_limit", time_limit), ("iterations", iterations), ("seed", seed)):
            if value is not None and not 0 <= value < 2**63:
                raise InputError(name, f"{value} is out of range.", "Give a number from 0 up.")
        if workers is not None and not 1 <= workers <= MOST_WORKERS:
            raise InputError("workers", f"{workers} is out of range.", f"Give 1 to {MOST_WORKERS}.")
        if time_limit is None and iterations is None:
            time_limit = USUAL_SECONDS
        began = CLOCK.now()

        def listener(event: Progress) -> None:
            if progress:
                progress(replace(event, seconds=CLOCK.now() - began))

        return cls(Budget.of(time_limit, iterations, stop), seed, workers or usable_cores(), listener)
