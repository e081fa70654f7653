"""The search by itself, and CP-SAT by itself."""

import numpy as np
from hypothesis import assume, currently_in_test_context

from solvers.common.budget import Budget
from solvers.timetabling.check import check
from solvers.timetabling.conflicts import conflict_graph
from solvers.timetabling.lowering import lower
from solvers.timetabling.proof.bound import prove
from solvers.timetabling.run import Run
from solvers.timetabling.search.anneal import anneal
from solvers.timetabling.search.repair import make_valid
from solvers.timetabling.timetable import Timetable
from solvers.timetabling.two_stages import TwoStages


def new_run(iterations, seed=0):
    return Run(Budget.of(iterations=iterations), np.random.default_rng(seed))


def searched(term, iterations=200_000):
    """The best timetable that annealing and the second stage find."""
    stages = TwoStages(term, conflict_graph(term))
    start = stages.searched(Timetable.of([None] * len(term.exams)))
    start = make_valid(stages.forms, start, new_run(iterations // 4))
    return stages.finished(anneal(stages.forms, start, new_run(iterations))[0], new_run(iterations))


def by_search(term, iterations=200_000):
    """The checker's report of that, or None if it is not valid."""
    report = check(term, searched(term, iterations))
    return report if report.valid else None


def by_cpsat(term, forms=None):
    """Likewise.

    Its own cost must be the checker's. A drawn term that it cannot prove quickly is passed over.
    """
    forms = forms or lower(term, relaxed=True)
    proof = prove(forms, None, Budget.of(iterations=500_000), 1, np.random.default_rng(0))
    if currently_in_test_context():
        assume(proof.is_final)
    if proof.timetable is None:
        assert proof.bound == float("inf")
        return None
    report = check(term, proof.timetable)
    assert report.valid
    assert not report.has_needless_alternatives
    assert abs(report.cost - proof.bound) < 1e-6
    return report
