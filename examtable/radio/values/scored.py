"""A frequency plan with its scores."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from examtable.output.view import View
from examtable.radio.values.network import LoadedNetwork
from examtable.radio.values.views import (
    changes_view,
    channel_use_view,
    figure,
    interferers_view,
    plan_view,
    violations_view,
)
from importers.errors import InputError, quoted
from solvers.common.status import Status
from solvers.common.words import count
from solvers.frequencies import network as model
from solvers.frequencies.check import Report, check
from solvers.frequencies.network import Objective

if TYPE_CHECKING:
    import pandas as pd

_MOST_EXPLANATIONS = 200
"""At most so many broken rules are put into words."""


@dataclass(frozen=True, eq=False, repr=False)
class ScoredPlan:
    """The inside of a `Plan`: the channels, what a search proved, and what the checker finds."""

    network: LoadedNetwork
    assignment: model.Assignment
    """Each transmitter's channels, by its number."""
    lower_bound: float = 0
    """Proved: no valid plan has a lower `score`."""
    causes: tuple[str, ...] = ()
    """Proved reasons why no plan can be valid."""
    previous: model.Assignment | None = None
    fewest_retunes: int | None = None
    """Proved: no valid plan retunes fewer. Given where there was a previous plan."""
    searched: bool = False
    """Whether a search made it, so that more time might give a better one."""

    @cached_property
    def report(self) -> Report:
        return check(self.network.problem, self.assignment)

    def forget_reports(self) -> None:
        self.__dict__.pop("report", None)

    @property
    def channels(self) -> dict[str, tuple[int, ...]]:
        """Each transmitter's channels, by its name. The first is its control channel."""
        return dict(zip(self.network.transmitters, self.assignment, strict=True))

    @property
    def valid(self) -> bool:
        """Whether every hard rule holds."""
        return self.report.valid

    @property
    def largest(self) -> int:
        """The highest channel in use."""
        return self.report.largest

    @property
    def order(self) -> int:
        """How many distinct channels are in use."""
        return self.report.order

    @property
    def interference(self) -> float:
        """The total interference, including the weights of broken soft rules and the costs of retuning."""
        return figure(self.report.interference)

    @property
    def score(self) -> float:
        """`largest`, `order` or `interference`, whichever the network's objective is about."""
        return figure(self.report.score(Objective(self.network.objective)))

    @property
    def status(self) -> Status:
        if not self.valid:
            return Status.INFEASIBLE if self.causes else Status.UNKNOWN
        return Status.OPTIMAL if self.score <= self.lower_bound + 1e-9 else Status.FEASIBLE

    @property
    def retuned(self) -> tuple[str, ...] | None:
        """The transmitters that left a channel of the previous plan, if there was one."""
        if self.previous is None:
            return None
        return tuple(str(row[0]) for row in self.view("changes").rows if row[2] == "retuned")

    @property
    def explanations(self) -> tuple[str, ...]:
        """Why no plan can be valid, where that is proved, then the first hard rules that this one breaks."""
        broken = (each.message(self.network.problem) for each in self.report.violations[:_MOST_EXPLANATIONS])
        return () if self.valid else (*self.causes, *broken)

    @property
    def verdict(self) -> str:
        """The status, in a sentence or two."""
        if not self.valid:
            proof = " No plan can keep every rule." * bool(self.causes)
            proof = proof or " A valid one may exist: more time may find it, or the cause." * self.searched
            return f"Not ready: this plan has {count(len(self.report.violations), 'broken rule')}.{proof}"
        least = figure(self.lower_bound)
        found, bound = {
            Objective.SPAN: (f"the largest channel is {self.largest}", f"No plan can end below {least}."),
            Objective.ORDER: (f"it uses {count(self.order, 'channel')}", f"No plan can use under {least:,}."),
            Objective.INTERFERENCE: (
                f"the interference is {self.interference:,}",
                f"No plan can have under {least:,}.",
            ),
        }[Objective(self.network.objective)]
        proof = (
            "It is proved that no plan does better." if self.status is Status.OPTIMAL else bound * bool(least)
        )
        return f"Every rule holds, and {found}. {proof}".strip()

    def view(self, table: str) -> View:
        problem, channels, previous = self.network.problem, self.assignment, self.previous
        makers: dict[str, Callable[[], View]] = {
            "plan": lambda: plan_view(problem, channels),
            "violations": lambda: violations_view(problem, self.report),
            "interferers": lambda: interferers_view(problem, channels, self.report),
            "channel use": lambda: channel_use_view(problem, channels, self.report),
        }
        if previous is not None:
            makers["changes"] = lambda: changes_view(problem, previous, channels)
        if table not in makers:
            raise InputError("table", f"there is no {quoted(table)}.", f"Choose from {', '.join(makers)}.")
        return makers[table]()

    def frame(self, table: str = "plan") -> pd.DataFrame:
        """One of the workbook's reports: plan, violations, interferers, channel use, or any changes."""
        return self.view(table).frame()

    def to_dict(self) -> dict[str, Any]:
        """What `frequencies --json` and `check --json` print."""
        since = dict[str, Any]()
        if (retuned := self.retuned) is not None:
            view = self.view("changes")
            changes = [dict(zip(view.headers, row, strict=True)) for row in view.rows]
            since = {"moved": len(retuned), "fewest_retunes": self.fewest_retunes, "changes": changes}
        return {
            "status": str(self.status),
            "objective": self.network.objective,
            "largest": self.largest,
            "order": self.order,
            "interference": self.interference,
            "lower_bound": figure(self.lower_bound),
            "violations": len(self.report.violations),
            "transmitters": len(self.assignment),
            "carriers": self.network.problem.carriers,
            "explanations": list(self.explanations),
            "warnings": list(self.network.warnings),
            **since,
        }

    def __repr__(self) -> str:
        return (
            f"<Plan: {self.status}, largest {self.largest}, order {self.order}, "
            f"interference {self.interference}>"
        )
