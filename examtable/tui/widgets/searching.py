"""A search under way: its cost over time, and a way to stop it."""

import threading
from collections.abc import Callable
from typing import Generic

from textual.app import ComposeResult
from textual.widgets import ProgressBar, Sparkline

from examtable import InputError, Progress
from examtable.tui.widgets.dialogs import Answer, Dialog, Words

_POINTS = 120
"""The plot of the cost is thinned to about so many points."""
_COMPILING = "Preparing for this computer. That happens once, and takes up to 30 seconds."


class Searching(Dialog[Answer | InputError], Generic[Answer]):
    """`search` is called on another thread, with the keywords `progress` and `stop`."""

    CANCEL = "Stop and keep the best"

    def __init__(
        self, title: str, seconds: float, search: Callable[..., Answer], plots: str = "cost"
    ) -> None:
        """It `plots` the `cost` or the `colors` of its progress."""
        super().__init__(title)
        self._plots = plots
        self._seconds, self._search, self._stop = seconds, search, threading.Event()
        self._heard: list[Progress] = [Progress("starting")]
        self._status, self._scale = Words("Starting"), Words(" ", "quiet")
        self._plot, self._bar = Sparkline([]), ProgressBar(seconds, show_eta=False)

    def body(self) -> ComposeResult:
        yield from (self._status, self._plot, self._scale, self._bar)

    def on_mount(self) -> None:
        self.set_interval(0.25, self._draw)
        self.run_worker(self._work, thread=True)

    def on_unmount(self) -> None:
        self._stop.set()

    def action_cancel(self) -> None:
        self._stop.set()

    def _work(self) -> None:
        answer: Answer | InputError
        try:
            answer = self._search(progress=self._heard.append, stop=self._stop)
        except InputError as error:
            answer = error
        self.app.call_from_thread(self._finish, answer)

    def _finish(self, answer: Answer | InputError) -> None:
        if self.is_active:
            self.dismiss(answer)
        else:  # The command palette is over it.
            self.set_timer(0.2, lambda: self._finish(answer))

    def _draw(self) -> None:
        last = next(each for each in reversed(self._heard) if not each.notice)
        faults = (
            ""
            if last.violations is None
            else f": {last.violations:,} faults left"
            if last.violations
            else ": every rule holds"
        )
        stage = _COMPILING if last.stage == "compiling" else last.stage.capitalize() + faults
        self._status.say("Stopping" if self._stop.is_set() else stage)
        self._bar.update(progress=last.seconds)
        figures = (each.cost if self._plots == "cost" else each.colors for each in self._heard)
        if costs := [each for each in figures if each is not None]:
            self._plot.data = [*costs[:: 1 + len(costs) // _POINTS], costs[-1]]
            digits = 3 if costs[-1] < 100 else None
            self._scale.say(
                "Best over time, lower is better: "
                f"from {round(costs[0], digits):,} to {round(costs[-1], digits):,}"
            )
