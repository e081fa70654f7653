"""Finds the timetable that a user names: in a file, a DataFrame, a `Result` or the term's own workbook."""

from __future__ import annotations

from dataclasses import replace
from os import PathLike
from pathlib import Path

from examtable.common.facade import inside
from examtable.exams.public import Result
from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.term import LoadedTerm
from examtable.output.files import same_file
from importers import limits
from importers.benchmarks.solutions import read_solution
from importers.errors import InputError
from importers.kinds import is_saved
from importers.tables.schema import TIMETABLE
from importers.tables.sheets import Source
from importers.tables.table import Table
from importers.term.carrying import carried
from importers.term.kept import Kept
from importers.term.matching import matched
from importers.term.numbering import doubtful_numbers
from importers.term.periods import numbered_periods
from importers.term.reopening import in_todays_numbers, kept_in
from importers.term.retyped import retyped_seats
from importers.term.sources import Found, find_tables
from solvers.timetabling.individuals.restoring import restored
from solvers.timetabling.late_change.newcomers import with_newcomers_seated
from solvers.timetabling.timetable import Timetable


def timetable_table(source: Result | Source | None, term: LoadedTerm) -> tuple[Table, LoadedTerm]:
    """The timetable's table, with today's codes, and the term with its exams' identities.

    The term's `kept` must be the timetable's. Its file joins the inputs that no output may replace.
    """
    if isinstance(source, Result):
        return _carried(inside(source).as_table(), term)
    path = Path(source) if isinstance(source, str | PathLike) else None
    files = [*term.found.files, *([path] if path else [])]
    term = replace(term, found=replace(term.found, files=files))
    is_own = source is None or bool(path and term.workbook and same_file(term.workbook, path))
    if is_own and term.saved_timetable is not None:
        return term.saved_timetable, term
    found = term.found if source is None else Found()
    if path and path.suffix.lower() == ".sol":
        found = Found({TIMETABLE.name: read_solution(path, term.problem)})
    elif source is not None:
        found.add(source, TIMETABLE)
    if (table := found.read(TIMETABLE)) is None:
        place = term.tables["enrollments"].place.file
        raise InputError(place, "it holds no timetable.", "Name one with --timetable, or run solve first.")
    if not (term.base or term.found).saved:
        term = term.with_warnings(*doubtful_numbers(term.tables, table, term.problem.periods))
    if path and is_saved(path):
        table = in_todays_numbers(table, find_tables(path), term.tables.get("periods"))
    return _carried(table, term)


def _carried(table: Table, term: LoadedTerm) -> tuple[Table, LoadedTerm]:
    """A bare timetable has no identities, so those of the term's own workbook stand."""
    table, problem, notes = carried(table, term.problem, term.classes)
    if table.has("identity") or not any(exam.inherited for exam in term.problem.exams):
        term = term if problem is term.problem else replace(term, built=replace(term.built, term=problem))
    return table, term.with_warnings(*notes)


def kept_with(source: Result | Source | None, term: LoadedTerm) -> Kept | None:
    """The seats and settings that go with a timetable. Only a `Result` and a saved workbook have them."""
    if isinstance(source, Result):
        return inside(source).to_keep()
    if isinstance(source, str | PathLike) and is_saved(path := Path(source)):
        return term.kept if term.workbook and same_file(term.workbook, path) else kept_in(find_tables(path))
    return None


def completed(counted: Timetable, term: LoadedTerm, now: int | None = None) -> Timetable:
    """A timetable as it is read from a table, with its students put back from the seats that were kept.

    A new appointment that states no time gets one from the minute `now` on.
    """
    problem = term.problem if now is None else replace(term.problem, now=now)
    seated = (sum(booking.students for booking in own) for own in counted.bookings)
    is_short = any(0 < places < size for places, size in zip(seated, problem.sizes, strict=True))
    earlier = term.earlier if problem.has_individuals or counted.later or is_short else {}
    timetable = matched(problem, restored(problem, counted, earlier), counted, earlier)
    # A student whose alternative sitting has been withdrawn needs a seat with the rest again.
    had = {
        (student, exam) for exam, own in earlier.items() for student, told in own.items() if told.alternative
    }
    are_back = had - {each[:2] for each in timetable.alternatives}
    return with_newcomers_seated(problem, timetable, earlier) if are_back else timetable


def with_note_on_seats(result: ScoredTimetable) -> ScoredTimetable:
    """With a note, if something typed into the seats sheet is not in the timetable's seats."""
    notes = notes_on_seats(result)
    return replace(result, term=result.term.with_warnings(*notes)) if notes else result


def notes_on_seats(result: ScoredTimetable) -> list[str]:
    kept = result.term.kept
    if not (kept.seats and kept.retyped):
        return []
    view = result.seats_view()
    return retyped_seats(kept.seats, kept.retyped, view.headers, view.rows)


def with_periods_of(table: Table, term: LoadedTerm) -> LoadedTerm:
    """A term with no periods takes as many undated ones as the timetable uses."""
    if term.problem.periods:
        return term
    numbers = [int(cell) for cell in map(str, table.columns.get("period", ())) if cell.isdecimal()]
    if table.has("date") or not numbers:
        remedy = "Give them with --periods, or with --days and --times."
        raise InputError(table.place, "the term has no periods to match this against.", remedy)
    return term.with_periods(numbered_periods(max(1, min(max(numbers), limits.PERIODS))))
