"""The charge of limits such as "at most 2 in 24 hours", which no table of pairs can hold.

`State.crowding` prices a move of one unit at once. It is paid for only when a move is made.
"""

from solvers.common.arrays import Array
from solvers.common.bits import lowest, without_lowest
from solvers.common.jit import routine, stage, step
from solvers.timetabling.search.model import OTHER_UNITS, RECORD_HEAD, RULE_BITS, STUDENTS, Windows
from solvers.timetabling.search.state import STAYS, State


@step
def _sort_group(windows: Windows, state: State, record: int, unit: int, period: int) -> int:
    """Sort a group's exams into `times` and `unit_at`, with the unit in this period. Returns how many."""
    times, unit_at, others = state.move.times, state.move.unit_at, windows.records[record + OTHER_UNITS]
    times[0], unit_at[0] = period, unit
    for count in range(1, others + 1):
        other = windows.records[record + RECORD_HEAD + count - 1]
        time, at = state.current.period[other], count
        while at > 0 and times[at - 1] > time:
            times[at], unit_at[at] = times[at - 1], unit_at[at - 1]
            at -= 1
        times[at], unit_at[at] = time, other
    return int(others + 1)


@routine
def _charge(windows: Windows, state: State, record: int, unit: int, period: int) -> int:
    """The charge of one group's windows, with the unit in this period."""
    count, times = _sort_group(windows, state, record, unit, period), state.move.times
    total, rules = 0, windows.records[record + RULE_BITS]
    while rules:
        rule, rules = lowest(rules), without_lowest(rules)
        limit = windows.limit[rule]
        for first in range(count - limit):
            total += windows.charge[rule] * (times[first + limit] <= windows.reach[rule, times[first]])
    return int(total * windows.records[record + STUDENTS])


@stage
def _add_row(windows: Windows, rule: int, rest: Array, count: int, row: Array, charge: int) -> None:
    """Add what one more exam, in each period, would cost a student who has the `rest`.

    It makes a run with each `limit` neighbors that it fits beside, and ends each run that it falls within.
    """
    limit, reach = windows.limit[rule], windows.reach[rule]
    for first in range(count - limit + 1):
        last = rest[first + limit - 1]
        if last <= reach[rest[first]]:
            low, high = windows.earliest[rule, last], reach[rest[first]]
            if first > 0:
                low = max(low, rest[first - 1])
            if first + limit < count:
                if rest[first + limit] <= high:
                    for period in range(rest[first], rest[first + limit]):
                        row[period] -= charge
                high = min(high, rest[first + limit] - 1)
            for period in range(low, high + 1):
                row[period] += charge


@routine
def _update_group(
    windows: Windows, state: State, record: int, unit: int, period: int, sign: int, own: int
) -> None:
    """Enter (+1) or remove (-1) a group in the rows of its other units, or with `own` in the unit's."""
    move, count = state.move, _sort_group(windows, state, record, unit, period)
    rules = windows.records[record + RULE_BITS]
    while rules:
        rule, rules = lowest(rules), without_lowest(rules)
        limit, tight = windows.limit[rule], 0
        charge = sign * windows.charge[rule] * windows.records[record + STUDENTS]
        for first in range(count - limit + 1):
            tight |= move.times[first + limit - 1] <= windows.reach[rule, move.times[first]]
        for left_out in range(count * tight):  # Unless the limit is reached, one more exam cannot pass it.
            if (move.unit_at[left_out] == unit) == own:
                for at in range(count - 1):
                    move.other_times[at] = move.times[at + (at >= left_out)]
                _add_row(
                    windows, rule, move.other_times, count - 1, state.crowding[move.unit_at[left_out]], charge
                )


@stage
def fill_row(windows: Windows, state: State, unit: int) -> int:
    """Fill in a unit's row of `crowding`. Returns the charge of the groups whose first unit it is."""
    total, record = 0, windows.start[unit]
    while record < windows.start[unit + 1]:
        end, is_first = record + RECORD_HEAD + windows.records[record + OTHER_UNITS], 1
        _update_group(windows, state, record, unit, state.current.period[unit], 1, 1)
        for entry in range(record + RECORD_HEAD, end):
            is_first &= unit < windows.records[entry]
        if is_first:
            total += _charge(windows, state, record, unit, state.current.period[unit])
        record = end
    return total


@stage
def update_groups(windows: Windows, state: State, unit: int, old: int, new: int) -> None:
    """Bring the other units' rows up to date with a move. Groups with no exam nearby are as they were."""
    record, near_old, near_new = windows.start[unit], windows.near[old], windows.near[new]
    while record < windows.start[unit + 1]:
        end, affected = record + RECORD_HEAD + windows.records[record + OTHER_UNITS], 0
        for entry in range(record + RECORD_HEAD, end):
            period = state.current.period[windows.records[entry]]
            affected |= near_old[period] | near_new[period]
        for side in range(2 * affected):
            _update_group(windows, state, record, unit, new if side else old, 2 * side - 1, 0)
        record = end


@routine
def _joint_change(windows: Windows, state: State, unit: int, sign: int) -> int:
    """The change that the unit's move makes in the groups in which another unit moves too."""
    move, change, record = state.move, 0, windows.start[unit]
    while record < windows.start[unit + 1]:
        end, joint = record + RECORD_HEAD + windows.records[record + OTHER_UNITS], 0
        for entry in range(record + RECORD_HEAD, end):
            joint |= move.target[windows.records[entry]] != STAYS
        if joint:
            change += _charge(windows, state, record, unit, move.target[unit])
            change -= _charge(windows, state, record, unit, move.source[unit])
        record = end
    return sign * change


@stage
def window_change(windows: Windows, state: State) -> int:
    """The change in the windows' charge that the move would make.

    The table gives each unit's share as if it moved alone. Where groups are shared, that is taken back, and
    the units move one after another instead. The one with the most groups goes first, and needs neither.
    """
    move, change, heaviest = state.move, 0, state.move.unit[0]
    for position in range(move.count):
        unit = move.unit[position]
        change += state.crowding[unit, move.target[unit]] - state.crowding[unit, move.source[unit]]
        if (
            windows.start[unit + 1] - windows.start[unit]
            > windows.start[heaviest + 1] - windows.start[heaviest]
        ):
            heaviest = unit
    if move.may_share_students:
        for turn in range(2 * move.count):
            unit, in_turn = move.unit[turn % move.count], turn >= move.count
            if in_turn:
                state.current.period[heaviest] = move.target[heaviest]
            if unit != heaviest:
                change += _joint_change(windows, state, unit, 2 * in_turn - 1)
            if in_turn:
                state.current.period[unit] = move.target[unit]
        for position in range(move.count):
            state.current.period[move.unit[position]] = move.source[move.unit[position]]
    return change
