"""Looks up the exams, rooms and instructors that a row names, and the row that has each name."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from importers.errors import InputError, did_you_mean, quoted
from importers.tables.table import Row, Table
from importers.tables.values import key, text


@dataclass
class Names:
    noun: str
    numbers: dict[str, int | None] = field(default_factory=dict)
    """By key. None marks one that is known, but is not in the timetable."""
    spellings: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, noun: str, names: Iterable[str]) -> "Names":
        found = cls(noun)
        for number, name in enumerate(names):
            found.add(name, number)
        return found

    def add(self, name: str, number: int | None) -> None:
        self.numbers.setdefault(key(name), number)
        self.spellings.append(name)

    def split(self, typed: str) -> list[str]:
        """A list is separated by semicolons, or by commas where no name holds one."""
        parts = (part.strip() for part in re.split(r"[;\n]", typed))
        pieces = (
            piece for part in parts for piece in ([part] if key(part) in self.numbers else part.split(","))
        )
        return [piece.strip() for piece in pieces if piece.strip()]

    def read(self, row: Row, column: str) -> tuple[int, ...]:
        """In order, each once."""
        names = self.split(text(row.get(column, "")))
        if not names:
            remedy = f"List one {self.noun} or more, separated by semicolons."
            raise InputError(row.place(column), f"no {self.noun} is named.", remedy)
        for name in names:
            if key(name) not in self.numbers:
                remedy = did_you_mean(name, self.spellings, cutoff=0) + "Correct it, or take it out."
                raise InputError(row.place(column), f"{quoted(name)} is not one of the {self.noun}s.", remedy)
        return tuple(dict.fromkeys(n for name in names if (n := self.numbers[key(name)]) is not None))


def rows_by_name(table: Table | None, column: str) -> dict[str, Row]:
    """By the key of the name in that column. A row may be repeated, but not contradicted."""
    rows: dict[str, Row] = {}
    for row in table or ():
        first = rows.setdefault(key(row.need(column)), row)
        for other in row.table.headers.keys() - {column} if first is not row else ():
            if row.get(other) != first.get(other):
                problem = f"is also in row {first.number}, with a different {row.table.headers[other]}."
                raise row.error(column, problem, f"Keep one row for each {column}.")
    return rows
