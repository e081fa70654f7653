"""The content of an export, independent of its file format."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, time
from functools import lru_cache
from typing import TypeAlias

from examtable.output.view import View
from importers.grids import Cell

Rows: TypeAlias = Sequence[Sequence[Cell]]


@dataclass(frozen=True)
class Section:
    view: View
    heading: tuple[str, ...] = ()
    """Columns that a page shows once, above the rows that share them."""
    pages: bool = False
    """Whether each heading starts a sheet of paper."""

    def blocks(self) -> tuple[View, dict[str, Rows]]:
        """The columns that are not in the heading, and their rows grouped by the heading's text."""
        headers = self.view.headers
        named = [headers.index(name) for name in self.heading if name in headers]
        rest = self.view.select(name for name in headers if name not in self.heading)
        groups: dict[tuple[Cell, ...], list[Sequence[Cell]]] = defaultdict(list)
        for whole, row in zip(self.view.rows, rest.rows, strict=True):
            groups[tuple([whole[at] for at in named])].append(row)
        blocks: dict[str, Rows] = {}
        for cells, rows in groups.items():
            words = (
                f"period {cell}" if isinstance(cell, int) else spelled(cell) for cell in cells if cell != ""
            )
            heading = " · ".join(words)
            blocks[heading] = [*blocks.get(heading, ()), *rows]
        return rest, blocks


@dataclass(frozen=True)
class Handout:
    title: str
    sections: Sequence[Section]
    flat: View
    """The one table of a CSV file."""
    events: View
    """A row for each calendar event: date, start, end, and whatever else `calendar` can show."""
    owner: str | None = None
    """The column, such as student or room, by which a folder gets a file for each."""
    warning: str = ""
    occasional: tuple[str, ...] = ()
    """Columns that a page leaves out of each table in which they are blank."""
    other_owner: str | None = None
    """The column that names the owner of a row whose `owner` is blank."""

    def divided(self) -> dict[str, Handout]:
        """A handout for each value in the `owner` column. Sections without that column are left out."""

        def by_owner(view: View) -> dict[str, View]:
            rows: dict[str, list[Sequence[Cell]]] = defaultdict(list)
            places = [
                view.headers.index(name) for name in (self.owner, self.other_owner) if name in view.headers
            ]
            for row in view.rows if places else ():
                rows[str(row[places[0]] or row[places[-1]])].append(row)
            return {name: replace(view, rows=own) for name, own in rows.items()}

        sections, events = [(each, by_owner(each.view)) for each in self.sections], by_owner(self.events)
        flat = by_owner(self.flat)
        return {
            name: replace(
                self,
                title=f"{self.title}: {name}",
                sections=[replace(section, view=views[name]) for section, views in sections if name in views],
                flat=flat.get(name, replace(self.flat, rows=[])),
                events=events.get(name, replace(self.events, rows=[])),
            )
            for name in flat | events  # Someone with no exam left still has events to cancel.
            if name
        }


def seat_words(row: Mapping[str, Cell]) -> str:
    """As in "seat 7 (row 2, column 3)". Empty if it has no seat."""
    place = f" (row {row['row']}, column {row['column']})" if row.get("row") else ""
    return f"seat {row['seat']}{place}" if row.get("seat") else ""


@lru_cache(maxsize=4096, typed=True)
def spelled(cell: Cell) -> str:
    if isinstance(cell, date):
        return f"{cell:%a} {cell.day} {cell:%b %Y}"
    return f"{cell:%H:%M}" if isinstance(cell, time) else str(cell)
