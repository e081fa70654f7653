"""Puts a fresh export into a workbook."""

from os import PathLike
from pathlib import Path
from typing import Any

from examtable.api.result import Result
from examtable.api.saving import save
from examtable.api.solving import check
from examtable.api.term import read_term
from examtable.views import input_views
from importers.errors import InputError
from importers.tables.schema import TIMETABLE
from importers.tables.sheets import Source


def import_enrollments(source: Source, workbook: str | PathLike[str], **reading: Any) -> Result:
    """Replace a workbook's enrollments, and keep all else. `reading` are options of `read_term`.

    The timetable stays as it was, so it may now have clashes, unseated students or exams with no period:
    `solve` with `previous` mends that. If nothing differs, the file is not touched.
    """
    before = read_term(workbook)
    if not before._found.saved or TIMETABLE.name not in before._found.grids:
        raise InputError(
            str(workbook),
            "this is not a workbook that solve wrote.",
            "Name one, or paste into its enrollments sheet.",
        )
    term = read_term(source, base=workbook, **reading)
    if term._base is None:
        raise InputError(
            str(source), "it holds other tables as well as enrollments.", "Name a file of enrollments alone."
        )
    result = check(term)
    if input_views(term._problem, term._tables) != input_views(before._problem, before._tables):
        save(result, Path(workbook))
    return result
