"""Turns a kernel's plan into a timetable."""

import numpy as np

from solvers.timetabling.search.encode import room_order
from solvers.timetabling.search.model import Model
from solvers.timetabling.search.state import Plan
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Booking, Timetable


def decode(term: Term, model: Model, plan: Plan) -> Timetable:
    """No room is overfull: students whom the plan crams in are left without a seat."""
    rooms = model.rooms
    free = np.tile(rooms.seats, (int(rooms.moments.max()), 1))
    during = [slice(*rooms.moments[period]) for period in plan.period]
    seated: list[dict[int, int]] = [{} for _ in term.exams]

    def add(exam: int, room: int, students: int) -> None:
        seated[exam][room] = seated[exam].get(room, 0) + students
        free[during[exam], room] -= students

    for exam in reversed(term.largest_first):
        for booking in range(rooms.start[exam], rooms.start[exam] + plan.bookings[exam]):
            room = int(plan.room[booking])
            students = min(int(plan.seated[booking]), int(free[during[exam], room].min()))
            if students or not term.sizes[exam]:
                add(exam, room, students)
    for exam, parts in enumerate(seated):
        # The search fills one room after another, which can leave a handful of students in the last.
        for room in sorted(parts, key=parts.__getitem__)[:-1]:
            fullest = max(parts, key=parts.__getitem__)
            moving = min((parts[fullest] - parts[room]) // 2, int(free[during[exam], room].min()))
            add(exam, fullest, -moving)
            add(exam, room, moving)

    order = room_order(term)
    bookings = (sorted(parts.items(), key=lambda part: -part[1]) for parts in seated)
    return Timetable(
        tuple(plan.period.tolist()),
        tuple(tuple(Booking(order[room], students) for room, students in parts) for parts in bookings),
    )
