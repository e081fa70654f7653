"""The prices of hard violations while annealing."""

from dataclasses import dataclass

from solvers.timetabling.search.state import Plan
from solvers.timetabling.search.walker import PROHIBITIVE, Walker

_UP, _DOWN = 1.15, 0.7
_LEAST, _FORGET = 0.01, 0.98
_STUCK = 30  # steps of a sweep


@dataclass
class Prices:
    """Keeps a walker on the edge of validity: a violation is dearer while it has one, cheaper while not."""

    last_valid: Plan
    has_been_valid: bool = False
    steps_invalid: int = 0
    least_hard: float = 0
    """In temperatures."""
    least_seat: float = 0

    def review(self, walker: Walker) -> None:
        settings, plan, temperature = walker.settings, walker.state.plan, walker.settings.temperature
        self.steps_invalid = self.steps_invalid + 1 if plan.rank[0] else 0
        if not plan.rank[0]:
            self.last_valid.copy_from(plan)
            self.has_been_valid = True
        elif self.has_been_valid and self.steps_invalid >= _STUCK:
            # Some violations cannot be undone at any price. Go back, and keep them dear for a while.
            if plan.hard:
                self.least_hard = settings.hard_price / temperature
            if plan.excess:
                self.least_seat = settings.seat_price / temperature
            walker.resume_from(self.last_valid)
            self.steps_invalid = 0
        self.least_hard = max(_LEAST, self.least_hard * _FORGET)
        self.least_seat = max(_LEAST, self.least_seat * _FORGET)
        settings.hard_price = _adjusted(settings.hard_price, plan.hard, self.least_hard * temperature)
        settings.seat_price = _adjusted(settings.seat_price, plan.excess, self.least_seat * temperature)


def _adjusted(price: float, broken: int, least: float) -> float:
    return min(PROHIBITIVE, max(least, price * (_UP if broken else _DOWN)))
