"""A graph with the user's names for its vertices."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from importers import limits
from importers.errors import InputError, Place, did_you_mean, quoted
from solvers.coloring.graph import Graph
from solvers.common.arrays import Array
from solvers.common.words import count, listing

HIGHEST_LISTED_COLOR = 1000


@dataclass(frozen=True, eq=False)
class LabeledGraph:
    graph: Graph
    labels: Sequence[Hashable]
    place: Place
    form: str
    """How it was given, in words."""
    lists: dict[int, tuple[int, ...]] = field(default_factory=dict)
    """The colors, from 0, that some of the vertices may have."""
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(cls, labels: Sequence[Hashable], edges: Array, place: Place, form: str) -> LabeledGraph:
        """`edges` has the positions in `labels` of each edge's ends."""
        check_size(len(labels), len(edges), place)
        warnings = []
        if len(loops := np.unique(edges[edges[:, 0] == edges[:, 1], 0])):
            at = listing((str(labels[vertex]) for vertex in loops.tolist()), most=6)
            warnings.append(
                f"{place}: left out {count(len(loops), 'edge')} from a vertex to itself, at {at}."
            )
        return cls(Graph.from_edges(len(labels), edges), labels, place, form, warnings=tuple(warnings))

    @classmethod
    def from_rows(cls, rows: Iterable[Sequence[Hashable]], place: Place, form: str) -> LabeledGraph:
        """A row is an edge, or a vertex by itself. Vertices are in the order of their first mention."""
        number: dict[Hashable, int] = {}
        ends: list[int] = []
        for row in rows:
            numbered = [number.setdefault(label, len(number)) for label in row]
            ends += numbered if len(numbered) == 2 else ()
        return cls.of(list(number), np.array(ends, np.int32).reshape(-1, 2), place, form)

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        as_text: dict[Hashable, int] = {str(label): number for number, label in enumerate(self.labels)}
        return {**as_text, **{label: number for number, label in enumerate(self.labels)}}

    def vertex(self, label: Hashable, place: Place) -> int:
        """A vertex's number. The apostrophe that a CSV file puts before formula-like text is ignored."""
        for spelling in (label, str(label), str(label).removeprefix("'")):
            if spelling in self._numbers:
                return self._numbers[spelling]
        remedy = did_you_mean(str(label), map(str, self.labels[:10_000])) + f"Name a vertex of {self.place}."
        raise InputError(place, f"{quoted(label)} is not a vertex.", remedy)


def check_size(vertices: int, edges: int, place: Place) -> None:
    if not vertices:
        raise InputError(place, "the graph has no vertices.", "Give an edge on each line, as in: 1 2")
    for number, most, noun in ((vertices, limits.VERTICES, "vertices"), (edges, limits.EDGES, "edges")):
        if number > most:
            raise InputError(place, f"the graph has {number:,} {noun}.", f"Keep to {most:,}.")
