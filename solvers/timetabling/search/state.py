"""One worker's timetable, with the tables that price a move."""

import numpy as np

from solvers.common.arrays import Array, zeros
from solvers.common.bits import words_for
from solvers.common.structs import Struct
from solvers.timetabling.search.model import Model


class Plan(Struct):
    """Enough to restore a timetable. A room may be overfull; `excess` counts the students too many."""

    period: Array  # (exams,)
    bookings: Array  # (exams,) how many rooms each has
    room: Array  # laid out by `Rooms.start`
    seated: Array
    clashes: int = 0
    excess: int = 0
    cost: int = 0

    @property
    def rank(self) -> tuple[int, int]:
        """Lower is better: hard violations, then cost."""
        return self.clashes + self.excess, self.cost

    def copy_from(self, other: "Plan") -> None:
        self.period[:], self.bookings[:] = other.period, other.bookings
        self.room[:], self.seated[:] = other.room, other.seated
        self.clashes, self.excess, self.cost = other.clashes, other.excess, other.cost


class Occupancy(Struct):
    free: Array  # (moments + 1, rooms) negative where overfull; the last row is scratch
    free_total: Array  # (moments,)
    excess: Array  # (moments,)
    by_length: Array  # (periods, rooms, lengths) the exams of each duration
    lengths: Array  # (periods, rooms) how many durations there are


class Move(Struct):
    """Scratch for the move under trial."""

    exam: Array  # (exams,) the first `count` exams move
    source: Array  # (exams,) by exam: the period that it leaves
    target: Array  # (exams,) by exam: the period that it goes to
    unvisited: Array  # (words,) the exams of two periods that a chain has not reached
    arriving: Array  # (periods,) students, net
    times: Array  # the periods of one group's exams
    changes: Array  # (records, 3) the first `change_count`: exam, record, change in that group's cost
    count: int = 0
    change_count: int = 0


class State(Struct):
    plan: Plan
    saved: Plan  # the bookings of the exams under trial, as they were
    best: Plan
    common: Array  # (exams, padded periods) students shared with the exams in each period
    member_bits: Array  # (periods, words)
    members: Array  # (periods, exams) in no order
    member_count: Array  # (periods,)
    member_position: Array  # (exams,)
    exposure: Array  # (exams,) the cost of the windows of all groups that sit the exam
    room_relief: Array  # (exams,) the most that other rooms could save
    occupancy: Occupancy
    move: Move
    stream: Array
    iteration: int = 0
    next_snapshot: int = 0


class Settings(Struct):
    """What the driver sets for an epoch. A clash, or a student too many for a room, is given a price."""

    temperature: float
    clash_price: float
    seat_price: float
    room_moves: float = 0.1
    repacks: float = 0.002
    pairs: float = 0.3
    chains: float = 0.5
    longest_chain: int = 24


def new_plan(model: Model) -> Plan:
    exams, bookings = len(model.rooms.size), int(model.rooms.start[-1])
    return Plan(
        period=zeros(exams, np.int64),
        bookings=zeros(exams, np.int64),
        room=zeros(bookings, np.int32),
        seated=zeros(bookings, np.int32),
    )


def new_state(model: Model, stream: Array) -> State:
    """A state with nothing placed."""
    exams, periods = model.pairs.allowed.shape
    rooms, moments = len(model.rooms.seats), int(model.rooms.moments.max())
    occupancy = Occupancy(
        free=zeros((moments + 1, rooms), np.int64),
        free_total=zeros(moments, np.int64),
        excess=zeros(moments, np.int64),
        by_length=zeros((periods, rooms, int(model.rooms.length.max()) + 1), np.int32),
        lengths=zeros((periods, rooms), np.int32),
    )
    occupancy.free[:] = model.rooms.seats
    occupancy.free_total[:] = model.rooms.seats.sum()
    move = Move(
        exam=zeros(exams, np.int64),
        source=zeros(exams, np.int64),
        target=zeros(exams, np.int64),
        unvisited=zeros(words_for(exams), np.int64),
        arriving=zeros(periods, np.int64),
        times=zeros(exams + 1, np.int64),
        changes=zeros((len(model.windows.records) // 3 + 1, 3), np.int64),
    )
    return State(
        plan=new_plan(model),
        saved=new_plan(model),
        best=new_plan(model),
        common=zeros((exams, model.pairs.cost.shape[1]), np.int32),
        member_bits=zeros((periods, words_for(exams)), np.int64),
        members=zeros((periods, exams), np.int32),
        member_count=zeros(periods, np.int64),
        member_position=zeros(exams, np.int64),
        exposure=zeros(exams, np.int64),
        room_relief=zeros(exams, np.int64),
        occupancy=occupancy,
        move=move,
        stream=stream,
    )
