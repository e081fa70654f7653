"""Sends each state of an epoch to a worker's thread, and takes it back.

States rest here between epochs, so a worker that is lost takes only its current epoch with it.
"""

import math
import secrets
import threading
import time
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from solvers.cluster import remote
from solvers.cluster.connection import PATIENCE, within
from solvers.cluster.shipping import Catalog, dumps, loads
from solvers.common.budget import Budget
from solvers.common.clock import CLOCK
from solvers.common.progress import Listener, Progress
from solvers.common.workers import Advanced, Epoch


@dataclass(frozen=True)
class WaitingParams:
    """How long the caller waits for the workers, beyond `PATIENCE`. Times are in seconds."""

    tick: float = 0.05
    """Between two checks for Ctrl-C, so that it seems to act at once."""
    probe_every: float = 1.0
    """Between two checks that the workers are alive. Each costs a call to every one of them."""
    after_stop: float = 2.0
    """For the workers to hand in their best after Ctrl-C, which the user is waiting on."""
    brief_call: float = 1.0
    """For a call made while stopping or closing, whose failure loses little."""
    install_patience: int = 4
    """Times `PATIENCE`, for a worker to take in a problem, which it must also unpickle."""
    bytes_a_second: float = 1e6
    """The speed of the slowest network that is waited for. A large message adds time at this rate."""


_PARAMS = WaitingParams()


class DaskCrew:
    """Runs epochs on a Dask cluster, and carries on without any worker that is lost."""

    def __init__(self, client: Any, listener: Listener) -> None:
        self._client, self._listener, self._token = client, listener, secrets.token_hex(8)
        self._catalog, self._epoch, self._has_said_compiling = Catalog(), 0, False
        self._holdings: dict[str, set[int]] = {}
        """The numbers of the parts that each worker has."""
        self._lost_workers: set[str] = set()
        self.is_lost = False

    def size(self) -> int:
        """How many threads the cluster has; 0 if it does not answer."""
        with suppress(Exception):
            return len(self._threads())
        return 0

    def _threads(self) -> list[str]:
        """A worker's address for each of its threads, interleaved so that jobs spread over the workers."""
        counts = within(PATIENCE, self._client.nthreads)
        for gone in self._holdings.keys() - counts.keys():
            self._lose(gone)
        listed = [
            (nth, address)
            for address, own in counts.items()
            for nth in range(own)
            if address not in self._lost_workers
        ]
        return [address for _, address in sorted(listed)]

    def close(self) -> None:
        if not self.is_lost:
            with suppress(Exception):
                within(
                    _PARAMS.brief_call,
                    lambda: self._client.run(remote.forget, self._token, on_error="ignore"),
                )

    def _lose(self, address: str) -> None:
        self._holdings.pop(address, None)
        self._lost_workers.add(address)
        self._listener(Progress("notice", notice=f"The worker at {address} was lost. The others go on."))

    def run(
        self,
        epoch: Epoch,
        states: Sequence[Any],
        budget: Budget,
        has_won: Callable[[Any], bool],
        problem: Sequence[object],
    ) -> list[Advanced] | None:
        """Run one epoch of each state. Returns None if the cluster is lost and the caller must run it."""
        for part in problem:
            self._catalog.add(part)
        done: dict[int, Advanced] = {}
        while not self.is_lost:
            jobs = {
                at: dumps((epoch, state), self._catalog.number_of)
                for at, state in enumerate(states)
                if at not in done
            }
            try:
                self._run_once(jobs, budget, has_won, done)
            except _Failed as failure:
                raise failure.args[0] from None
            except Exception:  # Dask has no one error for a scheduler that has gone.
                self.is_lost = True
                if not budget.stop.is_set():
                    self._listener(
                        Progress(
                            "notice",
                            notice="The cluster was lost. The search goes on here, from its best so far.",
                        )
                    )
            # Where iterations count, a lost epoch is run again, so that the result can be repeated.
            if len(done) == len(states) or budget.exhausted or (done and not budget.counted):
                break
        if self.is_lost and (budget.counted or not done):
            return None
        return [done.get(at, Advanced(state, 0)) for at, state in enumerate(states)]

    def _ready(self, wanted: int) -> list[str]:
        """Up to `wanted` threads, once their workers have every part of the problem."""
        while threads := self._threads()[:wanted]:
            numbers, behind = set(self._catalog.parts), dict[frozenset[int], list[str]]()
            for address in set(threads):
                if self._holdings.get(address) != numbers:
                    behind.setdefault(frozenset(self._holdings.get(address, ())), []).append(address)
            for held, addresses in behind.items():
                parts = self._catalog.packed(numbers - held)
                seconds = (
                    _PARAMS.install_patience * PATIENCE
                    + len(addresses) * sum(len(content) for _, content in parts) / _PARAMS.bytes_a_second
                )
                began = time.monotonic()
                for address in self._call(
                    addresses, seconds, remote.install, remote.release(), parts, set(held) - numbers
                ):
                    self._holdings[address] = numbers
                CLOCK.take_back(time.monotonic() - began)  # A stage could end before it had begun.
            if self._lost_workers.isdisjoint(threads):
                return threads
        raise OSError("no worker is left")

    def _call(
        self, addresses: Sequence[str], seconds: float, function: Callable[..., Any], *arguments: Any
    ) -> dict[str, Any]:
        """The answers, by worker. One that gives none is lost."""
        answers: dict[str, Any] = {}

        def ask(address: str) -> None:
            with suppress(Exception):
                answers.update(
                    within(
                        seconds,
                        lambda: self._client.run(function, self._token, *arguments, workers=[address]),
                    )
                )

        asking = [threading.Thread(target=ask, args=(address,), daemon=True) for address in addresses]
        for step in (threading.Thread.start, threading.Thread.join):
            for thread in asking:
                step(thread)
        if silent := set(addresses) - answers.keys():
            self._threads()  # It may be the scheduler that is silent.
        for address in silent - self._lost_workers:
            self._lose(address)
        return answers

    def _run_once(
        self,
        jobs: dict[int, bytes],
        budget: Budget,
        has_won: Callable[[Any], bool],
        done: dict[int, Advanced],
    ) -> None:
        """Submit the jobs, and put each result in `done` as it comes. A lost worker's job is left out."""
        threads, arrived = self._ready(len(jobs)), threading.Event()
        self._epoch += 1
        turns = Counter(nth % len(threads) for nth in range(len(jobs)))
        pending: dict[int, tuple[str, Any]] = {}
        for nth, (at, job) in enumerate(jobs.items()):
            seconds = budget.seconds_left / (1 if budget.counted else turns[nth % len(threads)])
            allowance = remote.Allowance(self._epoch, seconds, budget.iterations_left, budget.counted)
            address = threads[nth % len(threads)]
            future = self._client.submit(
                remote.advance, self._token, job, allowance, pure=False, workers=[address]
            )
            future.add_done_callback(lambda _: arrived.set())
            pending[at] = address, future
        cutoff = told = math.inf
        begin_by = time.monotonic() + PATIENCE + sum(map(len, jobs.values())) / _PARAMS.bytes_a_second
        probe_at, give_up_at, compiling = time.monotonic() + _PARAMS.probe_every, math.inf, 0.0
        while pending and time.monotonic() < give_up_at:
            arrived.wait(_PARAMS.tick)
            arrived.clear()
            for at in [at for at, (_, future) in pending.items() if future.done()]:
                if outcome := self._outcome(*pending.pop(at), len(jobs[at])):
                    done[at] = Advanced(loads(outcome.state, self._catalog.parts), outcome.spent)
                    cutoff = min(cutoff, outcome.spent + 1) if has_won(done[at].state) else cutoff
                    compiling = max(compiling, outcome.compiling)
            if budget.stop.is_set():
                cutoff, give_up_at = 0, min(give_up_at, time.monotonic() + _PARAMS.after_stop)
            if pending and (cutoff < told or time.monotonic() > probe_at):
                self._probe({address for address, _ in pending.values()}, told := cutoff, begin_by)
                pending = {at: own for at, own in pending.items() if own[0] not in self._lost_workers}
                probe_at = time.monotonic() + _PARAMS.probe_every
        CLOCK.take_back(compiling)

    def _probe(self, addresses: set[str], cutoff: float, begin_by: float) -> None:
        """Tell the workers the iteration at which to stop, and drop any that is silent or has not begun."""
        self._threads()
        answers = self._call(
            sorted(addresses - self._lost_workers),
            PATIENCE if cutoff else _PARAMS.brief_call,
            remote.cut_off,
            self._epoch,
            cutoff,
        )
        for address, status in answers.items():
            if not status.has_begun and time.monotonic() > begin_by:
                self._lose(address)
        if any(each.is_compiling for each in answers.values()) and not self._has_said_compiling:
            self._has_said_compiling = True
            self._listener(Progress("compiling"))

    def _outcome(self, address: str, future: Any, size: int) -> remote.Outcome | None:
        """A finished job's result, or None if its worker was lost. The search's own errors are raised."""
        try:
            outcome: remote.Outcome = within(PATIENCE + size / _PARAMS.bytes_a_second, future.result)
        except Exception as error:
            if address in self._threads() and future.status == "error" and not isinstance(error, MemoryError):
                raise _Failed(error) from None
            if address not in self._lost_workers:
                self._lose(address)
            return None
        return outcome


class _Failed(Exception):
    """Carries an error of the search itself, which is no fault of the cluster."""
