"""Lowers a timetable's cost by simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983).

A trial sweep from hot to cold learns where the cost falls, and the main sweep is fitted to that and to the
budget. Clashes and overfull rooms are allowed on the way, at prices that adapt. With time to spare, several
walkers cool side by side and the best replace the worst at intervals, as in population annealing. A descent
from the best timetable ends the search, and ties are broken toward even loads.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solvers.common.arrays import Array
from solvers.common.budget import Budget
from solvers.common.cooling import TrialSweep
from solvers.common.workers import epochs_left
from solvers.timetabling.lowering import Forms
from solvers.timetabling.run import Run
from solvers.timetabling.search.charges import HARD
from solvers.timetabling.search.decode import candidate_from, decode, offer
from solvers.timetabling.search.encode import encode
from solvers.timetabling.search.model import Model
from solvers.timetabling.search.params import ANNEAL
from solvers.timetabling.search.state import Candidate
from solvers.timetabling.search.team import Team
from solvers.timetabling.search.temperatures import temperature_range
from solvers.timetabling.timetable import Timetable


def anneal(forms: Forms, start: Timetable, run: Run) -> tuple[Timetable, float]:
    """The best timetable found, and a lower bound on the cost of any valid one."""
    model = encode(forms)
    team = Team(model, candidate_from(forms, model, start, run.random), run)
    hot, cold = temperature_range(model, team.walkers[0].state)
    trial = TrialSweep(hot, cold, ANNEAL.trial_steps, run.budget)
    for first, costs in _sweep(team, trial.temperatures, trial.budget, ANNEAL.trial_steps):
        trial.record((cost + model.base for cost in costs), first)
        run.listener(offer(forms, model, team.best))

    if not (team.finished or run.budget.exhausted):
        walkers = _walkers_for(model, trial.whole_iterations)
        affordable_steps = run.budget.multiple_of(*ANNEAL.step) / walkers
        steps = round(min(max(affordable_steps, ANNEAL.fewest_steps), ANNEAL.most_steps))
        main_run = run.part(1 - ANNEAL.polish_share)
        team = _main_sweep(forms, model, team.best, trial.fitted_schedule(steps), walkers, main_run)

    team = Team(model, team.best, replace(run, workers=1))
    team.advance(run.budget.part(at_most=model.useful_iterations // ANNEAL.fewest_steps))
    exact = model.scale == forms.scale
    return decode(forms, model, team.leveled()), (model.base + model.floor) / model.scale if exact else 0


def _walkers_for(model: Model, iterations: float) -> int:
    """How many walkers a worker can afford with so many iterations."""
    units = len(model.pairs.place)
    affordable = min(iterations, model.useful_iterations) / ANNEAL.iterations_per_walker / units**2
    return round(min(max(affordable, 1), ANNEAL.most_walkers))


def _main_sweep(
    forms: Forms, model: Model, best: Candidate, temperatures: Array, walkers: int, run: Run
) -> Team:
    """Cool from `best`. Windows are slow to price, so where they cost little they are left out while hot."""
    windowless = model.replace(windows=model.windows.replace(records=model.windows.records[:0]))
    team, heaviest = Team(windowless, best, run, walkers), model.windows.charge.max(initial=0)
    are_soft = len(model.windows.records) and heaviest < HARD
    are_minor = best.cost - team.best.cost <= ANNEAL.minor_window_share * (best.cost + model.base)
    hot = int(np.sum(temperatures > ANNEAL.window_temperature * heaviest)) if are_soft and are_minor else 0
    team.set(hard_price=temperatures[0], seat_price=temperatures[0] * ANNEAL.first_seat_price)
    team.adapt_penalties()
    epochs = epochs_left(run.budget, ANNEAL.epoch)
    selections = np.clip(epochs, ANNEAL.fewest_selections, ANNEAL.most_selections)
    between_selections = int(len(temperatures) / selections)
    for phase, share in ((temperatures[:hot], hot / len(temperatures)), (temperatures[hot:], 1)):
        sweep = _sweep(team, phase, run.budget.part(share), between_selections)
        for epoch, (first, costs) in enumerate(sweep, 1):
            if (first + len(costs)) % between_selections == 0:
                team.select()
            if team.model is windowless and epoch % ANNEAL.epochs_per_full_pricing == 0:
                best = team.best_under(model, best)
            run.listener(offer(forms, model, best if team.model is windowless else team.best))
        if team.model is windowless:
            team.switch(model, best)
    return team


def _sweep(
    team: Team, temperatures: Array, budget: Budget, pause_every: int
) -> Iterator[tuple[int, list[float]]]:
    """Advance at each temperature in turn. An epoch takes several, but ends at multiples of `pause_every`.

    After each epoch, it yields the number of its first temperature, and the cost at each.
    """
    longest = math.ceil(team.model.useful_iterations / max(ANNEAL.fewest_steps, len(temperatures)))
    per_epoch = math.ceil(len(temperatures) / max(1, epochs_left(budget, ANNEAL.epoch)))
    first = 0
    while first < len(temperatures) and not (team.finished or budget.exhausted):
        own = temperatures[first : first + min(per_epoch, pause_every - first % pause_every)]
        part = budget.part(len(own) / (len(temperatures) - first))
        yield first, team.advance(part, [{"temperature": each} for each in own], longest)
        first += len(own)
