"""Gives each duty its id, so that calendars update its event and do not add another."""

import hashlib
from collections import defaultdict
from collections.abc import Mapping, Sequence

from examtable.exams.values.roster.earlier import exams_in
from importers.tables.values import key
from importers.term.roster_sheet import Entry
from solvers.timetabling.clock import DAY, datetime_of
from solvers.timetabling.roster.model import Assignment, Staffing

_ID_LENGTH = 32
"""In hexadecimal digits, as in the ids of all calendar events."""


def first_id(calendar: str, name: str, start: int, repeat: int = 0) -> str:
    """The id of a new duty. It is the one that calendars had before rosters were saved."""
    at = datetime_of(max(start, DAY))  # Undated periods start from a minute that has no date.
    facts = [f"name {name}".casefold(), f"date {at.date()}", f"start {at.time()}", *["again"] * repeat]
    return hashlib.sha256(repr([calendar, *facts]).encode()).hexdigest()[:_ID_LENGTH]


def with_rows(
    staffing: Staffing,
    assignments: Sequence[Assignment],
    held: Mapping[Assignment, Entry],
    entries: Sequence[Entry],
) -> dict[Assignment, Entry]:
    """The saved row that each duty continues, if any.

    A person who loses one duty and gains another has had a duty moved. Those that share an exam are paired
    first, and then the nearest in time.
    """
    rows = {each: held[each] for each in assignments if each in held}
    used, lost = set(map(id, rows.values())), defaultdict(list)
    for entry in (each for each in entries if id(each) not in used):
        lost[key(entry.name)].append(entry)

    def distance(pair: tuple[Assignment, Entry]) -> tuple[bool, int]:
        post, entry = staffing.posts[pair[0].post], pair[1]
        return set(exams_in(post.label)).isdisjoint(exams_in(entry.label)), abs(post.start - entry.start)

    gained = (each for each in assignments if each not in rows)
    pairs = [(each, entry) for each in gained for entry in lost[key(staffing.people[each.person].name)]]
    for assignment, entry in sorted(pairs, key=distance):
        if assignment not in rows and id(entry) not in used:
            rows[assignment] = entry._replace(is_locked=False)
            used.add(id(entry))
    return rows


def ids_of(
    staffing: Staffing, assignments: Sequence[Assignment], rows: Mapping[Assignment, Entry], calendar: str
) -> dict[Assignment, str]:
    """A row that was copied has its original's id, which stays with the duty that first had it, or
    the earlier.
    """

    def new(each: Assignment, repeat: int = 0) -> str:
        return first_id(calendar, staffing.people[each.person].name, staffing.posts[each.post].start, repeat)

    owners: dict[str, Assignment] = {}
    for each in sorted(rows, key=lambda each: (rows[each].id != new(each), each.post, each.person)):
        if rows[each].id:
            owners.setdefault(rows[each].id, each)
    ids = {each: own for own, each in owners.items()}
    for each in (each for each in assignments if each not in ids):
        repeat = 0
        while new(each, repeat) in owners:
            repeat += 1
        ids[each] = new(each, repeat)
        owners[ids[each]] = each
    return ids
