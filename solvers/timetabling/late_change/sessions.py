"""Where an exam has several sessions, a student in trouble can change to another, and no one else
need move.
"""

from solvers.timetabling.individuals.burden import Burdens
from solvers.timetabling.rolls import named, without_student
from solvers.timetabling.seats import Earlier, told_room
from solvers.timetabling.sessions import Sessions
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import LaterSession, Timetable


def with_sessions_changed(term: Term, timetable: Timetable, students: set[int], told: Earlier) -> Timetable:
    """Each of these students takes the sessions in which they have the fewest faults.

    They have no seat yet.
    """
    burdens, divided, now = Burdens(term), {each.exam for each in timetable.later}, term.now or 0
    for student, exam in (
        (each, exam) for each in sorted(students) for exam in term.exams_of[each] if exam in divided
    ):
        sessions = Sessions(term, timetable)
        own = [each for other in term.exams_of[student] if (each := sessions.sat_by(student, other))]
        was, others = (
            next(each for each in own if each.exam == exam),
            [each for each in own if each.exam != exam],
        )
        if not was.is_public or was.start < now or was.size == 1:
            continue
        open_ones = (each for each in sessions.public(exam) if each.start >= now)
        best = min((was, *open_ones), key=lambda each: burdens.of(student, [*others, each], False).faults)
        if best is not was:
            left = without_student(was.bookings, student, was.size - 1, told_room(told, student, exam))
            changed = [
                LaterSession(
                    exam,
                    each.period,
                    tuple(sorted({*each.students} - {student} | ({student} if each is best else set()))),
                    left if each is was else each.bookings,
                )
                for each in sessions.public(exam)
            ]
            timetable = timetable.with_exam(exam, changed[0].period, changed[0].bookings, tuple(changed[1:]))
    return named(term, timetable)
