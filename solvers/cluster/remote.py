"""What runs in a worker's process. A search is known there by a token."""

import hashlib
import math
import signal
import threading
import time
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple

from solvers.cluster.shipping import dumps, loads
from solvers.common.budget import Budget
from solvers.common.clock import CLOCK


class Allowance(NamedTuple):
    """A budget, in a form that can travel."""

    epoch: int
    seconds: float
    iterations: float
    counted: bool


class Outcome(NamedTuple):
    state: bytes
    spent: int
    compiling: float
    """Seconds."""


@dataclass
class _SearchData:
    parts: dict[int, object] = field(default_factory=dict)
    running: list[tuple[int, Budget]] = field(default_factory=list)
    latest: int = -1
    cutoff: tuple[int, float] = (-1, math.inf)
    """An epoch, and the iterations at which its searches stop."""


_SEARCHES: dict[str, _SearchData] = defaultdict(_SearchData)
_LOCK = threading.Lock()


@cache
def release() -> str:
    """A digest of the solvers' source. States are pickles, so every process must have the same."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*.py"), key=Path.as_posix):
        digest.update(path.read_text(encoding="utf-8").encode())
    return digest.hexdigest()


def get_ready() -> str:
    """Loads numba, which would use up a search's short first stage. It returns the release."""
    from numba.core.registry import cpu_target

    cpu_target.target_context.refresh()
    return release()


def ignore_interrupts() -> None:
    """A terminal sends Ctrl-C to the workers of a local cluster too, which have yet to hand in their best."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def install(token: str, sender: str, parts: list[tuple[int, bytes]], stale: set[int]) -> None:
    """Keep the parts of a problem for a search, and drop the `stale` ones."""
    if sender != release():
        raise ValueError("another release")
    held = _SEARCHES[token].parts
    for number in stale:
        held.pop(number, None)
    for number, content in parts:
        held[number] = loads(content, held)


def forget(token: str) -> None:
    """Stop a search, and free what was kept for it."""
    for _, budget in _SEARCHES.pop(token, _SearchData()).running:
        budget.stop.set()


class WorkerStatus(NamedTuple):
    has_begun: bool
    """Dask holds a task back on a worker that is short of memory, or busy with another's."""
    is_compiling: bool


def cut_off(token: str, epoch: int, iterations: float) -> WorkerStatus:
    """Make the epoch's searches stop at so many iterations, and those of other epochs at once."""
    with _LOCK:
        _SEARCHES[token].cutoff = epoch, iterations
        for own_epoch, budget in _SEARCHES[token].running:
            budget.iterations = min(budget.iterations, iterations if own_epoch == epoch else 0)
    return WorkerStatus(_SEARCHES[token].latest == epoch, CLOCK.is_paused)


def advance(token: str, job: bytes, allowance: Allowance) -> Outcome:
    """Run the epoch and the state that `job` holds. Seconds count from now, as machines' clocks differ."""
    held, lag = _SEARCHES[token], time.monotonic() - CLOCK.now()
    root = Budget(iterations=allowance.iterations if allowance.counted else math.inf)
    budget = Budget(CLOCK.now() + allowance.seconds, allowance.iterations, parent=root)
    with _LOCK:
        held.latest = allowance.epoch
        held.running.append(entry := (allowance.epoch, budget))
        if held.cutoff[0] == allowance.epoch:
            budget.iterations = min(budget.iterations, held.cutoff[1])
    try:
        epoch, state = loads(job, held.parts)
        state = epoch(state, budget)
    finally:
        with _LOCK:
            held.running = [each for each in held.running if each is not entry]
    numbers = {id(part): number for number, part in list(held.parts.items())}
    return Outcome(
        dumps(state, lambda each: numbers.get(id(each))), budget.spent, time.monotonic() - CLOCK.now() - lag
    )
