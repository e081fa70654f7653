"""A graph, with the files that it came from."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

from importers.graphs.files import GraphFile
from importers.graphs.labeled import LabeledGraph


@dataclass(frozen=True, eq=False, repr=False)
class LoadedGraph:
    """The inside of a `Graph`."""

    file: GraphFile
    files: Sequence[Path] = ()
    workbook: Path | None = None

    @property
    def labeled(self) -> LabeledGraph:
        return self.file.graph

    @property
    def vertices(self) -> Sequence[Hashable]:
        """The labels of the vertices."""
        return self.labeled.labels

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was passed over, assumed or looks wrong."""
        return self.labeled.warnings

    def to_dict(self) -> dict[str, Any]:
        """What `examtable inspect --json` prints."""
        graph = self.labeled.graph
        return {
            "source": str(self.labeled.place),
            "form": self.labeled.form,
            "vertices": graph.size,
            "edges": graph.edge_count,
            "density": round(graph.density, 6),
            "largest_degree": int(graph.degree.max()),
            "restricted_vertices": len(self.labeled.lists),
            "warnings": list(self.warnings),
        }

    def __repr__(self) -> str:
        return f"<Graph: {len(self.vertices):,} vertices, {self.labeled.graph.edge_count:,} edges>"


def with_input(graph: LoadedGraph, source: Any) -> LoadedGraph:
    """If `source` is a file, add it to the graph's inputs, which no output may replace."""
    return replace(graph, files=(*graph.files, Path(source))) if isinstance(source, str | PathLike) else graph
