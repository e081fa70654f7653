"""For a term with no periods: the fewest that give a valid timetable."""

import math
from collections.abc import Callable

import numpy as np

from solvers.coloring.graph import Graph
from solvers.coloring.recolor import span
from solvers.common.arrays import Array
from solvers.common.progress import Progress
from solvers.timetabling.check import check
from solvers.timetabling.rules import MostStudents
from solvers.timetabling.run import Run
from solvers.timetabling.search.repair import make_valid
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable
from solvers.timetabling.two_stages import TwoStages

_TRIES_UPWARD = 6
"""How many numbers of periods are tried, in doubling steps, before the rules are taken to be at fault."""


def fewest_periods(
    term: Term, with_periods: Callable[[int], Term], graph: Graph, run: Run
) -> tuple[Term, Timetable, int]:
    """The term with its periods, a timetable to begin from, and a lower bound on the number of periods."""
    in_person = [size if term.needs_room(exam) else 0 for exam, size in enumerate(term.sizes)]
    limits = [rule.limit for rule in with_periods(1).rules_like(MostStudents) if rule.hard and not rule.sites]
    # How many of each exam's students take up what a period has only so many of.
    supplies = [(in_person, term.seats)] * bool(term.rooms) + [(list(term.sizes), limit) for limit in limits]
    by_seats = max((math.ceil(sum(sizes) / most) for sizes, most in supplies), default=0)
    tightest = (each for each in supplies if max(each[0]) <= each[1])
    sizes, seats = min(tightest, key=lambda each: each[1], default=(in_person, math.inf))
    full = with_periods(len(term.exams))
    plain = not term.rooms and not term.moves_students and not any(rule.hard for rule in full.rules)
    colored = run.part(1 if plain else 0.5).color(graph, by_seats)
    # Students who can sit at another time need no more periods than they have exams.
    by_clashes = max(map(len, term.exams_of)) if full.moves_students else colored.lower_bound
    bound, start = max(by_clashes, by_seats), Timetable.of(colored.coloring)
    if plain:
        return with_periods(span(colored.coloring)), start, bound

    def attempt(periods: int, begin: Timetable) -> tuple[Term, Timetable] | None:
        run.listener(Progress("coloring", colors=periods, lower_bound=bound))
        trial = with_periods(periods)
        stages, part = TwoStages(trial, graph), run.part(0.3)
        timetable = stages.finished(
            make_valid(stages.forms, stages.searched(begin), stages.watched(part)), part
        )
        return (trial, timetable) if check(trial, timetable).valid else None

    # Colors ignore seats and rules. Find a number that is enough, and then bisect between the two.
    low, packed = max(bound, span(colored.coloring)), _within_seats(term, colored.coloring, sizes, seats)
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


def _within_seats(term: Term, coloring: Array, sizes: list[int], seats: float) -> Array:
    """Divide each color among as many periods as its students need."""
    periods, loads = np.zeros_like(coloring), list[int]()
    of_color: dict[int, list[int]] = {}
    for exam in term.largest_first:
        own, size = of_color.setdefault(coloring[exam], []), sizes[exam]
        period = next((period for period in own if loads[period] + size <= seats), len(loads))
        if period == len(loads):
            own.append(period)
            loads.append(0)
        periods[exam] = period
        loads[period] += size
    return periods
