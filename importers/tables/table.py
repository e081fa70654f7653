"""A table whose columns have been recognized and read."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import Any

from importers.errors import InputError, Place, quoted
from importers.grids import Cell


@dataclass(frozen=True)
class Table:
    place: Place
    columns: dict[str, list[Cell]]
    """Known columns under their tidy names, then the user's own under theirs."""
    row_numbers: Sequence[int]
    headers: dict[str, str] = field(default_factory=dict)
    """What the user called each known column."""
    container: str = ""
    notes: tuple[str, ...] = ()
    """What was passed over or assumed in reading it."""
    layout: str = ""
    skipped: dict[str, dict[str, list[int]]] = field(default_factory=dict)
    """Row numbers, by the sheet and the reason."""

    def __len__(self) -> int:
        return len(self.row_numbers)

    def __iter__(self) -> Iterator[Row]:
        return (Row(self, index) for index in range(len(self)))

    def has(self, column: str) -> bool:
        """Whether the column is there, with something in it."""
        return any(cell != "" for cell in self.columns.get(column, ()))

    def without_effect(self, column: str, lacking: str) -> str:
        """The note for a column that means nothing in a term with no rooms, or no dates."""
        header = quoted(self.headers.get(column) or column)
        return f"{self.place}: the column {header} has no effect, as the term has no {lacking}."

    def select(self, indices: Sequence[int]) -> Table:
        """Some of the rows, in the order given."""
        columns = {name: [cells[index] for index in indices] for name, cells in self.columns.items()}
        return replace(self, columns=columns, row_numbers=[self.row_numbers[index] for index in indices])


@dataclass(frozen=True)
class Row:
    table: Table
    index: int

    @property
    def number(self) -> int:
        return self.table.row_numbers[self.index]

    @property
    def source(self) -> str:
        """Its place, briefly."""
        place = self.table.place
        return f"{f'{place.sheet} sheet' if place.sheet else PurePath(place.file).name}, row {self.number}"

    def get(self, column: str, blank: Any = None) -> Any:
        cell = self.table.columns[column][self.index] if column in self.table.columns else ""
        return blank if cell == "" else cell

    def need(self, column: str) -> Any:
        if self.get(column) is None:
            raise InputError(
                self.place(column), f"the {column} cell is blank.", "Fill it in, or delete the row."
            )
        return self.get(column)

    def place(self, column: str | None = None) -> Place:
        return self.table.place.at(self.number, self.table.headers.get(column or "") or column)

    def error(self, column: str, problem: str, remedy: str) -> InputError:
        return InputError(self.place(column), f"{quoted(self.get(column, ''))} {problem}", remedy)
