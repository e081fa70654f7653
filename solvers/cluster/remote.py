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
class _Held:
    parts: dict[int, object] = field(default_factory=dict)
    running: list[tuple[int, Budget]] = field(default_factory=list)
    latest: int = -1
    cutoff: tuple[int, float] = (-1, math.inf)
    """An epoch, and the iterations at which its searches stop."""


_HELD: dict[str, _Held] = defaultdict(_Held)
_LOCK = threading.Lock()


@cache
def release() -> str:
    """States are pickles, so every process must have the same source."""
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
    if sender != release():
        raise ValueError("another release")
    held = _HELD[token].parts
    for number in stale:
        held.pop(number, None)
    for number, content in parts:
        held[number] = loads(content, held)


def forget(token: str) -> None:
    for _, budget in _HELD.pop(token, _Held()).running:
        budget.stop.set()


class Standing(NamedTuple):
    has_begun: bool
    """Dask holds a task back on a worker that is short of memory, or busy with another's."""
    is_compiling: bool


def cut_off(token: str, epoch: int, iterations: float) -> Standing:
    with _LOCK:
        _HELD[token].cutoff = epoch, iterations
        for own_epoch, budget in _HELD[token].running:
            budget.iterations = min(budget.iterations, iterations if own_epoch == epoch else 0)
    return Standing(_HELD[token].latest == epoch, CLOCK.is_paused)


def advance(token: str, job: bytes, allowance: Allowance) -> Outcome:
    """`job` holds an epoch and a state. The seconds count from now, as clocks differ between machines."""
    held, lag = _HELD[token], time.monotonic() - CLOCK.now()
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
