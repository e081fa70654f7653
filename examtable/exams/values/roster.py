"""The invigilators' duties in a timetable."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from examtable.exams.values.seating import settings_of
from examtable.exams.values.term import LoadedTerm
from importers.errors import InputError
from importers.tables.table import Row
from importers.tables.values import key
from importers.term.kept import CALENDAR, RATIO
from importers.term.times import read_hours
from solvers.timetabling.clock import DAY, datetime_of
from solvers.timetabling.seats import Sitting
from solvers.timetabling.sessions import Session, slot_of
from solvers.timetabling.term import Term


class Duty(NamedTuple):
    """One person's watch over one room. It holds names, so that two workbooks' duties can be compared."""

    id: str
    """Stays the same when the duty moves. Its calendar event's UID is this, followed by `@examtable`."""
    person: str
    start: int
    end: int
    """Both are minutes on the clock. The end is that of the last student."""
    room: str
    """Blank in a term that plans times only."""
    exams: tuple[str, ...]
    """Their codes."""


def roster_of(term: LoadedTerm, seats: list[Sitting]) -> tuple[Duty, ...]:
    problem, settings = term.problem, settings_of(term)
    posts = sorted(_posts(problem, seats), key=lambda post: (post.start, post.room or 0))
    _staff(problem, posts, _people(term), int(settings[RATIO]))
    duties = []
    for post in posts:
        room = "" if post.room is None else problem.rooms[post.room].name
        exams = tuple(dict.fromkeys(problem.exams[each.exam].code for each in post.sessions))
        at = datetime_of(max(post.start, DAY))
        for name in (person.get("name") for person in post.people):
            known_by = [
                settings[CALENDAR],
                f"name {name}".casefold(),
                f"date {at.date()}",
                f"start {at.time()}",
            ]
            own_id = hashlib.sha256(repr(known_by).encode()).hexdigest()[:32]
            duties.append(Duty(own_id, name, post.start, post.end, room, exams))
    return tuple(duties)


@dataclass
class _Post:
    """A room, from when its first student comes in until it is empty again."""

    room: int | None
    """None is for all who start together and have no room, as in a term that plans times only."""
    sessions: list[Session] = field(default_factory=list)
    """In time order."""
    end: int = 0
    students: int = 0
    """The most who are there at one time."""
    people: list[Row] = field(default_factory=list)

    @property
    def start(self) -> int:
        return self.sessions[0].start

    def needed(self, ratio: int) -> int:
        return -(-self.students // ratio)


def _posts(term: Term, sittings: list[Sitting]) -> Iterator[_Post]:
    """Online and take-home exams have none."""
    arrivals: dict[int | None, dict[int, list[Sitting]]] = defaultdict(lambda: defaultdict(list))
    for each in sittings:
        if each.session and term.exams[each.exam].mode == "in person":
            arrivals[each.room][each.session.start].append(each)
    for room, by_start in arrivals.items():
        posts, ends = list[_Post](), list[int]()
        for start, arriving in sorted(by_start.items()):
            if not (ends := [end for end in ends if end > start and room is not None]):
                posts.append(_Post(room))
            ends += (each.end for each in arriving)
            post = posts[-1]
            post.end, post.students = max(ends), max(post.students, len(ends))
            post.sessions += {id(each.session): each.session for each in arriving if each.session}.values()
        yield from posts


def _people(term: LoadedTerm) -> list[Row]:
    people: dict[str, Row] = {}
    for row in term.tables.get("invigilators", ()):
        if (first := people.setdefault(key(row.need("name")), row)) is not row:
            raise InputError(
                row.place("name"), f"this name is also in row {first.number}.", "Tell the two apart."
            )
    return list(people.values())


def _staff(term: Term, posts: list[_Post], people: list[Row], ratio: int) -> None:
    """Choose the people of each post. Posts with the same hours are one shift, to keep the model small."""
    from solvers.timetabling.roster import Invigilator, Shift, roster  # OR-Tools is slow to import.

    alike: dict[tuple[int, int, int], list[_Post]] = defaultdict(list)
    for post in posts:
        next_end = max(slot_of(term, session).next_end for session in post.sessions)
        midnight = (post.start // DAY + 1) * DAY
        alike[post.start, post.end, min(next_end, midnight)].append(post)
    shifts = [
        Shift(*hours, needed=sum(post.needed(ratio) for post in own), rooms=len(own))
        for hours, own in alike.items()
    ]
    limits = [
        Invigilator(
            read_hours(row, "unavailable", term, strict=False) if row.get("unavailable") else (),
            row.get("max_duties", len(shifts)),
        )
        for row in people
    ]
    for own, on_duty in zip(alike.values(), roster(shifts, limits), strict=True):
        _share_out(term, own, [people[number] for number in on_duty], ratio)


def _share_out(term: Term, posts: list[_Post], people: list[Row], ratio: int) -> None:
    """Each room gets its first person before any gets a second, from its exams' department if it can."""
    places = [
        (nth / post.needed(ratio), -post.students, at)
        for at, post in enumerate(posts)
        for nth in range(post.needed(ratio))
    ]
    for *_, at in sorted(places)[: len(people)]:
        exams = {session.exam for session in posts[at].sessions}
        departments = Counter(term.exams[exam].department.casefold() for exam in exams)
        best = max(
            range(len(people)), key=lambda nth: departments[people[nth].get("department", "-").casefold()]
        )
        posts[at].people.append(people.pop(best))
