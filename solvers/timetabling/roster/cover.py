"""Covers as many duties as can be covered.

Among such rosters, the most rooms have someone, then the most large rooms have a chief, and then the most of
an earlier roster is kept. A minimum-cost flow gives all that exactly, unless it asks someone to do two shifts
that clash. Such shifts are then barred, and the flow is found again. If that loses anything against the first
flow, which is a bound, CP-SAT finishes the job.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from solvers.timetabling.roster.model import Assignment, Claims
from solvers.timetabling.roster.network import Network
from solvers.timetabling.roster.shifts import Flags, Numbers, Shifts

_GENTLE_TRIES = 4
"""So many flows bar shifts only for those with a clash. Later ones do for all, which ends it sooner."""
_FEW_ARCS = 10_000
"""In a larger network, CP-SAT is too slow to be called only in the hope of fewer changes."""


class Cover(NamedTuple):
    assignments: list[Assignment]
    """Not the locked ones."""
    is_proved: bool
    """Whether it is proved that no roster with the same locks covers more duties."""


def cover(shifts: Shifts, claims: Claims) -> Cover:
    if not shifts.can.any():
        return Cover([], True)
    network, barred = Network(shifts, claims), np.zeros_like(shifts.can)
    flow = bound = network.best_flow(barred)
    tries = 1
    while _bar_clashes(network, flow, barred, for_all=tries > _GENTLE_TRIES):
        flow, tries = network.best_flow(barred), tries + 1
    is_proved = network.size(flow) == network.size(bound)
    worth, most_worth = network.worth @ flow, network.worth @ bound
    unit = 1 if len(flow) <= _FEW_ARCS else network.chief_worth
    if not is_proved or worth // unit < most_worth // unit:
        from solvers.timetabling.roster.exact import ExactModel  # CP-SAT is slow to import.

        model = ExactModel(network)
        if not is_proved:
            flow, is_proved = model.greatest(flow, network.size(bound))
        flow = model.best(flow)
    return Cover(network.assignments(flow), is_proved)


def _bar_clashes(network: Network, flow: Numbers, barred: Flags, for_all: bool) -> bool:
    """Whether anyone has two shifts that clash. They keep one, and `barred` gains all that clashes with it.

    They keep a shift that they had before, or else the one that ends first.
    """
    shifts, taken, found = network.shifts, defaultdict(list), False
    arcs = np.flatnonzero((flow > 0) & (network.person >= 0))
    for arc in arcs[np.lexsort((shifts.end[network.shift[arcs]], -network.worth[arcs]))]:
        taken[network.person[arc]].append(network.shift[arc])
    rounds = shifts.rounds()
    clash = shifts.clash & (rounds[:, None] != rounds)  # The network itself allows one shift in a round.
    for person, own in taken.items():
        for shift in own:
            has_clash = bool(clash[shift, own].any())
            if (has_clash or for_all) and not barred[person, shift]:
                barred[person] |= clash[shift]
            found |= has_clash
    return found
