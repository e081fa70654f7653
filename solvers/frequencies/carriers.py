"""A network restated between carriers, which is what the searches and the bounds read."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from solvers.common.arrays import Array, offsets
from solvers.frequencies.network import Assignment, Network

FAR = 1 << 28
"""Farther apart than any two channels."""


class Rings(NamedTuple):
    """Rules in one form: carrier `b` must not be from `low` to `high` channels from `a`, on either side."""

    a: Array
    b: Array
    low: Array
    high: Array
    weight: Array

    def where(self, kept: Array) -> Rings:
        return Rings(*(column[kept] for column in self))

    @staticmethod
    def joined(*parts: Rings) -> Rings:
        return Rings(*map(np.concatenate, zip(*parts, strict=True)))


class Carriers:
    """A transmitter's carriers are numbered together, from `first`."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.demand = np.array([each.demand for each in network.transmitters], np.int64)
        self.own = np.array([each.own_separation for each in network.transmitters], np.int64)
        self.first = offsets(self.demand)
        self.owner = np.repeat(np.arange(len(self.demand)), self.demand)
        self.count = len(self.owner)

    def plan(self, channels: Array) -> Assignment:
        flat = channels.tolist()
        return tuple(tuple(flat[a:b]) for a, b in zip(self.first[:-1], self.first[1:], strict=True))

    def channels(self, plan: Assignment) -> Array:
        """Each carrier's channel; -1 where the plan gives it none."""
        padded = ((*own, *[-1] * demand)[:demand] for own, demand in zip(plan, self.demand, strict=True))
        return np.array([channel for own in padded for channel in own], np.int64)

    def crossed(self, a: Array, b: Array) -> tuple[Array, Array, Array]:
        """For each two carriers of each two transmitters: the row, and the carriers' places in them."""
        sizes = self.demand[a] * self.demand[b]
        row = np.repeat(np.arange(len(a)), sizes)
        i, j = np.divmod(np.arange(len(row)) - offsets(sizes)[row], self.demand[b][row])
        return row, i, j

    @cached_property
    def _separations(self) -> tuple[Array, Array, Array, Array]:
        """Transmitters, gaps and weights; a hard one weighs -1. Those within a transmitter come last."""
        rules, itself = self.network.separations, np.arange(len(self.demand))
        table = np.array([(each.a, each.b, *each.gaps) for each in rules], np.int64).reshape(-1, 6)
        table = np.concatenate([table, np.stack([itself, itself, *[self.own] * 4], axis=1)])
        weights = [-1 if each.weight is None else each.weight for each in rules]
        return table[:, 0], table[:, 1], table[:, 2:], np.array([*weights, *[-1] * len(itself)], float)

    def gaps(self, widest: bool) -> Any:
        """A symmetric sparse matrix of the hard separation between two transmitters.

        Where that differs among their carriers, it has the `widest`, or else the narrowest.
        """
        a, b, gaps, weight = self._separations
        for unused, (several_a, several_b) in enumerate(((0, 0), (0, 1), (1, 0), (1, 1))):
            gaps = np.where(
                (np.arange(4) == unused)
                & ((self.demand[a] <= several_a) | (self.demand[b] <= several_b))[:, None],
                gaps[:, :1],
                gaps,
            )
        gap, kept = gaps.max(axis=1) if widest else gaps.min(axis=1), (weight < 0) & (a != b)
        a, b, gap = _widest(a[kept], b[kept], gap[kept])
        upper = sparse.csr_array((gap, (a, b)), shape=(len(self.demand),) * 2)
        return (upper + upper.T).tocsr()

    @cached_property
    def rings(self) -> tuple[Rings, Rings]:
        """The hard and the soft separations and duplex distances."""
        a, b, gaps, weight = self._separations
        row, i, j = self.crossed(a, b)
        gap = gaps[row, 2 * (i > 0) + (j > 0)]
        every = Rings(self.first[a][row] + i, self.first[b][row] + j, 0 * gap, gap - 1, weight[row])
        every = every.where((gap > 0) & ((a != b)[row] | (i < j)))
        hard = every.where(every.weight < 0)
        a, b, high = _widest(hard.a, hard.b, hard.high)
        duplex = self._duplex_rings()
        return (
            Rings.joined(Rings(a, b, 0 * a, high, -np.ones(len(a))), duplex.where(duplex.weight < 0)),
            Rings.joined(every.where(every.weight > 0), duplex.where(duplex.weight > 0)),
        )

    @cached_property
    def duplexes(self) -> list[tuple[int, int, int, float]]:
        """Two carriers, their distance, and its weight."""
        return [
            (self.first[a] + nth, self.first[b] + nth, distance, -1 if weight is None else weight)
            for a, b, distance, weight, _ in self.network.duplexes
            for nth in range(min(self.demand[a], self.demand[b]))
        ]

    def _duplex_rings(self) -> Rings:
        rows = [
            (a, b, low, high, weight)
            for a, b, distance, weight in self.duplexes
            for low, high in ((0, distance - 1), (distance + 1, FAR))
            if low <= high
        ]
        *whole, weight = np.array(rows, float).reshape(-1, 5).T
        a, b, low, high = (column.astype(np.int64) for column in whole)
        return Rings(a, b, low, high, weight)

    def interference(self) -> tuple[Array, Array, Array]:
        """Each two carriers that interfere, once, with their co-channel and adjacent-channel cost."""
        table = np.array(self.network.interferences, float).reshape(-1, 4)
        ends, merged = np.unique(np.sort(table[:, :2].astype(np.int64), axis=1), axis=0, return_inverse=True)
        costs = np.zeros((len(ends), 2))
        np.add.at(costs, merged, table[:, 2:])
        row, i, j = self.crossed(ends[:, 0], ends[:, 1])
        return self.first[ends[row, 0]] + i, self.first[ends[row, 1]] + j, costs[row]

    @cached_property
    def named(self) -> list[int]:
        """The channels that any transmitter is allowed, is on, or has blocked."""
        lists = {
            own for each in self.network.transmitters for own in (each.allowed, each.blocked, each.current)
        }
        return sorted({channel for own in lists for channel in own or ()})

    def band(self, most: int) -> Array:
        """The channels worth trying, ascending. An endless band is cut off after `most` of them."""
        if self.network.band is not None:
            return np.array(sorted(self.network.band), np.int64)
        endless = () if self.network.bounded else range(1, min(self._enough(), most) + 1)
        return np.array(sorted({*self.named, *endless}), np.int64)

    def _enough(self) -> int:
        """Up to here, a carrier finds a channel wherever the others are."""
        gaps = self.gaps(widest=True)
        gaps.data = 2 * gaps.data - 1
        barred = gaps @ self.demand + (self.demand - 1) * (2 * self.own - 1)
        distances = [each.distance for each in self.network.duplexes]
        longest = max(distances, default=0) * (1 + (len(distances) > 1))
        return max(self.named, default=0) + (1 + bool(distances)) * int(barred.max()) + longest + 1

    def usable(self, band: Array) -> Array:
        """Shaped (transmitters, band): whether each may use each channel, locks aside."""
        rows: dict[object, Array] = {}
        for each in self.network.transmitters:
            if (each.allowed, each.blocked) not in rows:
                endless = band >= (1 if self.network.band is None else 0)
                listed = endless if each.allowed is None else among(band, [*each.allowed])
                rows[each.allowed, each.blocked] = listed & ~among(band, [*each.blocked])
        return np.array([rows[each.allowed, each.blocked] for each in self.network.transmitters])

    def homes(self, carrier: int) -> tuple[int, ...]:
        """The channels on which a carrier does not make its transmitter a retuned one; none for any."""
        transmitter = int(self.owner[carrier])
        current, nth = self.network.transmitters[transmitter].current, carrier - self.first[transmitter]
        if nth >= len(current):
            return ()
        return current[:1] if nth == 0 and self.network.has_control else current


def among(band: Array, channels: Sequence[int]) -> Array:
    found, at = np.zeros(len(band), bool), np.searchsorted(band, channels).clip(max=len(band) - 1)
    found[at[band[at] == channels]] = True
    return found


def _widest(a: Array, b: Array, gap: Array) -> tuple[Array, Array, Array]:
    """Each pair once, the lower first, with the widest of its gaps."""
    a, b = np.minimum(a, b), np.maximum(a, b)
    code = a * (b.max(initial=0) + 1) + b
    order = np.argsort(code, kind="stable")
    heads = np.flatnonzero(np.diff(code[order], prepend=-1))
    return a[order[heads]], b[order[heads]], np.maximum.reduceat(gap[order], heads)
