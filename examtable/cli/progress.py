"""Shows a search's progress on a terminal or in a log."""

from __future__ import annotations

import sys
import time
from typing import TYPE_CHECKING

from examtable.cli.outcome import say
from examtable.common.naming import printable

if TYPE_CHECKING:
    from examtable import Progress

_LOG_EVERY = 5
"""Seconds between lines of progress in a log."""

_COMPILING = "Compiling for this computer. Each part of the search does so once, in up to 30 seconds."


def _describe(progress: Progress) -> str:
    parts = []
    if progress.colors is not None:
        parts.append(
            f"best {progress.colors}" + (f", at least {progress.lower_bound}" if progress.lower_bound else "")
        )
    if progress.violations:
        parts.append(f"{progress.violations:,} still to fix")
    elif progress.cost is not None:
        parts.append(f"valid, cost {progress.cost:,.{1 if progress.cost >= 100 else 4}f}")
    return ": ".join(filter(None, [progress.stage.capitalize(), ", ".join(parts)]))


class ProgressDisplay:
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

    def __enter__(self) -> ProgressDisplay:
        self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if not self._bar.disable:
            self._bar.stop()

    def show(self, progress: Progress) -> None:
        if notice := _COMPILING if progress.stage == "compiling" else progress.notice:
            if self._bar.disable:
                say(notice, err=True)
            else:
                self._bar.console.print(printable(notice), highlight=False, markup=False, emoji=False)
        if progress.notice:
            return
        self._bar.update(self._task, description=_describe(progress), completed=progress.seconds)
        if (
            self._bar.disable
            and progress.stage != "compiling"
            and time.monotonic() > self._logged_at + _LOG_EVERY
        ):
            self._logged_at = time.monotonic()
            say(f"{progress.seconds:4.0f} s  {_describe(progress)}", err=True)
