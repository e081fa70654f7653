"""The kernels that the annealer calls."""

from solvers.common.jit import kernel, step
from solvers.timetabling.search import seating
from solvers.timetabling.search.model import Model
from solvers.timetabling.search.moves import propose
from solvers.timetabling.search.pairs import join
from solvers.timetabling.search.state import Settings, State
from solvers.timetabling.search.trial import attempt
from solvers.timetabling.search.windows import count_exposure


@step
def _keep_if_best(model: Model, state: State) -> None:
    """Copy the plan to `best` if it is better. For a lower cost alone that is done only now and then."""
    plan, best = state.plan, state.best
    fewer = best.clashes + best.excess - plan.clashes - plan.excess
    due = state.iteration >= state.next_snapshot or plan.cost <= model.floor
    if fewer > 0 or (fewer == 0 and due and plan.cost < best.cost):
        for exam in range(len(plan.period)):
            best.period[exam] = plan.period[exam]
            seating.copy_bookings(model.rooms, plan, best, exam)
        best.clashes, best.excess, best.cost = plan.clashes, plan.excess, plan.cost
        state.next_snapshot = state.iteration + len(plan.period) // 16


@kernel
def advance(model: Model, state: State, settings: Settings, iterations: int) -> int:
    """Try moves at one temperature, and return how many. It stops at a timetable that none can beat."""
    best = state.best
    for done in range(iterations):
        if best.cost <= model.floor and best.clashes + best.excess == 0:
            return done
        state.iteration += 1
        proposal = propose(model, state, settings)
        if proposal.possible and attempt(model, state, settings, proposal):
            _keep_if_best(model, state)
    return iterations


@kernel
def build_tables(model: Model, state: State, settings: Settings) -> None:
    """Complete a new state from its plan's periods and bookings. Exams with no bookings are seated."""
    pairs, rooms, plan = model.pairs, model.rooms, state.plan
    for exam in range(len(plan.period)):
        period = plan.period[exam]
        join(state, exam, period)
        seating.occupy_all(rooms, state, exam, period, 1)
        plan.cost += pairs.place_cost[exam, period]
        for edge in range(pairs.start[exam], pairs.start[exam + 1]):
            other, shared = pairs.neighbor[edge], pairs.shared[edge]
            state.common[other, period] += shared
            if other < exam:
                plan.clashes += shared * pairs.clash[period, plan.period[other]]
                plan.cost += shared * pairs.cost[period, plan.period[other]]
    for rank in range(len(plan.period) if len(rooms.seats) else 0):
        exam = rooms.largest_first[rank]
        if plan.bookings[exam] == 0:
            seating.seat(rooms, state, settings, exam, plan.period[exam], seating.ANY_ROOM)
        seating.note_relief(rooms, state, exam)
    plan.cost += count_exposure(model.windows, state)
