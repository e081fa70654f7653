"""A term as the arrays that kernels read. Costs are whole numbers, in units of 1 / `Model.scale`.

A unit is what moves in time: an exam, or several that must be at the same time. Its parts are seated.
"""

from functools import cached_property

import numpy as np

from solvers.common.arrays import Array
from solvers.common.structs import Struct

FORBIDDEN = 1 << 30
"""Added to the price of a period that a unit may not have. Every true price is below half of it."""
NO_ROOM = 1 << 61
"""The charge for a room that a part may not have."""
NO_LIMIT = 1 << 30
"""More students than any room or exam has."""

# The entries of one of `Windows.records`.
OTHER_UNITS = 0
STUDENTS = 1
RULE_BITS = 2
RECORD_HEAD = 3  # The other units follow.

_VISITS = 100  # to each choice of a period or room, for each unit
_SPARE_CHOICES = 30  # so that a term with hardly any still gets a search
_TINY_CHOICES = 50  # beyond which the iterations grow with the square of the choices


class Pairs(Struct):
    """What depends on one unit's period, or on the periods of two units with students in common."""

    start: Array  # the conflict graph
    neighbor: Array
    shared: Array
    adjacent: Array  # (units, padded bytes) the same, as bits; no rows if that would be large
    cost: Array  # (periods, padded) for each student in common; symmetric, and even along the diagonal
    place: Array  # (units, padded)
    clash: int  # the hard part of one student's clash; 0 where it has a remedy, whose price is in `cost`


class Links(Struct):
    """Any other rule between two units. Each link is listed from both ends."""

    start: Array  # (units + 1,)
    other: Array
    table: Array
    charge: Array
    tables: Array  # (tables, periods, periods) 1 where it is violated: the other's period, then the unit's


class Windows(Struct):
    """Limits on a student's exams within a stretch of time. Students with the same exams form a group."""

    limit: Array  # (rules,) the most exams allowed
    reach: Array  # (rules, periods) the last period of the stretch that begins in each
    earliest: Array  # (rules, periods) the first period whose stretch reaches each
    charge: Array  # (rules,)
    near: Array  # (periods, periods) 1 where an exam in one can change what a third costs beside the other
    start: Array  # (units + 1,) where each unit's records begin
    records: Array  # for each of its groups: how many other units, students, its rules as bits, those units


class Headcounts(Struct):
    """Limits on the students who sit at one moment. With no such rule, every array is empty."""

    limit: Array  # (rules,)
    charge: Array  # (rules,) for each student beyond it
    moment: Array  # (periods,)
    start: Array  # (units + 1,) where its groups begin in the next two: students of one exam who end together
    size: Array  # (groups,)
    span: Array  # (groups,) its row of `end`
    end: Array  # (spans, periods) the first moment after it


class RoomLinks(Struct):
    """Rules between the rooms of two parts. Each link is listed from both ends. Without any, all is empty."""

    start: Array  # (parts + 1,)
    other: Array
    table: Array
    labeling: Array  # its row of `labels`
    when_alike: Array  # 1 if two rooms with the same label violate it, and 0 if two with different labels do
    charge: Array
    tables: Array  # (tables, periods, periods) 1 where it counts: the part's period, then the other's
    labels: Array  # (labelings, rooms) -1 for a room that never counts


class Loads(Struct):
    """Limits on the students in some rooms together, other than their seats. Without any, all is empty."""

    start: Array  # (rooms + 1,) where each room's entries of `of_room` begin
    of_room: Array  # the loads that a room is in
    limit: Array  # (loads,)
    charge: Array  # (loads,) for each student beyond it


class Rooms(Struct):
    """Rooms are in ascending order of seats. They are booked by the moment: a time when some period starts.

    A part has a slot for each room that it may take.
    """

    seats: Array  # (rooms,)
    building: Array  # (rooms,)
    closure: Array  # (closings, periods, rooms) the charge
    moment: Array  # (periods,)
    first_part: Array  # (units + 1,)
    unit_size: Array  # (units,)
    unit: Array  # (parts,)
    size: Array  # (parts,)
    first_fit: Array  # (parts,) the first room that could hold it alone
    least: Array  # (parts,) no way to seat it costs less
    kind: Array  # (parts,) its row of `use`
    use: Array  # (kinds, rooms) the charge
    stray: Array  # (parts,) the further charge for a room that is not one of its homes
    home_start: Array  # (parts + 1,)
    home: Array
    closing: Array  # (parts,) its layer of `closure`
    most: Array  # (parts,) the most students that it tolerates in its room, as a position in `limits`; or -1
    limits: Array  # ascending
    pools: Array  # (parts,) 1 if it is seated apart but may share, and so is best put with others
    longer: Array  # (parts,) 1 if its students have more time
    span: Array  # (parts,) its row of the next four
    staying: Array  # (spans, periods, moments from its start) the most of its students who are still there
    length: Array  # (spans, periods) its duration there, as a number from 0
    end: Array  # (spans, periods) the first moment after its last student
    clear: Array  # (spans, periods) the first moment after its set-up time too
    alone: Array  # (parts,) the charge for each part of another exam in its room
    start: Array  # (parts + 1,) where its slots begin
    slot_charge: Array  # (slots,)
    links: RoomLinks
    loads: Loads
    mixed_charge: int
    ends_charge: int
    building_charge: int
    set_up_charge: int
    watches_sharing: bool  # whether there is any `alone` or `set_up_charge`
    is_detailed: bool  # whether there is any `most` or load, or any part that thins out before its end
    by_period: bool  # whether each part takes just one moment, and each moment is one period


class Model(Struct):
    pairs: Pairs
    links: Links
    windows: Windows
    headcounts: Headcounts
    rooms: Rooms
    unit_of: Array  # (exams,)
    scale: float
    base: int  # a cost that every timetable has, and the kernels leave out
    floor: int  # no valid timetable costs less than this and `base`

    @cached_property
    def useful_iterations(self) -> int:
        """A tiny term has few timetables, and more moves than this would only visit the same ones again."""
        options = np.count_nonzero(self.pairs.place < FORBIDDEN, axis=1)
        rooms = np.count_nonzero(self.rooms.use < NO_ROOM, axis=1)[self.rooms.kind] * (
            self.rooms.stray < NO_ROOM
        )
        choices = int(options[options > 1].sum() + rooms[rooms > 1].sum()) + 1
        return _VISITS * len(options) * (choices + _SPARE_CHOICES) * choices // min(choices, _TINY_CHOICES)
