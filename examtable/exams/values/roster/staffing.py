"""The rostering problem that a timetable sets."""

import hashlib
from collections.abc import Sequence

from examtable.exams.values.term import LoadedTerm
from importers.term.invigilators import fewest_by_room, read_invigilators
from importers.term.kept import CHIEF_FROM, FEWEST, OWN_DEPARTMENT, RATIO
from solvers.timetabling.roster.model import OwnDepartment, Staffing
from solvers.timetabling.roster.posts import Quota, posts_of
from solvers.timetabling.rules import TravelTime
from solvers.timetabling.seats import Sitting

_DIGEST_LENGTH = 12
"""In hexadecimal digits, which is plenty to tell one state of a term from the next."""


def staffing_of(term: LoadedTerm, seats: Sequence[Sitting], notes: list[str]) -> Staffing:
    """No room needs a chief unless somebody is one."""
    settings, people = term.kept.settings, read_invigilators(term.built, seats, notes)
    chief_from = int(settings[CHIEF_FROM]) if any(person.is_chief for person in people) else None
    quota = Quota(
        int(settings[RATIO]), int(settings[FEWEST]), fewest_by_room(term.tables.get("rooms")), chief_from
    )
    travel = tuple(rule for rule in term.problem.rules_like(TravelTime) if rule.weight != 0)
    return Staffing(
        posts_of(term.problem, seats, quota), people, travel, OwnDepartment(settings[OWN_DEPARTMENT])
    )


def digest(staffing: Staffing) -> str:
    """Of all that decides whether a roster is right. Wishes are left out, as they alone change no duty."""
    sat = {own.code for person in staffing.people for own in person.sits}
    is_strict = staffing.own_department is OwnDepartment.NEVER
    posts = (
        (
            *(post.start, post.end, post.room, post.site, post.needed, post.needs_chief),
            *(sorted(sat.intersection(post.exams)), post.departments * is_strict),
        )
        for post in staffing.posts
    )
    people = (
        (
            *(each.name, each.unavailable, each.available, each.most_duties, each.site, each.is_chief),
            *(list(map(tuple, each.sits)), each.department * is_strict),
        )
        for each in staffing.people
    )
    travel = ((sorted(rule.sites), rule.minutes) for rule in staffing.travel)
    facts = "\n".join(sorted(map(ascii, (*posts, *people, *travel))))
    # The letter keeps a spreadsheet from taking it for a number.
    return "r" + hashlib.sha256(facts.encode()).hexdigest()[:_DIGEST_LENGTH]
