"""Assigns radio channels, or scores a plan."""

from __future__ import annotations

import threading
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from examtable.api.checkpoints import is_resumed
from examtable.api.network import Network
from examtable.api.plan import Plan
from examtable.api.search import CHECKPOINT_SECONDS, Reach, Search
from examtable.files import same_file
from examtable.plan_views import plan_view
from importers.errors import InputError, Place
from importers.frequencies.build import read_plan
from importers.frequencies.channels import spelled
from importers.frequencies.schema import PLAN
from importers.frequencies.sources import Found
from importers.grids import Grid
from importers.tables.read import find_header, no_header
from importers.tables.sheets import Source
from importers.tables.table import Table
from solvers.common.progress import Listener
from solvers.common.run import Run
from solvers.frequencies import network as model
from solvers.frequencies.network import Objective

PlanSource: TypeAlias = "Plan | Source | Mapping[Any, int | Iterable[int]]"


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
    search = replace(search, reach=Reach(cluster, checkpoint, checkpoint_every, network._files))
    network = network._with_objective(objective)
    if previous is None:
        return planned(network, search)
    before, table, network = _read(network, previous, lenient=True)
    return planned(network, search, before, few_changes=not is_resumed(table))


def planned(
    network: Network, search: Search, start: model.Plan | None = None, few_changes: bool = False
) -> Plan:
    problem, objective = network._problem, Objective(network.objective)
    if objective is Objective.INTERFERENCE and not problem.bounded:
        remedy = "Give the band, as in --channels 1..40, or list each transmitter's allowed channels."
        raise InputError(network._built.place, "with no band, interference can always be avoided.", remedy)
    from solvers.frequencies.retune import retune  # numba is slow to import, and `check_plan` does without.
    from solvers.frequencies.solve import solve

    with search.begun(lambda best: plan_view(problem, best), few_changes) as begun:
        run, fewest = (
            Run(begun.budget, np.random.default_rng(begun.seed), begun.workers, begun.listener),
            None,
        )
        if few_changes and start:
            found, fewest = retune(problem, objective, start, run)
        else:
            found = solve(problem, objective, run, start)
    channels = _tidy(problem, found.plan, start)
    causes = tuple(cause.message for cause in found.causes)
    return Plan(network, channels, found.bound, causes, start if few_changes else None, fewest, True)


def _tidy(problem: model.Network, plan: model.Plan, before: model.Plan | None) -> model.Plan:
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


def check_plan(network: Network, plan: PlanSource | None = None, *, objective: str | None = None) -> Plan:
    """Score a plan in a file or DataFrame with transmitter and channel columns, a mapping, or a `Plan`.

    By default it is the one in the network's own workbook, or else the transmitters' current channels.
    """
    channels, _, network = _read(network._with_objective(objective), plan, lenient=False)
    return Plan(network, channels)


def _read(
    network: Network, source: PlanSource | None, lenient: bool
) -> tuple[model.Plan, Table | None, Network]:
    """And the network, which now knows one more file that no output may replace."""
    found = network._found if source is None else _find(source, network)
    if found is network._found and PLAN.name not in found.grids:
        if any(current := tuple(each.current for each in network._problem.transmitters)):
            return current, None, network
        remedy = "Name one with --plan, fill in the current channels, or run frequencies first."
        raise InputError(found.place, "it holds no plan.", remedy)
    if (table := found.read(PLAN)) is None:
        raise no_header(found.grids[PLAN.name], PLAN)
    channels = read_plan(table, network._built, warnings := list[str](), lenient)
    files = [*network._files, *(() if is_resumed(table) else found.files)]
    return channels, table, replace(network._warned(warnings), _found=replace(network._found, files=files))


def _find(source: PlanSource, network: Network) -> Found:
    found = Found(Place("the plan"))
    if isinstance(source, Plan | Mapping):
        listed = source.channels if isinstance(source, Plan) else source
        rows = [
            [str(name), spelled(own) if isinstance(own, Iterable) else own] for name, own in listed.items()
        ]
        found.grids[PLAN.name] = Grid(found.place, [["transmitter", "channel"], *rows], "option")
    elif isinstance(source, str | PathLike) and same_file(Path(source), Path(network._found.place.file)):
        if PLAN.name in network._found.grids or not any(
            find_header(each, PLAN) for each in network._found.grids.values()
        ):
            return network._found
        found.add(source, PLAN)
    else:
        found.add(source, PLAN)
    return found
