"""What every review has: a title, tabs of lists, one edit at a time, undo, saving and help."""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any, ClassVar, Generic, TypeVar

from textual import on
from textual.app import ComposeResult
from textual.screen import Screen
from textual.widgets import Footer, TabbedContent, TabPane

from examtable import InputError, PlanReview, Review
from examtable.tui.review import filing
from examtable.tui.review.commands import Menu
from examtable.tui.widgets.browser import Browser
from examtable.tui.widgets.dialogs import Ask, Choose, Words
from examtable.tui.widgets.listing import Listing, Target

_UNPROTECTED = ". Edits cannot be kept safe from a crash here, so save often."
Opened = TypeVar("Opened", Review, PlanReview)


class TabbedReview(Screen[None], Generic[Opened]):
    MENU: ClassVar[Menu]

    def __init__(self, review: Opened, search: dict[str, Any], recovering: bool = False) -> None:
        """`recovering` is whether the user has already asked for their unsaved edits."""
        super().__init__()
        self.review: Opened = review
        self._search, self._recovering, self._busy = search, recovering, False
        self._title, self._tabs, self._news = Words(" ", "title"), TabbedContent(), Words("", "news")
        self._lists: dict[str, Listing] = {}
        self.browsers: dict[str, Browser] = {}
        """Each tab's browser, by the tab's name in lower case."""

    def _changed(self) -> None:
        """Bring the lists up to date."""
        raise NotImplementedError

    def _status(self) -> tuple[str, bool] | None:
        """A few words on what the lists show, and whether it has faults; None until there are lists."""
        raise NotImplementedError

    def _show_title(self, state: str = "") -> None:
        if not state and (standing := self._status()):
            state = standing[0]
            self._title.set_class(standing[1], "faulty")
        unsaved = " (unsaved changes)" * self.review.modified
        self._title.say(f"{self.review.path.name}{unsaved}  ·  {state or 'checking…'}")

    def compose(self) -> ComposeResult:
        yield self._title
        with self._tabs:
            for at, name in enumerate(self.MENU.tabs, 1):
                yield TabPane(f"{at} {name}", self.browsers[name.lower()], id=name.lower())
        yield self._news
        yield Footer(compact=True)

    def on_mount(self) -> None:
        self._changed()
        self.browsers["overview"].table.focus()
        self._run_steps(partial(filing.recover, self.app, self.review, self._recovering))

    def _fill(self, tab: str) -> None:
        """A tab is brought up to date when it is looked at."""
        if tab in self._lists and self.browsers[tab].table.listing is not self._lists[tab]:
            self.browsers[tab].table.show(self._lists[tab])

    @on(TabbedContent.TabActivated)
    def _activated(self) -> None:
        self._fill(self._tabs.active)
        browser = self.browsers[self._tabs.active]
        if not browser.has_focus_within:
            browser.table.focus()

    def action_show_tab(self, name: str) -> None:
        self.set_focus(None)
        self._tabs.active = name
        self._fill(name)
        self.browsers[name].table.focus()

    def _run_steps(self, steps: Callable[[], Awaitable[str | None]], state: str = "") -> None:
        """Run an edit, a save or the like. It is ignored while another runs, so the two cannot interleave."""

        async def run() -> None:
            try:
                if done := await steps():
                    self._tell(done + _UNPROTECTED * (not self.review.protected))
            except InputError as error:
                await self.app.push_screen_wait(Ask("That cannot be done", str(error), cancel="Close"))
            finally:
                self._busy = False
            self._changed()

        if not self._busy:
            self._busy = True
            self._tell("")
            self._show_title(state)
            self.run_worker(run(), group="flow")

    def _tell(self, news: str) -> None:
        """Show a message on the line above the footer, where it covers nothing."""
        self.app.clear_notifications()
        self._news.say(news)

    def action_undo(self) -> None:
        self._undo_or_redo(self.review.undo, "Undone", "Nothing to undo")

    def action_redo(self) -> None:
        self._undo_or_redo(self.review.redo, "Redone", "Nothing to redo")

    def _undo_or_redo(self, step: Callable[[], str | None], did: str, otherwise: str) -> None:
        async def steps() -> str:
            return f"{did}: {label}" if (label := step()) else otherwise

        self._run_steps(steps)

    def action_save(self) -> None:
        self._run_steps(partial(filing.save, self.app, self.review), "saving…")

    def action_save_as(self) -> None:
        self._run_steps(partial(filing.save_as, self.app, self.review))

    def action_export(self) -> None:
        self._run_steps(partial(filing.export, self.app, self.review))

    def action_help(self) -> None:
        async def chosen(target: Target | None) -> None:
            if target and target.key != "help":
                await self.run_action(str(target.key))

        self.app.push_screen(Choose("Help", self.MENU.help_listing(), self.MENU.getting_around), chosen)

    def leave(self) -> None:
        async def steps() -> None:
            if await filing.may_leave(self.app, self.review):
                self.app.exit()

        self._run_steps(steps)
