"""A term as the arrays that kernels read. Costs are whole numbers, in units of 1 / `Model.scale`."""

from solvers.common.arrays import Array
from solvers.common.structs import Struct


class Pairs(Struct):
    """What depends on one exam's period, or on the periods of two exams with students in common."""

    start: Array  # the conflict graph
    neighbor: Array
    shared: Array
    adjacent: Array  # (exams, words) the same, as bits
    cost: Array  # (periods, padded) for each student in common; symmetric, and even along the diagonal
    clash: Array  # (periods, padded) 1 where two periods overlap
    overlapping: bool  # whether any two different periods do
    allowed: Array  # (exams, periods)
    place_cost: Array  # (exams, periods)


class Windows(Struct):
    """Limits on a student's exams within a stretch of time. Students with the same exams form a group."""

    limit: Array  # (rules,) the most exams allowed
    reach: Array  # (rules, periods) the last period of the stretch that begins in each
    weight: Array  # (rules,)
    near: Array  # (periods, periods) 1 where some rule's stretch can hold both
    least_limit: int
    start: Array  # (exams + 1,) where each exam's records begin
    records: Array  # for each of the exam's groups: how many other exams, how many students, those exams


class Rooms(Struct):
    """Rooms are in ascending order of seats.

    They are booked by the moment: a time at which a largest set of periods overlap. Usually each period is
    one moment.
    """

    seats: Array  # (rooms,)
    cost: Array  # (rooms,)
    moments: Array  # (periods, 2) the range of moments that each period covers
    size: Array  # (exams,)
    largest_first: Array  # (exams,)
    first_fit: Array  # (exams,) the first room that could hold the exam alone
    fewest: Array  # (exams,) the fewest rooms that could
    length: Array  # (exams, periods) the exam's duration there, as a number from 0
    start: Array  # (exams + 1,) where each exam's bookings begin
    split_cost: int
    mixed_cost: int


class Model(Struct):
    pairs: Pairs
    windows: Windows
    rooms: Rooms
    scale: float
    floor: int  # no timetable that seats everyone costs less
