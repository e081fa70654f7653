"""The issue that a timetable would be, if it were published as it stands."""

from collections import defaultdict
from collections.abc import Iterable

from examtable.exams.values.issue import Issue, ListedExam, Slot, Watch
from examtable.exams.values.scored import ScoredTimetable
from importers.term.lineage import Enrollment, successors
from solvers.common.words import count
from solvers.timetabling.arrangements import NO_ARRANGEMENT, Arrangement
from solvers.timetabling.seats import Sitting
from solvers.timetabling.sessions import Session
from solvers.timetabling.term import Term


def last_issue(result: ScoredTimetable) -> Issue | None:
    """The last that the timetable's workbook records."""
    saved = result.term.kept.published
    return Issue.saved_as(saved[-1]) if saved else None


def issue_of(result: ScoredTimetable, earlier: Issue | None, with_duties: bool = True) -> Issue:
    """Each student's events keep the names that they had in the `earlier` issue. It cancels nothing yet.

    Its duties are unknown while the invigilators cannot be read.
    """
    with_duties = with_duties and not (result.invigilation and result.invigilation.error)
    term, sittings = result.term.problem, dict[Enrollment, tuple[Slot, int]]()
    slots: dict[tuple[int, int, int, int | None, int], Slot] = {}
    for each in result.seats:
        # A session is slow to hash, and there is one object for each.
        alike = (
            each.exam,
            id(each.session),
            each.end,
            each.room,
            each.student if each.exam in term.windowed else 0,
        )
        slot = slots.get(alike) or slots.setdefault(alike, _slot(term, each))
        sittings[term.students[each.student], term.exams[each.exam].code] = slot, each.seat
    if earlier:
        _inherit_events(sittings, earlier, term)
    return Issue(
        {
            each.code: ListedExam(each.identity, each.title, each.department, each.instructor)
            for each in term.exams
        },
        sittings,
        [
            Watch(duty.id, duty.person, *times(term, duty.start, duty.end), duty.room, "; ".join(duty.exams))
            for duty in result.roster
        ]
        if with_duties
        else None,
    )


def times(term: Term, start: int, end: int) -> tuple[int, int, int]:
    """The period, start and end of a `Slot` or a `Watch`."""
    return (0, start, end) if term.dated else ((term.calendar.period_at(start) or 0) + 1, 0, 0)


def mode_and_work(
    term: Term, exam: int, session: Session | None, arrangement: Arrangement = NO_ARRANGEMENT
) -> tuple[str, str]:
    """Both are blank for an exam in person. The work is the time that a student has within a window."""
    mode, work = term.exams[exam].mode, ""
    if session and exam in term.windowed:
        work = f"{count(term.work(exam, session.period, arrangement), 'minute')}, between start and end"
    return "" if mode == "in person" else mode, work


def _slot(term: Term, sitting: Sitting) -> Slot:
    session, room = sitting.session, None if sitting.room is None else term.rooms[sitting.room]
    return Slot(
        term.exams[sitting.exam].identity,
        *(times(term, session.start, sitting.end) if session else (0, 0, 0)),
        room.name if room else "",
        bool(session and not session.is_public),
        *mode_and_work(term, sitting.exam, session, term.arrangement(sitting.student)),
        (room.seats, room.rows, room.columns) if room and room.columns else (),
    )


def predecessors(earlier: Iterable[Enrollment], term: Term) -> dict[Enrollment, list[Enrollment]]:
    """For each of today's enrollments that is not new, the earlier ones that it continues: two
    after a merge.
    """
    found: dict[Enrollment, list[Enrollment]] = defaultdict(list)
    for pair, exam in successors(earlier, term).items():
        found[pair[0], term.exams[exam].code].append(pair)
    return dict(found)


def _inherit_events(sittings: dict[Enrollment, tuple[Slot, int]], earlier: Issue, term: Term) -> None:
    """An exam has one identity, but the students of a merged one know it by several."""
    traced, taken = predecessors(earlier.sittings, term), set[tuple[str, str]]()
    for pair, before in traced.items():
        slot, seat = sittings[pair]
        was = [earlier.sittings[each][0] for each in before]
        event = next((each for each in was if each.start == slot.start), was[0]).event
        if event != slot.event:
            sittings[pair] = slot._replace(event=event), seat
            taken.add((pair[0], event.casefold()))
    for pair in sittings.keys() - traced.keys() if taken else ():
        slot, seat = sittings[pair]
        if (pair[0], slot.event.casefold()) in taken:
            sittings[pair] = slot._replace(event=f"{slot.event} (again)"), seat
