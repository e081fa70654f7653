"""What a search says while it runs."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Progress:
    """The stage that a search is in, and its best result so far. A figure not yet known is None.

    A timetable's stages are `compiling`, `coloring`, `repairing` and `improving`.
    """

    stage: str
    violations: int | None = None
    cost: float | None = None
    colors: int | None = None
    lower_bound: int | None = None
    seconds: float = 0
    """Since the search began, not counting compilation."""


Listener: TypeAlias = Callable[[Progress], None]


def ignore(progress: Progress) -> None:
    """The listener of a caller who wants no progress."""
