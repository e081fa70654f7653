"""A quick sweep from hot to cold to learn where the cost falls, and then a long one, fitted to the budget."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solvers.common.arrays import Array
from solvers.common.budget import Budget
from solvers.common.progress import Progress
from solvers.timetabling.lowering import Forms
from solvers.timetabling.run import Run
from solvers.timetabling.search import schedule
from solvers.timetabling.search.charges import CLASH, HARD
from solvers.timetabling.search.decode import decode, plan_from
from solvers.timetabling.search.encode import encode
from solvers.timetabling.search.model import Model
from solvers.timetabling.search.prices import Prices
from solvers.timetabling.search.state import Plan, new_plan
from solvers.timetabling.search.team import Team
from solvers.timetabling.timetable import Timetable

_TRIAL, _TRIAL_EPOCHS, _POLISH = 0.04, 40, 0.01
_EPOCH, _FEWEST_EPOCHS, _MOST_EPOCHS = (0.02, 100_000), 200, 2000
_SELECTIONS = 40
_MOST_WALKERS, _ENOUGH_FOR_A_WALKER = 16, 800  # for each worker; iterations for each two units
_LITTLE, _COOL = 0.15, 0.03  # the windows' share of the cost; a temperature, in their heaviest weight


def anneal(forms: Forms, start: Timetable, run: Run) -> tuple[Timetable, float]:
    """The best timetable found, and a cost that no valid one is below."""
    model = encode(forms)
    team = Team(model, plan_from(forms, model, start, run.random), run)
    temperatures = schedule.whole_range(model, team.walkers[0].state, _TRIAL_EPOCHS)
    trial, costs = run.budget.part(_TRIAL), np.zeros(_TRIAL_EPOCHS)
    for epoch in _sweep(team, temperatures, trial):
        costs[epoch:] = np.mean([walker.state.plan.cost for walker in team.walkers]) + model.base
        run.listener(_progress(team.best, model))

    if not (team.finished or run.budget.exhausted):
        # Past a certain length, several walkers that vie with each other gain more than one slower walker.
        affordable = (
            min(trial.spent / _TRIAL, model.worth_trying) / _ENOUGH_FOR_A_WALKER / len(model.pairs.place) ** 2
        )
        walkers = round(min(max(affordable, 1), _MOST_WALKERS))
        epochs = round(min(max(run.budget.multiple_of(*_EPOCH) / walkers, _FEWEST_EPOCHS), _MOST_EPOCHS))
        long = schedule.fitted(temperatures, costs, epochs)
        team = _cool(model, team.best, long, walkers, run.part(1 - _POLISH))

    team = Team(model, team.best, replace(run, workers=1))
    team.advance(run.budget.part(at_most=model.worth_trying // _FEWEST_EPOCHS))
    exact = model.scale == forms.scale
    return decode(forms, model, team.leveled()), (model.base + model.floor) / model.scale if exact else 0


def _cool(model: Model, best: Plan, temperatures: Array, walkers: int, run: Run) -> Team:
    """Windows are the dearest part of a move. Where they come to little, they wait until it is cool."""
    light = model.replace(windows=model.windows.replace(records=model.windows.records[:0]))
    team, heaviest = Team(light, best, run, walkers), model.windows.charge.max(initial=0)
    can_wait = len(model.windows.records) and heaviest < HARD
    little = best.cost - team.best.cost <= _LITTLE * (best.cost + model.base)
    early = int(np.sum(temperatures > _COOL * heaviest)) if can_wait and little else 0
    team.set(hard_price=temperatures[0], seat_price=temperatures[0] / 4)
    prices = [Prices(new_plan(model)) for _ in team.walkers]
    for stretch, share in ((temperatures[:early], early / len(temperatures)), (temperatures[early:], 1)):
        for epoch in _sweep(team, stretch, run.budget.part(share)):
            if (epoch + 1) % (len(temperatures) // _SELECTIONS) == 0:
                team.select()
            for walker, own in zip(team.walkers, prices, strict=True):
                own.review(walker)
            run.listener(_progress(best if team.model is light else team.best, model))
        if team.model is light:
            team.switch(model, best)
    return team


def _sweep(team: Team, temperatures: Array, budget: Budget) -> Iterator[int]:
    """Advance at each temperature in turn, and give its number."""
    enough = math.ceil(team.model.worth_trying / max(_FEWEST_EPOCHS, len(temperatures)))
    for epoch, temperature in enumerate(temperatures):
        if team.finished or budget.exhausted:
            return
        team.set(temperature=temperature)
        team.advance(budget.part(1 / (len(temperatures) - epoch), at_most=enough))
        yield epoch


def _progress(best: Plan, model: Model) -> Progress:
    violations, cost = best.rank
    stage = "repairing" if violations else "improving"
    return Progress(stage, math.ceil(violations / CLASH), (cost + model.base) / model.scale)
