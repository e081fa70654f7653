"""A network: its transmitters, the channels that they may use, and what each two ask of each other."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple, TypeAlias, TypeVar

Assignment: TypeAlias = tuple[tuple[int, ...], ...]
"""Each transmitter's channels, one for each carrier. The first is its control channel (BCCH in GSM)."""


class Objective(StrEnum):
    SPAN = "span"
    """The lowest largest channel."""
    ORDER = "order"
    """The fewest distinct channels."""
    INTERFERENCE = "interference"
    """The least sum of interference, weights of broken rules, and costs of retuning."""


@dataclass(frozen=True)
class Transmitter:
    name: str
    demand: int = 1
    own_separation: int = 1
    """Between any two of its carriers; at least 1."""
    allowed: frozenset[int] | None = None
    blocked: frozenset[int] = frozenset()
    current: tuple[int, ...] = ()
    locked: bool = False
    retune_cost: float = 0
    site: str = ""
    position: tuple[float, float] | None = None
    """East and north, for a map."""


class Separation(NamedTuple):
    """Each carrier of one transmitter is at least so many channels from each of the other."""

    a: int
    b: int
    gaps: tuple[int, int, int, int]
    """From a to b: control to control, control to traffic, traffic to control, traffic to traffic."""
    weight: float | None = None
    """The cost of each two carriers that are closer. None makes it hard."""
    source: str = ""


class Duplex(NamedTuple):
    """The nth carriers of two transmitters are exactly so many channels apart."""

    a: int
    b: int
    distance: int
    weight: float | None = None
    source: str = ""


class Interference(NamedTuple):
    """What each two carriers cost on the same channel, and on channels next to each other."""

    a: int
    b: int
    co_channel: float
    adjacent_channel: float


Rule = TypeVar("Rule", Separation, Duplex, Interference)


@dataclass(frozen=True, eq=False)
class Network:
    """Transmitters are referred to by their positions here. No rule is between a transmitter and itself."""

    transmitters: tuple[Transmitter, ...]
    separations: tuple[Separation, ...] = ()
    duplexes: tuple[Duplex, ...] = ()
    interferences: tuple[Interference, ...] = ()
    band: frozenset[int] | None = None
    """None is every channel from 1 up, and any that a transmitter is allowed."""
    has_control: bool = False
    """Whether a transmitter's first carrier is told from its others. It is if any separation does so."""

    def __post_init__(self) -> None:
        if not self.has_control and any(min(each.gaps) != max(each.gaps) for each in self.separations):
            object.__setattr__(self, "has_control", True)

    @cached_property
    def carriers(self) -> int:
        return sum(each.demand for each in self.transmitters)

    @cached_property
    def bounded(self) -> bool:
        """Whether every transmitter has a highest channel."""
        return self.band is not None or all(
            each.allowed is not None or (each.locked and len(each.current) >= each.demand)
            for each in self.transmitters
        )

    @cached_property
    def has_costs(self) -> bool:
        return (
            any(each.weight for each in self.separations)
            or any(each.weight for each in self.duplexes)
            or any(each.co_channel or each.adjacent_channel for each in self.interferences)
            or any(each.retune_cost and each.current for each in self.transmitters)
        )

    @cached_property
    def hard(self) -> Network:
        """Without any cost."""
        return Network(
            tuple(replace(each, retune_cost=0) for each in self.transmitters),
            tuple(each for each in self.separations if each.weight is None),
            tuple(each for each in self.duplexes if each.weight is None),
            band=self.band,
            has_control=self.has_control,
        )

    def may_use(self, transmitter: int, channel: int) -> bool:
        own = self.transmitters[transmitter]
        listed = [channels for channels in (self.band, own.allowed) if channels is not None]
        return channel not in own.blocked and (
            all(channel in channels for channels in listed) if listed else channel >= 1
        )

    def among(self, kept: Sequence[int]) -> Network:
        """Some of the transmitters, numbered in the order given."""
        number = {old: new for new, old in enumerate(kept)}
        return Network(
            tuple(self.transmitters[each] for each in kept),
            _renumbered(self.separations, number),
            _renumbered(self.duplexes, number),
            _renumbered(self.interferences, number),
            self.band,
            self.has_control,
        )

    def with_transmitters(self, transmitters: Iterable[Transmitter]) -> Network:
        return replace(self, transmitters=tuple(transmitters))


def _renumbered(rules: Iterable[Rule], number: Mapping[int, int]) -> tuple[Rule, ...]:
    return tuple(
        rule._replace(a=number[rule.a], b=number[rule.b])
        for rule in rules
        if rule.a in number and rule.b in number
    )
