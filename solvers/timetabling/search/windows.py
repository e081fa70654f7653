"""The cost of limits such as "at most 2 in 24 hours", which no table of pairs can hold."""

from solvers.common.arrays import Array
from solvers.common.jit import step
from solvers.timetabling.search.model import Windows
from solvers.timetabling.search.state import State


@step
def _insert(times: Array, count: int, period: int) -> None:
    while count > 0 and times[count - 1] > period:
        times[count] = times[count - 1]
        count -= 1
    times[count] = period


@step
def _cost(windows: Windows, times: Array, count: int) -> int:
    cost = 0
    for rule in range(len(windows.limit)):
        limit = windows.limit[rule]
        for first in range(count - limit):
            cost += windows.weight[rule] * (times[first + limit] <= windows.reach[rule, times[first]])
    return cost


@step
def _added_cost(windows: Windows, state: State, record: int, period: int) -> int:
    """What one more exam, in a period, costs a student who sits the other exams of a record."""
    times, near, count = state.move.times, windows.near[period], 0
    for entry in range(record + 2, record + 2 + windows.records[record]):
        other = state.plan.period[windows.records[entry]]
        times[count] = other
        count += near[other]
    if count < windows.least_limit:
        return 0
    for position in range(1, count):
        _insert(times, position, times[position])
    without = _cost(windows, times, count)
    _insert(times, count, period)
    return _cost(windows, times, count + 1) - without


@step
def shift_price(windows: Windows, state: State, exam: int, old: int, new: int, too_much: float) -> int:
    """The change in cost if the exam moved, noted group by group for `commit`.

    It gives up, with a figure above `too_much`, once the change is sure to be that high.
    """
    total, record, relief = 0, windows.start[exam], state.exposure[exam]
    # Exams that moved earlier in the same move may have raised the cost without `exposure` knowing yet.
    exposed = relief > 0 or state.move.change_count > 0
    while record < windows.start[exam + 1] and total <= too_much:
        change = _added_cost(windows, state, record, new)
        if exposed:
            change -= _added_cost(windows, state, record, old)
        if change:
            change *= windows.records[record + 1]
            note = state.move.changes[state.move.change_count]
            note[0], note[1], note[2] = exam, record, change
            state.move.change_count += 1
            total += change
        record += 2 + windows.records[record]
    return total


@step
def commit(windows: Windows, state: State) -> None:
    for note in range(state.move.change_count):
        record, change = state.move.changes[note, 1], state.move.changes[note, 2]
        state.exposure[state.move.changes[note, 0]] += change
        for entry in range(record + 2, record + 2 + windows.records[record]):
            state.exposure[windows.records[entry]] += change


@step
def count_exposure(windows: Windows, state: State) -> int:
    """Fill in `exposure` from the plan, and return the cost of all windows."""
    total, times = 0, state.move.times
    for exam in range(len(state.exposure)):
        record = windows.start[exam]
        while record < windows.start[exam + 1]:
            others = windows.records[record]
            times[0] = state.plan.period[exam]
            for position in range(others):
                _insert(times, position + 1, state.plan.period[windows.records[record + 2 + position]])
            cost = windows.records[record + 1] * _cost(windows, times, others + 1)
            state.exposure[exam] += cost
            total += cost * (exam < windows.records[record + 2])  # Once a group: at its first exam.
            record += 2 + others
    return total
