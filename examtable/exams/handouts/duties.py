"""The invigilators' roster."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby

from examtable.exams.handouts.cells import OCCASIONAL, with_time_columns
from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.views import WHEN_HEADERS, when_cells
from examtable.output.handouts.handout import Handout, Section
from examtable.output.view import View
from importers.errors import InputError
from importers.grids import Cell
from importers.tables.table import Row
from importers.tables.values import key
from importers.term.times import read_hours
from solvers.common.words import count
from solvers.timetabling.clock import DAY
from solvers.timetabling.seats import Sitting
from solvers.timetabling.sessions import Session, slot_of
from solvers.timetabling.term import Term
from solvers.timetabling.words import at_minute, when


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


def invigilators(result: ScoredTimetable, ratio: int, warnings: list[str]) -> Handout:
    """The roster, with one invigilator for every `ratio` students. Shortages are added to `warnings`."""
    term, people = result.term.problem, _people(result)
    posts = sorted(_posts(term, result.seats), key=lambda post: (post.start, post.room or 0))
    _staff(term, posts, people, ratio)
    listed: list[list[Cell]] = []
    duties: list[list[Cell]] = []
    for post in posts:
        room = "" if post.room is None else term.rooms[post.room].name
        where = [*when_cells(term, post.sessions[0], post.end), room, _exams(term, post)]
        names = [person.get("name") for person in post.people]
        missing = post.needed(ratio) - len(names)
        listed.append([*where, post.students, post.needed(ratio), "; ".join(names), missing or ""])
        duties += ([person.get("name"), person.get("department", ""), *where] for person in post.people)
    duties.sort(key=lambda row: str(row[0]).casefold())
    shortages = _shortages(term, posts, ratio)
    if people:
        warnings += shortages
    else:
        warnings.append(
            "No invigilators are listed, so this says only how many are needed. Give --invigilators."
        )
    place = (*WHEN_HEADERS, "room", "exams")
    by_period, by_person, short = (
        with_time_columns(term, view)
        for view in (
            View("by period", (*place, "students", "needed", "invigilators", "short"), listed),
            View("by person", ("name", "department", *place), duties),
            View("shortages", (*WHEN_HEADERS[:3], "needed", "found", "short"), [*shortages.values()]),
        )
    )
    sections = [Section(by_period, ("date", "start", "period")), Section(by_person, ("name", "department"))]
    sections = [*sections[: 1 + bool(duties)], *[Section(short)] * bool(shortages)]
    flat, identity = by_person if duties else by_period, ("name", "date", "start")
    return Handout("Invigilation", sections, flat, by_person, identity, "name", occasional=OCCASIONAL)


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


def _exams(term: Term, post: _Post) -> str:
    held = sorted({(each.start, each.exam, not each.is_public) for each in post.sessions})
    return "; ".join(
        dict.fromkeys(
            term.exams[exam].code + " (alternative sitting)" * is_private for _, exam, is_private in held
        )
    )


def _shortages(term: Term, posts: list[_Post], ratio: int) -> dict[str, list[Cell]]:
    """A warning and its row, for each time at which some post starts with too few people."""
    found: dict[str, list[Cell]] = {}
    for start, group in groupby(posts, lambda post: post.start):
        own = list(group)
        needed, there = sum(post.needed(ratio) for post in own), sum(len(post.people) for post in own)
        if there < needed:
            cells = when_cells(term, own[0].sessions[0])[:3]
            period = cells[0]
            time = (
                f"in {when(term, period - 1)}" if isinstance(period, int) else f"on {at_minute(term, start)}"
            )
            warning = f"Short of {count(needed - there, 'invigilator')} {time}."
            found[warning] = [*cells, needed, there, needed - there]
    return found


def _people(result: ScoredTimetable) -> list[Row]:
    people: dict[str, Row] = {}
    for row in result.term.tables.get("invigilators", ()):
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
