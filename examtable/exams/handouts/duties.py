"""The invigilators' roster."""

from itertools import groupby

from examtable.exams.handouts.cells import OCCASIONAL, with_time_columns
from examtable.exams.values.roster import _people, _Post, _posts, _staff
from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.views import WHEN_HEADERS, when_cells
from examtable.output.handouts.handout import Handout, Section
from examtable.output.view import View
from importers.grids import Cell
from solvers.common.words import count
from solvers.timetabling.term import Term
from solvers.timetabling.words import at_minute, when


def invigilators(result: ScoredTimetable, ratio: int, warnings: list[str]) -> Handout:
    """The roster, with one invigilator for every `ratio` students. Shortages are added to `warnings`."""
    term, people = result.term.problem, _people(result.term)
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
