"""The least cost: anneal the whole plan, evolve it if the network is sparse, and anneal its regions."""

from functools import partial
from typing import NamedTuple

import numpy as np

from solvers.common.arrays import Array
from solvers.common.budget import Budget
from solvers.common.cooling import TrialSweep
from solvers.common.run import Run
from solvers.common.workers import epoch_length, run_epoch
from solvers.frequencies.search.anneal import Annealer
from solvers.frequencies.search.evolution import Evolution, suits_evolution
from solvers.frequencies.search.model import Model
from solvers.frequencies.search.state import options_for
from solvers.frequencies.search.team import EPOCH, Found, Watcher, best_of, play

_TRIAL_STEPS, _STEPS = 24, 600


def _found(annealer: Annealer) -> Found:
    return Found(*annealer.rank, annealer.best)


class _Regions:
    def __init__(self, annealer: Annealer) -> None:
        self._annealer = annealer

    @property
    def found(self) -> Found:
        return _found(self._annealer)

    def advance(self, leader: Found, floor: float, budget: Budget) -> None:
        if leader.rank < self._annealer.rank:
            self._annealer.begin(options_for(self._annealer.model, leader.channels))
        self._annealer.advance(budget)


class _Stirred(NamedTuple):
    annealer: Annealer
    costs: list[int]
    """After each temperature so far."""


def _stir(temperatures: Array, stirred: _Stirred, budget: Budget) -> _Stirred:
    for done, temperature in enumerate(temperatures):
        stirred.annealer.stir(temperature, budget.part(1 / (len(temperatures) - done)))
        stirred.costs.append(stirred.annealer.state.cost)
    return stirred


def _sweep(
    team: list[Annealer], temperatures: Array, floor: float, budget: Budget, watch: Watcher
) -> list[int]:
    """Returns one annealer's cost after each temperature."""
    stirred = [_Stirred(annealer, []) for annealer in team]
    epochs = int(np.clip(budget.multiple_of(*epoch_length(*EPOCH)), 1, len(temperatures)))
    for done, own in enumerate(np.array_split(temperatures, epochs)):
        if not budget.exhausted and min(each.rank for each in team) > (0, floor):
            stirred = run_epoch(
                partial(_stir, own), stirred, budget.part(1 / (epochs - done)), problem=[team[0].model]
            )
            team[:] = (each.annealer for each in stirred)
            watch(best_of(*map(_found, team)))
    return max((each.costs for each in stirred), key=len)


def least_cost(model: Model, channels: Array, floor: float, run: Run, watch: Watcher) -> Found:
    """Scores are in the model's units."""
    team = [Annealer(model, channels, random) for random in run.random.spawn(run.workers)]
    trial = TrialSweep(team[0].hot, team[0].cold, _TRIAL_STEPS, run.budget)
    trial.record(_sweep(team, trial.temperatures, floor, trial.budget, watch))
    long, is_sparse = trial.fitted_schedule(_STEPS), suits_evolution(model)
    whole = run.budget.part(0.15 if is_sparse else 0.9)
    _sweep(
        team, long[:: int(np.clip(_STEPS / (1 + 20 * whole.multiple_of(*EPOCH)), 1, 20))], floor, whole, watch
    )
    best = best_of(*map(_found, team))
    if is_sparse and best.rank > (0, floor):
        islands = [Evolution(model, best, random) for random in run.random.spawn(run.workers)]
        best = play(islands, best, floor, run.part(0.9), watch, [model])
    return play([_Regions(each) for each in team], best, floor, run, watch, [model])
