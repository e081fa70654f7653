"""Clashes and pairwise costs, from the table of students in common."""

from solvers.common.arrays import Array
from solvers.common.bits import flip
from solvers.common.jit import step
from solvers.timetabling.search.model import Pairs
from solvers.timetabling.search.state import State


@step
def _row_change(common: Array, matrix: Array, old: int, new: int) -> int:
    before, after, change = matrix[old], matrix[new], 0
    for period in range(len(common)):
        change += common[period] * (after[period] - before[period])
    return change


@step
def shift_price(pairs: Pairs, state: State, exam: int, new: int) -> tuple[int, int]:
    """The change in clashes and in cost if the exam alone moved."""
    old, common = state.plan.period[exam], state.common[exam]
    if pairs.overlapping:
        clashes = _row_change(common, pairs.clash, old, new)
    else:
        clashes = common[new] - common[old]
    cost = _row_change(common, pairs.cost, old, new)
    return clashes, cost + pairs.place_cost[exam, new] - pairs.place_cost[exam, old]


@step
def joint_change(matrix: Array, a_old: int, a_new: int, b_old: int, b_new: int) -> int:
    """What two exams' separate prices leave out, for each student in common, when both move."""
    together = matrix[a_new, b_new] + matrix[a_old, b_old]
    return int(together - matrix[a_new, b_old] - matrix[a_old, b_new])


@step
def students_shared(pairs: Pairs, exam: int, other: int) -> int:
    if not pairs.adjacent[exam, other >> 6] >> (other & 63) & 1:
        return 0
    edge, count = pairs.start[exam], pairs.start[exam + 1] - pairs.start[exam]
    while count > 1:
        half = count >> 1
        edge += half * (pairs.neighbor[edge + half] <= other)
        count -= half
    return int(pairs.shared[edge])


@step
def join(state: State, exam: int, period: int) -> None:
    flip(state.member_bits[period], exam)
    state.members[period, state.member_count[period]] = exam
    state.member_position[exam] = state.member_count[period]
    state.member_count[period] += 1


@step
def relocate(pairs: Pairs, state: State, exam: int, old: int, new: int) -> None:
    """Bring the lists of members, and the neighbors' tables, up to date with a move."""
    flip(state.member_bits[old], exam)
    state.member_count[old] -= 1
    last, position = state.members[old, state.member_count[old]], state.member_position[exam]
    state.members[old, position], state.member_position[last] = last, position
    join(state, exam, new)
    for edge in range(pairs.start[exam], pairs.start[exam + 1]):
        common = state.common[pairs.neighbor[edge]]
        common[old] -= pairs.shared[edge]
        common[new] += pairs.shared[edge]
