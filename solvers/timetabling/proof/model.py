"""Puts the model together, and reads a timetable from its solution."""

from collections.abc import Collection
from dataclasses import dataclass

from ortools.sat.python.cp_model import CpSolver

from solvers.common.budget import Budget
from solvers.timetabling.lowering import Forms
from solvers.timetabling.parts import bookings_of
from solvers.timetabling.proof import periods
from solvers.timetabling.proof.rooms import RoomVariables
from solvers.timetabling.proof.sittings.model import SittingsModel
from solvers.timetabling.proof.variables import Variables
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable

_CONSTRAINTS_PER_SECOND = 8000
"""For each second of the budget. Building so many leaves most of that second for solving."""
_FEWEST_CONSTRAINTS = 15_000
"""Allowed however short the budget is, so that a small term's model is complete."""
_MOST_CONSTRAINTS = 300_000
"""Allowed however long the budget is, which bounds the memory."""


@dataclass(frozen=True)
class TermModel:
    """The model of a term's forms."""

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
        variables.complete &= forms.term is forms.given
        return cls(variables, rooms)

    @property
    def term(self) -> Term:
        return self.variables.forms.term

    def timetable(self, solver: CpSolver) -> Timetable:
        """The model must be complete.

        Unless the forms are exact, the checker may still find fault with it.
        """
        forms, uses, seated = self.variables.forms, self.rooms.uses, self.rooms.seated

        def rooms_of(part: int) -> dict[int, int]:
            return {
                room: solver.value(seated[part][room])
                for room, used in enumerate(uses[part])
                if solver.value(used)
            }

        bookings = (
            bookings_of(forms.term, [(forms.parts[at], rooms_of(at)) for at in own]) for own in forms.parts_of
        )
        chosen = ([solver.value(each) for each in at].index(1) for at in self.variables.at.values())
        return Timetable(tuple(chosen), tuple(bookings))


def model_of(
    forms: Forms, exams: Collection[int], explaining: bool, budget: Budget
) -> TermModel | SittingsModel:
    """Of some exams of relaxed forms.

    Where those are not exact, a model of each sitting is, if it is small.
    """
    if not forms.exact and SittingsModel.is_affordable(forms.given, exams):
        return SittingsModel(forms.given, exams, explaining)
    return TermModel.of(forms, exams, explaining, budget)
