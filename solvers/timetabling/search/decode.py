"""Turns a timetable into a kernel's candidate, and back."""

import math
from functools import partial

import numpy as np

from solvers.common.progress import Offer
from solvers.timetabling.lowering import Forms
from solvers.timetabling.search.charges import CLASH
from solvers.timetabling.search.encode_rooms import part_order, room_order
from solvers.timetabling.search.model import FORBIDDEN, NO_ROOM, Model
from solvers.timetabling.search.state import Candidate, new_candidate
from solvers.timetabling.timetable import Booking, Timetable


def candidate_from(
    forms: Forms, model: Model, timetable: Timetable, random: np.random.Generator
) -> Candidate:
    """As near to the timetable as the model allows. A part whose rooms do not suit it gets no bookings."""
    candidate, rooms, allowed = new_candidate(model), model.rooms, model.pairs.place < FORBIDDEN
    candidate.period[:] = (allowed * (1 + random.random(allowed.shape))).argmax(axis=1)
    for unit, period in zip(model.unit_of, timetable.periods, strict=True):
        if period is not None and period < len(model.pairs.cost) and allowed[unit, period]:
            candidate.period[unit] = period
    number, solos_seen = np.argsort(room_order(forms)), [0] * len(timetable.periods)
    for part, (exam, size, solo, pinned) in enumerate(
        forms.parts[at] for at in part_order(forms, model.unit_of)
    ):
        bookings = [
            each for each in timetable.bookings[exam] if each.solo == solo and (each.students or not size)
        ]
        if solo:
            bookings, solos_seen[exam] = bookings[solos_seen[exam] :][:1], solos_seen[exam] + 1
        chosen, seated = (
            number[[each.room for each in bookings]],
            np.array([each.students for each in bookings]),
        )
        fits = 0 < len(bookings) <= rooms.start[part + 1] - rooms.start[part] and not pinned
        if fits and (rooms.use[rooms.kind[part], chosen] < NO_ROOM).all():
            change = size - seated.sum()
            seated[(rooms.seats[chosen] - seated if change > 0 else seated).argmax()] += change
            if seated.min() >= min(1, size):
                slots = slice(rooms.start[part], rooms.start[part] + len(bookings))
                candidate.bookings[part], candidate.room[slots], candidate.seated[slots] = (
                    len(bookings),
                    chosen,
                    seated,
                )
    return candidate


def decode(forms: Forms, model: Model, candidate: Candidate) -> Timetable:
    """No room is overfull: students beyond its seats get none, unless they are locked there."""
    rooms, parts = model.rooms, [forms.parts[at] for at in part_order(forms, model.unit_of)]
    free, periods = np.tile(rooms.seats, (len(rooms.moment), 1)), candidate.period[rooms.unit]
    during = list(map(slice, rooms.moment[periods].tolist(), rooms.end[rooms.span, periods].tolist()))
    seated: list[dict[int, int]] = [{} for _ in parts]

    def add(part: int, room: int, students: int) -> None:
        seated[part][room] = seated[part].get(room, 0) + students
        free[during[part], room] -= students

    for part in sorted(range(len(parts)), key=lambda part: (not parts[part].pinned, parts[part].size)):
        for slot in range(rooms.start[part], rooms.start[part] + candidate.bookings[part]):
            room, students = int(candidate.room[slot]), int(candidate.seated[slot])
            if not parts[part].pinned:
                students = min(students, max(0, int(free[during[part], room].min())))
            if students or not parts[part].size:
                add(part, room, students)
    for part, own in enumerate(seated):
        # The search fills one room after another, which can leave a handful of students in the last.
        for room in sorted(own, key=own.__getitem__)[:-1]:
            fullest = max(own, key=own.__getitem__)
            moving = max(0, min((own[fullest] - own[room]) // 2, int(free[during[part], room].min())))
            add(part, fullest, -moving)
            add(part, room, moving)
    order = room_order(forms).tolist()
    bookings: list[list[Booking]] = [[] for _ in model.unit_of]
    for each, own in zip(parts, seated, strict=True):
        bookings[each.exam] += (Booking(order[room], students, each.solo) for room, students in own.items())
    return Timetable(
        tuple(candidate.period[model.unit_of].tolist()),
        tuple(
            tuple(sorted(own, key=lambda each: (each.solo, -each.students, each.room))) for own in bookings
        ),
    )


def offer(forms: Forms, model: Model, best: Candidate, stage: str | None = None) -> Offer:
    """The best candidate as progress. A caller that names the stage has no true cost, so none is shown."""
    (violations, cost), kept = best.rank, new_candidate(model)
    kept.copy_from(best)
    return Offer(
        stage or ("repairing" if violations else "improving"),
        math.ceil(violations / CLASH),
        None if stage else (cost + model.base) / model.scale,
        best=partial(decode, forms, model, kept),
    )
