"""Writes files."""

from os import PathLike
from pathlib import Path

from examtable import files
from examtable.api.result import Result
from examtable.api.term import Term
from examtable.views import View
from importers.errors import InputError

_CSV_COLUMNS = ("exam", "period", "date", "start", "end", "room", "students")


def check_output(term: Term, path: str | PathLike[str]) -> None:
    """Raise the `InputError` that `save` would, so that no search is wasted on an unusable path."""
    path, found = Path(path), term._found
    files.check_writable(path, (".xlsx", ".csv"))
    own_workbook = path.suffix.lower() == ".xlsx" and found.workbook and files.same_file(path, found.workbook)
    if not own_workbook:
        files.refuse_inputs(path, found.files)


def save(result: Result, path: str | PathLike[str]) -> None:
    """Write a workbook (`.xlsx`) or the bare timetable (`.csv`). The write is atomic."""
    from examtable.workbook.term import term_workbook  # openpyxl is slow to import.

    path = Path(path)
    check_output(result.term, path)
    if path.suffix.lower() == ".csv":
        content = files.csv_bytes(View.named("timetable", result._views).select(_CSV_COLUMNS))
    else:
        content = term_workbook(result, path)
    files.write_atomically(path, content)


def write_template(path: str | PathLike[str]) -> None:
    """Write a term workbook to fill in, with examples, drop-downs and a help sheet."""
    from examtable.workbook.template import template_workbook

    path = Path(path)
    files.check_writable(path, (".xlsx",))
    if path.exists():
        raise InputError(str(path), "this file already exists.", "Choose another name, or delete it first.")
    files.write_atomically(path, template_workbook())
