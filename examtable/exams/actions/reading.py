"""Reads a term."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import time
from numbers import Integral
from os import PathLike
from pathlib import Path

import sample_data
from examtable.common.reading import garbage_collection_paused
from examtable.exams.public import Term
from examtable.exams.values.term import LoadedTerm
from importers.enrollments import Choices
from importers.enrollments.details import with_details
from importers.enrollments.remembered import as_options
from importers.errors import InputError
from importers.tables.schema import (
    ALTERNATIVES,
    ENROLLMENTS,
    EXAMS,
    INVIGILATORS,
    PERIODS,
    ROOMS,
    RULES,
    STUDENTS,
    TERM_TABLES,
    Schema,
)
from importers.tables.sheets import Source
from importers.tables.table import Table
from importers.term.build import build_term
from importers.term.kept import READING, WEEKEND
from importers.term.periods import calendar_periods, in_place_of, numbered_periods, read_weekend
from importers.term.reopening import reopened
from importers.term.replaced import dropped_rows, unused_period_columns
from importers.term.sources import Found, find_tables
from solvers.common.words import listing

PERSONAL = (STUDENTS, ALTERNATIVES)
"""Their other columns may be private, and the workbook gets mailed around. So only its own are kept."""


@garbage_collection_paused()
def read_term(
    source: Source,
    *,
    exams: Source | None = None,
    rooms: Source | None = None,
    rules: Source | None = None,
    students: Source | None = None,
    invigilators: Source | None = None,
    alternatives: Source | None = None,
    periods: Source | int | None = None,
    days: str | None = None,
    times: str | Sequence[str | time] | None = None,
    weekend: str | Sequence[str] | None = None,
    base: str | PathLike[str] | None = None,
    sheet: str | Sequence[str] = (),
    layout: str | None = None,
    student_column: str | None = None,
    exam_column: str | None = None,
    where: str | Sequence[str] = (),
    keep_sections: bool = False,
    encoding: str | None = None,
) -> Term:
    """Read enrollments in any usual shape, a term workbook, a folder, a DataFrame, or a benchmark instance.

    `exams`, `rooms`, `rules`, `students`, `invigilators`, `alternatives` and `periods` each name a file or
    DataFrame that replaces that table. `periods=20` gives 20 undated periods.

    `days="2027-04-26..2027-05-07"` with `times="09:00,13:00"` builds a calendar. It leaves out the `weekend`,
    which is Saturday and Sunday unless given, as in `"Fri,Sat"`. Its periods keep the lengths of those that
    they replace. If the source holds nothing but enrollments, the other tables and the timetable come from
    `base`, a saved workbook.

    The options from `sheet` on overrule how the enrollments are read, as those of the same names do on the
    command line. Bad input raises `InputError`.
    """
    choices = Choices.of(sheet, layout, student_column, exam_column, where, keep_sections)
    weekend = weekend if weekend is None or isinstance(weekend, str) else ",".join(weekend) or "none"
    read_weekend(weekend or "")
    found = find_tables(source, encoding)
    earlier = None if found.grids else _saved_workbook(base)
    kept = (earlier or found).kept.with_weekend(weekend)
    kept = kept.with_setting(READING, "" if found.saved else as_options(choices, encoding))
    made = made_periods(periods, days, times, kept.settings[WEEKEND])
    workbook = earlier or replace(
        found, grids={name: grid for name, grid in found.grids.items() if name != ENROLLMENTS.name}
    )
    if earlier:
        found.grids = {name: grid for name, grid in earlier.grids.items() if name != ENROLLMENTS.name}
    given = {
        EXAMS: exams,
        ROOMS: rooms,
        RULES: rules,
        STUDENTS: students,
        PERIODS: periods,
        INVIGILATORS: invigilators,
        ALTERNATIVES: alternatives,
    }
    for schema, own in given.items():
        if schema is PERIODS and made:
            found.grids.pop(PERIODS.name, None)
        elif own is not None and not isinstance(own, int):
            found.add(own, schema)
    saved = (earlier or found).saved
    tables = read_tables(found, choices, [each for each in PERSONAL if not saved or given[each] is not None])
    notes: list[str] = []
    for schema in (each for each in (RULES, ALTERNATIVES) if given[each] is not None):
        with suppress(InputError):  # A table may be replaced because it cannot be read.
            notes += dropped_rows(workbook.read(schema), tables.get(schema.name), schema)
    if made:
        with suppress(InputError):
            if days and (replaced := workbook.read(PERIODS)):
                notes += unused_period_columns(replaced)
                made = in_place_of(made, replaced)
        tables[PERIODS.name] = made
    fresh = [schema.name for schema, own in given.items() if own is not None or (schema is PERIODS and made)]
    built, kept = reopened(workbook, tables, fresh, kept) if saved else (build_term(tables), kept)
    if earlier is None:  # Its enrollments are the term's own, and their rows take much memory.
        found.kept = kept = replace(kept, enrollments=None)
    notes += built.timetable.notes if built.timetable else ()
    notes += [f"All but the enrollments come from {base}."] * bool(earlier)
    notes += [f"Not read: {listing(found.unused, most=6)}."] * bool(found.unused)
    return Term(
        LoadedTerm(replace(built, warnings=(*built.warnings, *notes)), found, earlier, kept, built.timetable)
    )


def read_tables(found: Found, choices: Choices, trimmed: Sequence[Schema]) -> dict[str, Table]:
    """Those that are `trimmed` lose the columns that examtable does not know."""
    read = found.read_enrollments(choices)
    tables = {schema.name: found.read(schema) for schema in TERM_TABLES if schema is not ENROLLMENTS}
    for table, name in ((tables[schema.name], schema.name) for schema in trimmed):
        tables[name] = table and replace(table, columns={each: table.columns[each] for each in table.headers})
    for schema, details, owner in (
        (EXAMS, read.exam_details, "exam"),
        (STUDENTS, read.student_details, "student"),
    ):
        tables[schema.name] = with_details(tables[schema.name], details, owner, read.table.place)
    return {ENROLLMENTS.name: read.table} | {
        name: table for name, table in tables.items() if table is not None
    }


def _saved_workbook(path: str | PathLike[str] | None) -> Found | None:
    if path is None or Path(path).suffix.lower() != ".xlsx":
        return None
    with suppress(InputError):
        return found if (found := find_tables(path)).saved else None
    return None


def made_periods(
    periods: Source | int | None, days: str | None, times: str | Sequence[str | time] | None, weekend: str
) -> Table | None:
    if days is None and times is None:
        return numbered_periods(int(periods)) if isinstance(periods, Integral) else None
    if periods is not None:
        raise InputError("--periods", "it cannot go with --days and --times.", "Give one or the other.")
    if not days or not times:
        remedy = "Give both, as in --days 2027-04-26..2027-05-07 --times 09:00,13:00,16:00."
        raise InputError("--times" if days else "--days", "it is missing.", remedy)
    return calendar_periods(days, times, weekend)


def sample_term() -> Term:
    """An invented term of about 3,000 students, 200 exams, 14 rooms, some arrangements and two weeks."""
    return read_term(Path(sample_data.__file__).parent / "term")
