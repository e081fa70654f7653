"""Reads a term."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import time
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

import sample_data
from examtable.views import View, input_views
from importers.errors import InputError
from importers.tables.schema import ENROLLMENTS, EXAMS, PERIODS, ROOMS, TERM_TABLES
from importers.tables.table import Table
from importers.tables.values import text
from importers.term.build import build_term
from importers.term.periods import calendar_periods, numbered_periods
from importers.term.sources import Found, Source, find_tables
from solvers.timetabling import term as model
from solvers.timetabling.words import listing

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Term:
    """Enrollments, exams, periods and rooms, as `read_term` found them."""

    _problem: model.Term
    _tables: dict[str, Table]
    _found: Found
    warnings: tuple[str, ...]
    """What was passed over, assumed or looks wrong."""

    _formats: ClassVar[tuple[str, ...]] = (".xlsx", ".csv")

    @property
    def _files(self) -> Sequence[Path]:
        return self._found.files

    @property
    def _workbook(self) -> Path | None:
        return self._found.workbook

    @property
    def students(self) -> tuple[str, ...]:
        return self._problem.students

    @property
    def exams(self) -> tuple[str, ...]:
        """The codes of the exams that have students."""
        return tuple(exam.code for exam in self._problem.exams)

    def frame(self, table: str = "enrollments") -> pd.DataFrame:
        """One of the input tables under its tidy headers: enrollments, exams, periods or rooms."""
        return View.named(table, input_views(self._problem, self._tables)).frame()

    def to_dict(self) -> dict[str, Any]:
        """What `examtable inspect --json` prints."""
        problem = self._problem
        first, last = (problem.periods[0].date, problem.periods[-1].date) if problem.dated else (None, None)
        largest = problem.largest_first[0]
        return {
            "students": len(problem.students),
            "exams": sum(size > 0 for size in problem.sizes),
            "enrollments": problem.enrollments,
            "periods": len(problem.periods),
            "first_day": first and first.isoformat(),
            "last_day": last and last.isoformat(),
            "rooms": len(problem.rooms),
            "seats": problem.seats,
            "largest_exam": {"exam": problem.exams[largest].code, "students": problem.sizes[largest]},
            "most_exams_for_a_student": max(map(len, problem.sittings)),
            "tables": {name: _describe(table) for name, table in self._tables.items()},
            "warnings": list(self.warnings),
        }

    def __repr__(self) -> str:
        problem = self._problem
        counts = {name: len(getattr(problem, name)) for name in ("students", "exams", "periods", "rooms")}
        return f"<Term: {', '.join(f'{number:,} {name}' for name, number in counts.items())}>"


def _describe(table: Table) -> dict[str, Any]:
    known = list(table.headers or table.columns)
    first_rows = [
        [text(table.columns[name][row]) for name in known if name in table.columns]
        for row in range(min(3, len(table)))
    ]
    return {
        "source": str(table.place),
        "container": table.container,
        "rows": len(table),
        "columns": dict(table.headers),
        "first_rows": first_rows,
    }


def read_term(
    source: Source,
    *,
    exams: Source | None = None,
    rooms: Source | None = None,
    periods: Source | int | None = None,
    days: str | None = None,
    times: str | Sequence[str | time] | None = None,
) -> Term:
    """Read an enrollment file or DataFrame, a term workbook, or a folder of tables.

    `exams`, `rooms` and `periods` each name a file or DataFrame that replaces that table. `periods=20` gives
    20 undated periods. `days="2027-04-26..2027-05-07"` with `times="09:00,13:00"` builds a weekday calendar.
    Bad input raises `InputError`.
    """
    made = _made_periods(periods, days, times)
    found = find_tables(source)
    for schema, own in ((EXAMS, exams), (ROOMS, rooms), (PERIODS, periods)):
        if schema is PERIODS and made:
            found.grids.pop(PERIODS.name, None)
        elif own is not None and not isinstance(own, int):
            found.add(own, schema)
    tables = {schema.name: table for schema in TERM_TABLES if (table := found.read(schema)) is not None}
    if made:
        tables[PERIODS.name] = made
    if not found.saved:
        # An export's other columns may be private, and the workbook gets mailed around.
        enrollments = tables[ENROLLMENTS.name]
        known = {name: enrollments.columns[name] for name in enrollments.headers}
        tables[ENROLLMENTS.name] = replace(enrollments, columns=known)
    built = build_term(tables)
    unused = [f"Not read: {listing(found.unused, most=6)}."] if found.unused else []
    return Term(built.term, built.tables, found, (*built.warnings, *unused))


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
