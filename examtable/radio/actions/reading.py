"""Reads a network of transmitters."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from pathlib import Path

import sample_data
from examtable.common.reading import garbage_collection_paused
from examtable.radio.public import Network
from examtable.radio.values.network import LoadedNetwork
from importers.frequencies.build import build_network
from importers.frequencies.channels import spelled
from importers.frequencies.reuse import reuse_grid
from importers.frequencies.schema import PAIRS, REUSE
from importers.frequencies.settings import read_settings
from importers.frequencies.sources import find_network
from importers.tables.sheets import Source
from solvers.common.words import listing


@garbage_collection_paused()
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
    network = LoadedNetwork(build_network(tables, read_settings(tables.get("settings"), options)), found)
    return Network(
        network.with_warnings([f"Not read: {listing(found.unused, most=6)}."] * bool(found.unused))
    )


def sample_network() -> Network:
    """An invented regional network of about 100 transmitters on 40 sites."""
    return read_network(Path(sample_data.__file__).parent / "network")
