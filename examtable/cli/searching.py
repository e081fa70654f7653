"""What surrounds a search on the command line: the time limit, live progress and Ctrl-C."""

from __future__ import annotations

import signal
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import Any

import examtable
from examtable.cli.options import USUAL_SECONDS
from examtable.cli.outcome import note_failure, on_signals, say
from examtable.cli.progress import ProgressDisplay
from examtable.cli.summaries import as_argument
from examtable.common.naming import typed_path, unused_name

_LEAST_SECONDS = 0.5
"""The search gets this long even if reading and saving would use up the time limit."""


@dataclass
class Searching:
    """A command's search options. Make it first, since the time limit counts from then."""

    time_limit: float | None
    iterations: int | None
    seed: int
    workers: int | None
    cluster: str | None = None
    checkpoint_every: float = 0
    stop: threading.Event = field(default_factory=threading.Event)
    interrupted: bool = False
    began: float = field(default_factory=lambda: time.monotonic() - min(time.process_time(), 0.2))

    @classmethod
    def take(cls, options: dict[str, Any], usual_seconds: float = USUAL_SECONDS) -> Searching:
        """Remove the search's options from a command's."""
        searching = cls(*(options.pop(name) for name in ("time_limit", "iterations", "seed", "workers")))
        searching.cluster = options.pop("cluster", None)
        searching.checkpoint_every = options.pop("checkpoint_every", 0)
        if searching.time_limit is None and searching.iterations is None:
            searching.time_limit = usual_seconds
        return searching

    @contextmanager
    def running(
        self, reserve: float = 0, output: Path | None = None, previous: Path | None = None
    ) -> Iterator[dict[str, Any]]:
        """The keywords for a search that leaves `reserve` seconds. Here, Ctrl-C ends only the search.

        Checkpoints go beside the `output`, and are removed once the block has ended well.
        """
        resources: dict[str, Any] = {"cluster": self.cluster} if self.cluster else {}
        if output and self.checkpoint_every:
            resources |= {
                "checkpoint": _checkpoint_beside(output, previous),
                "checkpoint_every": self.checkpoint_every,
            }
        seconds = self.time_limit
        if seconds is not None:
            seconds = max(seconds - (time.monotonic() - self.began) - reserve, min(seconds, _LEAST_SECONDS))
        if (
            seconds is not None
            and self.time_limit
            and self.time_limit >= 10
            and seconds < self.time_limit / 3
        ):
            say(
                "Reading and saving take most of the time limit. "
                "A longer --time-limit gives a better result.",
                indent="Note: ",
                err=True,
                fg="yellow",
            )
        with on_signals(self._interrupt, signal.SIGINT, signal.SIGTERM), ProgressDisplay(seconds) as display:
            yield {
                "time_limit": seconds,
                "iterations": self.iterations,
                "seed": self.seed,
                "workers": self.workers,
                "progress": display.show,
                "stop": self.stop,
                **resources,
            }
        if "checkpoint" in resources:
            with suppress(OSError):
                resources["checkpoint"].unlink()

    def save(self, result: Any, output: Path) -> Path:
        """Save, and return the path. If `output` has become unwritable, the result is saved elsewhere."""
        try:
            examtable.save(result, output)
        except examtable.InputError as error:
            elsewhere = _saved_elsewhere(result, output)
            if elsewhere is None:
                raise
            note_failure(f"{error} The result was written to {elsewhere} instead.")
            return elsewhere
        return output

    def _interrupt(self, *_: object) -> None:
        self.interrupted = True
        self.stop.set()


def _checkpoint_beside(output: Path, previous: Path | None) -> Path:
    """A path for checkpoints. One left by a killed search is reused only by the search that resumes it."""
    usual = output.with_name(f"{output.stem[:100]}.checkpoint.csv")
    if usual.exists() and not (previous and previous.exists() and previous.samefile(usual)):
        say(
            f"An earlier search left a checkpoint. To go on from there, add: --from {as_argument(usual)}",
            indent="Note: ",
            err=True,
            fg="yellow",
        )
        return unused_name(usual)
    return usual


def _saved_elsewhere(result: Any, output: Path) -> Path | None:
    """Try another name, then other folders, then a CSV file. Returns the path that worked, if any."""
    folders = [output.parent, Path(), typed_path("~")]
    with suppress(OSError):  # There is none if every disk is full.
        folders.append(Path(tempfile.gettempdir()))
    for suffix, folder in product(dict.fromkeys([output.suffix, ".csv"]), folders):
        with suppress(examtable.InputError, OSError):
            path = unused_name(folder / f"{output.stem[:100]}-rescued{suffix}")
            examtable.save(result, path)
            return path
    return None
