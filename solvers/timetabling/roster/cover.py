"""Covers as many duties as can be covered.

Among such rosters, the most rooms have someone, then the most large rooms have a chief, and then the most of
an earlier roster is kept. A minimum-cost flow gives all that exactly, unless it asks someone to do two shifts
that clash. Such shifts are then barred, and the flow is found again. If that loses anything against the first
flow, which is a bound, CP-SAT finishes the job: first for teams of like people, and then if need be for each.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from solvers.timetabling.roster.model import Assignment, Claims
from solvers.timetabling.roster.network import Network
from solvers.timetabling.roster.shifts import Flags, Numbers, Shifts

_GENTLE_TRIES = 4
"""So many flows bar shifts only for those with a clash. Later ones do for all, which ends it sooner."""
_FEW_ARCS = 5000
"""In a larger network, CP-SAT is too slow to be called once the most duties are covered."""


class Cover(NamedTuple):
    assignments: list[Assignment]
    """Not the locked ones."""
    is_proved: bool
    """Whether it is proved that no roster with the same locks covers more duties."""


def cover(shifts: Shifts, claims: Claims) -> Cover:
    if not shifts.can.any():
        return Cover([], True)
    network, barred = Network(shifts, claims), np.zeros_like(shifts.can)
    bound = network.best_flow(barred)
    flow, is_proved = _without_clashes(network, bound, barred), True
    if network.size(flow) < network.size(bound):
        flow, is_proved = _greatest(network, claims, flow, network.size(bound))
    if network.worth @ flow < network.worth @ bound or network.size(flow) < network.size(bound):
        flow = _best(network, flow)
    return Cover(network.assignments(flow), is_proved)


def _without_clashes(network: Network, flow: Numbers, barred: Flags) -> Numbers:
    tries = 1
    while _bar_clashes(network, flow, barred, for_all=tries > _GENTLE_TRIES):
        flow, tries = network.best_flow(barred), tries + 1
    return flow


def _greatest(network: Network, claims: Claims, flow: Numbers, bound: int) -> tuple[Numbers, bool]:
    """A flow with no clash that is no smaller, and whether it is proved the greatest."""
    from solvers.timetabling.roster.exact import ExactModel  # CP-SAT is slow to import.
    from solvers.timetabling.roster.teams import team_plan

    def better(taken: Flags) -> Numbers:
        """`flow`, or the best flow that clashes with none of these shifts."""
        barred = taken @ _across_rounds(network.shifts)
        other = _without_clashes(network, network.best_flow(barred), barred)
        return max(flow, other, key=lambda each: (network.size(each), network.worth @ each))

    planned, team_bound = team_plan(network.shifts, claims)
    flow, bound = better(planned), min(bound, team_bound)
    if network.size(flow) == bound:
        return flow, True
    flow, is_proved = ExactModel(network).greatest(flow, bound)
    return better(network.taken(flow)), is_proved


def _best(network: Network, flow: Numbers) -> Numbers:
    """A flow of the same size with no clash, that is worth no less."""
    if len(flow) > _FEW_ARCS:
        return flow
    from solvers.timetabling.roster.exact import ExactModel  # CP-SAT is slow to import.

    return ExactModel(network).best(flow)


def _across_rounds(shifts: Shifts) -> Flags:
    """By two shifts: the clashes that the network does not know of."""
    rounds = shifts.rounds()
    return np.asarray(shifts.clash & (rounds[:, None] != rounds))


def _bar_clashes(network: Network, flow: Numbers, barred: Flags, for_all: bool) -> bool:
    """Whether anyone has two shifts that clash. They keep one, and `barred` gains all that clashes with it.

    They keep a shift that they had before, or else the one that ends first.
    """
    shifts, taken, found = network.shifts, defaultdict(list), False
    arcs = np.flatnonzero((flow > 0) & (network.person >= 0))
    for arc in arcs[np.lexsort((shifts.end[network.shift[arcs]], -network.worth[arcs]))]:
        taken[network.person[arc]].append(network.shift[arc])
    clash = _across_rounds(shifts)
    for person, own in taken.items():
        for shift in own:
            has_clash = bool(clash[shift, own].any())
            if (has_clash or for_all) and not barred[person, shift]:
                barred[person] |= clash[shift]
            found |= has_clash
    return found
