"""Hands a search's options to the solver."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from examtable.common.search import Search

if TYPE_CHECKING:
    from solvers.timetabling.run import Run


def engine_run(search: Search) -> Run:
    from solvers.timetabling.run import Run

    return Run(search.budget, np.random.default_rng(search.seed), search.workers, search.listener)
