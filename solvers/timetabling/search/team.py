"""Walkers, each with a timetable of its own, shared out among the workers."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from solvers.common.budget import Budget
from solvers.common.rng import new_stream
from solvers.common.workers import run_epoch
from solvers.timetabling.run import Run
from solvers.timetabling.search import kernels
from solvers.timetabling.search.model import Model
from solvers.timetabling.search.params import ANNEAL
from solvers.timetabling.search.penalties import PenaltyManager
from solvers.timetabling.search.state import Candidate, new_candidate, new_state
from solvers.timetabling.search.walker import Walker, strict


@dataclass
class _Share:
    """One worker's walkers."""

    walkers: list[Walker]
    penalties: list[PenaltyManager]
    costs: list[float] = field(default_factory=list)


def _epoch(steps: Sequence[Mapping[str, float]], longest: float, share: _Share, budget: Budget) -> _Share:
    """One worker's epoch: at each step, each of its walkers has a turn."""
    walkers, floor = share.walkers, share.walkers[0].model.floor
    for settings, step in zip(steps, budget.split(len(steps), at_most=longest), strict=True):
        if budget.exhausted or any(walker.state.best.rank <= (0, floor) for walker in walkers):
            break
        for walker, turn in zip(walkers, step.split(len(walkers)), strict=True):
            for name, value in settings.items():
                setattr(walker.settings, name, value)
            walker.advance(turn)
        share.costs.append(sum(walker.state.current.cost for walker in walkers) / len(walkers))
        for walker, manager in zip(walkers, share.penalties, strict=False):
            manager.update(walker)
    return share


class Team:
    """The walkers of one search. All begin at the same candidate."""

    def __init__(self, model: Model, start: Candidate, run: Run, walkers_each: int = 1) -> None:
        self.model, self._workers = model, run.workers
        states = (new_state(model, new_stream(run.random)) for _ in range(run.workers * walkers_each))
        self.walkers = [Walker(model, state, strict()) for state in states]
        self._penalties: list[PenaltyManager] = []
        self.resume_from(start)
        for walker in self.walkers:
            walker.state.best.copy_from(walker.state.current)
        self._last_priced = self.best.rank

    @property
    def best(self) -> Candidate:
        return min((walker.state.best for walker in self.walkers), key=lambda candidate: candidate.rank)

    @property
    def finished(self) -> bool:
        """Whether no timetable can beat the best."""
        return self.best.rank <= (0, self.model.floor)

    def resume_from(self, candidate: Candidate) -> None:
        self.walkers[0].resume_from(candidate)
        for walker in self.walkers[1:]:
            walker.join(self.walkers[0])

    def select(self) -> None:
        """Replace the walkers whose timetables cost most with copies of those that cost least."""
        hard_price = max(walker.settings.hard_price for walker in self.walkers)
        seat_price = max(walker.settings.seat_price for walker in self.walkers)

        def priced(walker: Walker) -> float:
            candidate = walker.state.current
            return candidate.cost + candidate.hard * hard_price + candidate.excess * seat_price

        ranked = sorted(self.walkers, key=priced)
        for rank in range(math.ceil((len(ranked) - 1) * ANNEAL.replaced_share)):
            ranked[-1 - rank].join(ranked[rank])

    def best_under(self, model: Model, known: Candidate) -> Candidate:
        """The team's best as another model prices it, or `known` if that is better."""
        if self.best.rank == self._last_priced:
            return known
        own, self._last_priced = self.walkers[0].state, self.best.rank
        pricing = Walker(model, own.replace(stream=own.stream.copy()), strict())
        pricing.resume_from(self.best)
        return min(known, pricing.state.current, key=lambda candidate: candidate.rank)

    def switch(self, model: Model, best: Candidate) -> None:
        """Go on under a model that prices timetables otherwise. `best` is the best known under it."""
        self.model, best = model, self.best_under(model, best)
        for walker in self.walkers:
            walker.model = model
            walker.resume_from(walker.state.current)
            walker.state.best.copy_from(min(best, walker.state.current, key=lambda candidate: candidate.rank))

    def set(self, **settings: float) -> None:
        for walker in self.walkers:
            for name, value in settings.items():
                setattr(walker.settings, name, value)

    def leveled(self) -> Candidate:
        """The best candidate, with the periods' loads evened out wherever that costs nothing."""
        walker = self.walkers[0]
        walker.resume_from(self.best)
        settings = strict().replace(
            leveling=True, room_moves=0, period_swaps=0, partners=0, chains=1, slack=0, idle_passes=0
        )
        kernels.advance(
            self.model, walker.state, settings, ANNEAL.leveling_passes * len(walker.state.current.period)
        )
        return min(walker.state.current, self.best, key=lambda candidate: candidate.rank)

    def adapt_penalties(self) -> None:
        """From now on, each walker's prices of violations are adapted after each step."""
        self._penalties = [PenaltyManager(new_candidate(self.model)) for _ in self.walkers]

    def advance(
        self, budget: Budget, steps: Sequence[Mapping[str, float]] = ({},), longest: float = math.inf
    ) -> list[float]:
        """One epoch, in which each step sets some settings and takes at most so many iterations.

        Returns the walkers' mean cost after each step that they all took.
        """
        if self.finished:
            return []
        each = self._workers
        shares = [_Share(self.walkers[worker::each], self._penalties[worker::each]) for worker in range(each)]
        shares = run_epoch(partial(_epoch, steps, longest), shares, budget, problem=[self.model])
        self.walkers = [
            walker for turn in zip(*(own.walkers for own in shares), strict=True) for walker in turn
        ]
        self._penalties = [
            manager for turn in zip(*(own.penalties for own in shares), strict=True) for manager in turn
        ]
        return [
            float(np.mean(costs)) for costs in zip(*filter(None, (own.costs for own in shares)), strict=False)
        ]
