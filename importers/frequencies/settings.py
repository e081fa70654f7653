"""What holds for a whole network. An option replaces the setting of its name, but `blocked` adds to it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from typing import Any

from importers.errors import InputError, Place, did_you_mean, quoted
from importers.frequencies.channels import channel_list, distance
from importers.grids import Cell
from importers.tables.schema import squeeze
from importers.tables.table import Table
from importers.tables.values import BadValue, text, yes_or_no
from solvers.frequencies.network import Objective


def _objective(cell: Cell) -> str:
    if (typed := text(cell).lower()) not in list(Objective):
        raise BadValue("is not an objective.", "Choose span, order or interference.")
    return typed


_READERS: dict[str, Callable[[Cell], Cell]] = {
    "objective": _objective,
    "channels": channel_list,
    "blocked": channel_list,
    "own_separation": distance,
    "site_separation": distance,
    "one_channel": yes_or_no,
}
_SYNONYMS = {
    "band": "channels",
    "spectrum": "channels",
    "blockedchannels": "blocked",
    "cocellseparation": "own_separation",
    "cositeseparation": "site_separation",
} | {squeeze(name): name for name in _READERS}


@dataclass(frozen=True)
class Settings:
    objective: str = ""
    channels: str = ""
    blocked: str = ""
    own_separation: int = 1
    site_separation: int = 1
    one_channel: str = ""

    def rows(self) -> list[list[Cell]]:
        return [[each.name.replace("_", " "), getattr(self, each.name)] for each in fields(self)]


def read_settings(table: Table | None, options: Mapping[str, Cell | None]) -> Settings:
    given: dict[str, tuple[Place, Cell]] = {}
    for row in table or ():
        if (name := _SYNONYMS.get(squeeze(row.need("setting")))) is None:
            names = [name.replace("_", " ") for name in _READERS]
            remedy = did_you_mean(row.get("setting"), names) + f"Choose from {', '.join(names)}."
            raise row.error("setting", "is not a setting.", remedy)
        given[name] = row.place("value"), row.get("value", "")
    for name, value in options.items():
        if name == "blocked" and value and name in given:
            value = f"{text(given[name][1])}; {value}".lstrip("; ")
        if value is not None:
            given[name] = Place(f"--{name.replace('_', '-')}"), value
    read: dict[str, Any] = {}
    for name, (place, value) in given.items():
        try:
            read |= {name: _READERS[name](value)} if text(value) else {}
        except BadValue as bad:
            raise InputError(place, f"{quoted(text(value))} {bad.problem}", bad.remedy) from None
    return Settings(**read)
