"""One worker's timetable, with the tables that price a move."""

import numpy as np

from solvers.common.arrays import Array, zeros
from solvers.common.structs import Struct
from solvers.timetabling.search.charges import CLASH
from solvers.timetabling.search.model import Model
from solvers.timetabling.search.params import MOVES

STAYS = -1
"""In place of a period or a unit: nothing moves."""

# The last axis of `Occupancy.present` and `Occupancy.starting`.
PARTS = 0
ALONE = 1


class Candidate(Struct):
    """A candidate timetable as kernels hold it: periods, rooms, and what they cost."""

    period: Array  # (units,)
    bookings: Array  # (parts,) how many of its slots are in use
    room: Array  # (slots,)
    seated: Array  # (slots,) students
    hard: int = 0  # the hard parts of all charges, clashes included
    excess: int = 0  # students beyond the seats of overfull rooms
    cost: int = 0  # the soft parts

    @property
    def rank(self) -> tuple[int, int]:
        """Lower is better: hard violations, then cost."""
        return self.hard + CLASH * self.excess, self.cost

    def copy_from(self, other: "Candidate") -> None:
        self.period[:], self.bookings[:] = other.period, other.bookings
        self.room[:], self.seated[:] = other.room, other.seated
        self.hard, self.excess, self.cost = other.hard, other.excess, other.cost


class Occupancy(Struct):
    """What each room holds at each time."""

    free: Array  # (moments + 1, rooms) negative where overfull; the last row is scratch
    free_total: Array  # (moments,)
    excess: Array  # (moments,)
    students: Array  # (moments, rooms) kept only where `Rooms.is_detailed`, as are the next two
    limited: Array  # (moments, rooms, limits) the parts that tolerate just so many, which lowers `free`
    loaded: Array  # (moments, loads) students
    by_length: Array  # (moments, rooms, lengths) the parts of each duration that start then
    lengths: Array  # (moments, rooms) how many durations there are
    by_end: Array  # (moments, rooms, 2) the parts that start then, by `Rooms.longer`
    entered: Array  # (parts,) how many of its bookings these tables hold
    entered_in: Array  # (parts,) the period of those
    link_charge: Array  # (rooms,) scratch: of the part that is being seated
    present: Array  # (moments, rooms, 2) the parts under way, and their summed `Rooms.alone`
    starting: Array  # (moments, rooms, 2) the same, of those that start then
    clearing: Array  # (moments, rooms) the earlier parts whose set-up time is not over


class Move(Struct):
    """Scratch for the move under trial."""

    unit: Array  # (units,) the first `count` units move
    source: Array  # (units,) by unit: the period that it leaves
    target: Array  # (units,) by unit: the period that it goes to, or `STAYS`
    neighbors: Array  # (units,) of one unit, in one period
    part: Array  # (parts,) the first `part_count` are seated anew
    value: Array  # (padded periods,) an estimate for each period
    arriving: Array  # (periods,) students, net
    times: Array  # the periods of one group's exams, ascending
    unit_at: Array  # the unit at each of them
    other_times: Array  # those periods, less one
    count: int = 0
    part_count: int = 0
    cost: int = 0  # the change in what `Pairs` holds
    clashes: int = 0
    estimate: float = 0.0  # of the whole change, if rooms turn out well
    trust: float = 0.0  # in the tables of links and windows, for that estimate
    room_saving: float = 0.0  # the most that other rooms could save
    may_share_students: bool = False  # whether two of the units may share students


class State(Struct):
    """All that one walker changes as it searches."""

    current: Candidate
    saved: Candidate  # the bookings of the parts under trial, as they were
    best: Candidate
    common: Array  # (units, padded periods) students shared with the units in each period
    price: Array  # (units, padded periods) what `Pairs` would cost the unit there
    linked: Array  # (units, periods) the charge of its links there
    crowding: Array  # (units, periods) the charge that it would add to its students' windows there
    sitting: Array  # (moments,) the students in exams under way; empty if there is no limit on them
    member_bits: Array  # (periods, padded bytes)
    members: Array  # (periods, units) in no order
    member_count: Array  # (periods,)
    member_position: Array  # (units,)
    idle_until: Array  # (units,) the iteration from which it may begin a move again
    occupancy: Occupancy
    move: Move
    stream: Array
    iteration: int = 0
    next_snapshot: int = 0


class Settings(Struct):
    """What the driver sets for an epoch. A hard violation, or a student too many for a room, has a price."""

    temperature: float
    hard_price: float
    seat_price: float
    leveling: bool = False  # whether a unit may only go to a period with fewer units
    # These are as in `MoveParams`, except while leveling.
    room_moves: float = MOVES.room_moves
    period_swaps: float = MOVES.period_swaps
    partners: float = MOVES.partners
    chains: float = MOVES.chains
    slack: float = MOVES.slack
    idle_passes: float = MOVES.idle_passes


def new_candidate(model: Model) -> Candidate:
    slots = len(model.rooms.slot_charge)
    return Candidate(
        period=zeros(len(model.pairs.place), np.int32),
        bookings=zeros(len(model.rooms.size), np.int32),
        room=zeros(slots, np.int32),
        seated=zeros(slots, np.int32),
    )


def _new_occupancy(model: Model) -> Occupancy:
    rooms = model.rooms
    count, moments = len(rooms.seats), int(rooms.moment.max()) + 1
    detailed = moments if rooms.is_detailed else 0
    watched = moments if rooms.watches_sharing else 0
    occupancy = Occupancy(
        free=zeros((moments + 1, count), np.int32),
        free_total=zeros(moments, np.int64),
        excess=zeros(moments, np.int64),
        students=zeros((detailed, count), np.int32),
        limited=zeros((detailed, count, len(rooms.limits)), np.int32),
        loaded=zeros((detailed, len(rooms.loads.limit)), np.int64),
        by_end=zeros((moments if rooms.ends_charge else 0, count, 2), np.int32),
        entered=zeros(len(rooms.size), np.int32),
        entered_in=zeros(len(rooms.size), np.int32),
        link_charge=zeros(count, np.int64),
        by_length=zeros((moments, count, int(rooms.length.max(initial=0)) + 1), np.int32),
        lengths=zeros((moments, count), np.int32),
        present=zeros((watched, count, 2), np.int64),
        starting=zeros((watched, count, 2), np.int64),
        clearing=zeros((watched, count), np.int32),
    )
    occupancy.free[:], occupancy.free_total[:] = rooms.seats, rooms.seats.sum()
    return occupancy


def new_state(model: Model, stream: Array) -> State:
    """A state with nothing placed."""
    (units, padded), periods = model.pairs.place.shape, len(model.pairs.cost)
    move = Move(
        unit=zeros(units, np.int32),
        source=zeros(units, np.int32),
        target=zeros(units, np.int32),
        neighbors=zeros(units, np.int32),
        times=zeros(units + 1, np.int32),
        unit_at=zeros(units + 1, np.int32),
        other_times=zeros(units + 1, np.int32),
        part=zeros(len(model.rooms.size), np.int32),
        value=zeros(padded, np.float32),
        arriving=zeros(periods, np.int64),
    )
    move.target[:] = STAYS
    price = zeros((units, padded), np.int32)
    price[:] = model.pairs.place
    return State(
        current=new_candidate(model),
        saved=new_candidate(model),
        best=new_candidate(model),
        common=zeros((units, padded), np.int32),
        price=price,
        linked=zeros((units if len(model.links.other) else 0, periods), np.int64),
        crowding=zeros((units if len(model.windows.records) else 0, periods), np.int64),
        sitting=zeros(int(model.headcounts.moment.max(initial=-1)) + 1, np.int64),
        member_bits=zeros((periods, model.pairs.adjacent.shape[1]), np.uint8),
        members=zeros((periods, units), np.int32),
        member_count=zeros(periods, np.int64),
        member_position=zeros(units, np.int32),
        idle_until=zeros(units, np.int64),
        occupancy=_new_occupancy(model),
        move=move,
        stream=stream,
    )
