"""What differs from an earlier workbook, and which students must be told."""

from collections.abc import Iterator
from operator import itemgetter
from typing import TypeAlias

from examtable.exams.handouts.cells import with_time_columns
from examtable.exams.handouts.sittings import HEADERS, sitting_rows
from examtable.exams.values.changes import changes_view
from examtable.exams.values.scored import ScoredTimetable
from examtable.output.handouts.handout import Handout, Section, seat_words, spelled
from examtable.output.view import View
from importers.grids import Cell

_Sittings: TypeAlias = dict[tuple[Cell, Cell], tuple[Cell, ...]]
"""Rows of `sitting_rows`, by student and exam."""
_KINDS = {
    "time": ("date", "start", "end", "end_date", "work", "alternative"),
    "room": ("room", "mode"),
    "seat": ("seat", "row", "column"),
}
"""A change is of the first kind that has a column which differs."""


def changes(result: ScoredTimetable, since: ScoredTimetable) -> Handout:
    """The exams that changed, and the students to tell. Its calendar updates the students' own events."""
    term = result.term.problem
    now, before = (
        {(row[0], row[2]): row for row in sitting_rows(each, each.seats)} for each in (result, since)
    )
    told = View(
        "students to tell",
        ("student", "name", "exam", "change", "before", "after"),
        [*_changed_sittings(before, now, term.dated)],
    )
    changed = [now[row[0], row[2]] for row in told.rows if row[3] != "removed"]
    told = told.without_blank_columns("before", "after") if told.rows else told
    exams = changes_view(result.changes_from(since))
    events = with_time_columns(term, View("changed", HEADERS, changed))
    return Handout(
        "Changes to the exam timetable",
        [Section(exams), Section(told)],
        told,
        events,
        ("student", "exam"),
        "student",
    )


def _changed_sittings(before: _Sittings, now: _Sittings, is_dated: bool) -> Iterator[list[Cell]]:
    """With dates, a period's number says nothing: it changes whenever an earlier period comes or goes."""
    columns = _KINDS if is_dated else {**_KINDS, "time": ("period", *_KINDS["time"])}
    parts = {kind: itemgetter(*map(HEADERS.index, names)) for kind, names in columns.items()}
    for sitting in sorted(now.keys() | before.keys(), key=str):
        old, new = before.get(sitting, ()), now.get(sitting, ())
        if old and new:
            kind = next((name for name, part in parts.items() if part(old) != part(new)), "")
        else:
            kind = "new" if new else "removed"
        if kind:
            yield [*(new or old)[:3], kind, _described(old), _described(new)]


def _described(cells: tuple[Cell, ...]) -> str:
    if not cells:
        return ""
    row = dict(zip(HEADERS, cells, strict=True))
    when = f"period {row['period']}" if row["period"] else "no period"
    if row["date"]:
        until = f" to {spelled(row['end_date'])} " if row["end_date"] else "-"
        when = f"{spelled(row['date'])} {spelled(row['start'])}{until}{spelled(row['end'])}"
    alternative = "alternative sitting" if row["alternative"] else ""
    parts = when, row["room"], seat_words(row), row["mode"], row["work"], alternative
    return ", ".join(str(part) for part in parts if part)
