"""A memetic algorithm for the least interference in a sparse network.

Members begin as briefly annealed random plans. In turn, each is replaced by its child with a random other:
the best mixture of the two, which `fusion` finds, annealed a little more. Once a population has settled, its
best is fused with the best plan known, and a larger population begins.
"""

from typing import NamedTuple

import numpy as np

from solvers.common.arrays import Array
from solvers.common.budget import Budget
from solvers.frequencies.search.anneal import Annealer
from solvers.frequencies.search.fusion import fuse, new_fusion
from solvers.frequencies.search.model import Model
from solvers.frequencies.search.params import EVOLUTION
from solvers.frequencies.search.state import channels_of, options_for
from solvers.frequencies.search.team import Found


def suits_evolution(model: Model) -> bool:
    """Whether the network is small and sparse enough for fusion to pay."""
    links = sum(len(each.listed) for each in (model.hard, model.soft, model.interference))
    return len(model.members) <= EVOLUTION.most_units and links <= EVOLUTION.most_neighbors * len(model.owner)


class _Member(NamedTuple):
    rank: tuple[int, int]
    options: Array


class Evolution:
    def __init__(self, model: Model, start: Found, random: np.random.Generator) -> None:
        self._model, self._random, self._fusion = model, random, new_fusion(model)
        self._annealer = Annealer(model, start.channels, random)
        self._elite = _Member(self._annealer.rank, self._annealer.options)
        self._members: list[_Member] = []
        self._size, self._turn = EVOLUTION.first_size, 0
        self._record, self._gained_at = self._elite.rank, 0  # This population's best, and the turn of it.

    @property
    def found(self) -> Found:
        return Found(*self._elite.rank, channels_of(self._model, self._elite.options))

    def advance(self, leader: Found, floor: float, budget: Budget) -> None:
        model, members = self._model, self._members
        if leader.rank < self._elite.rank:
            self._offer(
                _Member((leader.violations, int(leader.score)), options_for(model, leader.channels)), budget
            )
        while self._elite.rank > (0, floor) and not budget.exhausted:
            if len(members) < self._size:
                anywhere = model.first_option[:-1] + self._random.integers(model.choices)
                members.append(
                    newest := self._annealed(anywhere, self._annealer.hot, EVOLUTION.first_passes, budget)
                )
            else:
                own, other = self._turn % self._size, self._random.integers(self._size)
                members[own] = newest = self._child(members[own], members[other], budget)
                self._turn += 1
            if len(members) == 1 or newest.rank < self._record:
                self._record, self._gained_at = newest.rank, self._turn
            if newest.rank < self._elite.rank:
                self._offer(newest, budget)
            if self._turn - self._gained_at > EVOLUTION.patience * self._size:
                self._offer(min(members, key=lambda member: member.rank), budget)
                self._size, self._turn = min(EVOLUTION.growth * self._size, EVOLUTION.largest_size), 0
                members.clear()

    def _offer(self, member: _Member, budget: Budget) -> None:
        """Keep the best of the member, the best plan known, and their child."""
        child = self._child(member, self._elite, budget)
        self._elite = min(child, member, self._elite, key=lambda each: each.rank)

    def _child(self, first: _Member, second: _Member, budget: Budget) -> _Member:
        self._fusion.parents[:] = first.options, second.options
        fuse(self._model, self._fusion)
        budget.charge(len(first.options))
        return self._annealed(self._fusion.parents[0], self._annealer.cold, EVOLUTION.child_passes, budget)

    def _annealed(self, options: Array, temperature: float, passes: int, budget: Budget) -> _Member:
        annealer, steps = self._annealer, passes * len(options)
        annealer.begin(options)
        annealer.anneal_whole(
            temperature, Budget(iterations=steps), (annealer.cold / temperature) ** (1 / steps)
        )
        budget.charge(steps)
        return _Member(annealer.rank, annealer.options)
