"""The migration step that gives a workbook of format 1 its first roster.

That format saved none: each export drew one up, always the same for the same workbook and OR-Tools. The
office has handed that one out, so it is drawn up once more in just the same way, and is saved from then on.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from examtable.exams.values.roster.ids import first_id
from examtable.exams.values.roster.staffing import digest, staffing_of
from examtable.exams.values.seating import seats_of, settings_of
from examtable.exams.values.term import LoadedTerm
from importers.errors import InputError
from importers.grids import Grid
from importers.tables.schema import INVIGILATORS, TERM_TABLES, TIMETABLE
from importers.tables.table import Row
from importers.term.build import build_term
from importers.term.invigilators import invigilator_rows
from importers.term.kept import CALENDAR, RATIO
from importers.term.matching import matched
from importers.term.roster_sheet import Entry
from importers.term.sources import Found
from importers.term.times import read_times
from importers.term.timetable import read_timetable
from solvers.timetabling.individuals.restoring import restored
from solvers.timetabling.roster import format_1
from solvers.timetabling.seats import Sitting
from solvers.timetabling.term import Term


@dataclass
class _Post:
    """A room in a period."""

    students: int = 0
    minutes: int = 1
    exams: set[int] = field(default_factory=set)
    people: list[Row] = field(default_factory=list)

    def needed(self, ratio: int) -> int:
        return -(-self.students // ratio)


def handed_out(grids: Mapping[str, Grid], now: LoadedTerm) -> list[Entry]:
    """The roster of the workbook that has these tables. One that could not be exported has none."""
    try:
        saved = _as_saved(grids, now)
        return list(_entries(*saved)) if saved else []
    except InputError:
        return []


def _as_saved(grids: Mapping[str, Grid], now: LoadedTerm) -> tuple[LoadedTerm, list[Sitting]] | None:
    """The term before any late change. If it listed no invigilators, they were given with each export."""
    found = Found(dict(grids), version=1)
    if not (table := found.read(TIMETABLE)):
        return None
    tables = {schema.name: own for schema in TERM_TABLES if (own := found.read(schema))}
    tables.setdefault(INVIGILATORS.name, now.tables[INVIGILATORS.name])
    term = LoadedTerm(build_term(tables, table), found, kept=now.kept)
    if not term.problem.periods:
        return None
    counted = read_timetable(table, term.problem, [])
    earlier = term.earlier if term.problem.has_individuals else {}
    timetable = matched(term.problem, restored(term.problem, counted, earlier), counted, earlier)
    return term, seats_of(term, timetable)


def _entries(loaded: LoadedTerm, seats: Sequence[Sitting]) -> Iterator[Entry]:
    term, settings = loaded.problem, settings_of(loaded)
    posts: list[dict[int | None, _Post]] = [defaultdict(_Post) for _ in term.periods]
    for seat in seats:
        if seat.session:
            post = posts[seat.session.period][seat.room]
            post.students, post.minutes = post.students + 1, max(post.minutes, seat.end - seat.session.start)
            post.exams.add(seat.exam)
    ratio, made_for = int(settings[RATIO]), digest(staffing_of(loaded, seats, []))
    _staff(term, posts, invigilator_rows(loaded.tables[INVIGILATORS.name]), ratio)
    for start, own in zip(term.calendar.starts, posts, strict=True):
        for room, post in own.items():
            place = "" if room is None else term.rooms[room].name
            label = "; ".join(term.exams[exam].code for exam in sorted(post.exams))
            end = start + post.minutes if term.dated else None
            for name in (person.get("name") for person in post.people):
                own_id = first_id(settings[CALENDAR], name, start)
                yield Entry(name, start, end, place, label, own_id, False, post.needed(ratio), made_for)


def _staff(term: Term, posts: list[dict[int | None, _Post]], people: list[Row], ratio: int) -> None:
    days, starts = [period.date for period in term.periods], term.calendar.starts
    sessions = [
        format_1.Session(
            start,
            start + max((post.minutes for post in own.values()), default=1),
            sum(post.needed(ratio) for post in own.values()),
            follows=bool(at and days[at] and days[at] == days[at - 1]),
        )
        for at, (start, own) in enumerate(zip(starts, posts, strict=True))
    ]
    limits = [
        format_1.Invigilator(
            read_times(row, "unavailable", term.periods, strict=False)
            if row.get("unavailable")
            else frozenset(),
            row.get("max_duties", len(sessions)),
        )
        for row in people
    ]
    for own, on_duty in zip(posts, format_1.roster(sessions, limits), strict=True):
        _share_out(term, list(own.values()), [people[number] for number in on_duty], ratio)


def _share_out(term: Term, posts: list[_Post], people: list[Row], ratio: int) -> None:
    """Each room gets its first person before any gets a second, from its exams' department if it can."""
    places = [
        (nth / post.needed(ratio), -post.students, at)
        for at, post in enumerate(posts)
        for nth in range(post.needed(ratio))
    ]
    for *_, at in sorted(places)[: len(people)]:
        departments = Counter(term.exams[exam].department.casefold() for exam in posts[at].exams)
        best = max(
            range(len(people)), key=lambda nth: departments[people[nth].get("department", "-").casefold()]
        )
        posts[at].people.append(people.pop(best))
