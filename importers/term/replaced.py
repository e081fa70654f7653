"""Notes on what is lost when a table is replaced from outside its workbook."""

from collections.abc import Iterable

from importers.errors import InputError, quoted
from importers.tables.schema import RULES, Schema
from importers.tables.table import Row, Table
from importers.tables.values import key, text
from importers.term.rules import rule_of, weight_of
from solvers.common.words import count, listing

_RULE = ("rule", "applies_to", "value", "weight")
_APPOINTMENT = ("student", "exam", "date", "start", "room")


def dropped_rows(earlier: Table | None, today: Table | None, schema: Schema) -> list[str]:
    """A note on the rules or alternatives of the earlier table that today's does not have."""
    meaning, shown = (_rule, _RULE) if schema is RULES else (_appointment, _APPOINTMENT[:2])
    kept = set(map(meaning, today or ()))
    dropped = [row for row in earlier or () if meaning(row) not in kept]
    if not dropped:
        return []
    named = (f'"{", ".join(filter(None, _cells(row, shown)))}" (row {row.number})' for row in dropped)
    return [
        f"{dropped[0].table.place}: --{schema.name} replaces this table, which drops "
        f"{count(len(dropped), 'row')}: {listing(named, 6)}. To keep what is here, add your new rows to "
        f"this table and leave out --{schema.name}, or copy these into the file."
    ]


def _cells(row: Row, columns: Iterable[str]) -> list[str]:
    return [text(row.get(column, "")) for column in columns]


def _rule(row: Row) -> tuple[object, ...]:
    """What is the same however the rule is spelled. A row that is no rule is taken as it is typed."""
    try:
        return rule_of(row), *map(key, _cells(row, ("applies_to", "value"))), weight_of(row)
    except InputError:
        return tuple(_cells(row, _RULE))


def _appointment(row: Row) -> tuple[object, ...]:
    return tuple(map(key, _cells(row, _APPOINTMENT)))


def unused_period_columns(earlier: Table) -> list[str]:
    """A note, if periods that --days and --times replace had penalties or names."""
    lost = [
        quoted(earlier.headers.get(column) or column)
        for column in ("penalty", "name")
        if any(row.get(column) for row in earlier)
    ]
    if not lost:
        return []
    return [
        f"{earlier.place}: --days and --times replace this table, which drops what is under {listing(lost)}. "
        "To keep that, edit the table instead."
    ]
