"""The rooms that must be watched, when, and by how many."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from solvers.timetabling.clock import DAY
from solvers.timetabling.roster.model import Post
from solvers.timetabling.seats import Sitting
from solvers.timetabling.sessions import slot_of
from solvers.timetabling.term import Term


class Quota(NamedTuple):
    """How many people a room needs."""

    students_each: int
    fewest: int
    fewest_by_room: Mapping[int, int]
    """In place of `fewest`."""
    chief_from: int | None
    """A room with this many students needs a chief. None if no room does."""


def posts_of(term: Term, sittings: Sequence[Sitting], quota: Quota) -> tuple[Post, ...]:
    """In time order, and then in the order of the rooms. Online and take-home exams have none.

    Nor have students who are still without a seat, unless the term has no rooms at all.
    """
    arrivals: dict[int | None, dict[int, list[Sitting]]] = defaultdict(lambda: defaultdict(list))
    for each in sittings:
        is_unseated = each.room is None and term.needs_room(each.exam)
        if each.session and term.exams[each.exam].mode == "in person" and not is_unseated:
            arrivals[each.room][each.session.start].append(each)
    posts = (
        _post(term, room, present, most, quota)
        for room in sorted(arrivals, key=lambda room: -1 if room is None else room)
        for present, most in _stays(arrivals[room], is_one_room=room is not None)
    )
    return tuple(sorted(posts, key=lambda post: post.start))


def _stays(by_start: Mapping[int, list[Sitting]], is_one_room: bool) -> Iterator[tuple[list[Sitting], int]]:
    """Each run of sittings that overlap, with the most students who are there at one time."""
    run, ends, most = list[Sitting](), list[int](), 0
    for start, arriving in sorted(by_start.items()):
        ends = [end for end in ends if end > start and is_one_room]
        if run and not ends:
            yield run, most
            run, most = [], 0
        run += arriving
        ends += (each.end for each in arriving)
        most = max(most, len(ends))
    yield run, most


def _post(term: Term, room: int | None, sittings: list[Sitting], students: int, quota: Quota) -> Post:
    sessions = {id(each.session): each.session for each in sittings if each.session}.values()
    held = sorted({(each.start, each.exam, not each.is_public) for each in sessions})
    exams, start = [term.exams[exam] for _, exam, _ in held], held[0][0]
    labels = (term.exams[exam].code + " (alternative sitting)" * is_private for _, exam, is_private in held)
    fewest = quota.fewest if room is None else quota.fewest_by_room.get(room, quota.fewest)
    midnight = (start // DAY + 1) * DAY
    return Post(
        start,
        end=max(each.end for each in sittings),
        needed=max(fewest, -(-students // quota.students_each)),
        rested=min(midnight, max(slot_of(term, each).next_end for each in sessions)),
        room="" if room is None else term.rooms[room].name,
        site="" if room is None else term.rooms[room].site,
        needs_chief=quota.chief_from is not None and students >= quota.chief_from,
        students=students,
        exams=tuple(dict.fromkeys(exam.code for exam in exams)),
        departments=tuple(sorted({exam.department.casefold() for exam in exams} - {""})),
        label="; ".join(dict.fromkeys(labels)),
    )
