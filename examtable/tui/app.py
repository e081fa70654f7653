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

from examtable import InputError, PlanReview, Review, input_kind
from examtable.tui.exams.review_screen import ReviewScreen
from examtable.tui.exams.start_screen import StartScreen
from examtable.tui.radio.plan_screen import PlanScreen
from examtable.tui.review.tabs import TabbedReview
from examtable.tui.widgets.browser import WIDE
from examtable.tui.widgets.dialogs import Ask, Dialog
from importers.grids import read_bytes
from importers.kinds import is_saved


class ExamtableApp(App[None]):
    TITLE = "examtable"
    CSS_PATH = "app.tcss"
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (WIDE, "-wide")]  # noqa: RUF012

    def __init__(self, subject: Review | PlanReview | Path | None = None, **search: Any) -> None:
        """A path is an export to start from. `search` are keywords of `solve`, for every search."""
        super().__init__()
        self._subject, self._search = subject, search
        self.animation_level = "none"

    def on_mount(self) -> None:
        gc.set_threshold(200_000)  # Lists are many small objects with no cycles: looking for them is slow.
        if isinstance(self._subject, Review | PlanReview):
            self._show(self._subject)
        else:
            self.push_screen(StartScreen(self._subject, self._search, self._open))

    def _show(self, review: Review | PlanReview, recovering: bool = False) -> None:
        if isinstance(review, Review):
            self.push_screen(ReviewScreen(review, self._search, recovering))
        else:
            self.push_screen(PlanScreen(review, self._search, recovering))

    @work(exclusive=True)
    async def _open(self, workbook: Path, recovering: bool = False) -> None:
        start = self.screen
        start.loading = True
        try:
            review = await asyncio.to_thread(_opened, workbook)
        except InputError as error:
            self.push_screen(Ask("It cannot be opened", str(error), cancel="Go back"))
        else:
            self._show(review, recovering)
        finally:
            start.loading = False

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        if isinstance(screen, TabbedReview):
            for each in screen.MENU.commands:
                yield SystemCommand(each.name, each.help, partial(screen.run_action, each.action))
            for name in screen.MENU.tabs:
                yield SystemCommand(f"Go to {name}", "", partial(screen.action_show_tab, name.lower()))
        else:
            yield SystemCommand("Theme", "Switch between light and dark", self.action_toggle_dark)
            yield SystemCommand("Quit", "Leave", self.action_quit)

    async def action_quit(self) -> None:
        if isinstance(self.screen, Dialog):
            self.screen.action_cancel()
        elif review := next((each for each in self.screen_stack if isinstance(each, TabbedReview)), None):
            review.leave()
        else:
            self.exit()


def _opened(workbook: Path) -> Review | PlanReview:
    return PlanReview(workbook) if input_kind(workbook) == "network" else Review(workbook)


def run(file: Path | None) -> None:
    """A file that cannot be opened raises `InputError` before the screen is taken over."""
    sys.setswitchinterval(0.001)  # So that keys answer while another thread checks the timetable.
    if file and not file.exists():
        read_bytes(file)
    kind, saved = (
        (input_kind(file), file.suffix.lower() == ".xlsx" and is_saved(file)) if file else ("term", False)
    )
    if kind == "graph":
        raise InputError(
            str(file), "this is a graph.", "The review shows timetables and plans. Try examtable check."
        )
    if kind == "network" and not saved:
        raise InputError(
            str(file),
            "this network has no plan yet.",
            "Run examtable frequencies on it, and review its workbook.",
        )
    ExamtableApp(_opened(file) if file and saved else file).run()
