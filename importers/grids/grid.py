"""A sheet or a text file as rows of cells."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import Any, TypeAlias

from importers.errors import Place

Cell: TypeAlias = str | int | float | date | datetime | time | timedelta
"""A blank cell is the empty string."""


@dataclass(frozen=True)
class Grid:
    """`rows[0]` is row 1. Rows may differ in length."""

    place: Place
    rows: Sequence[Sequence[Cell]]
    container: str
    """How it was stored, in words."""
    notes: tuple[str, ...] = ()
    hidden: bool = False
    peek: Callable[[], Sequence[Cell] | None] | None = None
    """Gives row 1, if it can without reading the others."""

    @property
    def first_row(self) -> Sequence[Cell]:
        return (self.peek() if self.peek else None) or (self.rows[0] if self.rows else ())


class Deferred(Sequence[Sequence[Cell]]):
    """A sheet's rows, read when they are first needed. A saved workbook has long reports that never are."""

    def __init__(self, load: Callable[[], Sequence[Sequence[Cell]]]) -> None:
        self._load = cache(load)

    def __len__(self) -> int:
        return len(self._load())

    def __getitem__(self, at: Any) -> Any:
        return self._load()[at]

    def __iter__(self) -> Iterator[Sequence[Cell]]:
        return iter(self._load())
