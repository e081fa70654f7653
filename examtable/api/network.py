"""Reads a network of transmitters."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

import sample_data
from examtable.api.term import collector_paused, describe_table
from examtable.plan_views import network_views
from examtable.views import View
from importers.frequencies.build import Built, build_network
from importers.frequencies.channels import spelled
from importers.frequencies.reuse import reuse_grid
from importers.frequencies.schema import PAIRS, REUSE
from importers.frequencies.settings import read_settings
from importers.frequencies.sources import Found, find_network
from importers.tables.sheets import Source
from solvers.common.words import listing
from solvers.frequencies import network as model
from solvers.frequencies.network import Objective

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Transmitters and the rules between them, as `read_network` found them."""

    _built: Built
    _found: Found
    _formats: ClassVar[tuple[str, ...]] = (".xlsx", ".csv", ".html")

    @property
    def _files(self) -> Sequence[Path]:
        return self._found.files

    @property
    def _workbook(self) -> Path | None:
        return self._found.workbook

    @property
    def _problem(self) -> model.Network:
        return self._built.network

    def _with_objective(self, objective: str | None) -> Network:
        chosen = read_settings(None, {"objective": objective}).objective or self._built.settings.objective
        return replace(
            self, _built=replace(self._built, settings=replace(self._built.settings, objective=chosen))
        )

    def _warned(self, warnings: Iterable[str]) -> Network:
        return replace(self, _built=replace(self._built, warnings=(*self.warnings, *warnings)))

    @property
    def transmitters(self) -> tuple[str, ...]:
        return tuple(each.name for each in self._problem.transmitters)

    @property
    def objective(self) -> str:
        """That of its settings; or else interference, where there is any and a band; or else span."""
        usual = (
            Objective.INTERFERENCE if self._problem.has_costs and self._problem.bounded else Objective.SPAN
        )
        return self._built.settings.objective or str(usual)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was passed over, assumed or looks wrong."""
        return self._built.warnings

    def frame(self, table: str = "transmitters") -> pd.DataFrame:
        """An input table, with tidy headers: transmitters, pairs, reuse or settings."""
        return View.named(table, network_views(self._built)).frame()

    def to_dict(self) -> dict[str, Any]:
        """What `examtable inspect --json` prints."""
        problem, tables = self._problem, self._built.tables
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
        return f"<Network: {len(self.transmitters):,} transmitters, {self._problem.carriers:,} carriers>"


@collector_paused()
def read_network(
    source: Source,
    *,
    pairs: Source | None = None,
    reuse: Source | Mapping[float, int] | None = None,
    channels: str | Iterable[int] | None = None,
    blocked: str | Iterable[int] | None = None,
    own_separation: int | None = None,
    site_separation: int | None = None,
    one_channel: bool = False,
    encoding: str | None = None,
) -> Network:
    """Read a table of transmitters or of pairs, a separation matrix, a workbook, a folder or a DataFrame.

    It also reads a COLOR02 file, a CELAR folder and a COST 259 scenario. `pairs` names a table or matrix that
    replaces the source's. `reuse={30: 1, 10: 2}`, or `"30=1,10=2"`, keeps transmitters that are closer than
    30 km on different channels, and those closer than 10 km two apart; it can name a table too. The other
    options replace the settings of the same names. Bad input raises `InputError`.
    """
    found = find_network(source, encoding)
    if pairs is not None:
        found.add(pairs, PAIRS)
    if isinstance(reuse, Mapping) or (
        isinstance(reuse, str) and not re.search(r"\.[a-zA-Z]{3,4}$|[/\\]", reuse)
    ):
        found.grids[REUSE.name] = reuse_grid(reuse)
    elif reuse is not None:
        found.add(reuse, REUSE)
    tables = found.tables()
    options = {
        "channels": channels if channels is None or isinstance(channels, str) else spelled(channels),
        "blocked": blocked if blocked is None or isinstance(blocked, str) else spelled(blocked),
        "own_separation": own_separation,
        "site_separation": site_separation,
        "one_channel": "yes" if one_channel else None,
    }
    network = Network(build_network(tables, read_settings(tables.get("settings"), options)), found)
    return network._warned([f"Not read: {listing(found.unused, most=6)}."] * bool(found.unused))


def sample_network() -> Network:
    """An invented regional network of about 100 transmitters on 40 sites."""
    return read_network(Path(sample_data.__file__).parent / "network")
