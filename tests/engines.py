"""The search by itself, and CP-SAT by itself."""

import numpy as np

from solvers.common.budget import Budget
from solvers.timetabling.check import check
from solvers.timetabling.lowering import lower
from solvers.timetabling.proof.bound import prove
from solvers.timetabling.run import Run
from solvers.timetabling.search.anneal import anneal
from solvers.timetabling.search.repair import make_valid
from solvers.timetabling.timetable import Timetable


def new_run(iterations, seed=0):
    return Run(Budget.of(iterations=iterations), np.random.default_rng(seed))


def by_search(term, iterations=200_000):
    """The checker's report of the best timetable, or None if it is not valid."""
    forms = lower(term)
    start = make_valid(forms, Timetable.of([None] * len(term.exams)), new_run(iterations // 4))
    report = check(term, anneal(forms, start, new_run(iterations))[0])
    return report if report.valid else None


def by_cpsat(term):
    """Likewise. It must prove its answer, and its own cost must be the checker's."""
    proof = prove(lower(term), None, Budget.of(iterations=10**8), 1, np.random.default_rng(0))
    if proof.timetable is None:
        assert proof.bound == float("inf")
        return None
    report = check(term, proof.timetable)
    assert report.valid
    assert abs(report.cost - proof.bound) < 1e-6
    return report
