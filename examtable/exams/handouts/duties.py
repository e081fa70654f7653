"""Prints the invigilators' roster."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from examtable.exams.handouts.cells import OCCASIONAL, with_time_columns
from examtable.exams.values.roster import Duty, Roster, roster_of
from examtable.exams.values.roster.faults import REAL_SHORTAGE, short_words
from examtable.exams.values.roster.views import post_cells
from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.views import WHEN_HEADERS
from examtable.output.handouts.handout import Handout, Section
from examtable.output.view import View
from importers.grids import Cell
from solvers.timetabling.roster.check import Breach
from solvers.timetabling.roster.model import Post
from solvers.timetabling.term import Term

_PLACE = (*WHEN_HEADERS, "room", "exams")
"""The headers of `_place_cells`."""
_NOBODY = "No invigilators are listed, so this says only how many are needed. Give --invigilators."
"""The warning for a term with none."""


def invigilators(result: ScoredTimetable, warnings: list[str]) -> Handout:
    """The roster's shortages and other faults are added to `warnings`."""
    term, roster = result.term.problem, result.invigilation or roster_of(result.term, result.seats)
    if roster.error:
        raise roster.error
    warnings += _warnings(term, roster) if roster.staffing.people else [_NOBODY]
    by_period, by_person, short = (
        with_time_columns(term, view(term, roster)) for view in (_by_period, _by_person, _shortages)
    )
    sections = [Section(by_period, ("date", "start", "period"))]
    sections += [Section(by_person, ("name", "department"))] * bool(by_person.rows)
    sections += [Section(short)] * bool(short.rows)
    flat = by_person if by_person.rows else by_period
    return Handout("Invigilation", sections, flat, by_person, "name", occasional=(*OCCASIONAL, "role"))


def _place_cells(term: Term, post: Post) -> list[Cell]:
    return [*post_cells(term, post), post.room, post.label]


def _by_period(term: Term, roster: Roster) -> View:
    there: dict[Post, list[Duty]] = defaultdict(list)
    for duty in sorted(roster.duties, key=lambda each: not each.is_chief):
        there[roster.post_of(duty)].append(duty)
    rows: list[list[Cell]] = []
    for post, missing in roster.missing.items():
        names = "; ".join(duty.person + " (chief)" * duty.is_chief for duty in there[post])
        rows.append([*_place_cells(term, post), post.students, post.needed, names, missing or ""])
    return View("by period", (*_PLACE, "students", "needed", "invigilators", "short"), rows)


def _by_person(term: Term, roster: Roster) -> View:
    departments = {person.name: person.department for person in roster.staffing.people}
    rows: list[list[Cell]] = [
        [
            duty.person,
            departments.get(duty.person, ""),
            *_place_cells(term, roster.post_of(duty)),
            "chief" * duty.is_chief,
        ]
        for duty in sorted(roster.duties, key=lambda each: each.person.casefold())
    ]
    return View("by person", ("name", "department", *_PLACE, "role"), rows)


def _short_times(roster: Roster) -> Iterator[tuple[Post, int, int]]:
    """For each start with too few people: its first post, the people needed then, and those missing."""
    for _, group in groupby(roster.staffing.posts, lambda post: post.start):
        posts = list(group)
        if missing := sum(roster.missing[post] for post in posts):
            yield posts[0], sum(post.needed for post in posts), missing


def _shortages(term: Term, roster: Roster) -> View:
    rows: list[list[Cell]] = [
        [*post_cells(term, post)[:3], needed, needed - missing, missing]
        for post, needed, missing in _short_times(roster)
    ]
    return View("shortages", (*WHEN_HEADERS[:3], "needed", "found", "short"), rows)


def _warnings(term: Term, roster: Roster) -> Iterator[str]:
    """A shortage that is not known to be real is followed by a line that says so."""
    yield from (f"{short_words(term, missing, post.start)}." for post, _, missing in _short_times(roster))
    yield from {fault.remedy for fault in roster.faults if fault.kind == Breach.SHORT} - {REAL_SHORTAGE}
    yield from (str(fault) for fault in roster.faults if fault.kind != Breach.SHORT)
    yield from roster.notes
