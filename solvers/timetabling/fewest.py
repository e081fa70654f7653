"""For a term with no periods: the fewest that give a valid timetable."""

import math
from collections.abc import Callable

import numpy as np

from solvers.coloring.graph import Graph
from solvers.coloring.recolor import span
from solvers.common.arrays import Array
from solvers.common.progress import Progress
from solvers.timetabling.check import check
from solvers.timetabling.lowering import lower
from solvers.timetabling.rules import MostStudents
from solvers.timetabling.run import Run
from solvers.timetabling.search.repair import make_valid
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable

_TRIES_UPWARD = 6
"""How many numbers of periods are tried, in doubling steps, before the rules are taken to be at fault."""


def fewest_periods(
    term: Term, with_periods: Callable[[int], Term], graph: Graph, run: Run
) -> tuple[Term, Timetable, int]:
    """The term with its periods, a timetable to begin from, and a lower bound on the number of periods."""
    seats = term.seats if term.rooms and max(term.sizes) <= term.seats else math.inf
    limits = (rule.limit for rule in with_periods(1).rules if isinstance(rule, MostStudents) and rule.hard)
    seats = min([seats, *(limit for limit in limits if max(term.sizes) <= limit)])
    by_seats = math.ceil(term.enrollments / seats)
    plain = not term.rooms and not any(rule.hard for rule in with_periods(len(term.exams)).rules)
    colored = run.part(1 if plain else 0.5).color(graph, by_seats)
    bound, start = max(colored.lower_bound, by_seats), Timetable.of(colored.coloring)
    if plain:
        return with_periods(span(colored.coloring)), start, bound

    def attempt(periods: int, begin: Timetable) -> tuple[Term, Timetable] | None:
        run.listener(Progress("coloring", colors=periods, lower_bound=bound))
        trial = with_periods(periods)
        timetable = make_valid(lower(trial, graph), begin, run.part(0.3))
        return (trial, timetable) if check(trial, timetable).valid else None

    # Colors ignore seats and rules. Find a number that is enough, and then bisect between the two.
    low, packed = max(bound, span(colored.coloring)), _within_seats(term, colored.coloring, seats)
    numbers = (max(low, span(packed)) + 2**step - 1 for step in range(_TRIES_UPWARD))
    best = next(filter(None, (attempt(periods, Timetable.of(packed)) for periods in numbers)), None)
    if best is None:
        return with_periods(max(low, span(packed))), Timetable.of(packed), bound
    periods = low
    while low < len(best[0].periods) and not run.budget.exhausted:
        if found := attempt(periods, start):
            best = found
        else:
            low = periods + 1
        periods = (low + len(best[0].periods) - 1) // 2
    return *best, bound


def _within_seats(term: Term, coloring: Array, seats: float) -> Array:
    """Divide each color among as many periods as its students need."""
    periods, loads = np.zeros_like(coloring), list[int]()
    of_color: dict[int, list[int]] = {}
    for exam in term.largest_first:
        own, size = of_color.setdefault(coloring[exam], []), term.sizes[exam]
        period = next((period for period in own if loads[period] + size <= seats), len(loads))
        if period == len(loads):
            own.append(period)
            loads.append(0)
        periods[exam] = period
        loads[period] += size
    return periods
