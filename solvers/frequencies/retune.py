"""Changes an earlier plan: first the fewest retunes, and then the best plan that needs no others."""

from dataclasses import replace

from solvers.common.run import Run
from solvers.frequencies.check import Problem, findings, is_retuned
from solvers.frequencies.network import Assignment, Network, Objective
from solvers.frequencies.solve import Solution, solve

_FEWEST_SHARE = 0.6  # of the budget, for the fewest retunes, which matter more than the objective
_PASSES = 2000  # iterations for each free carrier and each carrier: with few free, the search ends early


def retune(network: Network, objective: Objective, previous: Assignment, run: Run) -> tuple[Solution, int]:
    """The new plan, and a lower bound on the retunes. A lock holds a transmitter to its own channels."""
    moving = network.hard.with_transmitters(
        each if each.locked else replace(each, current=before, retune_cost=1)
        for each, before in zip(network.transmitters, previous, strict=True)
    )
    moving = moving.with_transmitters(
        replace(each, retune_cost=0) if each.locked else each for each in moving.transmitters
    )
    fewest = solve(moving, Objective.INTERFERENCE, run.part(_FEWEST_SHARE), floor=_needed(moving))
    if any(each.cost is None for each in findings(network.hard, fewest.plan)):
        return Solution(fewest.plan, 0, fewest.causes), 0
    held = network.with_transmitters(
        replace(each, current=before, locked=True, retune_cost=0)
        if before and not (each.locked or is_retuned(network, before, after))
        else each
        for each, before, after in zip(network.transmitters, previous, fewest.plan, strict=True)
    )
    plan = fewest.plan
    if any(not each.locked or len(each.current) != each.demand for each in held.transmitters):
        free = sum(
            each.demand for each in held.transmitters if not each.locked or len(each.current) != each.demand
        )
        plan = solve(held, objective, run.part(1, at_most=_PASSES * free * network.carriers), plan).plan
    forced = sum(
        each.locked and is_retuned(network, before, each.current)
        for each, before in zip(network.transmitters, previous, strict=True)
    )
    return Solution(plan), round(fewest.bound) + forced


def _needed(network: Network) -> int:
    """A lower bound on the retunes: faults with no transmitter in common each take one."""
    kept = tuple(each.current if len(each.current) <= each.demand else () for each in network.transmitters)
    taken, needed = set[int](), 0
    for fault in sorted(findings(network, kept), key=lambda each: len(each.transmitters)):
        free = {each for each in fault.transmitters if not network.transmitters[each].locked}
        if fault.problem in (Problem.NOT_ALLOWED, Problem.TOO_CLOSE) and free and not free & taken:
            taken, needed = taken | free, needed + 1
    return needed
