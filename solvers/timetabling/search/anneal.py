"""Runs the annealing kernel on every worker, from hot to cold."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from solvers.common.arrays import Array
from solvers.common.budget import Budget, Pacer
from solvers.common.progress import Listener, Progress
from solvers.common.rng import new_stream
from solvers.common.workers import run_epoch
from solvers.timetabling.search import kernels
from solvers.timetabling.search.model import Model
from solvers.timetabling.search.state import Plan, Settings, State, new_state

EPOCHS = 400
_POLISHING_EPOCHS = 8
_PROHIBITIVE = 1e13


@dataclass
class _Worker:
    model: Model
    state: State
    settings: Settings
    pacer: Pacer = field(default_factory=Pacer)

    @classmethod
    def placing(cls, model: Model, periods: Array, price: float, random: np.random.Generator) -> _Worker:
        settings = Settings(temperature=0, clash_price=price, seat_price=price)
        state = new_state(model, new_stream(random))
        state.plan.period[:] = periods
        kernels.build_tables(model, state, settings.replace(seat_price=_PROHIBITIVE))
        state.best.copy_from(state.plan)
        return cls(model, state, settings)

    def resume_from(self, plan: Plan) -> None:
        state = new_state(self.model, self.state.stream).replace(best=self.state.best)
        for name in ("period", "bookings", "room", "seated"):
            getattr(state.plan, name)[:] = getattr(plan, name)
        kernels.build_tables(self.model, state, self.settings)
        self.state = state

    def reprice(self) -> None:
        """Keep the search on the edge of validity: dearer while a hard rule is broken, cheaper while not."""
        settings, plan = self.settings, self.state.plan

        def adjusted(price: float, broken: int, least: float) -> float:
            return min(_PROHIBITIVE, max(least, price * (1.3 if broken else 0.85)))

        settings.clash_price = adjusted(settings.clash_price, plan.clashes, settings.temperature)
        settings.seat_price = adjusted(settings.seat_price, plan.excess, settings.temperature / 20)


def _epoch(worker: _Worker, budget: Budget) -> _Worker:
    model, state, settings = worker.model, worker.state, worker.settings
    worker.pacer.run(budget, lambda iterations: kernels.advance(model, state, settings, iterations))
    if state.plan.rank < state.best.rank:
        state.best.copy_from(state.plan)
    return worker


def _temperatures(model: Model, state: State) -> tuple[float, float]:
    """From one at which the costliest exams still move, to one at which single students count."""
    pairs = model.pairs
    periods = len(pairs.cost)
    by_period = state.common[:, :periods].astype(float) @ pairs.cost[:, :periods] + pairs.place_cost
    unit = max(pairs.cost.max(), model.rooms.split_cost, model.rooms.mixed_cost, 1)
    return max(float(np.quantile(by_period.std(axis=1), 0.9)) / 2, unit), unit / 100


def _epoch_budgets(model: Model, budget: Budget) -> Iterator[Budget]:
    # A tiny term has few timetables, and more moves than this would only visit the same ones again.
    enough = math.ceil(1000 * model.pairs.allowed.size**2 / EPOCHS) + 100 * len(model.rooms.seats)
    for epoch in range(EPOCHS):
        if not budget.exhausted:
            yield budget.part(1 / (EPOCHS - epoch), at_most=enough)


def anneal(
    model: Model,
    periods: Array,
    budget: Budget,
    workers: int,
    random: np.random.Generator,
    listener: Listener,
    until_valid: bool = False,
) -> Plan:
    """The best plan found, starting from a period for each exam."""
    team = [_Worker.placing(model, periods, 0, random) for _ in range(workers)]
    hot, cold = _temperatures(model, team[0].state)
    best = team[0].state.best
    for worker in team:
        worker.settings.clash_price = 4 * hot if not best.clashes else _PROHIBITIVE
        worker.settings.seat_price = hot / 4
    cooling = EPOCHS - _POLISHING_EPOCHS
    for epoch, share in enumerate(_epoch_budgets(model, budget)):
        if best.rank[0] == 0 and (until_valid or best.cost <= model.floor):
            break
        for worker in team:
            if epoch < cooling:
                worker.settings.temperature = hot * (cold / hot) ** (epoch / cooling)
                worker.reprice()
            elif epoch == cooling:
                worker.settings = Settings(temperature=0, clash_price=_PROHIBITIVE, seat_price=_PROHIBITIVE)
                worker.resume_from(best)
        team = run_epoch(_epoch, team, share)
        best = min((worker.state.best for worker in team), key=lambda plan: plan.rank)
        violations, cost = best.rank
        listener(Progress("repairing" if violations else "improving", violations, cost / model.scale))
    return best
