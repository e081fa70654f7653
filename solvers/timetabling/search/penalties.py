"""Adaptive penalties: the prices of clashes and overfull rooms follow the search."""

from dataclasses import dataclass

from solvers.timetabling.search.params import ANNEAL
from solvers.timetabling.search.state import Candidate
from solvers.timetabling.search.walker import PROHIBITIVE, Walker


@dataclass
class PenaltyManager:
    """Keeps a walker on the edge of validity: a violation is dearer while it has one, cheaper while not."""

    last_valid: Candidate
    has_been_valid: bool = False
    steps_invalid: int = 0
    least_hard: float = 0
    least_seat: float = 0
    """The floors of the two prices, in temperatures."""

    def update(self, walker: Walker) -> None:
        settings, current, temperature = walker.settings, walker.state.current, walker.settings.temperature
        self.steps_invalid = self.steps_invalid + 1 if current.rank[0] else 0
        if not current.rank[0]:
            self.last_valid.copy_from(current)
            self.has_been_valid = True
        elif self.has_been_valid and self.steps_invalid >= ANNEAL.stuck_steps:
            # Some violations cannot be undone at any price. Go back, and keep them dear for a while.
            if current.hard:
                self.least_hard = settings.hard_price / temperature
            if current.excess:
                self.least_seat = settings.seat_price / temperature
            walker.resume_from(self.last_valid)
            self.steps_invalid = 0
        self.least_hard = max(ANNEAL.least_penalty, self.least_hard * ANNEAL.penalty_floor_decay)
        self.least_seat = max(ANNEAL.least_penalty, self.least_seat * ANNEAL.penalty_floor_decay)
        settings.hard_price = _adjusted(settings.hard_price, current.hard, self.least_hard * temperature)
        settings.seat_price = _adjusted(settings.seat_price, current.excess, self.least_seat * temperature)


def _adjusted(price: float, broken: int, least: float) -> float:
    factor = ANNEAL.penalty_increase if broken else ANNEAL.penalty_decrease
    return min(PROHIBITIVE, max(least, price * factor))
