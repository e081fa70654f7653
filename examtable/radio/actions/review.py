"""Edits a saved frequency plan by hand."""

from __future__ import annotations

import threading
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from typing import NamedTuple

from examtable.common.facade import Facade, inside
from examtable.common.review import BaseReview
from examtable.common.search import Search
from examtable.radio.actions.document import PlanDocument
from examtable.radio.actions.planning import search_plan
from examtable.radio.public import Plan
from examtable.radio.values.scored import ScoredPlan
from importers.errors import InputError
from importers.frequencies.channels import spelled
from solvers.common.progress import Listener
from solvers.common.words import count, listing
from solvers.frequencies.network import Objective
from solvers.frequencies.preview import changed


class PlannedRetune(NamedTuple):
    """The inside of a `Retune`: new channels by transmitter, and the plan that they were worked out for."""

    changes: Mapping[int, tuple[int, ...]]
    start: ScoredPlan


@dataclass(frozen=True)
class Retune(Facade[PlannedRetune]):
    """One carrier going to a channel, and what that would do. `PlanReview.apply` makes it."""

    channel: int
    broken: int
    """The rise in broken rules."""
    interference: float
    """The rise in interference."""
    _inside: PlannedRetune = field(repr=False, kw_only=True)

    @property
    def channels(self) -> dict[str, tuple[int, ...]]:
        """The new channels of the transmitter, and of a duplex partner that goes with it."""
        return {
            self._inside.start.network.problem.transmitters[each].name: own
            for each, own in self._inside.changes.items()
        }


class PlanReview(BaseReview[PlanDocument]):
    """A workbook that `frequencies` wrote, with undo. Transmitters go by name, and carriers count from 1.

    Each edit returns a sentence that says what it did. Nothing is written to the workbook until `save`.
    """

    def __init__(self, workbook: str | PathLike[str]) -> None:
        self._inside = PlanDocument(workbook)

    @property
    def _now(self) -> ScoredPlan:
        return self._inside.result

    @property
    def result(self) -> Plan:
        """The plan as it now stands."""
        return Plan(self._now)

    def _number(self, transmitter: str) -> int:
        return self._now.network.built.names.need(transmitter, "transmitter")

    def retunes(self, transmitter: str, carrier: int = 1) -> list[Retune]:
        """Preview the carrier on each channel that it may use. A missing carrier can be added this way."""
        now, number = self._now, self._number(transmitter)
        own, has = now.network.problem.transmitters[number], len(now.assignment[number])
        if own.locked:
            raise InputError(own.name, "it is locked.", "Unlock it first.")
        if not 1 <= carrier <= (last := has + (has < own.demand)):
            raise InputError("carrier", f"{own.name} has no carrier {carrier}.", f"It has {last}.")
        choices = self._inside.previewer(now).choices(now.assignment, number, carrier - 1)
        return [
            Retune(each.channel, each.broken, each.interference, _inside=PlannedRetune(each.changes, now))
            for each in choices
        ]

    def faults(self, retune: Retune) -> tuple[str, ...]:
        """The hard rules that the retuned transmitters would break, and then what they would cost."""
        changes, start = inside(retune)
        found = self._inside.previewer(start).faults(start.assignment, changes)
        return tuple(
            each.message(start.network.problem) + (f" It costs {each.cost:,g}." if each.cost else "")
            for each in sorted(found, key=lambda each: (each.cost is not None, -(each.cost or 0)))
        )

    def apply(self, retune: Retune) -> str:
        if inside(retune).start is not self._now:
            raise InputError("retune", "the plan has changed since it was previewed.", "Preview it again.")
        label = "Retuned " + listing(f"{name} to {spelled(own)}" for name, own in retune.channels.items())
        return self._inside.record(
            ScoredPlan(self._now.network, changed(self._now.assignment, inside(retune).changes)), label
        )

    def lock(self, transmitter: str, locked: bool = True) -> str:
        """Its channels in the plan become its current ones, which no search changes."""
        number, channels = self._number(transmitter), self._now.assignment
        name = self._now.network.problem.transmitters[number].name
        demand = self._now.network.problem.transmitters[number].demand
        if locked and not 0 < len(channels[number]) == demand:
            problem = f"it has {count(len(channels[number]), 'channel')}, and a demand of {demand}."
            raise InputError(name, problem, "Improve the plan first.")
        label = f"Locked {name} to {spelled(channels[number])}" if locked else f"Unlocked {name}"
        return self._inside.record(
            self._inside.with_locks({number: channels[number] * locked}, channels), label
        )

    def improve(
        self,
        *,
        few_changes: bool = False,
        time_limit: float | None = None,
        iterations: int | None = None,
        seed: int = 0,
        workers: int | None = None,
        progress: Listener | None = None,
        stop: threading.Event | None = None,
    ) -> Plan:
        """Search again, keeping the locks. `accept` takes the result. `few_changes` only repairs faults."""
        now, search = self._now, Search.of(time_limit, iterations, seed, workers, progress, stop)
        found, objective = (
            search_plan(now.network, search, now.assignment, few_changes),
            Objective(now.network.objective),
        )
        best = min(now, found, key=lambda plan: plan.report.rank(objective))
        return Plan(replace(found, assignment=best.assignment, previous=now.assignment))

    def accept(self, plan: Plan) -> str:
        if inside(plan).network is not self._now.network:
            raise InputError("plan", "the locks have changed since its search.", "Improve again.")
        label = f"Improved the plan, retuning {count(len(plan.retuned or ()), 'transmitter')}"
        return self._inside.record(replace(inside(plan), previous=None), label)
