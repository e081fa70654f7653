"""A term, with the tables and files that it came from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from examtable.common.reading import describe_table
from examtable.exams.values.saved_seats import saved_seats
from examtable.exams.values.views import input_views
from examtable.output.view import View
from importers.grids import Grid
from importers.tables.table import Table
from importers.term.build import Built
from importers.term.carrying import enrolled
from importers.term.kept import Kept
from importers.term.lineage import Enrollment
from importers.term.saved_seats import with_usable_edits
from importers.term.seats import read_seats
from importers.term.sources import Found
from solvers.timetabling import term as model
from solvers.timetabling.rules import Locked
from solvers.timetabling.seats import Earlier

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class LoadedTerm:
    """The inside of a `Term`. `problem` is what the solvers get; the rest is for saving it again."""

    built: Built
    """The term and its tidy tables."""
    found: Found
    """The files and sheets that were read."""
    base: Found | None = None
    """The saved workbook that gave the other tables, if only the enrollments came from `found`."""
    kept: Kept = field(default_factory=Kept)
    """The seats and export settings from the last save."""
    saved_timetable: Table | None = None
    """That of the workbook which was read, with today's codes and period numbers."""
    follows: Path | None = None
    """The workbook of the earlier term that it was made from, if any."""
    left_behind: tuple[str, ...] = ()
    """What of that term it does not have."""

    @property
    def files(self) -> Sequence[Path]:
        return self.found.files

    @property
    def workbook(self) -> Path | None:
        return (self.base or self.found).workbook

    @property
    def problem(self) -> model.Term:
        return self.built.term

    @property
    def tables(self) -> dict[str, Table]:
        return self.built.tables

    @cached_property
    def earlier(self) -> Earlier:
        """The seats sheet, less any edit that cannot be used. The first use reads it, and it is long."""
        if not (self.kept.seats and self._saved_seats):
            return self.kept.earlier_seats(self.problem)
        usable = with_usable_edits(self.kept.seats, self._saved_seats, self.saved_timetable, self.problem)
        return read_seats(usable, self.problem)

    @property
    def earlier_as_saved(self) -> Earlier:
        """What students were told at the last save, before anything was typed."""
        return read_seats(self._saved_seats, self.problem) if self._saved_seats else self.earlier

    @cached_property
    def _saved_seats(self) -> Grid | None:
        return saved_seats(self.kept, self.problem)

    def classes(self) -> dict[Enrollment, str]:
        """The enrollments at the last save, or today's if those are not known."""
        return self.kept.classes() or enrolled(self.tables["enrollments"])

    def with_warnings(self, *warnings: str) -> LoadedTerm:
        added = tuple(dict.fromkeys((*self.warnings, *warnings)))
        return self if added == self.warnings else replace(self, built=replace(self.built, warnings=added))

    def with_periods(self, table: Table) -> LoadedTerm:
        return replace(self, built=self.built.with_periods(table, strict=False))

    def with_locks(self, timetable: Table) -> LoadedTerm:
        """The term with the locks of an earlier timetable, unless it has locks of its own."""
        own = self.built.timetable and self.built.timetable.has("locked")
        if own or not timetable.has("locked") or any(isinstance(rule, Locked) for rule in self.problem.rules):
            return self
        return replace(self, built=replace(self.built, timetable=timetable)).with_periods(
            self.tables["periods"]
        )

    def without_rooms(self, warning: str) -> LoadedTerm:
        tables = {name: table for name, table in self.tables.items() if name != "rooms"}
        built = replace(self.built, term=replace(self.problem, rooms=()), tables=tables)
        built = built.with_periods(tables["periods"], strict=False)
        return replace(self, built=replace(built, warnings=(*self.warnings, warning)))

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was passed over, assumed or looks wrong."""
        return self.built.warnings

    @property
    def students(self) -> tuple[str, ...]:
        return self.problem.students

    @property
    def exams(self) -> tuple[str, ...]:
        """The codes of the exams that have students."""
        return tuple(exam.code for exam in self.problem.exams)

    def frame(self, table: str = "enrollments") -> pd.DataFrame:
        """An input table with tidy headers, such as enrollments, exams, periods, rooms or alternatives."""
        return View.named(table, input_views(self.problem, self.tables)).frame()

    def to_dict(self) -> dict[str, Any]:
        """What `examtable inspect --json` prints."""
        problem = self.problem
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
            "rules": len(self.tables.get("rules", ())),
            "locked_exams": sum(isinstance(rule, Locked) for rule in problem.rules),
            "largest_exam": {"exam": problem.exams[largest].code, "students": problem.sizes[largest]},
            "most_exams_for_a_student": max(map(len, problem.exams_of)),
            "tables": {name: describe_table(table) for name, table in self.tables.items()},
            "warnings": list(self.warnings),
        }

    def __repr__(self) -> str:
        problem = self.problem
        counts = {name: len(getattr(problem, name)) for name in ("students", "exams", "periods", "rooms")}
        return f"<Term: {', '.join(f'{number:,} {name}' for name, number in counts.items())}>"
