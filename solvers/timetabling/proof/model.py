"""Puts the model together, and reads a timetable from its solution."""

from collections.abc import Collection
from dataclasses import dataclass

from ortools.sat.python.cp_model import CpSolver

from solvers.common.budget import Budget
from solvers.timetabling.lowering import Forms
from solvers.timetabling.proof import periods
from solvers.timetabling.proof.rooms import RoomVariables
from solvers.timetabling.proof.variables import Variables
from solvers.timetabling.timetable import Booking, Timetable

_CONSTRAINTS_PER_SECOND = 8000
"""For each second of the budget. Building so many leaves most of that second for solving."""
_FEWEST_CONSTRAINTS = 15_000
"""Allowed however short the budget is, so that a small term's model is complete."""
_MOST_CONSTRAINTS = 300_000
"""Allowed however long the budget is, which bounds the memory."""


@dataclass(frozen=True)
class TermModel:
    variables: Variables
    rooms: RoomVariables

    @classmethod
    def of(cls, forms: Forms, exams: Collection[int], explaining: bool, budget: Budget) -> "TermModel":
        affordable = _CONSTRAINTS_PER_SECOND * budget.multiple_of(1, 1_000_000)
        size = round(min(max(affordable, _FEWEST_CONSTRAINTS), _MOST_CONSTRAINTS))
        variables = Variables(forms, exams, explaining, size)
        periods.add_places(variables)
        periods.add_pairs(variables)
        periods.add_clashes(variables)
        periods.add_headcounts(variables)
        rooms = RoomVariables(variables)
        periods.add_spacings(variables)
        periods.add_windows(variables)
        return cls(variables, rooms)

    def timetable(self, solver: CpSolver) -> Timetable:
        """The model must be complete."""
        forms = self.variables.forms
        bookings: list[list[Booking]] = [[] for _ in forms.term.exams]
        for number, part in enumerate(forms.parts):
            for room, (used, seated) in enumerate(
                zip(self.rooms.uses[number], self.rooms.seated[number], strict=True)
            ):
                if solver.value(used):
                    bookings[part.exam].append(Booking(room, solver.value(seated), part.solo))
        chosen = ([solver.value(each) for each in at].index(1) for at in self.variables.at.values())
        return Timetable(tuple(chosen), tuple(map(tuple, bookings)))
