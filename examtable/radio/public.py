"""The public faces of a network and a frequency plan."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from examtable.common.facade import ValueFacade
from examtable.radio.values.network import LoadedNetwork
from examtable.radio.values.scored import ScoredPlan
from solvers.common.status import Status

if TYPE_CHECKING:
    import pandas as pd


class Network(ValueFacade[LoadedNetwork]):
    """Transmitters and the rules between them, as `read_network` found them."""

    @property
    def transmitters(self) -> tuple[str, ...]:
        return self._inside.transmitters

    @property
    def objective(self) -> str:
        """What to minimize: as its settings say; or else interference, if it has any and a band; or span."""
        return self._inside.objective

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was passed over, assumed or looks wrong."""
        return self._inside.warnings

    def frame(self, table: str = "transmitters") -> pd.DataFrame:
        """An input table, with tidy headers: transmitters, pairs, reuse or settings."""
        return self._inside.frame(table)

    def to_dict(self) -> dict[str, Any]:
        """What `examtable inspect --json` prints."""
        return self._inside.to_dict()


class Plan(ValueFacade[ScoredPlan]):
    """What `frequencies` and `check_plan` return. Every figure comes from the plain checker."""

    @property
    def network(self) -> Network:
        return Network(self._inside.network)

    @property
    def status(self) -> Status:
        return self._inside.status

    @property
    def valid(self) -> bool:
        """Whether every hard rule holds."""
        return self._inside.valid

    @property
    def verdict(self) -> str:
        """The status, in a sentence or two."""
        return self._inside.verdict

    @property
    def explanations(self) -> tuple[str, ...]:
        """Why no plan can be valid, where that is proved, then the first hard rules that this one breaks."""
        return self._inside.explanations

    @property
    def channels(self) -> dict[str, tuple[int, ...]]:
        """Each transmitter's channels, by its name. The first is its control channel."""
        return self._inside.channels

    @property
    def largest(self) -> int:
        """The highest channel in use."""
        return self._inside.largest

    @property
    def order(self) -> int:
        """How many distinct channels are in use."""
        return self._inside.order

    @property
    def interference(self) -> float:
        """The total interference, including the weights of broken soft rules and the costs of retuning."""
        return self._inside.interference

    @property
    def score(self) -> float:
        """`largest`, `order` or `interference`, whichever the network's objective is about."""
        return self._inside.score

    @property
    def lower_bound(self) -> float:
        """Proved: no valid plan has a lower `score`."""
        return self._inside.lower_bound

    @property
    def retuned(self) -> tuple[str, ...] | None:
        """The transmitters that left a channel of the previous plan, if there was one."""
        return self._inside.retuned

    @property
    def fewest_retunes(self) -> int | None:
        """Proved: no valid plan retunes fewer. Given where there was a previous plan."""
        return self._inside.fewest_retunes

    def frame(self, table: str = "plan") -> pd.DataFrame:
        """One of the workbook's reports: plan, violations, interferers, channel use, or any changes."""
        return self._inside.frame(table)

    def to_dict(self) -> dict[str, Any]:
        """What `frequencies --json` and `check --json` print."""
        return self._inside.to_dict()
