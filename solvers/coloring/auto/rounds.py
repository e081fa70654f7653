"""Shares the budget out among rounds, epochs, pieces and proofs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from solvers.coloring.auto.island import Island
from solvers.coloring.clique import clique_for
from solvers.coloring.exact import lower_or_prove
from solvers.coloring.job import Algorithm, Job, Solution, setting
from solvers.coloring.opening import opening
from solvers.coloring.recolor import span
from solvers.coloring.reduce import Piece, Reduction
from solvers.common.arrays import Array
from solvers.common.budget import Budget
from solvers.common.status import Status
from solvers.common.workers import epoch_length, run_epoch

_FIRST_ROUND = 0.1, 200_000
_EPOCH = 0.1, 200_000
_FEWEST_EPOCHS = 8
_TINY = 150  # vertices times colors, at which a proof need not wait for the search to stall
_LIKENESS = 0.25, 0.9


@dataclass(frozen=True)
class Auto(Algorithm):
    takes_lists = True
    growth: float = setting(3.0, "how many times longer each round is than the one before", least=1.1)
    proof_size: int = setting(2500, "CP-SAT gets a turn on pieces up to this many vertices times colors")

    def solve(self, job: Job) -> Solution:
        coloring = opening(job)
        bound = len(clique_for(job, span(coloring)))
        if span(coloring) <= max(bound, job.target):
            return Solution(coloring, bound)
        search = _Search(job, Reduction.of(job.graph, coloring, max(bound, job.target)), bound)
        for budget in self._rounds(job.budget):
            search.prove(self.proof_size if search.stalled else min(_TINY, self.proof_size), budget.part(0.4))
            if not search.hardest():
                break
            search.play_round(budget)
        return Solution(min(coloring, search.reduction.coloring(), key=span), search.bound)

    def _rounds(self, budget: Budget) -> Iterator[Budget]:
        """Planned from the end, so that the longest one finishes with the budget."""
        count = max(
            1, math.floor(math.log(max(1, budget.multiple_of(*epoch_length(*_FIRST_ROUND))), self.growth))
        )
        for left in range(count, 0, -1):
            if not budget.exhausted:
                yield budget.part((self.growth - 1) / (self.growth**left - 1))


@dataclass
class _Search:
    job: Job
    reduction: Reduction
    bound: int
    stalled: bool = False
    """Whether the last round gained nothing."""
    teams: dict[int, list[Island]] = field(default_factory=dict)

    @property
    def floor(self) -> int:
        return max(self.bound, self.job.target)

    def hardest(self) -> Piece | None:
        return self.reduction.hardest(self.floor)

    def prove(self, largest: int, budget: Budget) -> None:
        while (piece := self.hardest()) and piece.graph.size * piece.colors <= largest:
            status = lower_or_prove(replace(self.job, budget=budget), piece)
            if status is Status.INFEASIBLE:
                self.bound = piece.colors
            elif status is Status.UNKNOWN:
                return

    def play_round(self, budget: Budget) -> None:
        self.stalled = True
        whole = budget.multiple_of(*epoch_length(*_EPOCH))
        lap = min(1, whole / _FEWEST_EPOCHS)
        while (piece := self.hardest()) and not budget.exhausted:
            self.job.report(piece.colors, self.bound, self.reduction.coloring)
            left = budget.multiple_of(*epoch_length(*_EPOCH))
            likeness = _LIKENESS[1] - (_LIKENESS[1] - _LIKENESS[0]) * left / whole
            self._play_epoch(piece, likeness, budget.part(lap / max(lap, left)))
        for team in self.teams.values():
            for island in team:
                island.new_round()

    def _play_epoch(self, piece: Piece, likeness: float, budget: Budget) -> None:
        floor = self.floor
        epoch = partial(_epoch, piece.coloring, floor, likeness)
        team = self.teams.pop(id(piece), None) or self._new_team(piece)
        team = run_epoch(
            epoch, team, budget, has_won=lambda island: span(island.best) <= floor, problem=[piece.graph]
        )
        best = min((island.best for island in team), key=span)
        if span(best) < piece.colors:
            piece.coloring, self.stalled = best, False
        if piece.colors > floor:
            self.teams[id(piece)] = team

    def _new_team(self, piece: Piece) -> list[Island]:
        randoms = self.job.random.spawn(self.job.workers)
        return [
            Island(piece.graph, piece.coloring, random, phase=number / len(randoms))
            for number, random in enumerate(randoms)
        ]


def _epoch(best: Array, floor: int, likeness: float, island: Island, budget: Budget) -> Island:
    island.best = min(island.best, best, key=span)
    island.advance(floor, likeness, budget)
    return island
