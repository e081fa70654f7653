"""Reads a term."""

from __future__ import annotations

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from datetime import time
from numbers import Integral
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

import sample_data
from examtable.views import View, input_views
from importers.enrollments import LAYOUTS, Choices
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
from importers.tables.values import text
from importers.term.build import Built, build_term
from importers.term.kept import Kept
from importers.term.periods import calendar_periods, numbered_periods
from importers.term.sources import Found, find_tables
from solvers.common.words import listing
from solvers.timetabling import term as model
from solvers.timetabling.rules import Locked

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Term:
    """Enrollments, exams, periods, rooms and rules, as `read_term` found them."""

    _built: Built
    _found: Found
    _base: Found | None = None
    """The saved workbook that a fresh export went into."""
    _kept: Kept = field(default_factory=Kept)
    _formats: ClassVar[tuple[str, ...]] = (".xlsx", ".csv", ".sol")

    @property
    def _files(self) -> Sequence[Path]:
        return self._found.files

    @property
    def _workbook(self) -> Path | None:
        return (self._base or self._found).workbook

    @property
    def _problem(self) -> model.Term:
        return self._built.term

    @property
    def _tables(self) -> dict[str, Table]:
        return self._built.tables

    def _with_periods(self, table: Table) -> Term:
        return replace(self, _built=self._built.with_periods(table, strict=False))

    def _with_locks(self, timetable: Table) -> Term:
        """Those of an earlier timetable, unless the term has its own."""
        own = self._built.timetable and self._built.timetable.has("locked")
        if (
            own
            or not timetable.has("locked")
            or any(isinstance(rule, Locked) for rule in self._problem.rules)
        ):
            return self
        return replace(self, _built=replace(self._built, timetable=timetable))._with_periods(
            self._tables["periods"]
        )

    def _without_rooms(self, warning: str) -> Term:
        tables = {name: table for name, table in self._tables.items() if name != "rooms"}
        built = replace(self._built, term=replace(self._problem, rooms=()), tables=tables)
        built = built.with_periods(tables["periods"], strict=False)
        return replace(self, _built=replace(built, warnings=(*self.warnings, warning)))

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was passed over, assumed or looks wrong."""
        return self._built.warnings

    @property
    def students(self) -> tuple[str, ...]:
        return self._problem.students

    @property
    def exams(self) -> tuple[str, ...]:
        """The codes of the exams that have students."""
        return tuple(exam.code for exam in self._problem.exams)

    def frame(self, table: str = "enrollments") -> pd.DataFrame:
        """An input table, with tidy headers: enrollments, exams, periods, rooms, students or rules."""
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
            "rules": len(self._tables.get("rules", ())),
            "locked_exams": sum(isinstance(rule, Locked) for rule in problem.rules),
            "largest_exam": {"exam": problem.exams[largest].code, "students": problem.sizes[largest]},
            "most_exams_for_a_student": max(map(len, problem.sittings)),
            "tables": {name: describe_table(table) for name, table in self._tables.items()},
            "warnings": list(self.warnings),
        }

    def __repr__(self) -> str:
        problem = self._problem
        counts = {name: len(getattr(problem, name)) for name in ("students", "exams", "periods", "rooms")}
        return f"<Term: {', '.join(f'{number:,} {name}' for name, number in counts.items())}>"


def describe_table(table: Table) -> dict[str, Any]:
    known = list(table.headers or table.columns)
    first_rows = [
        [text(table.columns[name][row]) for name in known if name in table.columns]
        for row in range(min(5 if table.layout else 3, len(table)))
    ]
    return {
        "source": str(table.place),
        "container": table.container,
        "rows": len(table),
        "layout": table.layout or None,
        "layout_in_words": LAYOUTS.get(table.layout),
        "columns": {name: header for name, header in table.headers.items() if header},
        "skipped": table.skipped,
        "first_rows": first_rows,
    }


@contextmanager
def collector_paused() -> Iterator[None]:
    """Rows are many small objects with no cycles. Searching them for cycles takes a third of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@collector_paused()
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
    return Term(replace(built, warnings=(*built.warnings, *notes)), found, earlier, (earlier or found).kept)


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
