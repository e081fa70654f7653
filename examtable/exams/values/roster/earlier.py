"""Finds the people and posts of today's timetable that the rows of a saved roster speak of."""

from collections import defaultdict
from collections.abc import Sequence

from importers.tables.values import key
from importers.term.roster_sheet import Entry
from solvers.timetabling.roster.model import Assignment, Staffing


def exams_in(label: str) -> list[str]:
    """The keys of the exams in a post's label. An alternative sitting counts as another exam."""
    return [key(each) for each in label.split(";") if each.strip()]


class Earlier:
    def __init__(self, staffing: Staffing, entries: Sequence[Entry]) -> None:
        self.posts, self.entries = staffing.posts, entries
        self.people = {key(person.name): number for number, person in enumerate(staffing.people)}
        self._by_room: dict[str, list[int]] = defaultdict(list)
        self._by_exam: dict[str, list[int]] = defaultdict(list)
        for at, post in enumerate(self.posts):
            self._by_room[key(post.room)].append(at)
            for exam in exams_in(post.label):
                self._by_exam[exam].append(at)

    def post_in_place(self, entry: Entry) -> int | None:
        """The post in its room that starts when it does, or else one that overlaps it."""
        end = entry.end or entry.start + 1
        own = (at for at in self._by_room[key(entry.room)] if self.posts[at].start < end)
        overlapping = (at for at in own if entry.start < self.posts[at].end)
        return min(overlapping, key=lambda at: abs(self.posts[at].start - entry.start), default=None)

    def posts_of_its_exams(self, entry: Entry) -> list[int]:
        """Those at its own time are first, then those in its own room, and then the largest."""

        def distance(at: int) -> tuple[bool, bool, int, int]:
            post = self.posts[at]
            return post.start != entry.start, key(post.room) != key(entry.room), -post.students, at

        return sorted({at for exam in exams_in(entry.label) for at in self._by_exam[exam]}, key=distance)

    def in_place(self) -> dict[Assignment, Entry]:
        """The rows whose person is listed and whose room is in use. A repeated row counts once."""
        found: dict[Assignment, Entry] = {}
        for entry in sorted(self.entries, key=lambda each: not each.is_locked):
            person, post = self.people.get(key(entry.name)), self.post_in_place(entry)
            if person is not None and post is not None:
                found.setdefault(Assignment(person, post), entry)
        return found

    def displaced(self) -> list[tuple[int, Entry]]:
        """The listed people whose room is no longer in use at their row's time."""
        rows = (each for each in self.entries if key(each.name) in self.people)
        return [(self.people[key(each.name)], each) for each in rows if self.post_in_place(each) is None]
