"""The roster that a workbook of format 1 stood for, as the releases that wrote that format drew it up.

Those workbooks saved no roster, but their offices have handed one out, and it must be found again. CP-SAT's
answer depends on every detail of its model, even on the order of the variables. So change nothing here.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ortools.sat.python import cp_model

_EFFORT = 0.3
"""CP-SAT's deterministic time."""
_UNEVEN = 4
"""The weight of the square of each person's number of duties."""
_BACK_TO_BACK = 1
"""The weight of two duties in a row."""
_TIRED = 1.5
"""In the first choice, someone who would be back to back counts as having so many more duties."""


class Session(NamedTuple):
    """A period, from its start to the end of its last student, in minutes."""

    start: int
    end: int
    needed: int
    follows: bool
    """Whether it is back to back with the one before."""


class Invigilator(NamedTuple):
    unavailable: frozenset[int]
    most_duties: int


def roster(sessions: Sequence[Session], people: Sequence[Invigilator]) -> list[list[int]]:
    """The people on duty in each session. Sessions are in time order."""
    first = _greedy(sessions, people)
    model, times, costs = cp_model.CpModel(), range(len(sessions)), []
    on_duty = [[model.new_bool_var("") for _ in sessions] for _ in people]
    at_once = {
        tuple(q for q in times if sessions[q].start <= each.start < sessions[q].end) for each in sessions
    }
    for number, (person, own) in enumerate(zip(people, on_duty, strict=True)):
        most, usual = min(person.most_duties, len(sessions)), [number in first[at] for at in times]
        load, square = model.new_int_var(0, most, ""), model.new_int_var(0, most * most, "")
        model.add(load == sum(own))
        for duties in range(most):
            model.add(square >= (2 * duties + 1) * load - duties * (duties + 1))
        for variable, value in (*zip(own, usual, strict=True), (load, sum(usual)), (square, sum(usual) ** 2)):
            model.add_hint(variable, value)
        model.add_bool_and(~own[at] for at in person.unavailable)
        for group in (group for group in at_once if len(group) > 1):
            model.add_at_most_one(own[at] for at in group)
        for before, after in (pair for pair in pairwise(times) if sessions[pair[1]].follows):
            model.add_bool_or(~own[before], ~own[after], both := model.new_bool_var(""))
            model.add_hint(both, usual[before] and usual[after])
            costs.append(_BACK_TO_BACK * both)
        costs += [_UNEVEN * square, -_UNEVEN * (2 * len(sessions) + 2) * load]
    for at, session in enumerate(sessions if people else ()):
        model.add(sum(own[at] for own in on_duty) <= session.needed)
    model.minimize(sum(costs))
    solver = cp_model.CpSolver()
    solver.parameters.catch_sigint_signal = False  # It would not put Python's handler back.
    solver.parameters.num_workers, solver.parameters.max_deterministic_time = 1, _EFFORT
    solver.parameters.cp_model_presolve, solver.parameters.symmetry_level = False, 0
    solver.parameters.linearization_level = 2
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return [sorted(own) for own in first]
    return [[number for number, own in enumerate(on_duty) if solver.value(own[at])] for at in times]


def _greedy(sessions: Sequence[Session], people: Sequence[Invigilator]) -> list[set[int]]:
    """CP-SAT starts from this: each session takes those who are free and have done least."""
    chosen: list[set[int]] = []
    loads, busy_until = [0] * len(people), [sessions[0].start if sessions else 0] * len(people)
    for at, session in enumerate(sessions):
        free = (
            number
            for number, person in enumerate(people)
            if at not in person.unavailable
            and loads[number] < person.most_duties
            and busy_until[number] <= session.start
        )
        tired = chosen[-1] if session.follows else set()
        ranked = sorted((loads[number] + _TIRED * (number in tired), number) for number in free)
        chosen.append({number for _, number in ranked[: session.needed]})
        for number in chosen[-1]:
            loads[number], busy_until[number] = loads[number] + 1, session.end
    return chosen
