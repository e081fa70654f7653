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
from importers.errors import InputError
from importers.tables.schema import (
    ENROLLMENTS,
    EXAMS,
    INVIGILATORS,
    PERIODS,
    ROOMS,
    RULES,
    STUDENTS,
    TERM_TABLES,
    TIMETABLE,
)
from importers.tables.sheets import Source
from importers.tables.table import Table
from importers.term.build import build_term
from importers.term.periods import calendar_periods, numbered_periods
from importers.term.sources import Found, find_tables
from solvers.common.words import listing


@garbage_collection_paused()
def read_term(
    source: Source,
    *,
    exams: Source | None = None,
    rooms: Source | None = None,
    rules: Source | None = None,
    students: Source | None = None,
    invigilators: Source | None = None,
    periods: Source | int | None = None,
    days: str | None = None,
    times: str | Sequence[str | time] | None = None,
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

    `exams`, `rooms`, `rules`, `students`, `invigilators` and `periods` each name a file or DataFrame that
    replaces that table. `periods=20` gives 20 undated periods.

    `days="2027-04-26..2027-05-07"` with `times="09:00,13:00"`
    builds a weekday calendar. If the source holds nothing but enrollments, the other tables and the timetable
    come from `base`, a saved workbook.

    The options from `sheet` on overrule how the enrollments are read, as those of the same names do on the
    command line. Bad input raises `InputError`.
    """
    sheets, filters = ((each,) if isinstance(each, str) else tuple(each or ()) for each in (sheet, where))
    choices = Choices(sheets, layout, student_column, exam_column, filters, keep_sections)
    made, found = _made_periods(periods, days, times), find_tables(source, encoding)
    earlier = None if found.grids else _saved_workbook(base)
    if earlier:
        found.grids = {name: grid for name, grid in earlier.grids.items() if name != ENROLLMENTS.name}
    given = {
        EXAMS: exams,
        ROOMS: rooms,
        RULES: rules,
        STUDENTS: students,
        PERIODS: periods,
        INVIGILATORS: invigilators,
    }
    for schema, own in given.items():
        if schema is PERIODS and made:
            found.grids.pop(PERIODS.name, None)
        elif own is not None and not isinstance(own, int):
            found.add(own, schema)
    saved = (earlier or found).saved
    tables = _read_tables(found, choices, keep_all_columns=saved and students is None)
    if made:
        tables[PERIODS.name] = made
    built = build_term(tables, found.read(TIMETABLE) if saved else None)
    notes = [f"All but the enrollments come from {base}."] * bool(earlier)
    notes += [f"Not read: {listing(found.unused, most=6)}."] * bool(found.unused)
    return Term(
        LoadedTerm(
            replace(built, warnings=(*built.warnings, *notes)), found, earlier, (earlier or found).kept
        )
    )


def _read_tables(found: Found, choices: Choices, keep_all_columns: bool) -> dict[str, Table]:
    read = found.read_enrollments(choices)
    tables = {schema.name: found.read(schema) for schema in TERM_TABLES if schema is not ENROLLMENTS}
    if (students := tables[STUDENTS.name]) and not keep_all_columns:
        # Its other columns may be private, and the workbook gets mailed around.
        tables[STUDENTS.name] = replace(
            students, columns={name: students.columns[name] for name in students.headers}
        )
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


def _made_periods(
    periods: Source | int | None, days: str | None, times: str | Sequence[str | time] | None
) -> Table | None:
    if days is None and times is None:
        return numbered_periods(int(periods)) if isinstance(periods, Integral) else None
    if periods is not None:
        raise InputError("--periods", "it cannot go with --days and --times.", "Give one or the other.")
    if not days or not times:
        remedy = "Give both, as in --days 2027-04-26..2027-05-07 --times 09:00,13:00,16:00."
        raise InputError("--times" if days else "--days", "it is missing.", remedy)
    return calendar_periods(days, times)


def sample_term() -> Term:
    """An invented term of about 3,000 students, 200 exams, 12 rooms and two weeks."""
    return read_term(Path(sample_data.__file__).parent / "term")
