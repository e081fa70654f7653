"""Keeps the lists of members, and the tables of students in common, prices and links, true through a move."""

from solvers.common.jit import routine, stage, step
from solvers.common.rows import add_difference
from solvers.timetabling.search.model import Links, Pairs
from solvers.timetabling.search.state import STAYS, State


@step
def join(state: State, unit: int, period: int) -> None:
    """Add a unit to a period's members."""
    state.member_bits[period, unit >> 3] ^= 1 << (unit & 7)
    state.members[period, state.member_count[period]] = unit
    state.member_position[unit] = state.member_count[period]
    state.member_count[period] += 1


@stage
def relocate(pairs: Pairs, state: State, unit: int, old: int, new: int) -> None:
    """Move a unit between two periods' members, and update its neighbors' rows."""
    state.member_bits[old, unit >> 3] ^= 1 << (unit & 7)
    state.member_count[old] -= 1
    last, position = state.members[old, state.member_count[old]], state.member_position[unit]
    state.members[old, position], state.member_position[last] = last, position
    join(state, unit, new)
    for edge in range(pairs.start[unit], pairs.start[unit + 1]):
        other, shared = pairs.neighbor[edge], pairs.shared[edge]
        state.common[other, old] -= shared
        state.common[other, new] += shared
        add_difference(state.price[other], shared, pairs.cost[new], pairs.cost[old])


@routine
def update_links(links: Links, state: State, unit: int, period: int, sign: int) -> None:
    """Enter (+1) or remove (-1) a unit in the rows of those that it is linked to."""
    for link in range(links.start[unit], links.start[unit + 1]):
        row, table = state.linked[links.other[link]], links.tables[links.table[link] ^ 1, period]
        charge = sign * links.charge[link]
        for other_period in range(len(row)):
            row[other_period] += charge * table[other_period]


@stage
def link_change(links: Links, state: State) -> int:
    """The change in the links' charge that the move would make."""
    move, change = state.move, 0
    for position in range(move.count):
        unit = move.unit[position]
        old, new = move.source[unit], move.target[unit]
        change += state.linked[unit, new] - state.linked[unit, old]
        for link in range(links.start[unit], links.start[unit + 1] if move.count > 1 else 0):
            other = links.other[link]
            if other < unit and move.target[other] != STAYS:
                table = links.tables[links.table[link]]
                before, after = table[move.source[other]], table[move.target[other]]
                change += links.charge[link] * (after[new] - after[old] - before[new] + before[old])
    return change


@stage
def students_shared(pairs: Pairs, unit: int, other: int) -> int:
    """The students that two units have in common, by binary search. They must have some."""
    edge, count = pairs.start[unit], pairs.start[unit + 1] - pairs.start[unit]
    while count > 1:
        half = count >> 1
        edge += half * (pairs.neighbor[edge + half] <= other)
        count -= half
    return int(pairs.shared[edge])
