"""A plain table, which becomes a sheet, a CSV file or a DataFrame."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import TYPE_CHECKING

from importers.errors import InputError, quoted
from importers.grids import Cell
from importers.tables.table import Table
from importers.tables.values import key, text

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class View:
    name: str
    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]

    @staticmethod
    def named(name: str, views: Sequence[View]) -> View:
        for view in views:
            if view.name == name:
                return view
        remedy = f"Choose from {', '.join(view.name for view in views)}."
        raise InputError("table", f"there is no {quoted(name)}.", remedy)

    def select(self, headers: Iterable[str]) -> View:
        positions = [self.headers.index(header) for header in headers]
        pick = itemgetter(*positions) if len(positions) > 1 else lambda row: [row[at] for at in positions]
        rows = self.rows if positions == [*range(len(self.headers))] else list(map(pick, self.rows))
        return View(self.name, [self.headers[at] for at in positions], rows)

    def without(self, *headers: str) -> View:
        return self.select(name for name in self.headers if name not in headers)

    def without_blank_columns(self, *keep: str) -> View:
        columns = enumerate(self.headers)
        return self.select(
            name for at, name in columns if name in keep or any(row[at] != "" for row in self.rows)
        )

    def with_added(self, old: Table | None, named_by: int) -> View:
        """With the user's own columns of a table. Each entry follows what the first few columns name.

        Rows of the same name take its entries in turn, and the last takes any that are left.
        """
        added = [name for name in old.columns if name not in (*old.headers, *self.headers)] if old else []
        if not (old and added):
            return self
        entries: dict[frozenset[str], list[list[Cell]]] = defaultdict(list)
        for each in old:
            name = frozenset(key(text(each.get(header, ""))) for header in self.headers[:named_by])
            entries[name].append([each.get(header, "") for header in added])
        names = [frozenset(key(text(cell)) for cell in row[:named_by]) for row in self.rows]
        left, rows = Counter(names), []
        for name, row in zip(names, self.rows, strict=True):
            left[name] -= 1
            own = [entries[name].pop(0) for _ in entries[name][: 1 if left[name] else None]]
            columns = (
                [*dict.fromkeys(each[at] for each in own if each[at] != "")] for at in range(len(added))
            )
            rows.append(
                [*row, *(each[0] if len(each) == 1 else "; ".join(map(text, each)) for each in columns)]
            )
        return View(self.name, [*self.headers, *added], rows)

    def frame(self) -> pd.DataFrame:
        import pandas as pd  # It is slow to import.

        rows = [[None if cell == "" else cell for cell in row] for row in self.rows]
        return pd.DataFrame(rows, columns=list(self.headers))
