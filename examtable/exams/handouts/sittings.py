"""Each student's own sittings."""

from collections.abc import Iterable

from examtable.exams.handouts.cells import (
    HOW,
    OCCASIONAL,
    WHERE,
    where_cells,
    with_time_columns,
)
from examtable.exams.values.published.today import mode_and_work
from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.seating import student_names
from examtable.exams.values.views import WHEN_HEADERS, when_cells
from examtable.output.handouts.handout import Handout, Section
from examtable.output.view import View
from importers.grids import Cell
from solvers.timetabling.seats import Sitting

HEADERS = (
    "student",
    "name",
    "exam",
    "title",
    *WHEN_HEADERS,
    *WHERE,
    *HOW,
    "alternative",
    "seat",
    "row",
    "column",
)


def sitting_rows(result: ScoredTimetable, sittings: Iterable[Sitting]) -> list[tuple[Cell, ...]]:
    """A row under `HEADERS` for each."""
    term, names, rows = result.term.problem, student_names(result.term), list[tuple[Cell, ...]]()
    shared: dict[tuple[int, int, int, int | None], tuple[Cell, ...]] = {}
    for student, exam, session, end, room, seat in sittings:
        # A session is slow to hash, and there is one object for each.
        if (cells := shared.get(alike := (exam, id(session), end, room))) is None:
            cells = shared[alike] = (
                term.exams[exam].code,
                term.exams[exam].title,
                *when_cells(term, session, end),
                *where_cells(term, () if room is None else (room,)),
                *mode_and_work(term, exam, session, term.arrangement(student)),
                "yes" if session and not session.is_public else "",
            )
        in_grid = room is not None and term.rooms[room].columns and seat <= term.rooms[room].seats
        place = term.rooms[room or 0].place(seat) if in_grid else ("", "")
        rows.append((term.students[student], names[student], *cells, seat or "", *place))
    return rows


def students(result: ScoredTimetable) -> Handout:
    view = View("students", HEADERS, sitting_rows(result, result.seats))
    view = with_time_columns(result.term.problem, view)
    sections = [Section(view, ("student", "name"))]
    return Handout("Exam timetable", sections, view, view, "student", occasional=OCCASIONAL)
