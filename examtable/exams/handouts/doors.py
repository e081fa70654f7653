"""What is pinned up outside a room.

Anyone can read it. So it names no student who is seated apart, shows nobody's own end beside their name,
and does not say which exam an alternative sitting is of.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from examtable.exams.handouts.cells import numbering
from examtable.exams.handouts.stays import Stay
from examtable.exams.values.views import WHEN_HEADERS, when_cells
from examtable.output.view import View
from importers.grids import Cell
from solvers.timetabling.sessions import Session, Sessions
from solvers.timetabling.term import Term

_MOST_RANGES = 8
"""A sign with more ranges of students than this could not be read, and points to the door list instead."""
_PRIVATE = "by appointment"
_LISTED = "see the door list"


def door_signs(sessions: Sessions, stays: Sequence[Stay], labels: list[str], rank: list[int]) -> View:
    """A line for each public session in a room, and one for all the alternative sittings that start there."""
    headers = ("room", *WHEN_HEADERS, "exam", "title", "sitting", "students", "who")
    return View("door signs", headers, [*_lines(sessions, stays, labels, rank)])


def _lines(
    sessions: Sessions, stays: Sequence[Stay], labels: list[str], rank: list[int]
) -> Iterator[list[Cell]]:
    term, shared = sessions.term, defaultdict[Session, list[Stay]](list)
    for stay in (each for each in stays if not each.is_private):
        shared[stay.session].append(stay)
    who = {session: _whose_rooms(sessions, own, labels, rank) for session, own in shared.items()}
    for (room, _), group in groupby(stays, lambda each: (term.rooms[each.room].name, each.session.start)):
        alternatives = []
        for stay in group:
            session, exam = stay.session, term.exams[stay.session.exam]
            if not session.is_public:
                alternatives.append(stay)
                continue
            when = when_cells(term, session, stay.end if stay.is_private else None)
            about = exam.code, exam.title, numbering(sessions, session)[0], len(stay.sittings)
            yield [room, *when, *about, _PRIVATE if stay.is_private else who[session][stay.room]]
        if alternatives:
            when = when_cells(term, alternatives[0].session, max(each.end for each in alternatives))
            yield [room, *when, "", "", "", sum(len(each.sittings) for each in alternatives), _PRIVATE]


def _whose_rooms(sessions: Sessions, stays: list[Stay], labels: list[str], rank: list[int]) -> dict[int, str]:
    """For each room of one session, its students as a range of ids or names, or several after a change."""
    if len(sessions.public(stays[0].session.exam)) > 1:
        return {stay.room: _LISTED for stay in stays}
    if len(stays) == 1:
        return {stays[0].room: "everyone"}
    seated = sorted((rank[each.student], stay.room, each.student) for stay in stays for each in stay.sittings)
    ranges = defaultdict(list)
    for room, run in groupby(_in_ranges(sessions.term, seated), lambda each: each[1]):
        first, *rest = (labels[student] for *_, student in run)
        ranges[room].append(f"{first} to {rest[-1]}" if rest else first)
    if any(not 0 < len(ranges[stay.room]) <= _MOST_RANGES for stay in stays):
        return {stay.room: _LISTED for stay in stays}
    return {room: "; ".join(own) for room, own in ranges.items()}


def _in_ranges(term: Term, seated: list[tuple[int, int, int]]) -> Iterator[tuple[int, int, int]]:
    """Less those whom an arrangement took out of their range, as the sign would single them out."""
    for _, group in groupby(seated, lambda each: each[1]):
        run = list(group)
        if not all(_has_special_need(term, student) for *_, student in run):
            yield from run


def _has_special_need(term: Term, student: int) -> bool:
    """A site is no secret."""
    return term.arrangement(student).is_longer or term.party(student).is_entitled
