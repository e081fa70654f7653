"""A walker: one timetable under annealing, with its own tables, prices and random stream."""

from dataclasses import dataclass, field

import numpy as np

from solvers.common.budget import Budget, Pacer
from solvers.timetabling.search import kernels
from solvers.timetabling.search.model import Model
from solvers.timetabling.search.state import Candidate, Settings, State, new_state

PROHIBITIVE = 1e13
"""A price for a violation that no saving in cost can pay."""


@dataclass
class Walker:
    model: Model
    state: State
    settings: Settings
    pacer: Pacer = field(default_factory=Pacer)

    def resume_from(self, candidate: Candidate) -> None:
        """Go on from a candidate, with tables built anew. The best so far is kept."""
        state = new_state(self.model, self.state.stream).replace(best=self.state.best)
        state.current.copy_from(candidate)
        state.current.hard = state.current.excess = state.current.cost = 0
        state.move.part[:] = np.argsort(-self.model.rooms.size, kind="stable")
        kernels.build_tables(self.model, state, strict())
        self.state = state

    def join(self, other: "Walker") -> None:
        """Go on from where another is. Copying its tables is far quicker than building them."""
        self.state = other.state.copy().replace(best=self.state.best, stream=self.state.stream)

    def advance(self, budget: Budget) -> None:
        model, state, settings = self.model, self.state, self.settings
        self.pacer.run(budget, lambda iterations: kernels.advance(model, state, settings, iterations))
        if state.current.rank < state.best.rank:
            state.best.copy_from(state.current)


def strict() -> Settings:
    """Settings that accept no rise in cost, and no new violation."""
    return Settings(temperature=0, hard_price=PROHIBITIVE, seat_price=PROHIBITIVE)
