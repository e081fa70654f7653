"""One student's own sittings and arrangements."""

from collections.abc import Iterator, Mapping

from examtable.tui.exams.findings import SHORT, TONES, Findings
from examtable.tui.widgets.listing import Listing, Row, Target
from solvers.timetabling.arrangements import Allowance, Arrangement
from solvers.timetabling.check import Problem


def own_sittings(found: Findings, student: int, worst: Mapping[int, Problem]) -> Listing:
    """`worst` has the worst problem of each exam that is part of one."""
    term, rows = found.term, []
    for _, exam, session, end, room, seat in found.seats.sittings(student):
        where, place = found.rooms(exam, session), str(seat or "")
        if room is not None:
            where = term.rooms[room].name
            if term.rooms[room].columns and seat <= term.rooms[room].seats:
                place += " (row {}, col {})".format(*term.rooms[room].place(seat))
        elif term.needs_room(exam):
            where = "no seat"
        problem = worst.get(exam)
        cells = found.when_for(student, exam), found.code(exam), where, place
        more = found.until(session, end) if session else "", SHORT[problem] if problem else ""
        rows.append(Row((*cells, *more), Target("exam", exam), TONES[problem]))
    return Listing(("When", "Exam", "Room", "Seat", "Ends", "Problem"), rows).without_blank_columns()


def remarks_on(found: Findings, student: int) -> Iterator[str]:
    """A line for their arrangements, and one for each alternative sitting."""
    if needs := " · ".join(filter(None, _needs(found.term.arrangement(student)))):
        yield needs
    for each in (each for each in found.alternatives if each.student == student):
        hours = " until ".join(found.at(minute).text for minute in each.supervised or ())
        supervised = f" Supervise from {hours}." * bool(hours)
        yield f"Alternative sitting of {found.code(each.session.exam)} ({each.reason}).{supervised}"


def _needs(own: Arrangement) -> tuple[str, ...]:
    return (
        _allowance("extra time", own.extra_time),
        _allowance("rest breaks", own.rest_breaks),
        "own room" * own.own_room,
        f"at most {own.max_in_room} in the room" * bool(own.max_in_room),
        f"needs {', '.join(sorted(own.needs))}" * bool(own.needs),
        f"sits at {own.site}" * bool(own.site),
    )


def _allowance(name: str, added: Allowance) -> str:
    parts = [f"{added.percent:.3g}%"] * bool(added.percent) + [f"{added.minutes} min"] * bool(added.minutes)
    return f"{name} {' + '.join(parts)}" if parts else ""
