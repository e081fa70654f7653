"""The invigilators' roster."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import timedelta

from examtable.exams.handouts.exams import with_time_columns
from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.views import when_cells
from examtable.output.handouts.handout import Handout, Section
from examtable.output.view import View
from importers.errors import InputError
from importers.grids import Cell
from importers.tables.table import Row
from importers.tables.values import key
from importers.term.times import read_times
from solvers.common.words import count
from solvers.timetabling.editing.index import Index
from solvers.timetabling.term import Term
from solvers.timetabling.words import when


@dataclass
class _Post:
    """A room in a period."""

    students: int = 0
    minutes: int = 1
    exams: set[int] = field(default_factory=set)
    people: list[Row] = field(default_factory=list)

    def needed(self, ratio: int) -> int:
        return -(-self.students // ratio)


def invigilators(result: ScoredTimetable, ratio: int, warnings: list[str]) -> Handout:
    """The roster, with one invigilator for every `ratio` students. Shortages are added to `warnings`."""
    term, people = result.term.problem, _people(result)
    posts: list[dict[int | None, _Post]] = [defaultdict(_Post) for _ in term.periods]
    for seat in result.seats:
        if (period := result.timetable.periods[seat.exam]) is not None:
            post = posts[period][seat.room]
            post.students, post.minutes = post.students + 1, max(post.minutes, seat.minutes)
            post.exams.add(seat.exam)
    _staff(term, posts, people, ratio)
    listed: list[list[Cell]] = []
    duties: list[list[Cell]] = []
    shortages: list[list[Cell]] = []
    for period, own in enumerate(posts):
        for room, post in sorted(own.items(), key=lambda each: each[0] or 0):
            times = when_cells(term, period)
            if start := term.periods[period].start:
                times[3] = (start + timedelta(minutes=post.minutes)).time()
            codes = "; ".join(term.exams[exam].code for exam in sorted(post.exams))
            where = [*times, "" if room is None else term.rooms[room].name, codes]
            names = [person.get("name") for person in post.people]
            missing = post.needed(ratio) - len(names)
            listed.append([*where, post.students, post.needed(ratio), "; ".join(names), missing or ""])
            duties += ([person.get("name"), person.get("department", ""), *where] for person in post.people)
        needed, found = (
            sum(post.needed(ratio) for post in own.values()),
            sum(len(post.people) for post in own.values()),
        )
        if found < needed:
            shortages.append([*when_cells(term, period)[:3], needed, found, needed - found])
            warnings += [f"Short of {count(needed - found, 'invigilator')} in {when(term, period)}."] * bool(
                people
            )
    if not people:
        warnings.append(
            "No invigilators are listed, so this says only how many are needed. Give --invigilators."
        )
    place = ("period", "date", "start", "end", "room", "exams")
    by_period = with_time_columns(
        result, View("by period", (*place, "students", "needed", "invigilators", "short"), listed)
    )
    duties.sort(key=lambda row: str(row[0]).casefold())
    by_person = with_time_columns(result, View("by person", ("name", "department", *place), duties))
    short = with_time_columns(
        result, View("shortages", ("period", "date", "start", "needed", "found", "short"), shortages)
    )
    sections = [Section(by_period, ("date", "start", "period")), Section(by_person, ("name", "department"))]
    sections = [*sections[: 1 + bool(duties)], *[Section(short)] * bool(shortages)]
    flat = by_person if duties else by_period
    return Handout("Invigilation", sections, flat, by_person, ("name", "date", "start"), "name")


def _people(result: ScoredTimetable) -> list[Row]:
    people: dict[str, Row] = {}
    for row in result.term.tables.get("invigilators", ()):
        if (first := people.setdefault(key(row.need("name")), row)) is not row:
            raise InputError(
                row.place("name"), f"this name is also in row {first.number}.", "Tell the two apart."
            )
    return list(people.values())


def _staff(term: Term, posts: list[dict[int | None, _Post]], people: list[Row], ratio: int) -> None:
    """Assign people to rooms, each room's first before any second, preferring its exams' department."""
    from solvers.timetabling.roster import Invigilator, Session, roster  # OR-Tools is slow to import.

    days = [period.date for period in term.periods]
    sessions = [
        Session(
            start,
            start + max((post.minutes for post in own.values()), default=1),
            sum(post.needed(ratio) for post in own.values()),
            follows=bool(at and days[at] and days[at] == days[at - 1]),
        )
        for at, (start, own) in enumerate(zip(Index(term).starts.tolist(), posts, strict=True))
    ]
    limits = [
        Invigilator(
            read_times(row, "unavailable", term.periods, strict=False)
            if row.get("unavailable")
            else frozenset(),
            row.get("max_duties", len(sessions)),
        )
        for row in people
    ]
    for own, on_duty in zip(posts, roster(sessions, limits), strict=True):
        left = [people[number] for number in on_duty]
        places = [
            (nth / post.needed(ratio), -post.students, at)
            for at, post in enumerate(own.values())
            for nth in range(post.needed(ratio))
        ]
        rooms = list(own.values())
        for *_, at in sorted(places)[: len(left)]:
            departments = Counter(term.exams[exam].department.casefold() for exam in rooms[at].exams)
            best = max(
                range(len(left)), key=lambda nth: departments[left[nth].get("department", "-").casefold()]
            )
            rooms[at].people.append(left.pop(best))
