"""The tuning of a late change, and how its small models are solved."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from solvers.common.budget import Budget, Effort
from solvers.common.cpsat import Answer, run_cpsat
from solvers.common.status import Status
from solvers.timetabling.run import Run


class LateParams(NamedTuple):
    """A value's reason says what a larger or a smaller one would trade."""

    attempts: int = 8
    """Of times and then rooms. Each that fails adds cuts, and totals of seats are seldom far wrong."""
    widenings: int = 20
    """Of the model of times. Each adds the exams that were asked to leave; long chains disturb many."""
    blocked_periods: int = 6
    """For each mobile exam, the periods that are offered although others are in its way: the least
    blocked.
    """
    model_share: float = 0.3
    """Of the budget that is left, for one model. More of them may follow."""
    effort: int = 2_000_000
    """The most iterations for one aim of one model.

    Most take far less, and the rest gain little from more.
    """
    polish: int = 200_000
    """The same, for an aim that only breaks ties between solutions that disturb as many."""
    least_effort: Effort = Effort(0.2, 50_000)
    """What a model gets however little is left, once it has been built."""
    priced_pairs: int = 100
    """Of exams that both move and share students, those with the most.

    Each takes a constraint for each period.
    """
    split_price: float = 50
    """Of each further room in an exam's new period: a few students' hardship, as rooms are staffed
    and signed.
    """
    most_to_prove: int = 400
    """Mobile exams. Beyond so many, even the model without the others takes too long to build."""
    rooms_offered: int = 8
    """To students who need one, of each kind: the emptiest rooms, and the tightest that hold them all."""
    few_moves: int = 12
    """For each exam in trouble, the exams that annealing may move if it was cut short. More is scatter."""


LATE = LateParams()


def minimized(
    model: cp_model.CpModel, aims: Sequence[Any], run: Run, effort: int = LATE.effort
) -> Answer | None:
    """The least of each aim in turn, with the earlier ones held. It is `OPTIMAL` only if each was proved."""
    best, is_proved = None, True
    for aim in [each for each in aims if not isinstance(each, int)] or [0]:
        trial = model.clone()
        trial.minimize(aim)
        answer = run_cpsat(trial, _budget(run.budget, effort), 1, run.random, linearization_level=2)
        if not answer.status.valid:
            return best and Answer(Status.FEASIBLE, best.solver)
        best, is_proved = answer, is_proved and answer.status is Status.OPTIMAL
        model = trial
        hold(model, aim, answer.solver)
    return best and Answer(Status.OPTIMAL if is_proved else Status.FEASIBLE, best.solver)


def hold(model: cp_model.CpModel, aim: Any, solver: cp_model.CpSolver) -> None:
    """From now on the model does no worse on an aim than this solution, and starts from it."""
    model.add(aim <= solver.value(aim))
    model.clear_hints()  # type: ignore[no-untyped-call]
    for index, value in enumerate(solver.response_proto.solution):
        model.add_hint(model.get_int_var_from_proto_index(index), value)


def _budget(budget: Budget, effort: int) -> Budget:
    """Effort is counted in CP-SAT's own units where it can be, so that a busy machine gives the
    same result.
    """
    seconds, iterations = LATE.least_effort
    if budget.counted:
        return (
            budget.part(at_most=effort)
            if budget.iterations_left > iterations
            else Budget.of(None, iterations, budget.stop)
        )
    return (
        budget.part(at_most=effort)
        if budget.seconds_left > seconds
        else Budget.of(seconds, None, budget.stop)
    )
