"""What retuning one carrier by hand would do, for every channel at once."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from copy import copy
from typing import NamedTuple

import numpy as np

from solvers.common.arrays import Array
from solvers.frequencies.check import Finding, findings
from solvers.frequencies.network import Assignment, Duplex, Interference, Network, Separation

_BEYOND = 20  # channels of an endless band, past the largest in use


class Choice(NamedTuple):
    channel: int
    changes: Mapping[int, tuple[int, ...]]
    """The new channels of the transmitter, and of a duplex partner that goes with it."""
    broken: int
    """The rise in broken rules."""
    interference: float


def changed(plan: Assignment, changes: Mapping[int, tuple[int, ...]]) -> Assignment:
    return tuple(changes.get(number, own) for number, own in enumerate(plan))


class Previewer:
    """Prices changes to a plan from only the rules of the transmitters that change."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.rules_of: dict[int, list[Separation | Duplex | Interference]] = defaultdict(list)
        rules: list[Separation | Duplex | Interference] = [
            *network.separations,
            *network.duplexes,
            *network.interferences,
        ]
        for rule in rules:
            self.rules_of[rule.a].append(rule)
            self.rules_of[rule.b].append(rule)

    def with_network(self, network: Network) -> "Previewer":
        """A previewer for a network that differs only in its transmitters."""
        previewer = copy(self)
        previewer.network = network
        return previewer

    def faults(self, plan: Assignment, changes: Mapping[int, tuple[int, ...]]) -> list[Finding]:
        """What the changed transmitters would break or cost."""
        rules = list({id(rule): rule for each in changes for rule in self.rules_of[each]}.values())
        near = Network(
            self.network.transmitters,
            tuple(rule for rule in rules if isinstance(rule, Separation)),
            tuple(rule for rule in rules if isinstance(rule, Duplex)),
            tuple(rule for rule in rules if isinstance(rule, Interference)),
            self.network.band,
            self.network.has_control,
        )
        found = findings(near, changed(plan, changes))
        return [each for each in found if each.cost != 0 and not changes.keys().isdisjoint(each.transmitters)]

    def choices(self, plan: Assignment, transmitter: int, nth: int) -> Iterator[Choice]:
        """A choice for each channel that the nth carrier may use. One past the last adds a carrier."""
        network, own = self.network, self.network.transmitters[transmitter]
        top = max(map(max, filter(None, plan))) + _BEYOND
        listed = own.allowed or network.band or range(1, top + 1)
        channels = sorted(each for each in listed if network.may_use(transmitter, each))
        ties = (
            rule for rule in self.rules_of[transmitter] if isinstance(rule, Duplex) and rule.weight is None
        )
        tie = next(ties, None)
        partner = tie.a + tie.b - transmitter if tie else transmitter
        if network.transmitters[partner].locked or nth >= len(plan[partner]):
            tie, partner = None, transmitter
        movers = list(dict.fromkeys([transmitter, partner]))
        pair = network.among(movers)

        def totals(changes: Mapping[int, tuple[int, ...]]) -> Array:
            found = list(findings(pair, tuple(changes[each] for each in movers)))
            sums = np.array(
                [sum(each.cost is None for each in found), sum(each.cost or 0 for each in found)], float
            )
            for each in movers:
                sums += against[each](changes[each][nth]) if nth < len(changes[each]) else 0
            return sums

        against = {each: _Outside(self, plan, each, nth, movers) for each in movers}
        before = totals({each: plan[each] for each in movers})
        for channel in channels:
            ways = []
            for other in {channel - tie.distance, channel + tie.distance} if tie else {channel}:
                at = {partner: other, transmitter: channel}
                changes = {each: (*plan[each][:nth], at[each], *plan[each][nth + 1 :]) for each in movers}
                broken, interference = totals(changes) - before
                ways.append(Choice(channel, changes, int(broken), round(float(interference), 9)))
            yield min((way for way in ways if min(way.changes[partner]) >= 0), key=lambda way: way[2:])


class _Outside:
    """What one carrier would break and cost on a channel, against the transmitters that stay."""

    def __init__(
        self, previewer: Previewer, plan: Assignment, transmitter: int, nth: int, movers: list[int]
    ) -> None:
        rings: list[tuple[int, float, float, bool, float]] = []  # A channel, low, high, hardness and cost.
        for rule in previewer.rules_of[transmitter]:
            other = rule.a + rule.b - transmitter
            for place, channel in enumerate(() if other in movers else plan[other]):
                if isinstance(rule, Interference):
                    rings += (
                        (channel, 0, 0, False, rule.co_channel),
                        (channel, 1, 1, False, rule.adjacent_channel),
                    )
                    continue
                price = rule.weight is None, rule.weight or 0
                if isinstance(rule, Separation):
                    i, j = (nth, place) if rule.a == transmitter else (place, nth)
                    rings.append((channel, 0, rule.gaps[2 * (i > 0) + (j > 0)] - 1, *price))
                elif place == nth:
                    rings += (
                        (channel, 0, rule.distance - 1, *price),
                        (channel, rule.distance + 1, np.inf, *price),
                    )
        self._rings = np.array(rings, float).reshape(-1, 5)

    def __call__(self, channel: int) -> Array:
        gap = abs(self._rings[:, 0] - channel)
        return np.asarray(
            self._rings[(self._rings[:, 1] <= gap) & (gap <= self._rings[:, 2]), 3:].sum(axis=0)
        )
