"""A quick sweep from hot to cold to learn where the cost falls, and then a long one, fitted to the budget."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solvers.common.arrays import Array
from solvers.common.budget import Budget
from solvers.common.cooling import fitted
from solvers.common.workers import epoch_length
from solvers.timetabling.lowering import Forms
from solvers.timetabling.run import Run
from solvers.timetabling.search import schedule
from solvers.timetabling.search.charges import HARD
from solvers.timetabling.search.decode import decode, offer, plan_from
from solvers.timetabling.search.encode import encode
from solvers.timetabling.search.model import Model
from solvers.timetabling.search.state import Plan
from solvers.timetabling.search.team import Team
from solvers.timetabling.timetable import Timetable

_TRIAL, _TRIAL_STEPS, _POLISH = 0.04, 40, 0.01
_STEP, _FEWEST_STEPS, _MOST_STEPS = (0.02, 100_000), 200, 2000
_SELECTIONS = 40
_EPOCH = 0.25, 1_000_000
_EPOCHS_TO_A_FULL_PRICE = 10  # while the windows wait, so that progress and checkpoints keep up
_MOST_WALKERS, _ENOUGH_FOR_A_WALKER = 16, 800  # for each worker; iterations for each two units
_LITTLE, _COOL = 0.15, 0.03  # the windows' share of the cost; a temperature, in their heaviest weight


def anneal(forms: Forms, start: Timetable, run: Run) -> tuple[Timetable, float]:
    """The best timetable found, and a cost that no valid one is below."""
    model = encode(forms)
    team = Team(model, plan_from(forms, model, start, run.random), run)
    temperatures = schedule.whole_range(model, team.walkers[0].state, _TRIAL_STEPS)
    trial, costs = run.budget.part(_TRIAL), np.zeros(_TRIAL_STEPS)
    for first, found in _sweep(team, temperatures, trial, len(temperatures)):
        for step, cost in enumerate(found, first):
            costs[step:] = cost + model.base
        run.listener(offer(forms, model, team.best))

    if not (team.finished or run.budget.exhausted):
        # Past a certain length, several walkers that vie with each other gain more than one slower walker.
        affordable = (
            min(trial.spent / _TRIAL, model.worth_trying) / _ENOUGH_FOR_A_WALKER / len(model.pairs.place) ** 2
        )
        walkers = round(min(max(affordable, 1), _MOST_WALKERS))
        steps = round(min(max(run.budget.multiple_of(*_STEP) / walkers, _FEWEST_STEPS), _MOST_STEPS))
        long = fitted(temperatures, costs, steps)
        team = _cool(forms, model, team.best, long, walkers, run.part(1 - _POLISH))

    team = Team(model, team.best, replace(run, workers=1))
    team.advance(run.budget.part(at_most=model.worth_trying // _FEWEST_STEPS))
    exact = model.scale == forms.scale
    return decode(forms, model, team.leveled()), (model.base + model.floor) / model.scale if exact else 0


def _cool(forms: Forms, model: Model, best: Plan, temperatures: Array, walkers: int, run: Run) -> Team:
    """Windows are the dearest part of a move. Where they come to little, they wait until it is cool."""
    light = model.replace(windows=model.windows.replace(records=model.windows.records[:0]))
    team, heaviest = Team(light, best, run, walkers), model.windows.charge.max(initial=0)
    can_wait = len(model.windows.records) and heaviest < HARD
    little = best.cost - team.best.cost <= _LITTLE * (best.cost + model.base)
    early = int(np.sum(temperatures > _COOL * heaviest)) if can_wait and little else 0
    team.set(hard_price=temperatures[0], seat_price=temperatures[0] / 4)
    team.float_prices()
    selections = np.clip(run.budget.multiple_of(*epoch_length(*_EPOCH)), _SELECTIONS // 4, _SELECTIONS)
    between_selections = int(len(temperatures) / selections)
    for stretch, share in ((temperatures[:early], early / len(temperatures)), (temperatures[early:], 1)):
        sweep = _sweep(team, stretch, run.budget.part(share), between_selections)
        for epoch, (first, found) in enumerate(sweep, 1):
            if (first + len(found)) % between_selections == 0:
                team.select()
            if team.model is light and epoch % _EPOCHS_TO_A_FULL_PRICE == 0:
                best = team.best_under(model, best)
            run.listener(offer(forms, model, best if team.model is light else team.best))
        if team.model is light:
            team.switch(model, best)
    return team


def _sweep(
    team: Team, temperatures: Array, budget: Budget, stretch: int
) -> Iterator[tuple[int, list[float]]]:
    """Advance at each temperature in turn. An epoch takes several, but ends where a `stretch` of them does.

    After each, it gives the number of its first temperature, and the cost at each.
    """
    enough, first = math.ceil(team.model.worth_trying / max(_FEWEST_STEPS, len(temperatures))), 0
    together = math.ceil(len(temperatures) / max(1, budget.multiple_of(*epoch_length(*_EPOCH))))
    while first < len(temperatures) and not (team.finished or budget.exhausted):
        own = temperatures[first : first + min(together, stretch - first % stretch)]
        part = budget.part(len(own) / (len(temperatures) - first))
        yield first, team.advance(part, [{"temperature": each} for each in own], enough)
        first += len(own)
