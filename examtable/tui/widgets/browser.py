"""A list with a search box, beside or above the detail of the row that the cursor is on."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container, Horizontal, Vertical
from textual.content import Content
from textual.timer import Timer
from textual.widget import Widget
from textual.widgets import Input, Static
from textual.worker import get_current_worker

from examtable.tui.widgets.listing import Detail, Listing, Target, text_of
from examtable.tui.widgets.table import Table

WIDE = 140
"""From so many columns on, the detail is beside the list."""
_PAUSE = 0.05
"""Seconds that the cursor must rest on a row before its detail is worked out."""
_MOST_LISTS = 2
"""A detail has at most so many lists."""


class Search(Input):
    """A search box that filters a table. Down and Enter return the focus to the table."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "leave", show=False),
        Binding("enter", "leave(True)", show=False),
    ]

    def __init__(self, table: Table, hint: str, opens: bool = False) -> None:
        """If it `opens`, Enter opens the row under the cursor too."""
        super().__init__(placeholder=hint, compact=True)
        self.table, self._opens = table, opens

    def on_input_changed(self, event: Input.Changed) -> None:
        event.stop()
        self.table.search(self.value)

    def action_leave(self, choosing: bool = False) -> None:
        self.table.search(self.value)
        self.table.focus()
        if choosing and self._opens:
            self.table.action_open()


class Browser(Container):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("slash", "search", show=False),
        Binding("escape", "back", show=False),
    ]

    def __init__(
        self,
        describe: Callable[[Target], Detail],
        table: Table | None = None,
        hint: str = "",
        tools: Sequence[Widget] = (),
        below: Sequence[Widget] = (),
    ) -> None:
        """With no `hint`, there is no search box. What is `below` the list shows on wide screens only."""
        super().__init__()
        self.describe, self.table, self._tools = describe, table or Table(), tools
        self._below = [widget.add_class("below") for widget in below]
        self.search = Search(self.table, f"Search {hint} (press /)") if hint else None
        self.details = [Table() for _ in range(_MOST_LISTS)]
        self._text, self._panel = Static(markup=False), Vertical(classes="detail")
        self._timer: Timer | None = None
        self._described: Target | None = None

    def compose(self) -> ComposeResult:
        with Vertical(classes="list"):
            if self.search or self._tools:
                yield Horizontal(*[self.search] if self.search else [], *self._tools, classes="tools")
            yield self.table
            yield from self._below
        with self._panel:
            yield self._text
            yield Container(*self.details, classes="lists")

    @property
    def is_waiting(self) -> bool:
        """Whether the cursor has moved, and its detail is not yet asked for."""
        return self._timer is not None

    def action_search(self) -> None:
        if self.search:
            self.search.focus()

    def action_back(self) -> None:
        if self.search and (self.search.has_focus or self.table.has_focus):
            self.search.value = ""
        self.table.focus()

    def go_to(self, target: Target) -> None:
        if self.search:
            self.search.value = ""
            self.table.search("")
        self.table.go_to(target)

    def enter_detail(self) -> None:
        next((table for table in self.details if table.display and table.rows), self.table).focus()

    @on(Table.Highlighted)
    def _highlighted(self, event: Table.Highlighted) -> None:
        """A key that is held down moves the cursor without waiting for any detail."""
        if event.table is self.table:
            if self._timer:
                self._timer.stop()
            self._timer = self.set_timer(_PAUSE, self._ask)

    def _ask(self) -> None:
        self._timer = None
        self.run_worker(partial(self._work, self.table.target), thread=True, exclusive=True)

    def _work(self, target: Target | None) -> None:
        detail = self.describe(target) if target else Detail()
        if not get_current_worker().is_cancelled:
            self.app.call_from_thread(self._show, target, detail)

    def _show(self, target: Target | None, detail: Detail) -> None:
        self._text.update("\n".join(map(text_of, detail.text.splitlines())))
        self._text.display = bool(detail.text)
        self._panel.border_title = Content(text_of(detail.title))
        for at, table in enumerate(self.details):
            table.display = at < len(detail.lists)
            listing = detail.lists[at] if table.display else Listing()
            table.set_class(len(listing.rows) < 14 and at + 1 < len(detail.lists), "short")
            table.show(listing, keep_place=target == self._described)
        self._described = target
