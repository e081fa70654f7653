"""The alternative sittings as the office needs them: why each is held, and who must be supervised."""

from typing import NamedTuple

from examtable.exams.values.views import WHEN_HEADERS, when_cells
from examtable.output.view import View
from importers.grids import Cell
from solvers.timetabling.check.diary import troubles_in
from solvers.timetabling.check.facts import Facts
from solvers.timetabling.clock import DAY
from solvers.timetabling.sessions import Session, Sessions, end_for
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable
from solvers.timetabling.words import at_minute

ALTERNATIVES_REPORT = "alternative sittings"
"""The name of the report, which is not that of the input table."""


class AlternativeSitting(NamedTuple):
    """Times are minutes on the clock."""

    student: int
    session: Session
    end: int
    """The student's own."""
    room: int | None
    main: Session
    """The exam's first public session."""
    reason: str
    supervised: tuple[int, int] | None
    """From when until when the student could pass on the questions, or hear them.

    That is from the end of the earlier sitting to the start of the later. It is None if there is no time in
    between, or the term has no dates.
    """

    @property
    def is_overnight(self) -> bool:
        return self.supervised is not None and self.supervised[0] // DAY != self.supervised[1] // DAY


def alternative_sittings(term: Term, timetable: Timetable) -> list[AlternativeSitting]:
    """In time order, and then by student."""
    if not timetable.alternatives:
        return []
    sessions, published, found = Sessions(term, timetable), Facts(term, timetable).as_published, []
    for student, exam, _, room in timetable.alternatives:
        if session := sessions.sat_by(student, exam):
            public, end = sessions.public(exam), end_for(term, session, student)
            is_early = session.start < public[0].start
            gap = (end, public[-1].start) if is_early else (public[0].end, session.start)
            supervised = gap if term.dated and gap[0] < gap[1] else None
            asked = term.appointments.get((student, exam))
            reason = (asked.reason or "by appointment") if asked else _trouble(published, student, exam)
            found.append(AlternativeSitting(student, session, end, room, public[0], reason, supervised))
    return sorted(found, key=lambda each: (each.session.start, each.student))


def _trouble(published: Facts, student: int, exam: int) -> str:
    """What the published time would do to the student."""
    troubles = troubles_in(published.term, student, published.sat_by(student))
    return "; ".join(remedy for remedy, exams in troubles.items() if exam in exams) or "no longer needed"


def alternatives_view(term: Term, timetable: Timetable) -> View:
    rows: list[list[Cell]] = [
        [
            term.students[each.student],
            term.exams[each.session.exam].code,
            *when_cells(term, each.session, each.end),
            "" if each.room is None else term.rooms[each.room].name,
            at_minute(term, each.main.start),
            each.reason,
            *([at_minute(term, minute) for minute in each.supervised] if each.supervised else ["", ""]),
            "yes" * each.is_overnight,
        ]
        for each in alternative_sittings(term, timetable)
    ]
    why = "main sitting", "reason", "supervised from", "supervised until", "overnight"
    return View(ALTERNATIVES_REPORT, ["student", "exam", *WHEN_HEADERS, "room", *why], rows)
