"""A term's workbook: the reports, then the input tables, then whatever the user added."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from examtable.exams.values.alternatives import ALTERNATIVES_REPORT
from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.seating import settings_of
from examtable.exams.values.term import LoadedTerm
from examtable.exams.values.views import input_views
from examtable.exams.workbook.calendar import calendar_sheet
from examtable.exams.workbook.inputs import term_about_sheet, term_input_sheets
from examtable.exams.workbook.published import published_sheet
from examtable.exams.workbook.record import record_sheet
from examtable.exams.workbook.roster import roster_sheet
from examtable.exams.workbook.summary import summary_sheet
from examtable.output.files import same_file
from examtable.output.view import View
from examtable.output.workbook.sheet import Sheet, report_sheet, table_sheet
from examtable.output.workbook.users_sheets import users_sheets
from examtable.output.workbook.xlsx import blank_book, workbook_bytes
from importers.errors import InputError
from importers.grids import Cell
from importers.tables.read import read_loosely
from importers.tables.schema import ALTERNATIVES, TERM_TABLES, TIMETABLE
from importers.tables.values import key, text
from importers.term.kept import CALENDAR, SEATS_SHEET
from importers.term.published import PUBLISHED_SHEET, SavedIssue
from importers.term.record import RECORD_SHEET
from importers.term.roster_sheet import ROSTER_SHEET
from importers.term.sources import Found, find_tables
from importers.term.timetable import EARLIER_CODE

_REPORTS = ("summary", "timetable", "calendar", "conflicts", "room use", "changes", "about", "help")
_UNREAD = ("summary", "calendar", "conflicts", "room use", ALTERNATIVES_REPORT, "changes")
"""The reports that are never read again. An edit to one gets a note."""
_ROW_NAMES = ("exam", "sitting", "room")
"""The columns that tell the rows of the timetable sheet apart."""


def term_workbook(result: ScoredTimetable, path: Path) -> bytes:
    term, problem = result.term, result.term.problem
    earlier = _earlier_workbook(term, path)
    timetable, conflicts, room_use = (
        View.named(name, result.views) for name in ("timetable", "conflicts", "room use")
    )
    about = term_about_sheet(settings_of(term))
    sheets = [
        summary_sheet(result),
        _timetable_sheet(timetable, earlier, term),
        calendar_sheet(problem, result.timetable),
        report_sheet(conflicts, "No student has a conflict of any kind."),
        *([report_sheet(room_use, "No room is in use.")] if problem.rooms else []),
        *(report_sheet(view, "") for view in result.views if view.name == ALTERNATIVES_REPORT and view.rows),
        *(report_sheet(view, "Nothing changed.") for view in result.views if view.name == "changes"),
        *([roster_sheet(result)] if result.invigilation else []),
        *term_input_sheets(input_views(problem, term.tables), about),
        *([table_sheet(result.seats_view())] if result.saves_seats else []),
        *([published_sheet(issues)] if (issues := _issues(term, earlier)) else []),
        about,
    ]
    sheets.append(record_sheet(term, sheets, _UNREAD))
    kept = users_sheets(earlier.workbook, _our_sheets(earlier)) if earlier else blank_book()
    return workbook_bytes(sheets, kept)


def _issues(term: LoadedTerm, earlier: Found | None) -> tuple[SavedIssue, ...]:
    """A timetable that is made afresh and saved over this term's workbook does not undo its publication."""
    is_same_term = earlier and earlier.kept.settings[CALENDAR] == settings_of(term)[CALENDAR] != ""
    return term.kept.published or (earlier.kept.published if earlier and is_same_term else ())


def _our_sheets(workbook: Found) -> list[str]:
    """The names of those that examtable may have written there. Any other is the user's own."""
    if workbook.version is None:
        return []
    tables = [schema.name for schema in TERM_TABLES if schema.since <= workbook.version]
    reports = [*_REPORTS, *[ALTERNATIVES_REPORT] * (ALTERNATIVES.name in tables)]
    reports += [ROSTER_SHEET] * bool(workbook.kept.roster.sheet)
    reports += [PUBLISHED_SHEET] * bool(workbook.kept.published)
    reports += [RECORD_SHEET] * (workbook.kept.record is not None)
    return [*reports, *tables, *[SEATS_SHEET] * workbook.kept.has_seats]


def _earlier_workbook(term: LoadedTerm, path: Path) -> Found | None:
    """The workbook whose additions must survive: the one that was opened, or else the one being replaced."""
    found = term.base or term.found
    if found.workbook and (found.saved or same_file(found.workbook, path)):
        return found
    with suppress(InputError):
        if path.exists() and (replaced := find_tables(path)).saved:
            return replaced
    return None


def _timetable_sheet(view: View, earlier: Found | None, term: LoadedTerm) -> Sheet:
    """The editable timetable. A hidden copy of each period shows whether its number or date was edited."""
    added = _added_columns(view, earlier, term)
    shown = view.without_blank_columns(
        "exam", "period", "students", "locked", *["room"] * bool(term.problem.rooms)
    )
    period = shown.headers.index("period")
    rows = [
        [*row, *(cells[at] for cells in added.values()), row[period]] for at, row in enumerate(shown.rows)
    ]
    sheet = table_sheet(View(view.name, [*shown.headers, *added, "saved period"], rows))
    names = [*shown.headers, *added, "saved period"]
    columns = [
        replace(column, hidden=name in ("identity", "saved period"))
        for name, column in zip(names, sheet.columns, strict=True)
    ]
    locked = shown.headers.index("locked")
    columns[locked] = replace(columns[locked], choices=["period", "rooms", "both"])
    if term.problem.rooms:
        room = shown.headers.index("room")
        columns[room] = replace(columns[room], choices=f"rooms!$A$2:$A${len(term.tables['rooms']) + 1}")
    return replace(sheet, columns=columns)


def _added_columns(view: View, earlier: Found | None, term: LoadedTerm) -> dict[str, list[Cell]]:
    """The user's own columns of the timetable sheet.

    An entry follows its exam, sitting and room, if it can.
    """
    if earlier is None or not earlier.saved or TIMETABLE.name not in earlier.grids:
        return {}
    old = read_loosely(earlier.grids[TIMETABLE.name], TIMETABLE)
    places = [at for at, name in enumerate(view.headers) if name in _ROW_NAMES]
    row_of: dict[tuple[str, ...], int] = {}
    for at, row in enumerate(view.rows):
        own = tuple(key(text(row[place])) for place in places)
        row_of |= {own[:length]: row_of.get(own[:length], at) for length in range(1, len(own) + 1)}
    for each in term.saved_timetable or ():  # An entry follows its exam to a new code.
        if each.get(EARLIER_CODE) and (heir := (key(each.get("exam")),)) in row_of:
            row_of.setdefault((key(each.get(EARLIER_CODE)),), row_of[heir])
    added: dict[str, list[Cell]] = {}
    for name in (name for name in old.columns if name not in (*view.headers, *old.headers)):
        cells = added[name] = [""] * len(view.rows)
        for entry in (entry for entry in old if entry.get(name) is not None):
            own = tuple(key(text(entry.get(view.headers[place], ""))) for place in places)
            nearest = (own[:length] for length in range(len(own), 0, -1))
            at_row, value = next((row_of[each] for each in nearest if each in row_of), None), entry.get(name)
            if at_row is not None and cells[at_row] != value:
                cells[at_row] = value if cells[at_row] == "" else f"{text(cells[at_row])}; {text(value)}"
    return added
