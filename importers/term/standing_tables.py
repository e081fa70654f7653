"""What a new term takes from an earlier one's tables, and what it leaves behind. Rules are apart."""

from collections.abc import Iterator
from dataclasses import replace

from importers.enrollments.details import Details, with_details
from importers.grids import Cell
from importers.tables.table import Table
from importers.tables.values import key, text
from importers.term.roster_sheet import KeptRoster, read_entries
from importers.term.times import standing_and_dated
from solvers.common.words import count, listing
from solvers.timetabling.rules import Locked
from solvers.timetabling.term import Term

_TIMES = ("unavailable", "available", "fixed")
"""The columns of the tables that hold times."""


def with_cells(table: Table, column: str, cells: dict[int, Cell]) -> Table:
    """With some cells of a column replaced, by the index of their row."""
    old = table.columns.get(column, [""] * len(table))
    return replace(table, columns={**table.columns, column: [cells.get(at, c) for at, c in enumerate(old)]})


def without_dates(table: Table, owner: str, left: list[str]) -> Table:
    """With only the times that recur, such as "Friday pm". `owner` is the column that names each row."""
    for column in (each for each in _TIMES if each in table.headers):
        cells: dict[int, Cell] = {}
        for row in table:
            standing, dated = standing_and_dated(row, column)
            if dated:
                left.append(f"{row.get(owner)}: {column} {'; '.join(dated)}")
                cells[row.index] = "; ".join(standing)
        table = with_cells(table, column, cells)
    return replace(table, notes=())


def still_enrolled(table: Table, enrollments: Table, owner: str) -> tuple[Table, Table]:
    """The rows of the exams or students that the new enrollments have, and the other rows."""

    def known(cell: Cell) -> str:
        """Ids match even if one has lost its leading zeros."""
        return key(text(cell)).lstrip("0") if owner == "student" else key(text(cell))

    enrolled = set(map(known, set(enrollments.columns[owner])))
    stays = [known(cell) in enrolled for cell in table.columns[owner]]
    kept, gone = ([at for at, each in enumerate(stays) if each is wanted] for wanted in (True, False))
    return table.select(kept), table.select(gone)


def with_fresh_details(table: Table, fresh: Table | None, owner: str, overrule: bool) -> Table:
    """With the titles, names and so on of the new export. Unless they `overrule`, they only fill blanks."""
    details: Details = {
        column: {row.get(owner): row.get(column) for row in fresh or () if row.get(column) is not None}
        for column in (fresh.columns if fresh else ())
        if column != owner
    }
    for column, found in details.items() if overrule else ():
        named = set(map(key, found))
        table = with_cells(table, column, {row.index: "" for row in table if key(row.get(owner)) in named})
    return with_details(table, details, owner, table.place) or table


def never_carried(term: Term, tables: dict[str, Table], roster: KeptRoster) -> Iterator[str]:
    """A line for each of the earlier term's appointments, and for its locks and its periods' penalties."""
    for row in tables.get("alternatives", ()):
        yield f"{row.get('student')}: the alternative sitting of {row.get('exam')}"
    if locked := [term.exams[rule.exams[0]].code for rule in term.rules_like(Locked)]:
        yield f"{count(len(locked), 'lock')}: {listing(locked, len(locked))}"
    for duty in read_entries(roster.sheet, term, []) if roster.sheet else ():
        if duty.is_locked:
            yield f"{duty.name}: the locked duty at {duty.label}"
    if penalized := sum(bool(period.penalty) for period in term.periods):
        yield f"the penalty of {count(penalized, 'period')}"
