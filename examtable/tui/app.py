"""The application: which screen is shown, the command palette, and leaving."""

import asyncio
import gc
import sys
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

from textual import work
from textual.app import App, SystemCommand
from textual.screen import Screen

from examtable import InputError, Review, input_kind
from examtable.tui.exams import commands
from examtable.tui.exams.review_screen import ReviewScreen
from examtable.tui.exams.start_screen import StartScreen
from examtable.tui.widgets.browser import WIDE
from examtable.tui.widgets.dialogs import Ask, Dialog
from importers.grids import read_bytes
from importers.kinds import is_saved


class ExamtableApp(App[None]):
    TITLE = "examtable"
    CSS_PATH = "app.tcss"
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (WIDE, "-wide")]  # noqa: RUF012

    def __init__(self, subject: Review | Path | None = None, **search: Any) -> None:
        """A path is an export to start from. `search` are keywords of `solve`, for every search."""
        super().__init__()
        self._subject, self._search = subject, search
        self.animation_level = "none"

    def on_mount(self) -> None:
        gc.set_threshold(200_000)  # Lists are many small objects with no cycles: looking for them is slow.
        if isinstance(self._subject, Review):
            self.push_screen(ReviewScreen(self._subject, self._search))
        else:
            self.push_screen(StartScreen(self._subject, self._search, self._open))

    @work(exclusive=True)
    async def _open(self, workbook: Path, recovering: bool = False) -> None:
        start = self.screen
        start.loading = True
        try:
            review = await asyncio.to_thread(Review, workbook)
        except InputError as error:
            self.push_screen(Ask("It cannot be opened", str(error), cancel="Go back"))
        else:
            self.push_screen(ReviewScreen(review, self._search, recovering))
        finally:
            start.loading = False

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        if isinstance(screen, ReviewScreen):
            for each in commands.COMMANDS:
                yield SystemCommand(each.name, each.help, partial(screen.run_action, each.action))
            for name in commands.TABS:
                yield SystemCommand(f"Go to {name}", "", partial(screen.action_show_tab, name.lower()))
        else:
            yield SystemCommand("Theme", "Switch between light and dark", self.action_toggle_dark)
            yield SystemCommand("Quit", "Leave", self.action_quit)

    async def action_quit(self) -> None:
        if isinstance(self.screen, Dialog):
            self.screen.action_cancel()
        elif review := next((each for each in self.screen_stack if isinstance(each, ReviewScreen)), None):
            review.leave()
        else:
            self.exit()


def run(file: Path | None) -> None:
    """A file that cannot be opened raises `InputError` before the screen is taken over."""
    sys.setswitchinterval(0.001)  # So that keys answer while another thread checks the timetable.
    if file and not file.exists():
        read_bytes(file)
    if file and input_kind(file) == "graph":
        raise InputError(str(file), "this is a graph.", "The review shows timetables. Try examtable check.")
    ExamtableApp(Review(file) if file and file.suffix.lower() == ".xlsx" and is_saved(file) else file).run()
