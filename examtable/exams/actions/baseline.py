"""What counts as published when a late change is made."""

from contextlib import suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path

from examtable.common.facade import inside
from examtable.exams.actions.checking import check
from examtable.exams.actions.reading import read_term
from examtable.exams.public import Result
from examtable.exams.values.issue import Issue
from examtable.exams.values.published.from_sheets import has_timed_seats, issue_in
from examtable.exams.values.published.today import issue_of
from examtable.exams.values.saved_seats import saved_seats
from examtable.exams.values.term import LoadedTerm
from examtable.output.files import same_file
from importers.errors import InputError
from importers.kinds import is_saved
from importers.tables.read import read_loosely
from importers.tables.schema import TIMETABLE
from importers.tables.sheets import Source
from importers.term.published import SavedIssue
from importers.term.reopening import kept_in
from importers.term.sources import Found, find_tables


def with_published(term: LoadedTerm, previous: Result | Source | None) -> LoadedTerm:
    """The term with the issues of its own workbook or of `previous`, whichever has the later.

    If neither has any, a `previous` workbook or result is taken as the first issue.
    """
    own, issues = term.kept.published, tuple[SavedIssue, ...]()
    if isinstance(previous, Result):
        issues = inside(previous).term.kept.published
        if not (issues or own):
            issues = _first(issue_of(inside(previous), None), "An earlier timetable")
    elif isinstance(previous, str | PathLike) and is_saved(path := Path(previous)):
        found = (
            (term.base or term.found)
            if term.workbook and same_file(term.workbook, path)
            else find_tables(path)
        )
        issues = found.kept.published
        if not (issues or own) and TIMETABLE.name in found.grids:
            issues = _first(_as_saved(found, path, term), path.name)
    latest = max(own, issues, key=lambda each: (each[-1].number, bool(each[-1].date)) if each else (0, False))
    return replace(term, kept=replace(term.kept, published=latest))


def _first(issue: Issue, source: str) -> tuple[SavedIssue, ...]:
    return (SavedIssue(1, None, f"{source} was taken as published when it was changed.", issue.pack()),)


def _as_saved(found: Found, path: Path, term: LoadedTerm) -> Issue:
    """Without timed seats the workbook is read as an export would read it, unless edits prevent that."""
    if not has_timed_seats(found.kept):
        with suppress(InputError):
            return issue_of(inside(check(read_term(path))), None)
        found = find_tables(path)  # A term does not keep the rows of its enrollments.
    kept = kept_in(found)
    kept = replace(kept, seats=saved_seats(kept, term.problem) or kept.seats)
    return issue_in(kept, read_loosely(found.grids[TIMETABLE.name], TIMETABLE), term.problem)
