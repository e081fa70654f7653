"""The one error that bad input raises."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Place:
    """Where something is in the input. Rows count from 1, as a spreadsheet shows them."""

    file: str
    sheet: str | None = None
    row: int | None = None
    column: str | None = None

    def at(self, row: int, column: str | None = None) -> Place:
        return replace(self, row=row, column=column)

    def __str__(self) -> str:
        parts = [
            self.file,
            self.sheet and f'sheet "{self.sheet}"',
            self.row and f"row {self.row}",
            self.column and f'column "{self.column}"',
        ]
        return ", ".join(str(part) for part in parts if part)


class InputError(ValueError):
    """Something that the user can put right: where it is, what is wrong, and what to do about it."""

    def __init__(self, place: Place | str, problem: str, remedy: str) -> None:
        super().__init__(place, problem, remedy)
        self.place = Place(place) if isinstance(place, str) else place
        self.problem, self.remedy = problem, remedy

    def __str__(self) -> str:
        return f"{self.place}: {self.problem} {self.remedy}"


def quoted(value: object) -> str:
    text = str(value)
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def did_you_mean(value: str, valid: Iterable[str], cutoff: float = 0.5) -> str:
    """A sentence that offers the nearest valid value, with a space after it; empty if none is near."""
    by_key = {name.casefold(): name for name in valid}
    nearest = difflib.get_close_matches(value.casefold(), by_key, n=1, cutoff=cutoff)
    return f"Did you mean {quoted(by_key[nearest[0]])}? " if nearest else ""
