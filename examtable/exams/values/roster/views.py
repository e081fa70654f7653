"""The roster as its sheet holds it."""

from examtable.exams.values.roster.value import Roster
from examtable.output.view import View
from importers.grids import Cell
from importers.tables.values import text
from importers.term.roster_sheet import HEADERS, HIDDEN, ROSTER_SHEET, KeptRoster
from solvers.timetabling.clock import datetime_of
from solvers.timetabling.roster.model import Post, Staffing
from solvers.timetabling.term import Term


def post_cells(term: Term, post: Post) -> list[Cell]:
    """Its period, date, start, end, and the day of its end if that is later. What it lacks is blank."""
    period = term.calendar.period_at(post.start)
    number: Cell = "" if period is None else period + 1
    if not term.dated:
        return [number, "", "", "", ""]
    first, last = datetime_of(post.start), datetime_of(post.end)
    return [
        number,
        first.date(),
        first.time(),
        last.time(),
        last.date() if last.date() > first.date() else "",
    ]


def roster_view(term: Term, roster: Roster | None, kept: KeptRoster) -> View:
    """A row for each duty. While the invigilators cannot be read, these are the saved rows."""
    roster = roster or Roster(Staffing((), ()))
    if roster.error and kept.sheet:
        headers = [text(cell) for cell in kept.sheet.first_row]
        blanks: list[Cell] = [""] * len(headers)
        return View(ROSTER_SHEET, headers, [[*row, *blanks][: len(headers)] for row in kept.sheet.rows[1:]])
    own = list(dict.fromkeys(header for duty in roster.duties for header, _ in duty.own))
    rows: list[list[Cell]] = []
    for duty in roster.duties:
        post, cells = roster.post_of(duty), dict(duty.own)
        shown = [duty.person, *post_cells(term, post)[:-1], post.room, post.label]
        marks = ["chief" * duty.is_chief, "yes" * duty.is_locked, *(cells.get(each, "") for each in own)]
        rows.append([*shown, *marks, duty.id, post.needed, roster.made_for])
    view = View(ROSTER_SHEET, [*HEADERS[: -len(HIDDEN)], *own, *HIDDEN], rows)
    unused = ["period"] if term.dated else ["date", "start", "end"]
    unused += ["room"] * (not term.rooms) + ["role"] * (not any(duty.is_chief for duty in roster.duties))
    return view.without(*unused)
