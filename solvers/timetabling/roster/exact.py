"""The roster's flow in CP-SAT, with the rule that a flow cannot hold: nobody has two shifts that clash."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from ortools.sat.python import cp_model

from solvers.timetabling.roster.network import SINK, SOURCE, Network
from solvers.timetabling.roster.shifts import Numbers, Shifts

_EFFORT = 2.0
"""For each question. It is CP-SAT's deterministic time, and not seconds, so results repeat."""


def repeatable_solver() -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.catch_sigint_signal = False  # It would not put Python's handler back.
    solver.parameters.num_workers, solver.parameters.max_deterministic_time = 1, _EFFORT
    solver.parameters.cp_model_presolve, solver.parameters.symmetry_level = False, 0
    solver.parameters.linearization_level, solver.parameters.cp_model_probing_level = 2, 0
    return solver


class ExactModel:
    def __init__(self, network: Network) -> None:
        self.network, self.model = network, cp_model.CpModel()
        self.flows = [self.model.new_int_var(0, most, "") for most in network.capacity.tolist()]
        entering, leaving = defaultdict(list), defaultdict(list)
        taken: dict[int, dict[int, list[cp_model.IntVar]]] = defaultdict(lambda: defaultdict(list))
        arcs = np.array([network.tail, network.head, network.person, network.shift]).T.tolist()
        for flow, (tail, head, person, shift) in zip(self.flows, arcs, strict=True):
            leaving[tail].append(flow)
            entering[head].append(flow)
            if person >= 0:
                taken[person][shift].append(flow)
        for node in sorted({*entering, *leaving} - {SOURCE, SINK}):
            self.model.add(cp_model.LinearExpr.sum(entering[node]) == cp_model.LinearExpr.sum(leaving[node]))
        groups = list(clashing(network.shifts))
        for own in taken.values():
            for group in groups:
                self.model.add_at_most_one(flow for shift in group for flow in own.get(shift, ()))
        self.size = cp_model.LinearExpr.sum(leaving[SOURCE])

    def greatest(self, start: Numbers, bound: int) -> tuple[Numbers, bool]:
        """A flow at least as great as `start`, and whether it is proved that no roster covers more."""
        self.model.add_linear_constraint(self.size, self.network.size(start), bound)
        return self._maximized(self.size, start)

    def best(self, start: Numbers) -> Numbers:
        """A flow as great as `start`, and worth at least as much."""
        worth = cp_model.LinearExpr.weighted_sum(self.flows, self.network.worth.tolist())
        self.model.add(self.size == self.network.size(start))
        self.model.add(worth >= int(self.network.worth @ start))
        return self._maximized(worth, start)[0]

    def _maximized(self, objective: cp_model.LinearExprT, start: Numbers) -> tuple[Numbers, bool]:
        self.model.maximize(objective)
        self.model.clear_hints()  # type: ignore[no-untyped-call]
        for flow, value in zip(self.flows, start.tolist(), strict=True):
            self.model.add_hint(flow, value)
        solver = repeatable_solver()
        if (status := solver.solve(self.model)) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return start, False
        return np.array([solver.value(flow) for flow in self.flows], np.int64), status == cp_model.OPTIMAL


def clashing(shifts: Shifts) -> Iterator[list[int]]:
    """Groups of shifts that all clash with each other. Any two shifts that clash are in some group."""
    left = np.triu(shifts.clash, 1)
    for first, second in np.argwhere(left).tolist():
        if left[first, second]:
            group, fits = [first, second], shifts.clash[first] & shifts.clash[second]
            for other in np.flatnonzero(fits).tolist():
                if fits[other] and other not in (first, second):
                    group.append(other)
                    fits &= shifts.clash[other]
            left[np.ix_(group, group)] = False
            yield group
