"""Lists of exams: for the public, departments and instructors. They say nothing of any student."""

from collections.abc import Iterable

from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.views import when_cells
from examtable.output.handouts.handout import Handout, Section
from examtable.output.view import View
from importers.grids import Cell

_HEADERS = ("period", "date", "start", "end", "exam", "title", "room", "building", "students")


def timed(result: ScoredTimetable, view: View, *keep: str) -> View:
    """With dates and times, or else with periods; and with no column that is blank throughout."""
    unused = ("period",) if result.term.problem.dated else ("date", "start", "end")
    view = view.select(name for name in view.headers if name not in unused)
    return view.without_blank_columns(*keep) if view.rows else view


def exam_rows(result: ScoredTimetable, exams: Iterable[int]) -> list[list[Cell]]:
    """In time order. A room of one student's own is an arrangement, and so is left out."""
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
    by_date = timed(result, View("by date", _HEADERS, rows).select(_HEADERS[:-1]))
    first = [name for name in ("exam", "title") if name in by_date.headers]
    by_code = by_date.select(dict.fromkeys([*first, *by_date.headers]))
    by_code = View("by code", by_code.headers, sorted(by_code.rows, key=lambda row: str(row[0]).casefold()))
    sections = [Section(by_date, ("date", "period")), Section(by_code)]
    return Handout("Exam timetable", sections, by_date, by_date, ("exam",))


def _owned(result: ScoredTimetable, owner: str, exams: dict[str, list[int]]) -> Handout:
    others = set(range(len(result.term.exams))).difference(*exams.values())
    owners = [*sorted(exams.items(), key=lambda each: each[0].casefold()), (f"(no {owner})", [*others])]
    rows = [[name, *row] for name, own in owners for row in exam_rows(result, own)]
    view = timed(result, View(f"{owner}s", (owner, *_HEADERS), rows))
    return Handout(f"Exams by {owner}", [Section(view, (owner,))], view, view, (owner, "exam"), owner)


def departments(result: ScoredTimetable) -> Handout:
    spelling: dict[str, str] = {}
    exams: dict[str, list[int]] = {}
    for number, exam in enumerate(result.term.problem.exams):
        if exam.department:
            exams.setdefault(spelling.setdefault(exam.department.casefold(), exam.department), []).append(
                number
            )
    return _owned(result, "department", exams)


def instructors(result: ScoredTimetable) -> Handout:
    return _owned(result, "instructor", result.term.problem.instructors)
