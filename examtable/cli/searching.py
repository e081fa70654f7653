"""What surrounds a search on the command line: the time limit, live progress and Ctrl-C."""

from __future__ import annotations

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from examtable.cli.outcome import say

if TYPE_CHECKING:
    from examtable import Progress

_USUAL_SECONDS = 30
_LEAST_SECONDS = 0.5
_LOG_EVERY = 5
_COMPILING = "Compiling for this computer. Each part of the search does so once, in up to 30 seconds."


@dataclass
class Searching:
    """Made first thing in a command, since the time limit counts from there."""

    time_limit: float | None
    iterations: int | None
    seed: int
    workers: int | None
    stop: threading.Event = field(default_factory=threading.Event)
    interrupted: bool = False
    began: float = field(default_factory=lambda: time.monotonic() - min(time.process_time(), 0.2))

    @classmethod
    def take(cls, options: dict[str, Any], usual_seconds: float = _USUAL_SECONDS) -> Searching:
        """Remove the search's options from a command's."""
        searching = cls(*(options.pop(name) for name in ("time_limit", "iterations", "seed", "workers")))
        if searching.time_limit is None and searching.iterations is None:
            searching.time_limit = usual_seconds
        return searching

    @contextmanager
    def running(self, reserve: float = 0) -> Iterator[dict[str, Any]]:
        """The keywords for a search that leaves `reserve` seconds. Here, Ctrl-C ends only the search."""
        seconds = self.time_limit
        if seconds is not None:
            seconds = max(seconds - (time.monotonic() - self.began) - reserve, min(seconds, _LEAST_SECONDS))
        with self._catching_interrupts(), _Display(seconds) as display:
            yield {
                "time_limit": seconds,
                "iterations": self.iterations,
                "seed": self.seed,
                "workers": self.workers,
                "progress": display.show,
                "stop": self.stop,
            }

    @contextmanager
    def _catching_interrupts(self) -> Iterator[None]:
        def interrupt(*_: object) -> None:
            self.interrupted = True
            self.stop.set()

        if threading.current_thread() is not threading.main_thread():
            yield
            return
        usual = {number: signal.signal(number, interrupt) for number in (signal.SIGINT, signal.SIGTERM)}
        try:
            yield
        finally:
            for number, handler in usual.items():
                signal.signal(number, handler)


def _describe(progress: Progress) -> str:
    parts = []
    if progress.colors is not None:
        parts.append(
            f"best {progress.colors}" + (f", at least {progress.lower_bound}" if progress.lower_bound else "")
        )
    if progress.violations:
        parts.append(f"{progress.violations:,} still to fix")
    elif progress.cost is not None:
        parts.append(f"no clashes, cost {progress.cost:,.1f}")
    return ": ".join(filter(None, [progress.stage.capitalize(), ", ".join(parts)]))


class _Display:
    """A live line on a terminal, and a line every few seconds in a log."""

    def __init__(self, seconds: float | None) -> None:
        from rich import progress as bars
        from rich.console import Console

        self._logged_at = time.monotonic()
        self._bar = bars.Progress(
            bars.SpinnerColumn(),
            bars.BarColumn(20),
            bars.TextColumn("{task.description}", markup=False),
            bars.TextColumn("(Ctrl-C stops and saves)", style="dim"),
            console=Console(stderr=True),
            transient=True,
            refresh_per_second=4,
            redirect_stdout=False,
            disable=not sys.stderr.isatty(),
        )
        self._task = self._bar.add_task("Starting", total=seconds)

    def __enter__(self) -> _Display:
        self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if not self._bar.disable:
            self._bar.stop()

    def show(self, progress: Progress) -> None:
        if progress.stage == "compiling":
            if self._bar.disable:
                say(_COMPILING, err=True)
            else:
                self._bar.console.print(_COMPILING, highlight=False)
        self._bar.update(self._task, description=_describe(progress), completed=progress.seconds)
        if (
            self._bar.disable
            and progress.stage != "compiling"
            and time.monotonic() > self._logged_at + _LOG_EVERY
        ):
            self._logged_at = time.monotonic()
            say(f"{progress.seconds:4.0f} s  {_describe(progress)}", err=True)
