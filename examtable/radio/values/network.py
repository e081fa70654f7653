"""A network, with the tables and files that it came from."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from examtable.common.reading import describe_table
from examtable.output.view import View
from examtable.radio.values.views import network_views
from importers.frequencies.build import Built
from importers.frequencies.channels import spelled
from importers.frequencies.settings import read_settings
from importers.frequencies.sources import Found
from solvers.frequencies import network as model
from solvers.frequencies.network import Objective

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class LoadedNetwork:
    """The inside of a `Network`. `problem` is what the solvers get; the rest is for saving it again."""

    built: Built
    """The network and its tidy tables."""
    found: Found
    """The files and sheets that were read."""

    @property
    def files(self) -> Sequence[Path]:
        return self.found.files

    @property
    def workbook(self) -> Path | None:
        return self.found.workbook

    @property
    def problem(self) -> model.Network:
        return self.built.network

    def with_objective(self, objective: str | None) -> LoadedNetwork:
        chosen = read_settings(None, {"objective": objective}).objective or self.built.settings.objective
        return replace(
            self, built=replace(self.built, settings=replace(self.built.settings, objective=chosen))
        )

    def with_warnings(self, warnings: Iterable[str]) -> LoadedNetwork:
        return replace(self, built=replace(self.built, warnings=(*self.warnings, *warnings)))

    @property
    def transmitters(self) -> tuple[str, ...]:
        return tuple(each.name for each in self.problem.transmitters)

    @property
    def objective(self) -> str:
        """What to minimize: as its settings say; or else interference, if it has any and a band; or span."""
        usual = Objective.INTERFERENCE if self.problem.has_costs and self.problem.bounded else Objective.SPAN
        return self.built.settings.objective or str(usual)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was passed over, assumed or looks wrong."""
        return self.built.warnings

    def frame(self, table: str = "transmitters") -> pd.DataFrame:
        """An input table, with tidy headers: transmitters, pairs, reuse or settings."""
        return View.named(table, network_views(self.built)).frame()

    def to_dict(self) -> dict[str, Any]:
        """What `examtable inspect --json` prints."""
        problem, tables = self.problem, self.built.tables
        return {
            "transmitters": len(problem.transmitters),
            "carriers": problem.carriers,
            "sites": len({each.site for each in problem.transmitters if each.site}),
            "located": sum(each.position is not None for each in problem.transmitters),
            "locked": sum(each.locked for each in problem.transmitters),
            "separations": len(problem.separations),
            "duplex_pairs": len(problem.duplexes),
            "interfering_pairs": len(problem.interferences),
            "channels": problem.band and spelled(sorted(problem.band)),
            "bounded": problem.bounded,
            "objective": self.objective,
            "tables": {name: describe_table(replace(table, layout="")) for name, table in tables.items()},
            "warnings": list(self.warnings),
        }

    def __repr__(self) -> str:
        return f"<Network: {len(self.transmitters):,} transmitters, {self.problem.carriers:,} carriers>"
