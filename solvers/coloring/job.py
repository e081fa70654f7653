"""What an algorithm is asked, and what it answers."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from solvers.coloring.graph import Graph
from solvers.coloring.tabu import TabuSearch
from solvers.common.arrays import Array
from solvers.common.budget import Budget
from solvers.common.progress import Listener, Offer, ignore


@dataclass(frozen=True)
class Job:
    graph: Graph
    """Every edge weighs 1."""
    budget: Budget
    random: np.random.Generator
    workers: int = 1
    target: int = 0
    """Stop at so many colors; 0 asks for as few as possible."""
    start: Array | None = None
    """A coloring to begin from. It may have conflicts."""
    listener: Listener = ignore

    def report(self, colors: int, lower_bound: int, best: Callable[[], Array]) -> None:
        """Report progress. Another thread may call `best` later, to save a proper coloring."""
        self.listener(Offer("coloring", colors=colors, lower_bound=lower_bound, best=best))


@dataclass(frozen=True)
class Solution:
    coloring: Array
    """Colors count from 0. It is proper, unless lists of allowed colors left no way."""
    lower_bound: int
    """Proved: no proper coloring has fewer colors."""
    fewest_conflicts: int | None = None
    """Where a search for the target failed, how close it came."""
    impossible: bool = False
    """Proved: no proper coloring keeps to the lists of allowed colors."""


@dataclass(frozen=True)
class Attempt:
    """The best that a search found with a fixed number of colors."""

    coloring: Array
    conflicts: int

    @classmethod
    def best_of(cls, search: TabuSearch) -> Attempt:
        return cls(search.best(), search.fewest_conflicts)

    def or_better(self, search: TabuSearch) -> Attempt:
        return self.best_of(search) if search.fewest_conflicts < self.conflicts else self


@dataclass(frozen=True)
class Algorithm:
    """A coloring algorithm, and its parameter class.

    Its fields, each declared with `setting`, are the parameters that users may set. Values that they may not
    are class variables.
    """

    takes_lists: ClassVar[bool] = False
    """Whether it can keep to precolored vertices and lists of allowed colors."""

    def solve(self, job: Job) -> Solution:
        raise NotImplementedError


def setting(
    default: Any, meaning: str, least: float = 0, most: float = 10**9, choices: tuple[str, ...] = ()
) -> Any:
    """A field that `algorithm_settings` lists: one of `choices`, or else a number from `least` to `most`."""
    return field(
        default=default, metadata={"meaning": meaning, "least": least, "most": most, "choices": choices}
    )
