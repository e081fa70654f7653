"""A coloring with its scores."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from examtable.graphs.values.graph import LoadedGraph
from examtable.output.view import View
from solvers.coloring.check import conflicting_edges, count_colors, outside_lists
from solvers.common.arrays import Array
from solvers.common.status import Status
from solvers.common.words import count

if TYPE_CHECKING:
    import pandas as pd

_MOST_EXPLANATIONS = 100
"""At most so many conflicts of each kind are put into words."""


@dataclass(frozen=True, eq=False, repr=False)
class ScoredColoring:
    """The inside of a `Coloring`. In `color`, which has an entry for each vertex, colors count from 0."""

    graph: LoadedGraph
    color: Array
    lower_bound: int
    """Proved: no proper coloring has fewer colors."""
    algorithm: str | None = None
    target: int | None = None
    """The number of colors that was asked for."""
    iterations: int = 0
    """The iterations of the worker that made the most."""
    search_seconds: float = 0
    fewest_conflicts: int | None = None
    """Where a published algorithm missed the target, the conflicts of its best attempt."""
    impossible: bool = False
    """Whether it is proved that no coloring keeps to the target and the allowed colors."""

    @cached_property
    def colors(self) -> int:
        """How many colors are used. Where vertices have allowed colors, it is the highest one used."""
        return int(self.color.max()) + 1 if self.graph.labeled.lists else count_colors(self.color)

    @cached_property
    def conflicting(self) -> Array:
        return conflicting_edges(self.graph.labeled.graph, self.color)

    @cached_property
    def disallowed(self) -> list[int]:
        return outside_lists(self.graph.labeled.lists, self.color)

    @property
    def conflicts(self) -> int:
        """Edges whose ends have the same color, and vertices with a color that is not allowed."""
        return len(self.conflicting) + len(self.disallowed)

    @property
    def valid(self) -> bool:
        """Whether it has no conflict, and no more colors than were asked for."""
        return not self.conflicts and self.colors <= (self.target or self.colors)

    @property
    def status(self) -> Status:
        if self.valid:
            return Status.OPTIMAL if self.colors <= self.lower_bound else Status.FEASIBLE
        proved = self.impossible or self.lower_bound > (self.target or self.lower_bound)
        return Status.INFEASIBLE if proved else Status.UNKNOWN

    def pairs(self) -> Iterator[tuple[Hashable, int]]:
        return zip(self.graph.vertices, (self.color + 1).tolist(), strict=True)

    def view(self) -> View:
        return View("coloring", ["vertex", "color"], [(str(label), color) for label, color in self.pairs()])

    @cached_property
    def color_of(self) -> dict[Hashable, int]:
        """Each vertex's color, by its label."""
        return dict(self.pairs())

    def frame(self) -> pd.DataFrame:
        """A row for each vertex, with its color."""
        import pandas as pd  # It is slow to import.

        return pd.DataFrame(self.pairs(), columns=["vertex", "color"])

    @property
    def verdict(self) -> str:
        """The status, in a sentence or two."""
        colors = f"colors up to {self.colors}" if self.graph.labeled.lists else count(self.colors, "color")
        if self.conflicts:
            proof = " It is proved that the allowed colors leave no way." if self.impossible else ""
            return f"This coloring has {count(self.conflicts, 'conflict')}, with {colors}.{proof}"
        if self.colors <= self.lower_bound:
            found = f"{colors}, proved to be the fewest possible."
        else:
            found = f"{colors}, with no conflict. At least {self.lower_bound:,} must be used."
        if self.valid:
            return found[0].upper() + found[1:]
        missed = "is impossible" if self.status is Status.INFEASIBLE else "was not reached"
        closest = self.fewest_conflicts
        how_close = f" (the best attempt had {count(closest, 'conflict')})" if closest else ""
        return f"A coloring with {count(self.target or 0, 'color')} {missed}{how_close}. This one has {found}"

    @property
    def explanations(self) -> tuple[str, ...]:
        """A sentence for each conflict, up to a limit."""
        labels, color = self.graph.vertices, self.color + 1
        disallowed = (
            f"{labels[v]} may not have color {color[v]}." for v in self.disallowed[:_MOST_EXPLANATIONS]
        )
        edges = self.conflicting[:_MOST_EXPLANATIONS].tolist()
        return (*disallowed, *(f"{labels[a]} and {labels[b]} both have color {color[a]}." for a, b in edges))

    def to_dict(self) -> dict[str, Any]:
        """What `examtable color --json` prints."""
        facts = self.graph.to_dict()
        return {
            "status": str(self.status),
            "colors": self.colors,
            "lower_bound": self.lower_bound,
            "conflicts": self.conflicts,
            "iterations": self.iterations,
            "search_seconds": round(self.search_seconds, 4),
            "algorithm": self.algorithm,
            "target": self.target,
            "fewest_conflicts": self.fewest_conflicts,
            "explanations": list(self.explanations),
            **{name: facts[name] for name in ("vertices", "edges", "warnings")},
        }

    def __repr__(self) -> str:
        return f"<Coloring: {self.status}, {count(self.colors, 'color')}, at least {self.lower_bound}>"
