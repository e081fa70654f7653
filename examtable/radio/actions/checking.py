"""Reads a plan from anywhere, and scores it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from examtable.common.checkpoints import is_resumed
from examtable.common.facade import inside
from examtable.output.files import same_file
from examtable.radio.public import Network, Plan
from examtable.radio.values.network import LoadedNetwork
from examtable.radio.values.scored import ScoredPlan
from importers.errors import InputError, Place
from importers.frequencies.build import read_plan
from importers.frequencies.channels import spelled
from importers.frequencies.schema import PLAN
from importers.frequencies.sources import Found
from importers.grids import Grid
from importers.tables.read import find_header, no_header
from importers.tables.sheets import Source
from importers.tables.table import Table
from solvers.frequencies import network as model

PlanSource: TypeAlias = "Plan | Source | Mapping[Any, int | Iterable[int]]"


def check_plan(network: Network, plan: PlanSource | None = None, *, objective: str | None = None) -> Plan:
    """Score a plan in a file or DataFrame with transmitter and channel columns, a mapping, or a `Plan`.

    By default it is the one in the network's own workbook, or else the transmitters' current channels.
    """
    channels, _, loaded = read_assignment(inside(network).with_objective(objective), plan, lenient=False)
    return Plan(ScoredPlan(loaded, channels))


def read_assignment(
    network: LoadedNetwork, source: PlanSource | None, lenient: bool
) -> tuple[model.Assignment, Table | None, LoadedNetwork]:
    """The channels, their table, and the network with that file among the inputs not to be replaced."""
    found = network.found if source is None else _find(source, network)
    if found is network.found and PLAN.name not in found.grids:
        if any(current := tuple(each.current for each in network.problem.transmitters)):
            return current, None, network
        remedy = "Name one with --plan, fill in the current channels, or run frequencies first."
        raise InputError(found.place, "it holds no plan.", remedy)
    if (table := found.read(PLAN)) is None:
        raise no_header(found.grids[PLAN.name], PLAN)
    channels = read_plan(table, network.built, warnings := list[str](), lenient)
    files = [*network.files, *(() if is_resumed(table) else found.files)]
    return (
        channels,
        table,
        replace(network.with_warnings(warnings), found=replace(network.found, files=files)),
    )


def _find(source: PlanSource, network: LoadedNetwork) -> Found:
    found = Found(Place("the plan"))
    if isinstance(source, Plan | Mapping):
        listed = source.channels if isinstance(source, Plan) else source
        rows = [
            [str(name), spelled(own) if isinstance(own, Iterable) else own] for name, own in listed.items()
        ]
        found.grids[PLAN.name] = Grid(found.place, [["transmitter", "channel"], *rows], "option")
    elif isinstance(source, str | PathLike) and same_file(Path(source), Path(network.found.place.file)):
        if PLAN.name in network.found.grids or not any(
            find_header(each, PLAN) for each in network.found.grids.values()
        ):
            return network.found
        found.add(source, PLAN)
    else:
        found.add(source, PLAN)
    return found
