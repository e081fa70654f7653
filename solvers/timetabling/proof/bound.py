"""The least that a timetable can cost, and perhaps a timetable that costs no more."""

import math
from dataclasses import dataclass

import numpy as np
from ortools.sat.python.cp_model import LinearExpr

from solvers.common.budget import Budget
from solvers.common.cpsat import run_cpsat
from solvers.common.status import Status
from solvers.timetabling.lowering import Forms
from solvers.timetabling.proof.model import model_of
from solvers.timetabling.proof.sittings.model import SittingsModel
from solvers.timetabling.timetable import Timetable


@dataclass(frozen=True)
class Proof:
    bound: float
    """No valid timetable costs less. It is infinite if there is none."""
    timetable: Timetable | None = None
    is_final: bool = False
    """Whether more time would give no higher bound."""


def prove(
    forms: Forms, hint: Timetable | None, budget: Budget, workers: int, random: np.random.Generator
) -> Proof:
    """The forms are relaxed ones."""
    built = model_of(forms, range(len(forms.term.exams)), False, budget)
    variables, model = built.variables, built.variables.model
    model.minimize(
        LinearExpr.weighted_sum([each for each, _ in variables.costs], [c for _, c in variables.costs])
    )
    for exam, period in enumerate(hint.periods if hint else ()):
        for other, chosen in enumerate(variables.at[exam]):
            model.add_hint(chosen, other == period)
    # The sittings' bound is in its linear relaxation, and that of an incomplete model in its cores.
    tactics = (
        {"linearization_level": 2}
        if isinstance(built, SittingsModel)
        else {"optimize_with_core": not variables.complete}
    )
    answer = run_cpsat(model, budget, workers, random, **tactics)
    if answer.status is Status.INFEASIBLE:
        return Proof(math.inf, is_final=True)
    bound = max(0, math.ceil(answer.solver.best_objective_bound - 1e-6)) / variables.forms.scale
    timetable = built.timetable(answer.solver) if answer.status.valid and variables.complete else None
    return Proof(bound, timetable, answer.status is Status.OPTIMAL)
