"""The plain checker for plans, and so the meaning of every rule. It shares no code with the kernels."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise, product
from typing import NamedTuple

from solvers.common.words import count, listing
from solvers.frequencies.network import Assignment, Network, Objective


class Problem(StrEnum):
    DEMAND = "demand not met"
    NOT_ALLOWED = "channel not allowed"
    LOCKED = "lock not kept"
    TOO_CLOSE = "too close"
    DUPLEX = "duplex distance"
    CO_CHANNEL = "co-channel"
    ADJACENT = "adjacent channel"
    RETUNED = "retuned"


class Finding(NamedTuple):
    """A broken rule, or interference."""

    problem: Problem
    transmitters: tuple[int, ...]
    channels: tuple[int, ...] = ()
    cost: float | None = None
    """None for a hard rule."""
    needed: int = 0
    source: str = ""

    def message(self, network: Network) -> str:
        a, b = (network.transmitters[self.transmitters[end]].name for end in (0, -1))
        channels, source = listing(map(str, self.channels)), f" ({self.source})" * bool(self.source)
        if self.problem is Problem.DEMAND:
            return f"{a} needs {count(self.needed, 'channel')}, and has {len(self.channels):,}."
        if self.problem is Problem.NOT_ALLOWED:
            return f"{a} may not use channel {channels}."
        if self.problem in (Problem.LOCKED, Problem.RETUNED):
            return f"{a} is not on {channels}, " + (
                "to which it is locked." if self.cost is None else "as it was."
            )
        if self.transmitters[0] == self.transmitters[1]:
            return f"{a} is on {channels}, which must be at least {self.needed:,} apart (own separation)."
        pair = f"{a} on {self.channels[0]} and {b} on {self.channels[1]}"
        if self.problem in (Problem.CO_CHANNEL, Problem.ADJACENT):
            return f"{pair} interfere."
        how = "exactly" if self.problem is Problem.DUPLEX else "at least"
        return f"{pair} must be {how} {self.needed:,} apart{source}."


@dataclass(frozen=True)
class Report:
    violations: tuple[Finding, ...]
    charges: tuple[Finding, ...]
    largest: int
    order: int
    interference: float

    @property
    def valid(self) -> bool:
        return not self.violations

    def score(self, objective: Objective) -> float:
        scores = {Objective.SPAN: self.largest, Objective.ORDER: self.order}
        return scores.get(objective, self.interference)

    def rank(self, objective: Objective) -> tuple[int, float, float]:
        """Lower is better."""
        return len(self.violations), self.score(objective), self.interference


def check(network: Network, plan: Assignment) -> Report:
    found = list(findings(network, plan))
    used = {channel for channels in plan for channel in channels}
    return Report(
        tuple(each for each in found if each.cost is None),
        tuple(each for each in found if each.cost),
        max(used, default=0),
        len(used),
        round(math.fsum(each.cost or 0 for each in found), 9),
    )


def is_retuned(network: Network, before: Sequence[int], after: Sequence[int]) -> bool:
    """A carrier may be added or dropped without a retune, and traffic channels are in no order."""
    if not before or not after:
        return False
    fewer, more = sorted((before, after), key=len)
    return not set(fewer) <= set(more) or (network.has_control and before[0] != after[0])


def findings(network: Network, plan: Assignment) -> Iterator[Finding]:
    for number in range(len(network.transmitters)):
        yield from _of_one(network, number, plan[number])
    for a, b, gaps, weight, source in network.separations:
        for (i, f), (j, g) in product(enumerate(plan[a]), enumerate(plan[b])):
            if abs(f - g) < (gap := gaps[2 * (i > 0) + (j > 0)]):
                yield Finding(Problem.TOO_CLOSE, (a, b), (f, g), weight, gap, source)
    for a, b, distance, weight, source in network.duplexes:
        for f, g in zip(plan[a], plan[b], strict=False):
            if abs(f - g) != distance:
                yield Finding(Problem.DUPLEX, (a, b), (f, g), weight, distance, source)
    for a, b, co_channel, adjacent_channel in network.interferences:
        for f, g in product(plan[a], plan[b]):
            if f == g:
                yield Finding(Problem.CO_CHANNEL, (a, b), (f, g), co_channel)
            elif abs(f - g) == 1:
                yield Finding(Problem.ADJACENT, (a, b), (f, g), adjacent_channel)


def _of_one(network: Network, number: int, channels: tuple[int, ...]) -> Iterator[Finding]:
    own = network.transmitters[number]
    if len(channels) != own.demand:
        yield Finding(Problem.DEMAND, (number,), channels, needed=own.demand)
    for channel in channels:
        if not network.may_use(number, channel):
            yield Finding(Problem.NOT_ALLOWED, (number,), (channel,))
    for f, g in pairwise(sorted(channels)):
        if g - f < own.own_separation:
            yield Finding(Problem.TOO_CLOSE, (number, number), (f, g), None, own.own_separation)
    if is_retuned(network, own.current, channels):
        if own.locked:
            yield Finding(Problem.LOCKED, (number,), own.current)
        yield Finding(Problem.RETUNED, (number,), own.current, own.retune_cost)
