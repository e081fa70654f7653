"""Assigns radio channels."""

from __future__ import annotations

import threading
from collections import Counter
from dataclasses import replace
from os import PathLike
from typing import Any

import numpy as np

from examtable.common.checkpoints import is_resumed
from examtable.common.facade import inside
from examtable.common.search import CHECKPOINT_SECONDS, Resources, Search
from examtable.radio.actions.checking import PlanSource, read_assignment
from examtable.radio.public import Network, Plan
from examtable.radio.values.network import LoadedNetwork
from examtable.radio.values.scored import ScoredPlan
from examtable.radio.values.views import plan_view
from importers.errors import InputError
from solvers.common.progress import Listener
from solvers.common.run import Run
from solvers.frequencies import network as model
from solvers.frequencies.network import Objective


def frequencies(
    network: Network,
    *,
    objective: str | None = None,
    previous: PlanSource | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    progress: Listener | None = None,
    stop: threading.Event | None = None,
    cluster: Any = None,
    checkpoint: str | PathLike[str] | None = None,
    checkpoint_every: float = CHECKPOINT_SECONDS,
) -> Plan:
    """The best plan found for an objective: `span`, `order` or `interference`; by default, the network's.

    With a `previous` plan, as few transmitters as possible are retuned. It is anything that `check_plan`
    takes. The other options are those of `solve`.
    """
    search = Search.of(time_limit, iterations, seed, workers, progress, stop)
    search = replace(
        search, resources=Resources(cluster, checkpoint, checkpoint_every, inside(network).files)
    )
    loaded = inside(network).with_objective(objective)
    if previous is None:
        return Plan(search_plan(loaded, search))
    before, table, loaded = read_assignment(loaded, previous, lenient=True)
    return Plan(search_plan(loaded, search, before, few_changes=not is_resumed(table)))


def search_plan(
    network: LoadedNetwork, search: Search, start: model.Assignment | None = None, few_changes: bool = False
) -> ScoredPlan:
    problem, objective = network.problem, Objective(network.objective)
    if objective is Objective.INTERFERENCE and not problem.bounded:
        remedy = "Give the band, as in --channels 1..40, or list each transmitter's allowed channels."
        raise InputError(network.built.place, "with no band, interference can always be avoided.", remedy)
    from solvers.frequencies.retune import retune  # numba is slow to import, and `check_plan` does without.
    from solvers.frequencies.solve import solve

    with search.running(lambda best: plan_view(problem, best), few_changes) as started:
        run, fewest = (
            Run(started.budget, np.random.default_rng(started.seed), started.workers, started.listener),
            None,
        )
        if few_changes and start:
            found, fewest = retune(problem, objective, start, run)
        else:
            found = solve(problem, objective, run, start)
    channels = _in_stable_order(problem, found.plan, start)
    causes = tuple(cause.message for cause in found.causes)
    return ScoredPlan(network, channels, found.bound, causes, start if few_changes else None, fewest, True)


def _in_stable_order(
    problem: model.Network, plan: model.Assignment, before: model.Assignment | None
) -> model.Assignment:
    """Where the order of channels has no meaning, those that stay keep their places, and the rest ascend."""
    tied, fixed = {end for each in problem.duplexes for end in each[:2]}, int(problem.has_control)

    def ordered(own: tuple[int, ...], old: tuple[int, ...]) -> tuple[int, ...]:
        stays = {at: each for at, each in enumerate(old[: len(own)]) if each in own and each not in old[:at]}
        rest = iter(sorted((Counter(own) - Counter(stays.values())).elements()))
        return tuple(stays[at] if at in stays else next(rest) for at in range(len(own)))

    olds = before or [each.current for each in problem.transmitters]
    return tuple(
        own if number in tied else own[:fixed] + ordered(own[fixed:], old[fixed:])
        for number, (own, old) in enumerate(zip(plan, olds, strict=True))
    )
