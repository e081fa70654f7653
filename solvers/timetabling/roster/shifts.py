"""A rostering problem as arrays, with like posts gathered into shifts to keep the models small."""

from collections import defaultdict
from collections.abc import Collection
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from solvers.timetabling.clock import Hours
from solvers.timetabling.roster.model import Assignment, Invigilator, OwnDepartment, Staffing

Numbers: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]


class Shifts:
    """A shift is the posts that have the same hours and site, and are open to the same people.

    Locked duties are taken as given, so the arrays describe what is left to do. Nothing is, of a post that
    started before `now`.
    """

    def __init__(self, staffing: Staffing, locked: Collection[Assignment] = (), now: int = 0) -> None:
        self.staffing, self.locked = staffing, sorted(locked)
        posts, people = staffing.posts, staffing.people
        allowed = _Posts(staffing).allowed()
        alike: dict[tuple[int, int, int, str, bytes], list[int]] = defaultdict(list)
        for at, post in enumerate(posts):
            alike[post.start, post.end, post.rested, post.site, allowed[:, at].tobytes()].append(at)
        self.posts = list(alike.values())
        """Of each shift."""
        self.shift_of = np.zeros(len(posts), np.int64)
        for shift, own in enumerate(self.posts):
            self.shift_of[own] = shift
        self.start, self.end, rested = (np.array([key[at] for key in alike], np.int64) for at in range(3))
        gap = self.start[None, :] - self.end[:, None]
        gap = np.maximum(gap, gap.T)
        self.clash: Flags = gap < 0
        """By two shifts: whether one person cannot do both. A shift clashes with itself."""
        sites = np.array([key[3] for key in alike], str)
        for rule in staffing.travel:
            named = np.isin(sites, list(rule.sites))
            self.clash |= (gap < rule.minutes) & np.outer(named, named) & (sites[:, None] != sites)
        follows = (self.end[:, None] <= self.start) & (self.start < rested[:, None])
        self.back_to_back: Flags = follows | follows.T
        self.can: Flags = allowed[:, [own[0] for own in self.posts]]
        """By person and shift."""
        self.is_chief = np.array([person.is_chief for person in people], bool)
        limits = [len(posts) if each.most_duties is None else each.most_duties for each in people]
        self.duties_left = np.array(limits, np.int64)
        self.places_left = np.array([post.needed * (post.start >= now) for post in posts], np.int64)
        self.is_unwatched = self.places_left > 0
        self.lacks_chief = np.array([post.needs_chief for post in posts], bool)
        for assignment in self.locked:
            self._take(*assignment)

    def _take(self, person: int, post: int) -> None:
        self.can[person] &= ~self.clash[self.shift_of[post]]
        self.duties_left[person] = max(0, self.duties_left[person] - 1)
        self.places_left[post] = max(0, self.places_left[post] - 1)
        self.is_unwatched[post] = False
        self.lacks_chief[post] &= not self.is_chief[person]

    def rounds(self) -> Numbers:
        """Each shift's round. The shifts of a round share a minute, so nobody can do two of them."""
        found, last_minute, number = np.zeros(len(self.posts), np.int64), -1, -1
        for shift in np.argsort(self.end, kind="stable"):
            if self.start[shift] > last_minute:
                last_minute, number = self.end[shift] - 1, number + 1
            found[shift] = number
        return found

    def unwelcome(self) -> Flags:
        """By person and post: whether it is in hours that they would rather have free."""
        posts = _Posts(self.staffing)
        return np.array([posts.overlapping(person.unwelcome) for person in self.staffing.people])

    def own_department(self) -> Flags:
        """By person and post: whether it has an exam of their department."""
        posts = _Posts(self.staffing)
        return np.array([posts.of_department(person) for person in self.staffing.people])


class _Posts:
    """Answers a question about one person for all posts at once."""

    def __init__(self, staffing: Staffing) -> None:
        self.staffing, posts = staffing, staffing.posts
        self.start, self.end = (
            np.array([each.start for each in posts]),
            np.array([each.end for each in posts]),
        )
        self.site = np.array([post.site for post in posts], str)
        self.by_exam: dict[str, list[int]] = defaultdict(list)
        self.by_department: dict[str, list[int]] = defaultdict(list)
        for at, post in enumerate(posts):
            for code in post.exams:
                self.by_exam[code].append(at)
            for department in post.departments:
                self.by_department[department].append(at)

    def allowed(self) -> Flags:
        """By person and post."""
        rows = [self._open_to(person) for person in self.staffing.people]
        return np.array(rows, bool).reshape(len(rows), len(self.start))

    def overlapping(self, hours: Hours) -> Flags:
        first, last = np.array(hours, np.int64).reshape(-1, 2, 1).transpose(1, 0, 2)
        return np.asarray(((first < self.end) & (self.start < last)).any(axis=0))

    def of_department(self, person: Invigilator) -> Flags:
        found = np.zeros(len(self.start), bool)
        found[self.by_department[person.department.casefold()]] = True
        return found

    def _open_to(self, person: Invigilator) -> Flags:
        free = ~self.overlapping((*person.unavailable, *((own.start, own.end) for own in person.sits)))
        if person.available is not None:
            first, last = np.array(person.available, np.int64).reshape(-1, 2, 1).transpose(1, 0, 2)
            free &= ((first <= self.start) & (self.end <= last)).any(axis=0)
        if person.site:
            free &= self.site == person.site
        if self.staffing.own_department is OwnDepartment.NEVER:
            free &= ~self.of_department(person)
        for own in person.sits:
            free[self.by_exam[own.code]] = False
            for rule in (rule for rule in self.staffing.travel if own.site in rule.sites):
                on_the_way = self.overlapping(((own.start - rule.minutes, own.end + rule.minutes),))
                free &= ~(on_the_way & np.isin(self.site, list(rule.sites - {own.site})))
        return free
