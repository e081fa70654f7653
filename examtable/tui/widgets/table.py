"""A list that draws only the rows in view, so that its length does not matter. Text is never markup."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate
from typing import ClassVar

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.binding import Binding, BindingType
from textual.geometry import Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from examtable.tui.widgets.listing import Listing, Row, Target, Value, is_figure, text_of

_READABLE = 12
"""When space is short, columns of words first shrink to this many characters."""
_NARROWEST = 4
"""No column shrinks below this many."""


class Table(ScrollView, can_focus=True):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "step(-1)", show=False),
        Binding("down", "step(1)", show=False),
        Binding("pageup", "page(-1)", show=False),
        Binding("pagedown", "page(1)", show=False),
        Binding("home", "step(-99999999)", show=False),
        Binding("end", "step(99999999)", show=False),
        Binding("enter", "open", show=False),
        Binding("s", "sort", show=False),
    ]
    COMPONENT_CLASSES: ClassVar[set[str]] = {"header", "cursor", "bad", "warn", "good", "quiet"}
    DEFAULT_CSS = """
    Table {
        height: 1fr; overflow-x: hidden; scrollbar-size-vertical: 1; background: $background;
        & > .header { text-style: bold; background: $panel; }
        & > .cursor { background: $foreground 12%; }
        &:focus > .cursor { background: $primary; color: $block-cursor-foreground; text-style: bold; }
        & > .bad { color: $text-error; }
        & > .warn { color: $text-warning; }
        &:light > .warn { color: $warning-darken-3; }
        & > .good { color: $text-success; }
        & > .quiet { color: $foreground 65%; }
    }
    """

    @dataclass
    class Highlighted(Message):
        table: Table

    @dataclass
    class Opened(Message):
        table: Table
        target: Target

    def __init__(self, listing: Listing | None = None, id: str | None = None) -> None:
        super().__init__(id=id)
        self.listing, self.rows, self.cursor, self._search = listing or Listing(), list[Row](), 0, ""
        self._sorted: tuple[int, bool] | None = None

    def on_mount(self) -> None:
        self.show(self.listing)

    @property
    def target(self) -> Target | None:
        return self.rows[self.cursor].target if self.rows else None

    def show(self, listing: Listing, keep_place: bool = True) -> None:
        """The cursor stays on what it was on, if that is still there."""
        target, cursor = (self.target, self.cursor) if keep_place else (None, 0)
        if listing.headers != self.listing.headers:
            self._sorted = None
        self.listing = listing
        self._arrange(cursor)
        if target:
            self.go_to(target)

    def search(self, words: str) -> None:
        if words != self._search:
            self._search = words
            self._arrange()

    def go_to(self, target: Target) -> None:
        self._place(next((at for at, row in enumerate(self.rows) if row.target == target), self.cursor))

    def _arrange(self, cursor: int = 0) -> None:
        self.rows = self.listing.matching(self._search)
        if self._sorted:
            column, descending = self._sorted
            blank = [row for row in self.rows if row.cells[column] == ""]
            filled = (row for row in self.rows if row.cells[column] != "")
            self.rows = sorted(filled, key=lambda row: _order(row.cells[column]), reverse=descending) + blank
        self.virtual_size = Size(0, len(self.rows) + 1)
        self._place(cursor)

    def _place(self, cursor: int) -> None:
        self.cursor = max(0, min(cursor, len(self.rows) - 1))
        self._reveal()
        self.refresh()
        self.post_message(self.Highlighted(self))

    def _reveal(self) -> None:
        top = min(self.cursor, max(self.scroll_offset.y, self.cursor - self.size.height + 2))
        if self.size.height:
            self.scroll_to(y=top, animate=False, immediate=True, force=True)

    def on_resize(self) -> None:
        self.call_after_refresh(self._reveal)

    def action_step(self, rows: int) -> None:
        self._place(self.cursor + rows)

    def action_page(self, pages: int) -> None:
        self._place(self.cursor + pages * max(1, self.size.height - 2))

    def action_open(self) -> None:
        if self.target:
            self.post_message(self.Opened(self, self.target))

    def action_sort(self, column: int | None = None) -> None:
        """By the next column, or by one that was clicked; a second click reverses it."""
        if column is None:
            column = self._sorted[0] + 1 if self._sorted else 0
        if self.rows and column < len(self.listing.headers):
            again = self._sorted is not None and self._sorted[0] == column
            descending = not self._sorted[1] if again and self._sorted else self.listing.figures[column]
            self._sorted = column, descending
        else:
            self._sorted = None
        self._arrange()

    def on_click(self, event: events.Click) -> None:
        if (offset := event.get_content_offset(self)) is None:
            return
        widths, gap = self._layout()
        column = sum(offset.x >= edge for edge in accumulate(width + gap for width in widths))
        row = self.scroll_offset.y + offset.y - 1
        if offset.y == 0:
            self.action_sort(column)
        elif row < len(self.rows):
            self._clicked(row, column)
            if event.chain == 2:
                self.action_open()

    def _clicked(self, row: int, column: int) -> None:
        self._place(row)

    def _layout(self) -> tuple[list[int], int]:
        """The columns' widths, and the gap between them."""
        words = [isinstance(cell, str) for cell in self.listing.rows[0].cells] if self.listing.rows else []
        marked = self._sorted[0] if self._sorted else -1
        widths = (width + (at == marked) for at, width in enumerate(self.listing.widths))
        return _fit_columns(tuple(widths), tuple(words), self.scrollable_content_region.width)

    def render_line(self, y: int) -> Strip:
        plain, at = self.rich_style, self.scroll_offset.y + y - 1
        if y == 0 and self.listing.headers:
            segments = [self._header()]
        elif 0 <= at < len(self.rows):
            segments = self._row(at)
        else:
            empty = "Nothing matches the search." if self.listing.rows else self.listing.empty
            segments = [
                Segment(f" {text_of(empty)}" if y == 1 and not self.rows else "", self._style("quiet"))
            ]
        last = segments[-1].style if len(segments) == 1 else plain
        return Strip(segments).adjust_cell_length(self.size.width, last)

    def _style(self, name: str) -> Style:
        return self.get_component_rich_style(name) if name else self.rich_style

    def _header(self) -> Segment:
        column, descending = self._sorted or (-1, False)
        marked = (name + "▲▼"[descending] * (at == column) for at, name in enumerate(self.listing.headers))
        widths, gap = self._layout()
        cells = map(_fitted, marked, widths, self.listing.figures)
        return Segment(" " + (" " * gap).join(cells), self._style("header"))

    def _row(self, at: int) -> list[Segment]:
        row, is_cursor = self.rows[at], at == self.cursor
        line = (">" if is_cursor else " ") + (" " * self._layout()[1]).join(self._cells(row.cells))
        return [Segment(line, self._style("cursor" if is_cursor else row.tone))]

    def _cells(self, cells: Sequence[Value]) -> list[str]:
        return [
            _fitted(text_of(c), width, is_figure(c))
            for c, width in zip(cells, self._layout()[0], strict=True)
        ]


@lru_cache(maxsize=64)
def _fit_columns(wanted: tuple[int, ...], words: tuple[bool, ...], room: int) -> tuple[list[int], int]:
    """Widths and a gap that fit the room. Columns of words shrink first, then gaps, then figures."""
    widths, everything = list(wanted), range(len(wanted))
    wordy = [at for at, is_words in enumerate(words) if is_words]
    for columns, gap, least in (
        (wordy, 2, _READABLE),
        (wordy, 1, _READABLE - 4),
        (everything, 1, _NARROWEST),
    ):
        while sum(widths) + gap * len(widths) > room:
            widest = max(columns, key=widths.__getitem__, default=None)
            if widest is None or widths[widest] <= least:
                break
            widths[widest] -= 1
        else:
            break
    return widths, gap


def _order(value: Value) -> tuple[float, str]:
    return (
        (0, value.casefold())
        if isinstance(value, str)
        else (value if isinstance(value, int) else value.order, "")
    )


def _fitted(text: str, width: int, right: bool) -> str:
    if (spare := width - cell_len(text)) < 0:
        return set_cell_size(text, width - 1) + "…"
    return " " * spare + text if right else text + " " * spare
