"""The least interference, in up to three stages.

Each worker anneals the whole plan, on a schedule fitted to a trial sweep. If the network is sparse, a
population is then evolved. Last, the best plan is annealed one region at a time.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from solvers.common.arrays import Array
from solvers.common.budget import Budget
from solvers.common.cooling import TrialSweep
from solvers.common.run import Run
from solvers.common.workers import epochs_left, run_epoch
from solvers.frequencies.search.anneal import Annealer
from solvers.frequencies.search.evolution import Evolution, suits_evolution
from solvers.frequencies.search.model import Model
from solvers.frequencies.search.params import ANNEAL, EPOCH
from solvers.frequencies.search.state import options_for
from solvers.frequencies.search.team import Found, Watcher, best_of, run_islands


def _found(annealer: Annealer) -> Found:
    return Found(*annealer.rank, annealer.best)


class _Regions:
    """An island that anneals regions of the best plan."""

    def __init__(self, annealer: Annealer) -> None:
        self._annealer = annealer

    @property
    def found(self) -> Found:
        return _found(self._annealer)

    def advance(self, leader: Found, floor: float, budget: Budget) -> None:
        if leader.rank < self._annealer.rank:
            self._annealer.begin(options_for(self._annealer.model, leader.channels))
        self._annealer.advance(budget)


class _Sweeping(NamedTuple):
    """One worker's part in a sweep."""

    annealer: Annealer
    costs: list[int]
    """After each temperature so far."""


def _epoch(temperatures: Array, worker: _Sweeping, budget: Budget) -> _Sweeping:
    for temperature, step in zip(temperatures, budget.split(len(temperatures)), strict=True):
        worker.annealer.anneal_whole(temperature, step)
        worker.costs.append(worker.annealer.state.cost)
    return worker


def _sweep(
    team: list[Annealer], temperatures: Array, floor: float, budget: Budget, watch: Watcher
) -> list[int]:
    """Anneal at each temperature in turn. Returns one annealer's cost after each."""
    workers = [_Sweeping(annealer, []) for annealer in team]
    count = int(np.clip(epochs_left(budget, EPOCH), 1, len(temperatures)))
    for own, epoch in zip(np.array_split(temperatures, count), budget.split(count), strict=True):
        if budget.exhausted or min(each.rank for each in team) <= (0, floor):
            break
        workers = run_epoch(partial(_epoch, own), workers, epoch, problem=[team[0].model])
        team[:] = (each.annealer for each in workers)
        watch(best_of(*map(_found, team)))
    return max((each.costs for each in workers), key=len)


def least_interference(model: Model, channels: Array, floor: float, run: Run, watch: Watcher) -> Found:
    """The best plan found from these channels. Its score, like `floor`, is in the model's units."""
    team = [Annealer(model, channels, random) for random in run.random.spawn(run.workers)]
    trial = TrialSweep(team[0].hot, team[0].cold, ANNEAL.trial_steps, run.budget)
    trial.record(_sweep(team, trial.temperatures, floor, trial.budget, watch))

    is_sparse = suits_evolution(model)
    budget = run.budget.part(ANNEAL.sparse_share if is_sparse else ANNEAL.dense_share)
    affordable_steps = 1 + ANNEAL.steps_per_epoch * budget.multiple_of(*EPOCH)
    stride = int(np.clip(ANNEAL.steps / affordable_steps, 1, ANNEAL.longest_stride))
    _sweep(team, trial.fitted_schedule(ANNEAL.steps)[::stride], floor, budget, watch)

    best = best_of(*map(_found, team))
    if is_sparse and best.rank > (0, floor):
        islands = [Evolution(model, best, random) for random in run.random.spawn(run.workers)]
        best = run_islands(islands, best, floor, run.part(ANNEAL.evolution_share), watch, [model])
    return run_islands([_Regions(each) for each in team], best, floor, run, watch, [model])
