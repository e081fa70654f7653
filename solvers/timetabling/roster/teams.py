"""A tighter bound than the flow's, which knows every clash, and a roster that usually reaches it.

People who can do the same shifts are a team. The model counts how many of each team take each shift, so it is
small. Those counts can always be shared among the team, unless travel or a limit on duties is in the way.
"""

from collections import defaultdict

import numpy as np
from ortools.sat.python import cp_model

from solvers.timetabling.roster.exact import clashing, repeatable_solver
from solvers.timetabling.roster.model import Claims
from solvers.timetabling.roster.shifts import Flags, Numbers, Shifts


def team_plan(shifts: Shifts, claims: Claims) -> tuple[Flags, int]:
    """By person and shift, who takes which; and a number of duties that no roster exceeds."""
    claimed = np.zeros_like(shifts.can)
    for person, post in claims:
        claimed[person, shifts.shift_of[post]] = True
    alike = defaultdict(list)
    for person, (can, left) in enumerate(zip(shifts.can, shifts.duties_left, strict=True)):
        alike[can.tobytes(), min(left, can.sum())].append(person)
    teams, taken = list(alike.values()), np.zeros_like(shifts.can)
    counts, bound = _counts(shifts, teams, claimed)
    for team, own in zip(teams, counts, strict=True):
        taken[team] = _shared(shifts, own, claimed[team], shifts.duties_left[team])
    return taken, bound


def _counts(shifts: Shifts, teams: list[list[int]], claimed: Flags) -> tuple[Numbers, int]:
    """By team and shift: the most duties, then the most rooms with someone, then the most like before."""
    model, groups = cp_model.CpModel(), list(clashing(shifts))
    counts, kept, watched = [], [], []
    for team in teams:
        own = [model.new_int_var(0, len(team) * can, "") for can in shifts.can[team[0]].tolist()]
        model.add(sum(own) <= int(shifts.duties_left[team].sum()))
        for group in groups:
            model.add(sum(own[shift] for shift in group) <= len(team))
        for count, before in zip(own, claimed[team].sum(axis=0).tolist(), strict=True):
            if before:
                kept.append(model.new_int_var(0, before, ""))
                model.add(kept[-1] <= count)
        counts.append(own)
    for shift, posts in enumerate(shifts.posts):
        there = sum(own[shift] for own in counts)
        watched.append(model.new_int_var(0, int(shifts.is_unwatched[posts].sum()), ""))
        model.add(there <= int(shifts.places_left[posts].sum()))
        model.add(watched[-1] <= there)
    room_worth = int(claimed.sum()) + 1
    duty_worth = room_worth * (len(shifts.shift_of) + 1)
    size = cp_model.LinearExpr.sum([count for own in counts for count in own])
    model.maximize(duty_worth * size + room_worth * sum(watched) + sum(kept))
    solver = repeatable_solver()
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return np.zeros((len(teams), len(shifts.posts)), np.int64), int(shifts.places_left.sum())
    found = np.array([[solver.value(count) for count in own] for own in counts], np.int64)
    return found, round(solver.best_objective_bound) // duty_worth


def _shared(shifts: Shifts, counts: Numbers, claimed: Flags, duties_left: Numbers) -> Flags:
    """One team's shifts, given out in time order.

    A shift goes to those who had it, then to those who had nothing that clashes with it, then to the least
    busy.
    """
    taken = np.zeros_like(claimed)
    for shift in np.argsort(shifts.start, kind="stable"):
        clash, load = shifts.clash[shift], taken.sum(axis=1)
        order = np.lexsort((load, claimed[:, clash].any(axis=1), ~claimed[:, shift]))
        is_free = ~taken[:, clash].any(axis=1) & (load < duties_left)
        taken[order[is_free[order]][: counts[shift]], shift] = True
    return taken
