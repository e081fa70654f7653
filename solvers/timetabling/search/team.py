"""Walkers, each with a timetable of its own, shared out among the workers."""

import math
from dataclasses import dataclass, field

import numpy as np

from solvers.common.budget import Budget, Pacer
from solvers.common.rng import new_stream
from solvers.common.workers import run_epoch
from solvers.timetabling.run import Run
from solvers.timetabling.search import kernels
from solvers.timetabling.search.model import Model
from solvers.timetabling.search.state import Plan, Settings, State, new_state

PROHIBITIVE = 1e13


@dataclass
class Walker:
    model: Model
    state: State
    settings: Settings
    pacer: Pacer = field(default_factory=Pacer)

    def resume_from(self, plan: Plan) -> None:
        state = new_state(self.model, self.state.stream).replace(best=self.state.best)
        state.plan.copy_from(plan)
        state.plan.hard = state.plan.excess = state.plan.cost = 0
        state.move.part[:] = np.argsort(-self.model.rooms.size, kind="stable")
        kernels.build_tables(self.model, state, _strict())
        self.state = state

    def advance(self, budget: Budget) -> None:
        model, state, settings = self.model, self.state, self.settings
        self.pacer.run(budget, lambda iterations: kernels.advance(model, state, settings, iterations))
        if state.plan.rank < state.best.rank:
            state.best.copy_from(state.plan)


def _strict() -> Settings:
    return Settings(temperature=0, hard_price=PROHIBITIVE, seat_price=PROHIBITIVE)


def _epoch(walkers: list[Walker], budget: Budget) -> list[Walker]:
    for done, walker in enumerate(walkers):
        walker.advance(budget.part(1 / (len(walkers) - done)))
    return walkers


class Team:
    def __init__(self, model: Model, start: Plan, run: Run, walkers_each: int = 1) -> None:
        self.model, self._workers = model, run.workers
        states = (new_state(model, new_stream(run.random)) for _ in range(run.workers * walkers_each))
        self.walkers = [Walker(model, state, _strict()) for state in states]
        self.resume_from(start)
        for walker in self.walkers:
            walker.state.best.copy_from(walker.state.plan)

    @property
    def best(self) -> Plan:
        return min((walker.state.best for walker in self.walkers), key=lambda plan: plan.rank)

    @property
    def finished(self) -> bool:
        """Whether no timetable can beat the best."""
        return self.best.rank <= (0, self.model.floor)

    def resume_from(self, plan: Plan) -> None:
        for walker in self.walkers:
            walker.resume_from(plan)

    def select(self) -> None:
        """The quarter of the walkers whose timetables cost most go on from those that cost least."""
        hard_price = max(walker.settings.hard_price for walker in self.walkers)
        seat_price = max(walker.settings.seat_price for walker in self.walkers)

        def priced(walker: Walker) -> float:
            plan = walker.state.plan
            return plan.cost + plan.hard * hard_price + plan.excess * seat_price

        ranked = sorted(self.walkers, key=priced)
        for rank in range(math.ceil((len(ranked) - 1) / 4)):
            ranked[-1 - rank].resume_from(ranked[rank].state.plan)

    def switch(self, model: Model, best: Plan) -> None:
        """Go on under a model that prices timetables otherwise. `best` is the best known under it."""
        self.model = model
        for walker in self.walkers:
            walker.model = model
            walker.resume_from(walker.state.plan)
            walker.state.best.copy_from(min(best, walker.state.plan, key=lambda plan: plan.rank))

    def set(self, **settings: float) -> None:
        for walker in self.walkers:
            for name, value in settings.items():
                setattr(walker.settings, name, value)

    def leveled(self) -> Plan:
        """The best plan, with the periods' loads evened out wherever that costs nothing."""
        walker = self.walkers[0]
        walker.resume_from(self.best)
        settings = _strict().replace(
            leveling=True, room_moves=0, period_swaps=0, partners=0, chains=1, slack=0, rest=0
        )
        kernels.advance(self.model, walker.state, settings, 30 * len(walker.state.plan.period))
        return min(walker.state.plan, self.best, key=lambda plan: plan.rank)

    def advance(self, budget: Budget) -> None:
        if not self.finished:
            shares = [self.walkers[worker :: self._workers] for worker in range(self._workers)]
            shares = run_epoch(_epoch, shares, budget)
            self.walkers = [walker for turn in zip(*shares, strict=True) for walker in turn]
