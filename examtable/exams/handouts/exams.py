"""Lists of exams: for the public, departments and instructors.

They say nothing of any student, so they have no alternative sitting, no room of students who are seated
apart, and only the usual ends.
"""

from collections.abc import Iterable, Iterator

from examtable.exams.handouts.cells import (
    HOW,
    OCCASIONAL,
    WHERE,
    numbering,
    where_cells,
    with_time_columns,
)
from examtable.exams.values.published.today import mode_and_work
from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.views import WHEN_HEADERS, when_cells
from examtable.output.handouts.handout import Handout, Section
from examtable.output.view import View
from importers.grids import Cell
from solvers.timetabling.sessions import Kind, Sessions

_HEADERS = (*WHEN_HEADERS, "exam", "title", "sitting", *WHERE, *HOW, "students", "part")


def _rows(sessions: Sessions, exams: Iterable[int]) -> Iterator[list[Cell]]:
    """A row for each public session, in time order. An exam with no period has one too."""
    term = sessions.term
    held = [(exam, session) for exam in exams for session in (*sessions.public(exam),) or (None,)]
    for number, session in sorted(held, key=lambda each: (each[1].period if each[1] else 0, each[0])):
        exam, (sitting, part) = term.exams[number], numbering(sessions, session) if session else ("", "")
        rooms = (each.room for each in (session.bookings if session else ()) if not each.apart)
        if session and session.kind is Kind.LATER:
            students = session.size
        else:  # Those with an alternative sitting are counted here, so that no number gives them away.
            students = term.sizes[number] - sum(each.size for each in sessions.public(number)[1:])
        place = *where_cells(term, rooms), *mode_and_work(term, number, session)
        yield [*when_cells(term, session), exam.code, exam.title, sitting, *place, students, part]


def public(result: ScoredTimetable) -> Handout:
    term = result.term.problem
    rows = [*_rows(Sessions(term, result.timetable), range(len(term.exams)))]
    events = with_time_columns(term, View("by date", _HEADERS, rows).without("students"))
    by_date = events.without("part")
    first = [name for name in ("exam", "title") if name in by_date.headers]
    by_code = by_date.select(dict.fromkeys([*first, *by_date.headers]))
    by_code = View("by code", by_code.headers, sorted(by_code.rows, key=lambda row: str(row[0]).casefold()))
    sections = [Section(by_date, ("date", "period")), Section(by_code)]
    return Handout("Exam timetable", sections, by_date, events, occasional=OCCASIONAL)


def _grouped_by(result: ScoredTimetable, owner: str, exams: dict[str, list[int]]) -> Handout:
    term = result.term.problem
    sessions, others = (
        Sessions(term, result.timetable),
        set(range(len(term.exams))).difference(*exams.values()),
    )
    owners = [*sorted(exams.items(), key=lambda each: each[0].casefold()), (f"(no {owner})", [*others])]
    rows = [[name, *row] for name, own in owners for row in _rows(sessions, own)]
    events = with_time_columns(term, View(f"{owner}s", (owner, *_HEADERS), rows))
    view = events.without("part")
    return Handout(f"Exams by {owner}", [Section(view, (owner,))], view, events, owner, occasional=OCCASIONAL)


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
