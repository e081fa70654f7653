"""Lists of exams: for the public, departments and instructors. They say nothing of any student."""

from collections.abc import Iterable

from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.views import when_cells
from examtable.output.handouts.handout import Handout, Section
from examtable.output.view import View
from importers.grids import Cell

_HEADERS = ("period", "date", "start", "end", "exam", "title", "room", "building", "students")


def with_time_columns(result: ScoredTimetable, view: View, *keep: str) -> View:
    """Keep dates and times if the term has them, or else periods. Drop blank columns not in `keep`."""
    unused = ("period",) if result.term.problem.dated else ("date", "start", "end")
    view = view.select(name for name in view.headers if name not in unused)
    return view.without_blank_columns(*keep) if view.rows else view


def exam_rows(result: ScoredTimetable, exams: Iterable[int]) -> list[list[Cell]]:
    """A row for each exam, in time order. Rooms for a single student are private, and are left out."""
    term, timetable, rows = result.term.problem, result.timetable, []
    for number in sorted(exams, key=lambda exam: (timetable.periods[exam] or 0, exam)):
        exam, rooms = term.exams[number], [term.rooms[room] for room in timetable.rooms(number)]
        buildings = "; ".join(dict.fromkeys(room.building for room in rooms if room.building))
        place = "; ".join(room.name for room in rooms), buildings
        when = when_cells(term, timetable.periods[number], number)
        rows.append([*when, exam.code, exam.title, *place, term.sizes[number]])
    return rows


def public(result: ScoredTimetable) -> Handout:
    rows = exam_rows(result, range(len(result.term.exams)))
    by_date = with_time_columns(result, View("by date", _HEADERS, rows).select(_HEADERS[:-1]))
    first = [name for name in ("exam", "title") if name in by_date.headers]
    by_code = by_date.select(dict.fromkeys([*first, *by_date.headers]))
    by_code = View("by code", by_code.headers, sorted(by_code.rows, key=lambda row: str(row[0]).casefold()))
    sections = [Section(by_date, ("date", "period")), Section(by_code)]
    return Handout("Exam timetable", sections, by_date, by_date, ("exam",))


def _grouped_by(result: ScoredTimetable, owner: str, exams: dict[str, list[int]]) -> Handout:
    others = set(range(len(result.term.exams))).difference(*exams.values())
    owners = [*sorted(exams.items(), key=lambda each: each[0].casefold()), (f"(no {owner})", [*others])]
    rows = [[name, *row] for name, own in owners for row in exam_rows(result, own)]
    view = with_time_columns(result, View(f"{owner}s", (owner, *_HEADERS), rows))
    return Handout(f"Exams by {owner}", [Section(view, (owner,))], view, view, (owner, "exam"), owner)


def departments(result: ScoredTimetable) -> Handout:
    spelling: dict[str, str] = {}
    exams: dict[str, list[int]] = {}
    for number, exam in enumerate(result.term.problem.exams):
        if exam.department:
            exams.setdefault(spelling.setdefault(exam.department.casefold(), exam.department), []).append(
                number
            )
    return _grouped_by(result, "department", exams)


def instructors(result: ScoredTimetable) -> Handout:
    return _grouped_by(result, "instructor", result.term.problem.instructors)
