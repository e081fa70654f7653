"""Turns a timetable into a kernel's candidate, and back."""

import math
from functools import partial

import numpy as np

from solvers.common.arrays import Array
from solvers.common.progress import Offer
from solvers.timetabling.lowering import Forms
from solvers.timetabling.parts import Part, bookings_of, shares
from solvers.timetabling.rolls import named
from solvers.timetabling.search.charges import CLASH
from solvers.timetabling.search.encode_rooms import part_order, room_order
from solvers.timetabling.search.model import FORBIDDEN, NO_LIMIT, NO_ROOM, Model, Rooms
from solvers.timetabling.search.state import Candidate, new_candidate
from solvers.timetabling.timetable import Timetable


def candidate_from(
    forms: Forms, model: Model, timetable: Timetable, random: np.random.Generator
) -> Candidate:
    """As near to the timetable as the model allows. A part whose rooms do not suit it gets no bookings."""
    candidate, rooms, allowed = new_candidate(model), model.rooms, model.pairs.place < FORBIDDEN
    candidate.period[:] = (allowed * (1 + random.random(allowed.shape))).argmax(axis=1)
    for unit, period in zip(model.unit_of, timetable.periods, strict=True):
        if period is not None and period < len(model.pairs.cost) and allowed[unit, period]:
            candidate.period[unit] = period
    number, timetable = np.argsort(room_order(forms)), named(forms.term, timetable)
    for part, own in enumerate(forms.parts[at] for at in part_order(forms, model.unit_of)):
        size, bookings = own.size, shares(own, timetable.bookings[own.exam])
        chosen, seated = number[list(bookings)], np.array(list(bookings.values()))
        fits = 0 < len(bookings) <= rooms.start[part + 1] - rooms.start[part] and own.room is None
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


class _Seats:
    """Fills the rooms as the kernels count them, but never beyond what they hold."""

    def __init__(self, rooms: Rooms, periods: Array) -> None:
        self._rooms, self._periods = rooms, periods.tolist()
        self._students = np.zeros((len(rooms.moment), len(rooms.seats)), np.int64)
        self._capacity = np.tile(rooms.seats, (len(rooms.moment), 1))
        self.seated: list[dict[int, int]] = [{} for _ in self._periods]
        """By part and room."""

    def _stay(self, part: int) -> tuple[slice, Array, int]:
        """The moments for which a part is there, `Rooms.staying` for them, and the most that it tolerates."""
        rooms, period = self._rooms, self._periods[part]
        span, first, most = rooms.span[part], rooms.moment[period], rooms.most[part]
        end = rooms.end[span, period]
        return (
            slice(first, end),
            rooms.staying[span, period, : end - first],
            rooms.limits[most] if most >= 0 else NO_LIMIT,
        )

    def space(self, part: int, room: int) -> int:
        """How many more of a part's students fit."""
        (during, staying, most), there = self._stay(part), self.seated[part].get(room, 0)
        free = (np.minimum(self._capacity[during, room], most) - self._students[during, room]).tolist()
        tight = (
            own for own, stay in zip(free, staying.tolist(), strict=True) if own < stay - min(there, stay)
        )
        return max(0, min(tight, default=NO_LIMIT))

    def add(self, part: int, room: int, students: int) -> None:
        (during, staying, most), there = self._stay(part), self.seated[part].get(room, 0)
        self.seated[part][room] = there + students
        self._students[during, room] += np.minimum(there + students, staying) - np.minimum(there, staying)
        if most < NO_LIMIT:
            self._capacity[during, room] = np.minimum(self._capacity[during, room], most)


def decode(forms: Forms, model: Model, candidate: Candidate) -> Timetable:
    """No room is overfull: students beyond its seats get none, unless they are locked there."""
    rooms, parts = model.rooms, [forms.parts[at] for at in part_order(forms, model.unit_of)]
    seats = _Seats(rooms, candidate.period[rooms.unit])
    for part in sorted(range(len(parts)), key=lambda part: (parts[part].room is None, parts[part].size)):
        for slot in range(rooms.start[part], rooms.start[part] + candidate.bookings[part]):
            room, students = int(candidate.room[slot]), int(candidate.seated[slot])
            if candidate.excess and parts[part].room is None:
                students = min(students, seats.space(part, room))
            if students or not parts[part].size:
                seats.add(part, room, students)
    # The search fills one room after another, which can leave a handful of students in the last. They are
    # evened out, unless a load has a price for that.
    for part, own in enumerate(seats.seated if not len(rooms.loads.limit) else ()):
        for room in sorted(own, key=own.__getitem__)[:-1]:
            fullest = max(own, key=own.__getitem__)
            moving = min((own[fullest] - own[room]) // 2, seats.space(part, room))
            seats.add(part, fullest, -moving)
            seats.add(part, room, moving)
    order = room_order(forms).tolist()
    seated: list[list[tuple[Part, dict[int, int]]]] = [[] for _ in model.unit_of]
    for each, own in zip(parts, seats.seated, strict=True):
        seated[each.exam].append((each, {order[room]: students for room, students in own.items()}))
    periods = tuple(candidate.period[model.unit_of].tolist())
    return Timetable(periods, tuple(bookings_of(forms.term, own) for own in seated))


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
