"""Finds small sets of exams and hard rules that cannot all hold, by CP-SAT's assumptions."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from solvers.common.budget import Budget
from solvers.common.cpsat import Answer, run_cpsat
from solvers.common.status import Status
from solvers.timetabling.causes import Cause, contradiction
from solvers.timetabling.lowering import Forms, lower
from solvers.timetabling.proof.model import TermModel, model_of
from solvers.timetabling.proof.sittings.model import SittingsModel
from solvers.timetabling.proof.variables import Literal
from solvers.timetabling.rules import ExamRule, Rule
from solvers.timetabling.timetable import Timetable

_MOST_CAUSES = 10
"""More would not be read before the first are corrected."""


@dataclass
class Explanation:
    causes: list[Cause] = field(default_factory=list)
    timetable: Timetable | None = None
    """One that is likely to be valid, if CP-SAT found that there is nothing to explain."""


def explain(
    forms: Forms,
    troubled: Collection[int],
    known: Sequence[Cause],
    budget: Budget,
    random: np.random.Generator,
) -> Explanation:
    """More causes than those known. It begins near the `troubled` exams, where a model is small.

    Each cause is set aside before the next is sought, so that no two have the same remedy.
    """
    found = Explanation()
    while len(found.causes) < _MOST_CAUSES and not budget.exhausted:
        causes = [*known, *found.causes]
        eased = _without(forms, causes)
        left = set(range(len(forms.term.exams))) - {exam for cause in causes for exam in cause.set_aside}
        for exams in _circles(eased, left.intersection(troubled), left):
            built = model_of(eased, exams, True, budget)
            answer = _ask(built, _assumptions(built), budget.part(1 if exams == left else 0.4), random)
            if answer.status is Status.INFEASIBLE:
                found.causes.append(_smallest(eased, built, answer, budget, random))
                break
            if answer.status.valid and built.variables.complete and not causes:
                found.timetable = built.timetable(answer.solver)
            if budget.exhausted:
                return found
        else:
            break
    return found


def _without(forms: Forms, causes: Sequence[Cause]) -> Forms:
    blamed = {id(rule) for cause in causes for rule in cause.rules}
    term = forms.given.without_costs()
    term = replace(term, rules=tuple(rule for rule in term.rules if id(rule) not in blamed))
    eased = lower(term, forms.graph, relaxed=True)
    if any(cause.short_of_seats for cause in causes):
        return replace(
            eased, parts=[], room_uses=[], room_counts=[], alone=[], homes=[], room_pairs=[], exact=True
        )
    return eased


def _circles(forms: Forms, troubled: set[int], among: set[int]) -> Iterator[set[int]]:
    """Ever more exams: those that rules tie to the troubled ones, all that have rules, neighbors, and all."""
    named = [
        set(rule.exams) for rule in forms.term.rules if isinstance(rule, ExamRule) and len(rule.exams) < 50
    ]
    tied = set(troubled)
    while joined := [exams for exams in named if exams & tied and not exams <= tied]:
        tied.update(*joined)
    near = tied.union(*(forms.graph.neighbors(exam).tolist() for exam in troubled))
    earlier: set[int] = set()
    for exams in (tied, tied.union(*named), near.union(*named), among):
        if (exams := exams & among) != earlier:
            yield exams
        earlier = exams


def _assumptions(built: TermModel | SittingsModel) -> dict[int, tuple[Rule | int, Literal]]:
    """Each rule and exam with its literal, by that literal's index."""
    variables = built.variables
    assumed: list[tuple[Rule | int, Literal]] = [*variables.assumed.values(), *variables.held.items()]
    return {literal.index: (what, literal) for what, literal in assumed}


def _ask(
    built: TermModel | SittingsModel,
    assumed: dict[int, tuple[Rule | int, Literal]],
    budget: Budget,
    random: np.random.Generator,
) -> Answer:
    model = built.variables.model
    model.clear_assumptions()
    model.add_assumptions(literal for _, literal in assumed.values())
    return run_cpsat(model, budget, 1, random, cp_model_presolve=False, linearization_level=2)


def _smallest(
    forms: Forms,
    built: TermModel | SittingsModel,
    answer: Answer,
    budget: Budget,
    random: np.random.Generator,
) -> Cause:
    """Drop one assumption after another, as long as the rest stay impossible and there is time."""
    assumed = _assumptions(built)
    core = [assumed[index][0] for index in answer.solver.sufficient_assumptions_for_infeasibility()]
    exams = [what for what in core if isinstance(what, int)]
    smaller = model_of(forms, exams, True, budget)
    assumed = _assumptions(smaller)
    for index in [None, *assumed]:  # With None, nothing is dropped: the new model must agree first.
        if budget.exhausted or (index is not None and index not in assumed):
            continue
        rest = {other: each for other, each in assumed.items() if other != index}
        answer = _ask(smaller, rest, budget.part(0.3), random)
        if answer.status is Status.INFEASIBLE:
            needed = set(answer.solver.sufficient_assumptions_for_infeasibility())
            assumed = {other: each for other, each in rest.items() if other in needed}
            core = [what for what, _ in assumed.values()]
    rules = [what for what in core if isinstance(what, Rule)]
    return contradiction(forms.given, rules, sorted(what for what in core if isinstance(what, int)))
