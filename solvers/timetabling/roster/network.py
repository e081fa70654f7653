"""The roster as a flow, in which one unit is one duty.

    source -> person -> person in a round -> shift's pool -> post -> sink

The arcs from the source hold a person to their most duties, and the next ones to one duty in a round. Chiefs
have a pool of their own as well, and an earlier duty has an arc straight to its post. Every roster is such a
flow, so the greatest flow bounds the duties that can be covered. A flow is a roster unless it gives someone
two shifts of different rounds that overlap, or that leave no time to travel.
"""

from collections import defaultdict

import numpy as np
from numpy.typing import ArrayLike
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from solvers.timetabling.roster.model import UNCHANGED, Assignment, Claims
from solvers.timetabling.roster.shifts import Flags, Numbers, Shifts

SOURCE = 0
"""The node at which all flow starts."""
SINK = 1
"""The node at which it ends."""


class Network:
    """Arcs are positions in `tail`, `head`, `capacity`, `worth`, `load`, `person` and `shift`.

    `worth` ranks the flows of one size: by rooms with someone, then rooms with their chief, then earlier
    duties kept. `load` is a lesser cost, which rises with each duty that a person has. `person` and `shift`
    are -1, but for the arcs on which a person takes a shift.
    """

    def __init__(self, shifts: Shifts, claims: Claims) -> None:
        self.shifts = shifts
        self._arcs: list[Numbers] = []
        people, pools = shifts.can.shape
        self._round_of = shifts.rounds()
        self._rounds = int(self._round_of.max()) + 1
        self._first_person = SINK + 1
        self._first_turn = self._first_person + people
        self._first_pool = self._first_turn + people * self._rounds
        self._first_chiefs_pool = self._first_pool + pools
        self._first_post = self._first_chiefs_pool + pools
        self.chief_worth = UNCHANGED * len(claims) + 1
        """More than all claims together."""
        self._add_people()
        self._add_choices(claims)
        self._add_posts()
        arcs = np.concatenate(self._arcs, axis=1)
        self.tail, self.head, self.capacity, self.worth, self.load, self.person, self.shift = arcs

    def _add(
        self,
        tail: ArrayLike,
        head: ArrayLike,
        capacity: ArrayLike = 1,
        worth: ArrayLike = 0,
        load: ArrayLike = 0,
        person: ArrayLike = -1,
        shift: ArrayLike = -1,
    ) -> None:
        self._arcs.append(
            np.array(np.broadcast_arrays(tail, head, capacity, worth, load, person, shift), np.int64)
        )

    def _add_people(self) -> None:
        left = self.shifts.duties_left
        locked = np.bincount(
            np.array([each.person for each in self.shifts.locked], np.int64), minlength=len(left)
        )
        person, nth = np.nonzero(np.arange(self._rounds) < left[:, None])
        self._add(SOURCE, self._first_person + person, load=locked[person] + nth)
        turn = np.arange(len(left) * self._rounds)
        self._add(self._first_person + turn // self._rounds, self._first_turn + turn)

    def _add_choices(self, claims: Claims) -> None:
        shifts = self.shifts

        def add(person: Numbers, shift: Numbers, head: Numbers, worth: ArrayLike = 0) -> None:
            turn = self._first_turn + person * self._rounds + self._round_of[shift]
            self._add(turn, head, worth=worth, person=person, shift=shift)

        person, shift = np.nonzero(shifts.can)
        add(person, shift, self._first_pool + shift)
        wants_chief = np.array([shifts.lacks_chief[own].any() for own in shifts.posts])
        person, shift = np.nonzero(shifts.can & np.outer(shifts.is_chief, wants_chief))
        add(person, shift, self._first_chiefs_pool + shift)
        held = [(*each, worth) for each, worth in sorted(claims.items()) if self._is_open(each)]
        person, post, worth = np.array(held, np.int64).reshape(-1, 3).T
        add(person, shifts.shift_of[post], self._first_post + post, worth)
        leads = shifts.is_chief[person] & shifts.lacks_chief[post]
        add(person[leads], shifts.shift_of[post[leads]], self._lead(post[leads]), worth[leads])

    def _is_open(self, claimed: Assignment) -> bool:
        return bool(self.shifts.can[claimed.person, self.shifts.shift_of[claimed.post]])

    def _lead(self, post: Numbers) -> Numbers:
        """The node through which a post's one chief comes."""
        return np.asarray(self._first_post + len(self.shifts.shift_of) + post)

    def _add_posts(self) -> None:
        shifts = self.shifts
        post, led = np.arange(len(shifts.shift_of)), np.flatnonzero(shifts.lacks_chief)
        self._add(self._first_pool + shifts.shift_of, self._first_post + post, shifts.places_left)
        self._add(self._first_chiefs_pool + shifts.shift_of[led], self._lead(led))
        self._add(self._lead(led), self._first_post + led, worth=self.chief_worth)
        first = shifts.is_unwatched.astype(np.int64)
        self._add(self._first_post + post, SINK, first, worth=self.chief_worth * (len(led) + 1))
        self._add(self._first_post + post, SINK, shifts.places_left - first)

    def best_flow(self, barred: Flags) -> Numbers:
        """The flow on each arc: the greatest, and of those the best. `barred` is by person and shift."""
        is_barred = (self.person >= 0) & barred[self.person, self.shift]
        costs = self.load - self.worth * (self.load.max() + 1)
        solver = SimpleMinCostFlow()
        arcs = solver.add_arcs_with_capacity_and_unit_cost(
            self.tail.astype(np.int32),
            self.head.astype(np.int32),
            np.where(is_barred, 0, self.capacity),
            costs,
        )
        places = int(self.shifts.places_left.sum())
        solver.set_node_supply(SOURCE, places)
        solver.set_node_supply(SINK, -places)
        if (status := solver.solve_max_flow_with_min_cost()) != solver.OPTIMAL:
            raise RuntimeError(f"The roster's flow ended as {status}.")
        return np.asarray(solver.flows(arcs), np.int64)

    def size(self, flow: Numbers) -> int:
        """The duties that it covers."""
        return int(flow[self.tail == SOURCE].sum())

    def taken(self, flow: Numbers) -> Flags:
        """By person and shift."""
        found, arcs = np.zeros_like(self.shifts.can), (flow > 0) & (self.person >= 0)
        found[self.person[arcs], self.shift[arcs]] = True
        return found

    def assignments(self, flow: Numbers) -> list[Assignment]:
        """Follows each unit from its person to its post. Those in one pool can stand in for each other."""
        onward: dict[int, list[int]] = defaultdict(list)
        for arc in np.flatnonzero((flow > 0) & (self.tail >= self._first_pool) & (self.head != SINK)):
            onward[int(self.tail[arc])] += [int(self.head[arc])] * int(flow[arc])
        found = []
        for arc in np.flatnonzero((flow > 0) & (self.person >= 0)):
            node = int(self.head[arc])
            while node in onward:
                node = onward[node].pop()
            found.append(Assignment(int(self.person[arc]), node - self._first_post))
        return found
