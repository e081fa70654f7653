"""The coloring algorithms and their parameters."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

from importers.errors import InputError, did_you_mean, quoted

if TYPE_CHECKING:
    from solvers.coloring.job import Algorithm

ALGORITHMS = (
    *("auto", "dsatur", "rlf", "tabucol", "ils", "cism"),
    *("macol", "ts-div", "ts-int", "ordering-ga", "exact"),
)
"""The names that `algorithm` takes."""


@dataclass(frozen=True)
class Setting:
    """A parameter of an algorithm: one of `choices`, or else a number from `least` to `most`."""

    name: str
    default: int | float | str
    meaning: str
    least: float
    most: float
    choices: tuple[str, ...]

    @property
    def allowed(self) -> str:
        whole = "a whole number" if isinstance(self.default, int) else "a number"
        return ", ".join(self.choices) or f"{whole} from {self.least:,} to {self.most:,}"


def algorithm_settings(algorithm: str) -> tuple[Setting, ...]:
    """The parameters of an algorithm, with their defaults. Those of a published one are its paper's."""
    return tuple(Setting(each.name, each.default, **each.metadata) for each in fields(_named(algorithm)))  # type: ignore[arg-type]


def _named(name: str) -> type[Algorithm]:
    from solvers.coloring import algorithms  # numba is slow to import.

    if name not in algorithms.ALGORITHMS:
        remedy = did_you_mean(str(name), ALGORITHMS) + f"Choose from {', '.join(ALGORITHMS)}."
        raise InputError("algorithm", f"there is no {quoted(name)}.", remedy)
    return algorithms.ALGORITHMS[name]


def configure_algorithm(algorithm: str, values: Mapping[str, Any]) -> Algorithm:
    known = {setting.name: setting for setting in algorithm_settings(algorithm)}
    values = {name.replace("-", "_"): value for name, value in values.items()}
    for name in values.keys() - known.keys():
        remedy = did_you_mean(name, known) + (
            f"Choose from {', '.join(known)}." if known else "Leave it out."
        )
        raise InputError("settings", f"{algorithm} has no setting {quoted(name)}.", remedy)
    return _named(algorithm)(**{name: _checked(known[name], value) for name, value in values.items()})


def _checked(setting: Setting, value: Any) -> int | float | str:
    if setting.choices:
        if (choice := str(value).lower().replace("_", "-")) in setting.choices:
            return choice
    else:
        try:
            number = float(value)
        except (TypeError, ValueError, OverflowError):
            number = -1
        if setting.least <= number <= setting.most and (
            number.is_integer() or isinstance(setting.default, float)
        ):
            return type(setting.default)(number)
    raise InputError(
        f"the setting {setting.name}", f"{quoted(value)} is not allowed.", f"Give {setting.allowed}."
    )
