"""Saves a timetable."""

from collections.abc import Sequence
from pathlib import Path

from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.term import LoadedTerm
from examtable.exams.values.views import timetable_view
from examtable.output import files
from examtable.output.csv_file import csv_bytes
from importers.benchmarks.solutions import check_solution_fits, write_solution
from importers.errors import InputError

_FORMATS = (".xlsx", ".csv", ".sol")
_CSV_COLUMNS = ("exam", "period", "date", "start", "end", "room", "students", "sitting", "end_date", "apart")
"""The last three are written only where some row has one."""


def check_timetable_path(term: LoadedTerm, path: Path, formats: Sequence[str] = ()) -> None:
    if term.follows and files.same_file(term.follows, path):
        raise InputError(str(path), "this is the earlier term's workbook.", "Give the new term another name.")
    files.check_result_path(path, formats or _FORMATS, term.files, term.workbook)
    if path.suffix.lower() == ".sol":
        check_solution_fits(term.problem, path)


def save_timetable(result: ScoredTimetable, path: Path) -> None:
    files.make_and_write(path, lambda: _content(result, path))


def _content(result: ScoredTimetable, path: Path) -> bytes:
    check_timetable_path(result.term, path)
    if path.suffix.lower() == ".csv":
        view = timetable_view(result.term.problem, result.timetable)
        return csv_bytes(view.select(name for name in _CSV_COLUMNS if name in view.headers))
    if path.suffix.lower() == ".sol":
        return write_solution(result.term.problem, result.timetable, path)
    from examtable.exams.workbook.book import term_workbook  # openpyxl is slow to import.

    return term_workbook(result, path)
