"""Builds the term of a saved workbook, which its user may have edited and other files may have changed."""

from collections.abc import Collection
from dataclasses import replace

from importers.saved_workbook import is_untouched
from importers.tables.schema import PERIODS, TIMETABLE
from importers.tables.table import Table
from importers.term.build import Built, build_term
from importers.term.kept import Kept
from importers.term.numbering import Numbering
from importers.term.retyped import retyped_exams, retyped_reports, retyped_timetable
from importers.term.sources import Found


def reopened(
    workbook: Found, tables: dict[str, Table], fresh: Collection[str], kept: Kept
) -> tuple[Built, Kept]:
    """`workbook` has its own sheets, and `tables` are today's.

    Those that are `fresh` came from other files.
    """
    timetable, record, notes = workbook.read(TIMETABLE), workbook.kept.record, list[str]()
    is_edited = workbook.workbook is None or not is_untouched(workbook.workbook)
    kept = with_retyped(kept) if is_edited else kept
    today = tables.get(PERIODS.name)
    sheet = workbook.read(PERIODS) if PERIODS.name in fresh else today
    if sheet and today and (numbering := Numbering(sheet, today, record, timetable)).is_needed:
        tables = numbering.in_tables(tables, fresh, notes)
        timetable = timetable and numbering.in_timetable(timetable, notes)
        kept = replace(kept, seats=numbering.in_sheet(kept.seats)) if kept.seats and kept.has_seats else kept
        if kept.roster.sheet:
            kept = replace(kept, roster=replace(kept.roster, sheet=numbering.in_sheet(kept.roster.sheet)))
    built = build_term(tables, timetable, kept.classes)
    if is_edited and built.timetable and built.term.periods:
        notes += retyped_timetable(built.timetable, built.term, record)
    if is_edited and record:
        notes += retyped_reports(record)
    return replace(built, warnings=tuple(dict.fromkeys((*built.warnings, *notes)))), kept


def with_retyped(kept: Kept) -> Kept:
    """With the exams whose rows in the seats sheet have been edited."""
    if kept.record and kept.seats and kept.has_seats and not kept.retyped:
        return replace(kept, retyped=retyped_exams(kept.seats, kept.record))
    return kept


def kept_in(workbook: Found) -> Kept:
    """What a saved workbook keeps, if it is not the term's own."""
    is_edited = workbook.workbook is None or not is_untouched(workbook.workbook)
    return with_retyped(workbook.kept) if is_edited else workbook.kept


def in_todays_numbers(timetable: Table, workbook: Found, periods: Table | None) -> Table:
    """The timetable of another saved workbook than the term's, whose periods may have other numbers."""
    if not (periods and (sheet := workbook.read(PERIODS))):
        return timetable
    numbering = Numbering(sheet, periods, workbook.kept.record, timetable)
    return numbering.in_timetable(timetable, []) if numbering.is_needed else timetable
