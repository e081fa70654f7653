"""Runs CP-SAT within a budget. OR-Tools is slow to import, so modules that use this are imported late."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from solvers.common.budget import Budget
from solvers.common.status import Status
from solvers.common.workers import await_all, usable_cores

ITERATIONS_PER_SECOND = 1_000_000
"""What one second of CP-SAT's deterministic time is charged."""


@dataclass(frozen=True)
class Answer:
    status: Status
    solver: cp_model.CpSolver


def run_cpsat(
    model: cp_model.CpModel, budget: Budget, workers: int, random: np.random.Generator, **parameters: Any
) -> Answer:
    """Where iterations are limited it runs on one thread, as only that can be repeated."""
    solver = cp_model.CpSolver()
    settings = {
        "num_workers": 1 if budget.counted else min(workers, max(8, usable_cores())),
        "random_seed": int(random.integers(2**31)),
        "catch_sigint_signal": False,
        "presolve_inclusion_work_limit": 0,  # OR-Tools 9.15 can otherwise call a worse result optimal.
        "max_time_in_seconds": budget.seconds_left,
        "max_deterministic_time": budget.iterations_left / ITERATIONS_PER_SECOND,
    }
    for name, value in (settings | parameters).items():
        setattr(solver.parameters, name, value)

    def stop_if_asked() -> None:
        if budget.stop.is_set():
            solver.stop_search()

    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model)
        try:
            await_all([solving], budget, stop_if_asked)
        finally:
            stop_if_asked()
    outcome = solving.result()
    if outcome == cp_model.MODEL_INVALID:
        raise ValueError(f"CP-SAT refused the model: {model.validate()}")
    budget.charge(math.ceil(solver.response_proto.deterministic_time * ITERATIONS_PER_SECOND))
    status = {
        cp_model.OPTIMAL: Status.OPTIMAL,
        cp_model.FEASIBLE: Status.FEASIBLE,
        cp_model.INFEASIBLE: Status.INFEASIBLE,
    }.get(outcome, Status.UNKNOWN)
    return Answer(status, solver)
