"""A sheet or a text file as rows of cells."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import TypeAlias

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
