"""What no timetable may do with periods and rooms, whatever its rules."""

from collections.abc import Iterator
from itertools import groupby, pairwise

from solvers.common.words import count, listing
from solvers.timetabling.check.alternatives import wrong_alternatives
from solvers.timetabling.check.facts import Facts
from solvers.timetabling.check.report import Violation
from solvers.timetabling.sessions import Occupant, Session
from solvers.timetabling.words import exam_codes, held, student_ids, when


def violations(facts: Facts) -> Iterator[Violation]:
    for exam in facts.exams:
        if exam not in facts.by_exam:
            yield Violation("no period", 1, f"{facts.term.exams[exam].code} has no period.", (exam,))
            continue
        for session in facts.by_exam[exam]:
            yield from _session(facts, session)
        if len(facts.by_exam[exam]) > 1:
            yield from _sittings(facts, exam)
    for _, occupants in sorted(facts.in_room.items()):
        yield from _crowds(facts, occupants)
        for occupant in occupants:
            yield from _unsuited(facts, occupant)
    yield from wrong_alternatives(facts)


def _session(facts: Facts, session: Session) -> Iterator[Violation]:
    term, exam = facts.term, facts.term.exams[session.exam]
    if session.is_public and not term.fits(session.exam, session.period):
        given = f"{when(term, session.period)} has {term.periods[session.period].minutes}"
        yield Violation(
            "too long", 1, f"{exam.code} takes {exam.minutes} minutes, but {given}.", (session.exam,)
        )
    unseated = session.size - sum(booking.students for booking in session.bookings)
    if term.needs_room(session.exam) and unseated > 0:
        message = f"{exam.code} has {count(unseated, 'student')} with no seat {held(term, session)}."
        yield Violation("no seat", unseated, message, (session.exam,))
    if exam.mode != "in person" and session.bookings:
        yield Violation("needless room", 1, f"{exam.code} is {exam.mode}, but has a room.", (session.exam,))


def _sittings(facts: Facts, exam: int) -> Iterator[Violation]:
    """An exam's public sessions follow one another, and give everyone the same time."""
    term, public = facts.term, facts.public([exam])
    code, most = term.exams[exam].code, term.exams[exam].sittings
    if len(public) > most:
        message = f"{code} has {len(public)} sittings, but the exams table allows {most}."
        yield Violation("sittings", len(public) - most, message, (exam,))
    for a, b in pairwise(public):
        both = f"The sittings of {code} {held(term, a)} and {held(term, b)}"
        if not b.size:
            yield Violation("sittings", 1, f"The sitting of {code} {held(term, b)} has no student.", (exam,))
        elif a.end > b.start:
            yield Violation("sittings", 1, f"{both} overlap.", (exam,))
        elif a.end - a.start != b.end - b.start:
            yield Violation("sittings", 1, f"{both} differ in length. Give the exam its minutes.", (exam,))


def _crowds(facts: Facts, occupants: list[Occupant]) -> Iterator[Violation]:
    """A room is at its fullest when someone comes in. Each seat is held to its own student's end."""
    term, there = facts.term, list[Occupant]()
    room = term.rooms[occupants[0].room]
    for start, arriving in groupby(occupants, lambda each: each.session.start):
        there = [*(each for each in there if each.end > start), *arriving]
        students = sum(each.present(start) for each in there)
        limited = [each for each in there if students > (each.party.max_in_room or students)]
        if students <= room.seats and not limited:
            continue
        exams = tuple(dict.fromkeys(each.session.exam for each in there))
        now = f"{held(term, there[-1].session)}: {exam_codes(term, exams)}"
        if students > room.seats:
            holds = f"{count(room.seats, 'seat')} but holds {count(students, 'student')}"
            late = sum(each.present(start) for each in there if each.session.end <= start)
            why = f" That counts {count(late, 'student')} still there with extra time." * bool(late)
            yield Violation(
                "room overfull", students - room.seats, f"{room.name} has {holds} {now}.{why}", exams
            )
        if limited:
            yield _too_many_for(facts, limited, start, students, f"{room.name} {now}", exams)


def _too_many_for(
    facts: Facts, limited: list[Occupant], start: int, students: int, where: str, exams: tuple[int, ...]
) -> Violation:
    most = min(each.party.max_in_room or students for each in limited)
    who = tuple(student for each in limited for student, end in each.ends.items() if end > start)
    ids = listing(facts.term.students[student] for student in who)
    if most == 1:
        return Violation(
            "no own room", students - 1, f"{ids} must sit alone, but shares {where}.", exams, who
        )
    message = f"{ids} may have at most {most} in the room, but {students} are in {where}."
    return Violation("too many in the room", students - most, message, exams, who)


def _unsuited(facts: Facts, occupant: Occupant) -> Iterator[Violation]:
    term, party, session = facts.term, occupant.party, occupant.session
    room, problems = term.rooms[occupant.room], dict[str, str]()
    if room.reserved and session.is_public and not party.is_entitled:
        problems["reserved room"] = "is reserved for students who need a special room"
    if not party.needs <= room.features:
        problems["student's needs"] = f"has no {', '.join(sorted(party.needs - room.features))}"
    if party.site not in ("", room.site):
        problems["student's site"] = f"is not at {party.site}"
    for kind, problem in problems.items():
        who = tuple(occupant.ends)
        sitters = (
            count(occupant.students, "student") if occupant.unnamed or not who else student_ids(term, who)
        )
        where = f"{term.exams[session.exam].code} {held(term, session)}"
        yield Violation(
            kind, 1, f"{room.name} {problem}, but holds {where} for {sitters}.", (session.exam,), who
        )
