"""Looks up the transmitters that a row names."""

from collections.abc import Iterable
from functools import cached_property

from importers.errors import InputError, Place, did_you_mean, quoted
from importers.tables.table import Row
from importers.tables.values import key


class TransmitterIndex:
    """Finds a transmitter by name. Case, spaces and leading zeros count only where they tell two apart."""

    def __init__(self, names: Iterable[str]) -> None:
        self._exact = {name: number for number, name in enumerate(names)}

    @cached_property
    def _loose(self) -> dict[str, int | None]:
        numbers: dict[str, int | None] = {}
        for name, number in self._exact.items():
            numbers[key(name).lstrip("0")] = None if key(name).lstrip("0") in numbers else number
        return numbers

    def find(self, name: str) -> int | None:
        """Its number, or None. The apostrophe that a CSV file puts before formula-like text is ignored."""
        found = self._exact.get(name, self._exact.get(name.removeprefix("'")))
        return self._loose.get(key(name).lstrip("0")) if found is None else found

    def need(self, name: str, place: Place | str) -> int:
        if (found := self.find(name)) is None:
            remedy = did_you_mean(name, list(self._exact)[:10_000]) + "Correct it, or add that transmitter."
            raise InputError(place, f"{quoted(name)} is not one of the transmitters.", remedy)
        return found

    def of(self, row: Row, column: str) -> int:
        found = self._exact.get(row.get(column))
        return self.need(row.need(column), row.place(column)) if found is None else found
