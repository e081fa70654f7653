"""Removes hard violations: to reach any valid timetable, or the valid one nearest to another.

Both searches are simulated annealing with restarts, on the hard rules alone. Short sweeps are repeated, and
grow longer while violations remain. For the nearest timetable, each change from the earlier one is a cost.
"""

import numpy as np

from solvers.common.arrays import Array
from solvers.timetabling.check import check
from solvers.timetabling.lowering import Forms, lower
from solvers.timetabling.rules import Rule, Stay
from solvers.timetabling.run import Run
from solvers.timetabling.search.charges import CLASH
from solvers.timetabling.search.decode import candidate_from, decode, offer
from solvers.timetabling.search.encode import encode
from solvers.timetabling.search.model import FORBIDDEN, Model
from solvers.timetabling.search.params import REPAIR
from solvers.timetabling.search.recolor import without_clashes
from solvers.timetabling.search.state import Candidate, new_candidate
from solvers.timetabling.search.team import Team
from solvers.timetabling.search.walker import PROHIBITIVE
from solvers.timetabling.timetable import Timetable

_NEVER = 1 << 62  # an iteration that no search reaches


def _hard_model(forms: Forms, *soft: Rule) -> tuple[Forms, Model]:
    """The term with no costs but those of the `soft` rules given."""
    forms = lower(forms.term.without_costs(*soft), forms.graph)
    return forms, encode(forms)


def _sweep(team: Team, temperatures: Array, prices: Array | float, length: int, run: Run) -> None:
    """Take `length` iterations at each temperature, with its price for a violation."""
    steps = [
        {"temperature": temperature, "hard_price": price, "seat_price": price}
        for temperature, price in np.broadcast(temperatures, prices)
    ]
    together = max(1, REPAIR.epoch_iterations // length)
    for first in range(0, len(steps), together):
        team.advance(run.budget, steps[first : first + together], length)


def make_valid(forms: Forms, start: Timetable, run: Run) -> Timetable:
    """The timetable with the fewest hard violations, found by ever longer sweeps from warm to cold."""
    forms, model = _hard_model(forms)
    team = Team(model, candidate_from(forms, model, start, run.random), run)
    length = REPAIR.first_passes * len(model.pairs.place) + REPAIR.first_extra_iterations
    while team.best.rank[0] and not run.budget.exhausted and length < model.useful_iterations:
        _sweep(team, np.geomspace(CLASH, CLASH / REPAIR.coldness, REPAIR.steps), 1, length, run)
        run.listener(offer(forms, model, team.best, "repairing"))
        length *= REPAIR.growth
    return decode(forms, model, team.best)


def nearest_valid(forms: Forms, previous: Timetable, run: Run) -> Timetable:
    """Few hard violations, then few students moved in time, then few rooms changed.

    A sweep from the previous timetable raises the price of a violation, so that the cheapest remedy is taken
    first. Every other sweep reheats the best so far, and cools it again. In a large term, moves begin only at
    the exams in trouble and their neighbors, unless that fails. Where a clash stays, sweeps begin at a
    coloring near the previous timetable instead.
    """
    forms, model = _hard_model(forms, Stay(previous=previous, weight=1))
    start = candidate_from(forms, model, previous, run.random)
    team, place = Team(model, start, run), model.pairs.place
    moves = place[(place > 0) & (place < FORBIDDEN)]
    cheapest, dearest = int(moves.min(initial=FORBIDDEN)) if len(moves) else 1, int(moves.max(initial=1))
    troubled = (
        _troubled(forms, model, previous)
        if forms.term.bulk > REPAIR.large_bulk
        else np.ones(len(place), bool)
    )
    awake, near, is_stuck = troubled, _with_neighbors(model, troubled), False
    length = REPAIR.nearest_passes * len(place) + REPAIR.nearest_extra_iterations
    fruitless, strict = 0, min(PROHIBITIVE, REPAIR.strict_price * dearest)

    def sweep(temperatures: Array, prices: Array | float) -> None:
        for walker in team.walkers:
            walker.state.idle_until[~awake] = _NEVER
        _sweep(team, temperatures, prices, length, run)

    while fruitless < REPAIR.patience and not (team.finished or run.budget.exhausted):
        before, afresh = team.best.rank, fruitless % 2 == 0
        is_stuck = is_stuck or (fruitless > 0 and team.best.hard > 0)
        may_recolor = before[0] or fruitless // REPAIR.recoloring_turn % 2 == 0
        if is_stuck and may_recolor and (recolored := without_clashes(model, start, run)):
            team.resume_from(recolored)
            afresh, awake = False, troubled | (recolored.period != start.period)
        else:
            team.resume_from(start if afresh else team.best)
            awake = (near if fruitless else troubled) | (team.best.period != start.period)
            awake |= bool(before[0]) and fruitless >= REPAIR.local_patience
        most = dearest if before[0] else min(dearest, max(cheapest, before[1] + model.base))
        heat = cheapest * (most / cheapest) ** run.random.random() / REPAIR.move_in_temperatures
        if afresh:
            prices = np.geomspace(cheapest / CLASH, strict, REPAIR.steps)
            sweep(np.minimum(heat, prices), prices)
        sweep(np.geomspace(heat, cheapest / REPAIR.coldness, REPAIR.steps), strict)
        for walker in team.walkers:
            walker.resume_from(_with_old_rooms(model, walker.state.current, start))
        sweep(np.array(REPAIR.room_temperatures) * model.scale, strict)
        fruitless = 0 if team.best.rank < before else fruitless + 1
        if team.best.rank[0]:
            length = min(int(length * REPAIR.nearest_growth), model.useful_iterations)
        run.listener(offer(forms, model, team.best, "changing little"))
    return decode(forms, model, team.best)


def _troubled(forms: Forms, model: Model, timetable: Timetable) -> Array:
    """Which units take part in a hard violation."""
    units = np.zeros(len(model.pairs.place), bool)
    hard = forms.term.without_costs()
    units[model.unit_of[[exam for exams in check(hard, timetable).troubles for exam in exams]]] = True
    return units


def _with_neighbors(model: Model, units: Array) -> Array:
    wider = units.copy()
    wider[model.pairs.neighbor[np.repeat(units, np.diff(model.pairs.start))]] = True
    return wider


def _with_old_rooms(model: Model, candidate: Candidate, old: Candidate) -> Candidate:
    """Give units that are in their old period their old rooms, which a warm sweep will have scattered."""
    restored, stayed = new_candidate(model), (candidate.period == old.period)[model.rooms.unit]
    restored.copy_from(old)
    restored.period[:], restored.bookings[:] = candidate.period, old.bookings * stayed
    return restored
