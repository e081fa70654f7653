"""The plain checker of a roster. It defines each rule, and shares no code with the search."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import StrEnum
from itertools import combinations
from typing import NamedTuple

from solvers.timetabling.clock import overlaps
from solvers.timetabling.roster.model import Assignment, Invigilator, OwnDepartment, OwnExam, Post, Staffing


class Breach(StrEnum):
    SHORT = "short"
    NO_CHIEF = "no chief"
    TWO_AT_ONCE = "two at once"
    NO_TIME_TO_TRAVEL = "no time to travel"
    UNAVAILABLE = "unavailable"
    WRONG_SITE = "wrong site"
    OWN_EXAM = "own exam"
    OWN_DEPARTMENT = "own department"
    TOO_MANY_DUTIES = "too many duties"


class Finding(NamedTuple):
    breach: Breach
    post: int
    person: int | None = None
    other: Post | OwnExam | None = None
    """What they cannot do as well as this post."""


def findings(staffing: Staffing, assignments: Iterable[Assignment]) -> list[Finding]:
    """Every broken rule, in the order of the posts."""
    people_at, posts_of = defaultdict[int, set[int]](set), defaultdict[int, list[int]](list)
    for person, post in sorted(set(assignments)):
        people_at[post].add(person)
        posts_of[person].append(post)
    found = [each for person, own in posts_of.items() for each in personal_findings(staffing, person, own)]
    for at, post_itself in enumerate(staffing.posts):
        if len(people_at[at]) < post_itself.needed:
            found.append(Finding(Breach.SHORT, at))
        if post_itself.needs_chief and not any(staffing.people[each].is_chief for each in people_at[at]):
            found.append(Finding(Breach.NO_CHIEF, at))
    return sorted(found, key=lambda each: each.post)


def personal_findings(staffing: Staffing, number: int, posts: list[int]) -> Iterator[Finding]:
    """What is wrong with one person's having these posts."""
    person = staffing.people[number]
    for at in posts:
        post = staffing.posts[at]
        yield from (Finding(breach, at, number) for breach in _bars(staffing, person, post))
        for own in person.sits:
            if own.code in post.exams or _overlap(own, post):
                yield Finding(Breach.OWN_EXAM, at, number, own)
            elif _is_rushed(staffing, own, post):
                yield Finding(Breach.NO_TIME_TO_TRAVEL, at, number, own)
    for first, second in combinations(posts, 2):
        if _overlap(staffing.posts[first], staffing.posts[second]):
            yield Finding(Breach.TWO_AT_ONCE, second, number, staffing.posts[first])
        elif _is_rushed(staffing, staffing.posts[first], staffing.posts[second]):
            yield Finding(Breach.NO_TIME_TO_TRAVEL, second, number, staffing.posts[first])
    if person.most_duties is not None and len(posts) > person.most_duties:
        yield Finding(Breach.TOO_MANY_DUTIES, posts[person.most_duties], number)


def _bars(staffing: Staffing, person: Invigilator, post: Post) -> Iterator[Breach]:
    hours = person.available
    is_offered = hours is None or any(first <= post.start and post.end <= last for first, last in hours)
    if not is_offered or overlaps(person.unavailable, post.start, post.end):
        yield Breach.UNAVAILABLE
    if person.site not in ("", post.site):
        yield Breach.WRONG_SITE
    if staffing.own_department is OwnDepartment.NEVER and person.department.casefold() in post.departments:
        yield Breach.OWN_DEPARTMENT


def _overlap(one: Post | OwnExam, other: Post) -> bool:
    return one.start < other.end and other.start < one.end


def _is_rushed(staffing: Staffing, one: Post | OwnExam, other: Post) -> bool:
    gap, sites = max(one.start - other.end, other.start - one.end), {one.site, other.site}
    return len(sites) == 2 and any(sites <= rule.sites and gap < rule.minutes for rule in staffing.travel)
