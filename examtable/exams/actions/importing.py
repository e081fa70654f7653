"""Puts a fresh export into a workbook."""

from os import PathLike
from pathlib import Path
from typing import Any

from examtable.common.facade import inside
from examtable.exams.actions.baseline import with_published
from examtable.exams.actions.checking import scored
from examtable.exams.actions.reading import read_term
from examtable.exams.actions.saving import save_timetable
from examtable.exams.public import Result
from examtable.exams.values.views import input_views
from importers.errors import InputError
from importers.tables.schema import TIMETABLE
from importers.tables.sheets import Source


def import_enrollments(source: Source, workbook: str | PathLike[str], **reading: Any) -> Result:
    """Replace a workbook's enrollments, and keep all else. `reading` are options of `read_term`.

    Nobody moves, and a new student takes a free seat in one of their exam's rooms. So there may now be
    clashes, unseated students or exams with no period: `solve` with `previous` repairs that. If nothing
    differs, the file is not touched.
    """
    before = inside(read_term(workbook))
    if not before.found.saved or TIMETABLE.name not in before.found.grids:
        raise InputError(
            str(workbook),
            "this is not a workbook that solve wrote.",
            "Name one, or paste into its enrollments sheet.",
        )
    term = inside(read_term(source, base=workbook, **reading))
    if term.base is None:
        raise InputError(
            str(source), "it holds other tables as well as enrollments.", "Name a file of enrollments alone."
        )
    if input_views(term.problem, term.tables) == input_views(before.problem, before.tables):
        return Result(scored(term, seats_newcomers=True))
    result = scored(with_published(term, workbook), seats_newcomers=True)
    save_timetable(result, Path(workbook))
    return Result(result)
