"""What differs from an earlier workbook, and which students must be told."""

from collections.abc import Iterator, Sequence

from examtable.exams.handouts.exams import with_time_columns
from examtable.exams.handouts.sittings import HEADERS, sitting_rows
from examtable.exams.values.changes import changes_view
from examtable.exams.values.scored import ScoredTimetable
from examtable.output.handouts.handout import Handout, Section, spelled
from examtable.output.view import View
from importers.grids import Cell

_WHEN = slice(HEADERS.index("date"), HEADERS.index("room"))
"""Where a row of `sitting_rows` has the date, start and end."""
_ROOM = HEADERS.index("room")
"""Where it has the room."""
_SEAT = -1
"""Where it has the seat."""


def changes(result: ScoredTimetable, since: ScoredTimetable) -> Handout:
    """The exams that changed, and the students to tell. Its calendar updates the students' own events."""
    now, before = (
        {(row[0], row[2]): row for row in sitting_rows(each, each.seats)} for each in (result, since)
    )
    told = View(
        "students to tell",
        ("student", "name", "exam", "change", "before", "after"),
        [*_changed_sittings(before, now)],
    )
    changed = [now[row[0], row[2]] for row in told.rows if row[3] != "removed"]
    told = told.without_blank_columns("before", "after") if told.rows else told
    exams = changes_view(result.changes_from(since))
    events = with_time_columns(result, View("changed", HEADERS, changed))
    return Handout(
        "Changes to the exam timetable",
        [Section(exams), Section(told)],
        told,
        events,
        ("student", "exam"),
        "student",
    )


def _changed_sittings(
    before: dict[tuple[Cell, Cell], tuple[Cell, ...]], now: dict[tuple[Cell, Cell], tuple[Cell, ...]]
) -> Iterator[list[Cell]]:
    for sitting in sorted(now.keys() | before.keys(), key=str):
        old, new = before.get(sitting, ()), now.get(sitting, ())
        if old and new:
            differs = {
                "time": _when(old) != _when(new),
                "room": old[_ROOM] != new[_ROOM],
                "seat": old[_SEAT] != new[_SEAT],
            }
            kind = next((name for name, it_does in differs.items() if it_does), "")
        else:
            kind = "new" if new else "removed"
        if kind:
            yield [*(new or old)[:3], kind, _described(old), _described(new)]


def _when(row: Sequence[Cell]) -> str:
    day, start, end = row[_WHEN]
    period = row[HEADERS.index("period")]
    return (
        f"{spelled(day)} {spelled(start)}-{spelled(end)}"
        if day
        else f"period {period}"
        if period
        else "no period"
    )


def _described(row: Sequence[Cell]) -> str:
    return "" if not row else _when(row) + f", {row[_ROOM]}, seat {row[_SEAT]}" * bool(row[_ROOM])
