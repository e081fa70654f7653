"""Why no plan can be valid: proofs that name the transmitters at fault."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solvers.common.arrays import Array
from solvers.common.run import Run
from solvers.common.words import count, listing
from solvers.frequencies.bounds import Bounds
from solvers.frequencies.carriers import Carriers, among
from solvers.frequencies.check import Problem, findings
from solvers.frequencies.network import Network


class CauseParams(NamedTuple):
    """The search for the transmitters at fault."""

    most_causes: int = 20
    """More would not be read before the network is corrected and run again."""
    most_names: int = 30
    """Transmitters named in one message, which stays a few lines long."""
    first_group: int = 4
    """Transmitters in the first group that CP-SAT tries. It doubles from here, so a small start is cheap."""
    most_carriers: int = 400
    """In a group. A larger one is unlikely to be proved impossible, and would tell the user little."""
    group_share: float = 0.4
    """Of the budget that is left, for each group. Larger groups, and trimming, need the rest."""
    trim_shares: int = 3
    """A try at dropping a transmitter may take so many even shares of the budget, as most end early."""


CAUSES = CauseParams()


@dataclass(frozen=True)
class Cause:
    message: str
    transmitters: tuple[int, ...]


def _names(network: Network, numbers: Sequence[int]) -> str:
    return listing((network.transmitters[each].name for each in numbers), most=CAUSES.most_names)


def plain_causes(carriers: Carriers, bounds: Bounds, band: Array) -> list[Cause]:
    """The causes that need no search."""
    found = [*_locks(carriers.network), *_too_few(carriers, band)]
    return found[: CAUSES.most_causes] or list(_crowded(carriers, bounds, band))[:1]


def _locks(network: Network) -> Iterator[Cause]:
    """Where the order of a transmitter's carriers matters, a lock does not settle it."""
    held = [
        each.current if each.locked and len(each.current) <= each.demand else ()
        for each in network.transmitters
    ]
    for found in findings(network.hard, tuple(held)) if any(held) else ():
        is_sure = found.problem in (Problem.NOT_ALLOWED, Problem.TOO_CLOSE) or (
            found.problem is Problem.DUPLEX and network.transmitters[found.transmitters[0]].demand == 1
        )
        if is_sure:
            remedy = f"Unlock {'one of them' if len(set(found.transmitters)) > 1 else 'it'}."
            yield Cause(f"Locks leave no way: {found.message(network)} {remedy}", found.transmitters)


def _too_few(carriers: Carriers, band: Array) -> Iterator[Cause]:
    network, usable = carriers.network, carriers.usable(band)
    for number, each in enumerate(network.transmitters):
        if network.band is None and each.allowed is None:
            continue
        channels, fitted, at = band[usable[number]], 0, 0
        while at < len(channels) and fitted < each.demand:
            fitted, at = fitted + 1, int(np.searchsorted(channels, channels[at] + each.own_separation))
        if fitted < each.demand:
            needs = count(each.demand, "channel") + f" at least {each.own_separation} apart" * (
                each.demand > 1
            )
            problem = f"{each.name} needs {needs}, and those that it may use have room for {fitted:,}."
            yield Cause(f"{problem} Allow it more, or lower its demand.", (number,))
    for a, b, distance, weight, _ in network.duplexes:
        has_lists = network.band is not None or None not in (
            network.transmitters[end].allowed for end in (a, b)
        )
        if weight is None and has_lists and carriers.demand[a] and carriers.demand[b]:
            reached = np.r_[band[usable[a]] - distance, band[usable[a]] + distance].tolist()
            if not (among(band, reached) & usable[b]).any():
                problem = (
                    f"{_names(network, (a, b))} may use no two channels that are exactly {distance:,} apart."
                )
                yield Cause(f"{problem} Allow them more, or correct the duplex distance.", (a, b))


def _crowded(carriers: Carriers, bounds: Bounds, band: Array) -> Iterator[Cause]:
    network, usable = carriers.network, carriers.usable(band)
    for is_width, (least, clique) in enumerate((bounds.order, bounds.width)):
        if network.band is None and any(network.transmitters[each].allowed is None for each in clique):
            continue
        channels = band[usable[clique].any(axis=0)]
        needed, there = (least + 1, int(np.ptp(channels)) + 1) if is_width else (least, len(channels))
        if needed > there:
            need = f"a band {needed:,} channels wide" if is_width else count(needed, "different channel")
            problem = (
                f"{_names(network, clique.tolist())} must all keep apart, which takes {need}. "
                f"They have {there:,}."
            )
            yield Cause(
                f"{problem} Give them more channels, less demand or less separation.", tuple(clique.tolist())
            )


def explain(network: Network, gained_weight: Array, run: Run) -> Cause | None:
    """Grow a group of transmitters until CP-SAT proves it impossible, and then trim it.

    Those whose rules gained most weight in the failed repair come first.
    """
    from solvers.frequencies.proof import prove  # OR-Tools is slow to import.

    def is_impossible(group: Sequence[int], share: float) -> bool:
        part = network.among(group)
        return (
            bool(part.carriers)
            and not run.budget.exhausted
            and math.isinf(prove(part, None, run.part(share)).bound)
        )

    network, ranked, size = (
        network.hard,
        np.argsort(-gained_weight, kind="stable").tolist(),
        CAUSES.first_group,
    )
    while not is_impossible(group := ranked[:size], CAUSES.group_share):
        size *= 2
        too_large = sum(network.transmitters[each].demand for each in ranked[:size]) > CAUSES.most_carriers
        if len(group) == len(ranked) or too_large or run.budget.exhausted:
            return None
    for left, dropped in reversed(list(enumerate(group, 1))):
        rest = [each for each in group if each != dropped]
        group = rest if is_impossible(rest, min(1, CAUSES.trim_shares / left)) else group
    locks = " take off a lock," * any(network.transmitters[each].locked for each in group)
    problem = (
        f"{_names(network, sorted(group))} cannot all keep their rules in the channels that they may use."
    )
    return Cause(
        f"{problem} Give them more channels,{locks} or relax a rule between them.", tuple(sorted(group))
    )
