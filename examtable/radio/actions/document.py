"""A plan's workbook while it is open in a review."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from examtable.common.document import Document
from examtable.common.facade import inside
from examtable.common.journal import Rows
from examtable.radio.actions.checking import check_plan
from examtable.radio.actions.reading import read_network
from examtable.radio.actions.saving import check_plan_path, save_plan
from examtable.radio.values.scored import ScoredPlan
from importers.frequencies.channels import channels_in, spelled
from solvers.frequencies.preview import Previewer


class PlanDocument(Document[ScoredPlan]):
    """The inside of a `PlanReview`."""

    def _open(self) -> ScoredPlan:
        return inside(check_plan(read_network(self.path)))

    def _as_rows(self) -> tuple[Rows, Rows]:
        transmitters = self.result.network.problem.transmitters
        return (
            [[each.name, spelled(each.current)] for each in transmitters if each.locked],
            [[name, spelled(own)] for name, own in self.result.channels.items()],
        )

    def _from_rows(self, rules: Rows, solution: Rows) -> ScoredPlan:
        now, names = self.result, self.result.network.transmitters
        locks, plan = (
            {str(name): channels_in(str(own)) if own else () for name, own in rows}
            for rows in (rules, solution)
        )
        channels = tuple(plan.get(name, own) for name, own in now.channels.items())
        return self.with_locks(dict(enumerate(locks.get(name, ()) for name in names)), channels)

    def with_locks(
        self, locks: Mapping[int, tuple[int, ...]], channels: tuple[tuple[int, ...], ...]
    ) -> ScoredPlan:
        network = self.result.network
        return ScoredPlan(replace(network, built=network.built.with_locks(locks)), channels)

    def _write(self, path: Path, opened: Path | None, refuse_loss: Callable[[], None]) -> None:
        network = self.result.network
        network = replace(network, found=replace(network.found, workbook=opened, files=[]))
        check_plan_path(network, path, (".xlsx",))
        refuse_loss()
        save_plan(replace(self.result, network=network), path)

    @cached_property
    def _first_previewer(self) -> Previewer:
        return Previewer(self.result.network.problem)

    def previewer(self, plan: ScoredPlan) -> Previewer:
        return self._first_previewer.with_network(plan.network.problem)
