"""The range of temperatures that suits a term."""

import numpy as np

from solvers.timetabling.search.charges import HARD
from solvers.timetabling.search.model import FORBIDDEN, NO_ROOM, Model
from solvers.timetabling.search.params import ANNEAL
from solvers.timetabling.search.state import State


def temperature_range(model: Model, state: State) -> tuple[float, float]:
    """A temperature at which the costliest exams still move, and one at which the least weight counts."""
    rooms, pairs = model.rooms, model.pairs
    by_room = (
        rooms.use[rooms.use < NO_ROOM],
        rooms.stray[rooms.stray < NO_ROOM],
        rooms.closure,
        abs(rooms.slot_charge),
        rooms.alone,
        abs(rooms.links.charge),
        rooms.loads.charge,
    )
    single = [rooms.mixed_charge, rooms.ends_charge, rooms.building_charge, rooms.set_up_charge]
    charges = (pairs.cost, pairs.place[pairs.place < FORBIDDEN], model.links.charge, model.windows.charge)
    weights = (
        np.concatenate([np.unique(each) for each in (*charges, model.headcounts.charge, *by_room, single)])
        % HARD
    )
    weights = weights[weights > 0] if weights.any() else np.ones(1)
    spreads = np.ma.masked_greater_equal(state.price, FORBIDDEN).std(axis=1).filled(0)
    hot = max(np.sort(spreads)[-ANNEAL.hottest_units :].mean() / ANNEAL.spread_per_temperature, weights.max())
    return hot, weights.min() / ANNEAL.least_weight_in_temperatures
