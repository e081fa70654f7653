"""Shares the budget out among rounds, epochs, pieces and proofs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from solvers.coloring.auto.island import Island
from solvers.coloring.clique import clique_for
from solvers.coloring.exact import lower_or_prove
from solvers.coloring.initial import initial_coloring
from solvers.coloring.job import Algorithm, Job, Solution, setting
from solvers.coloring.recolor import span
from solvers.coloring.reduce import Piece, Reduction
from solvers.common.arrays import Array
from solvers.common.budget import Budget, Effort
from solvers.common.status import Status
from solvers.common.workers import epochs_left, run_epoch


class RoundParams(NamedTuple):
    """The lengths of rounds and epochs."""

    first_round: Effort = Effort(0.1, 200_000)
    """About the shortest round. It is brief, so that an easy graph is finished at once."""
    epoch: Effort = Effort(0.1, 200_000)
    """One turn of a tactic. It is short, as islands share their best coloring only between epochs."""
    fewest_epochs: int = 8
    """In a round, so that even a short one has turns for several tactics."""
    tiny_piece: int = 150
    """Vertices times colors. So small a proof is cheap, and need not wait for the search to stall."""
    proof_share: float = 0.4
    """The most of a round that CP-SAT may take. The search keeps the greater part."""
    first_similarity: float = 0.25
    """How alike HEAD's parents should be as a round begins: far apart, so that they explore."""
    last_similarity: float = 0.9
    """And as it ends: nearly the same, so that they have converged but still differ."""


_PARAMS = RoundParams()


@dataclass(frozen=True)
class Auto(Algorithm):
    takes_lists = True
    growth: float = setting(3.0, "how many times longer each round is than the one before", least=1.1)
    """At 3 the last round has two thirds of the budget or more, so the short ones cost little."""
    proof_size: int = setting(2500, "CP-SAT gets a turn on pieces up to this many vertices times colors")
    """That is the model's number of variables. On a much larger one, CP-SAT seldom finishes in a turn."""

    def solve(self, job: Job) -> Solution:
        coloring = initial_coloring(job)
        bound = len(clique_for(job, span(coloring)))
        if span(coloring) <= max(bound, job.target):
            return Solution(coloring, bound)
        search = _Search(job, Reduction.of(job.graph, coloring, max(bound, job.target)), bound)
        for budget in self._rounds(job.budget):
            search.prove(
                self.proof_size if search.stalled else min(_PARAMS.tiny_piece, self.proof_size),
                budget.part(_PARAMS.proof_share),
            )
            if not search.hardest():
                break
            search.play_round(budget)
        return Solution(min(coloring, search.reduction.coloring(), key=span), search.bound)

    def _rounds(self, budget: Budget) -> Iterator[Budget]:
        """The rounds' budgets, each `growth` times the one before. The longest ends as the budget does."""
        count = max(1, math.floor(math.log(max(1, epochs_left(budget, _PARAMS.first_round)), self.growth)))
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
        whole = epochs_left(budget, _PARAMS.epoch)
        lap = min(1, whole / _PARAMS.fewest_epochs)
        while (piece := self.hardest()) and not budget.exhausted:
            self.job.report(piece.colors, self.bound, self.reduction.coloring)
            left = epochs_left(budget, _PARAMS.epoch)
            first, last = _PARAMS.first_similarity, _PARAMS.last_similarity
            similarity = last - (last - first) * left / whole
            self._play_epoch(piece, similarity, budget.part(lap / max(lap, left)))
        for team in self.teams.values():
            for island in team:
                island.new_round()

    def _play_epoch(self, piece: Piece, similarity: float, budget: Budget) -> None:
        floor = self.floor
        epoch = partial(_epoch, piece.coloring, floor, similarity)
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


def _epoch(best: Array, floor: int, similarity: float, island: Island, budget: Budget) -> Island:
    island.best = min(island.best, best, key=span)
    island.advance(floor, similarity, budget)
    return island
