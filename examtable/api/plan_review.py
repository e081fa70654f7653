"""Edits a saved frequency plan by hand."""

from __future__ import annotations

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from examtable.api.document import Document
from examtable.api.edits import Rows
from examtable.api.network import read_network
from examtable.api.plan import Plan
from examtable.api.planning import check_plan, planned
from examtable.api.saving import check_output, save
from examtable.api.search import Search
from importers.errors import InputError
from importers.frequencies.channels import channels_in, spelled
from solvers.common.progress import Listener
from solvers.common.words import count, listing
from solvers.frequencies.network import Objective
from solvers.frequencies.preview import Desk, changed


@dataclass(frozen=True)
class Retune:
    """One carrier going to a channel, and what that would do. `PlanReview.apply` makes it."""

    channel: int
    broken: int
    """The rise in broken rules."""
    interference: float
    """The rise in interference."""
    _changes: Mapping[int, tuple[int, ...]] = field(repr=False)
    _from: Plan = field(repr=False)

    @property
    def channels(self) -> dict[str, tuple[int, ...]]:
        """The new channels of the transmitter, and of a duplex partner that goes with it."""
        return {
            self._from.network._problem.transmitters[each].name: own for each, own in self._changes.items()
        }


class PlanReview(Document[Plan]):
    """A workbook that `frequencies` wrote, with undo. Transmitters go by name, and carriers count from 1.

    Each edit returns a sentence that says what it did. Nothing is written to the workbook until `save`.
    """

    def _open(self) -> Plan:
        return check_plan(read_network(self.path))

    def _as_rows(self) -> tuple[Rows, Rows]:
        transmitters = self.result.network._problem.transmitters
        return (
            [[each.name, spelled(each.current)] for each in transmitters if each.locked],
            [[name, spelled(own)] for name, own in self.result.channels.items()],
        )

    def _from_rows(self, rules: Rows, solution: Rows) -> Plan:
        now, names = self.result, self.result.network.transmitters
        locks, plan = (
            {str(name): channels_in(str(own)) if own else () for name, own in rows}
            for rows in (rules, solution)
        )
        channels = tuple(plan.get(name, own) for name, own in now.channels.items())
        return self._with_locks(dict(enumerate(locks.get(name, ()) for name in names)), channels)

    def _with_locks(
        self, locks: Mapping[int, tuple[int, ...]], channels: tuple[tuple[int, ...], ...]
    ) -> Plan:
        network = self.result.network
        return Plan(replace(network, _built=network._built.with_locks(locks)), channels)

    def _write(self, path: Path, opened: Path | None, refuse_loss: Callable[[], None]) -> None:
        network = self.result.network
        network = replace(network, _found=replace(network._found, workbook=opened, files=[]))
        check_output(network, path, (".xlsx",))
        refuse_loss()
        save(replace(self.result, network=network), path)

    @cached_property
    def _first_desk(self) -> Desk:
        return Desk(self.result.network._problem)

    def _desk(self, plan: Plan) -> Desk:
        return self._first_desk.with_network(plan.network._problem)

    def _number(self, transmitter: str) -> int:
        return self.result.network._built.names.need(transmitter, "transmitter")

    def retunes(self, transmitter: str, carrier: int = 1) -> list[Retune]:
        """One for each channel that it may use. If it is short of carriers, the next one can be added."""
        now, number = self.result, self._number(transmitter)
        own, has = now.network._problem.transmitters[number], len(now._channels[number])
        if own.locked:
            raise InputError(own.name, "it is locked.", "Unlock it first.")
        if not 1 <= carrier <= (last := has + (has < own.demand)):
            raise InputError("carrier", f"{own.name} has no carrier {carrier}.", f"It has {last}.")
        choices = self._desk(now).choices(now._channels, number, carrier - 1)
        return [Retune(each.channel, each.broken, each.interference, each.changes, now) for each in choices]

    def faults(self, retune: Retune) -> tuple[str, ...]:
        """The hard rules that the retuned transmitters would break, and then what they would cost."""
        found = self._desk(retune._from).faults(retune._from._channels, retune._changes)
        return tuple(
            each.message(retune._from.network._problem) + (f" It costs {each.cost:,g}." if each.cost else "")
            for each in sorted(found, key=lambda each: (each.cost is not None, -(each.cost or 0)))
        )

    def apply(self, retune: Retune) -> str:
        if retune._from is not self.result:
            raise InputError("retune", "the plan has changed since it was previewed.", "Preview it again.")
        label = "Retuned " + listing(f"{name} to {spelled(own)}" for name, own in retune.channels.items())
        return self._record(Plan(self.result.network, changed(self.result._channels, retune._changes)), label)

    def lock(self, transmitter: str, locked: bool = True) -> str:
        """Its channels in the plan become its current ones, which no search changes."""
        number, channels = self._number(transmitter), self.result._channels
        name = self.result.network._problem.transmitters[number].name
        demand = self.result.network._problem.transmitters[number].demand
        if locked and not 0 < len(channels[number]) == demand:
            problem = f"it has {count(len(channels[number]), 'channel')}, and a demand of {demand}."
            raise InputError(name, problem, "Improve the plan first.")
        label = f"Locked {name} to {spelled(channels[number])}" if locked else f"Unlocked {name}"
        return self._record(self._with_locks({number: channels[number] * locked}, channels), label)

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
        """Search again around the locks. `accept` takes the result; `few_changes` only mends faults."""
        now, search = self.result, Search.of(time_limit, iterations, seed, workers, progress, stop)
        found, objective = (
            planned(now.network, search, now._channels, few_changes),
            Objective(now.network.objective),
        )
        best = min(now, found, key=lambda plan: plan._report.rank(objective))
        return replace(found, _channels=best._channels, _previous=now._channels)

    def accept(self, plan: Plan) -> str:
        if plan.network is not self.result.network:
            raise InputError("plan", "the locks have changed since its search.", "Improve again.")
        label = f"Improved the plan, retuning {count(len(plan.retuned or ()), 'transmitter')}"
        return self._record(replace(plan, _previous=None), label)
