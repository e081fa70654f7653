"""What a list shows, as plain data that can be made off the UI's thread."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from rich.cells import cell_len

from examtable.common.naming import printable

Tone: TypeAlias = Literal["", "bad", "warn", "good", "quiet"]
"""A color. It only repeats what the words say."""
_WIDEST = 120
"""The most characters in a column."""
_MEASURED = 3000
"""About so many rows, evenly spaced, are measured to find a long list's column widths."""


class Target(NamedTuple):
    """What a row stands for."""

    kind: str
    key: Hashable = None


class Shown(NamedTuple):
    """A cell that sorts by something other than its text."""

    order: float
    text: str
    right: bool = False


Value: TypeAlias = str | int | Shown


class Row(NamedTuple):
    cells: Sequence[Value]
    target: Target | None = None
    tone: Tone = ""
    also: str = ""
    """More words that a search finds it by."""


def text_of(value: Value) -> str:
    return (
        f"{value:,}" if isinstance(value, int) else printable(value if isinstance(value, str) else value.text)
    )


def is_figure(value: Value) -> bool:
    return isinstance(value, int) or (isinstance(value, Shown) and value.right)


@dataclass(frozen=True, eq=False)
class Listing:
    headers: Sequence[str] = ()
    rows: Sequence[Row] = ()
    empty: str = ""
    """What to say if there are no rows."""

    def without_blank_columns(self) -> Listing:
        used = [at for at in range(len(self.headers)) if any(row.cells[at] != "" for row in self.rows)]
        if len(used) == len(self.headers) or not self.rows:
            return self
        rows = [row._replace(cells=[row.cells[at] for at in used]) for row in self.rows]
        return Listing([self.headers[at] for at in used], rows, self.empty)

    @cached_property
    def widths(self) -> list[int]:
        some = self.rows[:: 1 + len(self.rows) // _MEASURED]
        columns = ({row.cells[at] for row in some} for at in range(len(self.headers)))
        return [
            min(_WIDEST, max([cell_len(header), *(cell_len(text_of(cell)) for cell in cells)]))
            for header, cells in zip(self.headers, columns, strict=True)
        ]

    @cached_property
    def figures(self) -> list[bool]:
        """Whether each column is of figures."""
        return [any(is_figure(row.cells[at]) for row in self.rows) for at in range(len(self.headers))]

    @cached_property
    def _words(self) -> list[str]:
        return [
            " ".join(
                [
                    row.also,
                    *[c if isinstance(c, str) else c.text for c in row.cells if not isinstance(c, int)],
                ]
            ).casefold()
            for row in self.rows
        ]

    def prepared(self) -> Listing:
        """Fill the caches, off the UI's thread, so that the first key press is quick too."""
        _ = self.widths, self.figures, self._words
        return self

    def matching(self, search: str) -> list[Row]:
        """The rows that have every word of it."""
        if not (words := search.casefold().split()):
            return list(self.rows)
        found: Sequence[int] = range(len(self.rows))
        haystacks = self._words
        for word in words:
            found = [at for at in found if word in haystacks[at]]
        return [self.rows[at] for at in found]


@dataclass(frozen=True)
class Detail:
    """All about one row."""

    title: str = ""
    text: str = ""
    lists: Sequence[Listing] = ()
