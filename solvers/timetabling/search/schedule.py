"""The temperatures of a sweep."""

import numpy as np

from solvers.common.arrays import Array
from solvers.timetabling.search.charges import HARD
from solvers.timetabling.search.model import FORBIDDEN, NO_ROOM, Model
from solvers.timetabling.search.state import State


def whole_range(model: Model, state: State, steps: int) -> Array:
    """From a temperature at which the costliest exams still move, to one at which the least weight counts."""
    rooms, pairs = model.rooms, model.pairs
    by_room = (
        rooms.use[rooms.use < NO_ROOM],
        rooms.stray[rooms.stray < NO_ROOM],
        rooms.closure,
        abs(rooms.slot_charge),
        rooms.alone,
    )
    single = [rooms.mixed_charge, rooms.building_charge, rooms.set_up_charge]
    charges = (pairs.cost, pairs.place[pairs.place < FORBIDDEN], model.links.charge, model.windows.charge)
    weights = np.concatenate([np.unique(each) for each in (*charges, *by_room, single)]) % HARD
    weights = weights[weights > 0] if weights.any() else np.ones(1)
    spreads = np.ma.masked_greater_equal(state.price, FORBIDDEN).std(axis=1).filled(0)
    hot = max(np.sort(spreads)[-5:].mean() / 10, weights.max())
    return np.geomspace(hot, weights.min() / 5, steps)
