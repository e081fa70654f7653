"""Each sitting and duty that differs between two issues."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from examtable.exams.values.changes import Change, changes_since
from examtable.exams.values.issue import Issue, Slot, Watch
from examtable.exams.values.published.today import predecessors
from examtable.exams.values.scored import ScoredTimetable
from importers.tables.values import key
from importers.term.carrying import carried
from solvers.timetabling.term import Room, Term

_KINDS = ("time", "room", "seat")
"""A change is of the first kind that applies."""


class ChangedSitting(NamedTuple):
    student: str
    exam: str
    """Today's code, unless it is removed."""
    kind: str
    """One of `_KINDS`, `new` or `removed`."""
    before: Sequence[tuple[Slot, int]]
    """Two if the student sat both parts of what is now one exam."""
    after: tuple[Slot, int] | None


class ChangedDuty(NamedTuple):
    person: str
    kind: str
    before: Watch | None
    after: Watch | None


def place_of(slot: Slot, seat: int) -> tuple[int, int] | None:
    """The seat's row and column, in a room that has them."""
    if not slot.grid or not 0 < seat <= slot.grid[0]:
        return None
    return Room(slot.room, slot.grid[0], rows=slot.grid[1], columns=slot.grid[2]).place(seat)


def changed_exams(earlier: Issue, result: ScoredTimetable, now: Issue) -> tuple[Change, ...]:
    """An issue knows an exam's time only by its students, so one that has none at a public time is
    left out.
    """
    term, sat = result.term.problem, earlier.public_sessions().keys() | now.public_sessions().keys()
    changes = changes_since(carried(earlier.timetable(), term, earlier.classes)[0], term, result.timetable)
    return tuple(each for each in changes if each.exam in sat or each.kind in ("new", "removed"))


def changed_sittings(earlier: Issue, now: Issue, term: Term) -> list[ChangedSitting]:
    """By student and exam. A new code alone is no change. `term` is that of `now`."""
    traced, found = predecessors(earlier.sittings, term), list[ChangedSitting]()
    for pair, after in now.sittings.items():
        before = [earlier.sittings[each] for each in traced.get(pair, ())]
        if before == [after]:
            continue
        if earlier.is_partial:
            before = [(_completed(slot, after[0]), seat) for slot, seat in before]
        if kinds := [kind for each in before if (kind := _kind(each, after))]:
            found.append(ChangedSitting(*pair, min(kinds, key=_KINDS.index), before, after))
        elif not before and (after[0].is_timed or not earlier.is_partial):
            found.append(ChangedSitting(*pair, "new", (), after))
    gone = earlier.sittings.keys() - {each for own in traced.values() for each in own}
    found += (ChangedSitting(*pair, "removed", [earlier.sittings[pair]], None) for pair in gone)
    return sorted(found, key=lambda each: each[:2])


def _completed(old: Slot, new: Slot) -> Slot:
    """What a partial issue does not know is taken to be as it is now."""
    if not old.end and old.start == new.start:
        old = old._replace(end=new.end)
    return (
        old._replace(mode=new.mode, work=new.work, grid=new.grid) if key(old.room) == key(new.room) else old
    )


def _kind(before: tuple[Slot, int], after: tuple[Slot, int]) -> str:
    def parts(slot: Slot, seat: int) -> tuple[object, ...]:
        time = slot.period, slot.start, slot.end, slot.work, slot.is_alternative
        return time, (key(slot.room), slot.mode), (seat, place_of(slot, seat))

    return next(
        (kind for kind, a, b in zip(_KINDS, parts(*before), parts(*after), strict=True) if a != b), ""
    )


def changed_duties(earlier: Issue, now: Issue) -> list[ChangedDuty]:
    """By person and time. Other exams in the same room and hours are no change."""
    people: dict[str, tuple[list[Watch], list[Watch]]] = defaultdict(lambda: ([], []))
    for side, issue in enumerate((earlier, now) if earlier.duties is not None else ()):
        for duty in issue.duties or ():
            people[key(duty.person)][side].append(duty)
    return [change for _, (old, new) in sorted(people.items()) for change in _of_one_person(old, new)]


def _of_one_person(old: list[Watch], new: list[Watch]) -> Iterator[ChangedDuty]:
    def hours(duty: Watch) -> tuple[int, int, int]:
        return duty.period, duty.start, duty.end

    stay = {(hours(each), key(each.room)) for each in old} & {(hours(each), key(each.room)) for each in new}
    old, new = ([each for each in own if (hours(each), key(each.room)) not in stay] for own in (old, new))
    for duty in sorted(new, key=hours):
        alike = [each for each in old if each.id == duty.id] or [e for e in old if hours(e) == hours(duty)]
        if alike:
            old.remove(alike[0])
            yield ChangedDuty(
                duty.person, "room" if hours(alike[0]) == hours(duty) else "time", alike[0], duty
            )
        else:
            yield ChangedDuty(duty.person, "new", None, duty)
    yield from (ChangedDuty(each.person, "removed", each, None) for each in sorted(old, key=hours))
