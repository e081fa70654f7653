"""Who invigilates when. First the most duties are covered; then loads are even; then few are back to back."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ortools.sat.python import cp_model

from solvers.timetabling.clock import Hours, overlaps

_EFFORT = 0.3
"""CP-SAT's deterministic time, and not seconds, so that every export of a workbook has the same roster."""
_UNEVEN = 4
"""The weight of the square of each person's number of duties, which is least when loads are even."""
_BACK_TO_BACK = 1
"""The weight of two duties in a row. It is lighter, as even loads come first."""
_TIRED = 1.5
"""In the first choice, someone who would be back to back counts as having so many more duties."""


class Shift(NamedTuple):
    """Rooms that must be watched over the same stretch of the clock."""

    start: int
    end: int
    """When the last student leaves."""
    rested: int
    """A later shift that starts before this minute is back to back with it."""
    needed: int
    rooms: int = 1
    """Where people are short, each room gets one before any gets a second."""


class Invigilator(NamedTuple):
    unavailable: Hours
    most_duties: int

    def is_free(self, shift: Shift) -> bool:
        return not overlaps(self.unavailable, shift.start, shift.end)


def roster(shifts: Sequence[Shift], people: Sequence[Invigilator]) -> list[list[int]]:
    """The people on duty in each shift."""
    first, by_start = _greedy(shifts, people), _by_start(shifts)
    model, times, costs = cp_model.CpModel(), range(len(shifts)), []
    on_duty = [[model.new_bool_var("") for _ in shifts] for _ in people]
    at_once = {tuple(at for at in times if shifts[at].start <= start < shifts[at].end) for start in by_start}
    in_a_row = list(_in_a_row(shifts))
    covered = _UNEVEN * (2 * len(by_start) + 2)  # More than one duty can add to any square.
    for number, (person, own) in enumerate(zip(people, on_duty, strict=True)):
        most, usual = min(person.most_duties, len(by_start)), [number in first[at] for at in times]
        load, square = model.new_int_var(0, most, ""), model.new_int_var(0, most * most, "")
        model.add(load == sum(own))
        for duties in range(most):
            model.add(square >= (2 * duties + 1) * load - duties * (duties + 1))
        for variable, value in (*zip(own, usual, strict=True), (load, sum(usual)), (square, sum(usual) ** 2)):
            model.add_hint(variable, value)
        model.add_bool_and(~own[at] for at in times if not person.is_free(shifts[at]))
        for group in (group for group in at_once if len(group) > 1):
            model.add_at_most_one(own[at] for at in group)
        for near in in_a_row:
            model.add(sum(own[at] for at in near) <= 1 + (both := model.new_bool_var("")))
            model.add_hint(both, sum(usual[at] for at in near) > 1)
            costs.append(_BACK_TO_BACK * both)
        costs += [_UNEVEN * square, -covered * load]
    for at, shift in enumerate(shifts if people else ()):
        there, watched = sum(own[at] for own in on_duty), model.new_int_var(0, shift.rooms, "")
        model.add(there <= shift.needed)
        model.add(watched <= there)
        model.add_hint(watched, min(shift.rooms, len(first[at])))
        costs.append(-covered * watched)
    model.minimize(sum(costs))
    solver = cp_model.CpSolver()
    solver.parameters.catch_sigint_signal = False  # It would not put Python's handler back.
    solver.parameters.num_workers, solver.parameters.max_deterministic_time = 1, _EFFORT
    solver.parameters.cp_model_presolve, solver.parameters.symmetry_level = False, 0
    solver.parameters.linearization_level = 2
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return [sorted(own) for own in first]
    return [[number for number, own in enumerate(on_duty) if solver.value(own[at])] for at in times]


def _by_start(shifts: Sequence[Shift]) -> dict[int, list[int]]:
    """In time order. Of those that start together the longest are first, as the fewest can take them."""
    found = defaultdict(list)
    for at in sorted(range(len(shifts)), key=lambda at: (shifts[at].start, -shifts[at].end)):
        found[shifts[at].start].append(at)
    return found


def _in_a_row(shifts: Sequence[Shift]) -> Iterator[list[int]]:
    """Groups of the shifts of two starts. Whoever has two shifts of a group is back to back."""
    by_start = _by_start(shifts)
    for start, earlier in by_start.items():
        for following, later in by_start.items():
            if tiring := [at for at in earlier if start < following < shifts[at].rested]:
                yield tiring + later


def _greedy(shifts: Sequence[Shift], people: Sequence[Invigilator]) -> list[set[int]]:
    """CP-SAT starts from this: each shift takes those who are free and have done least."""
    chosen = [set[int]() for _ in shifts]
    loads, busy_until, rested = ([0] * len(people) for _ in range(3))
    for start, own in _by_start(shifts).items():
        for at, wanted in (*((at, shifts[at].rooms) for at in own), *((at, shifts[at].needed) for at in own)):
            ranked = sorted(
                (loads[number] + _TIRED * (start < rested[number]), number)
                for number, person in enumerate(people)
                if busy_until[number] <= start
                and loads[number] < person.most_duties
                and person.is_free(shifts[at])
            )
            for _, number in ranked[: wanted - len(chosen[at])]:
                chosen[at].add(number)
                loads[number] += 1
                busy_until[number], rested[number] = shifts[at].end, shifts[at].rested
    return chosen
