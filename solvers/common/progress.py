"""What a search says while it runs."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from typing import Any, TypeAlias


@dataclass(frozen=True)
class Progress:
    """The stage that a search is in, and its best result so far. A figure not yet known is None.

    A timetable's stages are `compiling`, `coloring`, `repairing` and `improving`. In a frequency plan's,
    `colors` is the largest channel or the number of channels.
    """

    stage: str
    violations: int | None = None
    cost: float | None = None
    colors: int | None = None
    lower_bound: int | None = None
    seconds: float = 0
    """Since the search began, not counting compilation."""
    notice: str | None = None
    """Something that the user should know, such as that a worker was lost. Its stage is `notice`."""


Listener: TypeAlias = Callable[[Progress], None]


def ignore(progress: Progress) -> None:
    """The listener of a caller who wants no progress."""


@dataclass(frozen=True)
class Offer(Progress):
    """Progress that can also make the best result so far, should a checkpoint be due."""

    best: Callable[[], Any] = field(kw_only=True)

    def plain(self) -> Progress:
        return Progress(**{each.name: getattr(self, each.name) for each in fields(Progress)})
