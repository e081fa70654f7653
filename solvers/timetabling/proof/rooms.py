"""The variables and constraints of rooms."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import permutations, product
from typing import Any

import numpy as np
from ortools.sat.python.cp_model import LinearExpr

from solvers.common.arrays import Array
from solvers.timetabling.lowering.forms import RoomUse, Suits
from solvers.timetabling.parts import Part
from solvers.timetabling.proof.variables import Variables
from solvers.timetabling.rules import Rule

_MOST_CELLS = 20_000
"""Parts times rooms times periods. Beyond it, only the totals of seats are modeled."""


class Seats(Rule, name="the seats of the rooms"):
    pass


class RoomVariables:
    """`uses[part][room]` says whether a part has a room, and `seated` with how many. Both may be empty."""

    def __init__(self, variables: Variables) -> None:
        self._variables, self._forms, self._seats = variables, variables.forms, Seats()
        self._parts = {at: part for at, part in enumerate(self._forms.parts) if part.exam in variables.at}
        self._running = {
            at: self._forms.times.running(self._forms.held(part)) for at, part in self._parts.items()
        }
        self._load: dict[tuple[int, int], list[Any]] = defaultdict(list)
        """By room and period, the students who are there at its start."""
        self.uses: dict[int, list[Any]] = {}
        self.seated: dict[int, list[Any]] = {}
        rooms, periods, parts = len(self._forms.term.rooms), len(self._forms.term.periods), len(self._parts)
        watched = (
            parts
            if self._forms.set_up
            else len({p for each in self._forms.alone for p in each.parts} & self._parts.keys())
        )
        self._add_totals()
        if parts * rooms * periods > _MOST_CELLS:
            variables.complete = False
        elif variables.affords(
            5 * parts * rooms * periods
            + 2 * watched * parts * (rooms + periods)
            + len(self._forms.room_pairs) * rooms
        ):
            for add in (
                self._add_seats,
                self._add_small_rooms,
                self._add_loads,
                self._add_uses,
                self._add_counts,
                self._add_sharing,
                self._add_mixed,
            ):
                add()

    def _under_way(self, part: int, moment: int) -> Iterator[Any]:
        at = self._variables.at[self._parts[part].exam]
        return (at[period] for period in np.flatnonzero(self._running[part][:, moment]))

    def _add_totals(self) -> None:
        """All rooms together, and each set of rooms that some exams are kept to, have just so many seats."""
        variables, seats = self._variables, np.array([room.seats for room in self._forms.term.rooms])
        alike: dict[bytes, list[RoomUse]] = defaultdict(list)
        for use in self._forms.every_room_use():
            if use.rule.hard and self._parts.keys() & use.parts:
                alike[use.times.tobytes()].append(use)
        for uses in (
            [[RoomUse(self._seats, list(self._parts), seats < 0)], *alike.values()] if self._parts else ()
        ):
            parts = sorted(self._parts.keys() & {part for use in uses for part in use.parts})
            rules = [
                each
                for rule in (self._seats, *(use.rule for use in uses))
                for each in variables.in_force(rule)
            ]
            for moment in range(len(self._forms.term.periods)):
                load = [
                    self._parts[part].size * each for part in parts for each in self._under_way(part, moment)
                ]
                variables.model.add(LinearExpr.sum(load) <= int(seats[~uses[0].times].sum())).only_enforce_if(
                    rules
                )

    def _add_seats(self) -> None:
        variables, model, rooms = self._variables, self._variables.model, self._forms.term.rooms
        for number, part in self._parts.items():
            held = variables.held.get(part.exam, 1)
            uses = self.uses[number] = [variables.flag() for _ in rooms]
            seated = self.seated[number] = [model.new_int_var(0, part.size, "") for _ in rooms]
            model.add(sum(seated) == part.size * held)
            model.add(sum(uses) == held if part.size <= 1 else sum(uses) >= held)
            for room, (used, students) in enumerate(zip(uses, seated, strict=True)):
                model.add(students <= part.size * used)
                model.add(students >= min(1, part.size) * used)
                by_period = [model.new_int_var(0, part.size, "") for _ in variables.at[part.exam]]
                model.add(sum(by_period) == students)
                for period, (there, chosen) in enumerate(
                    zip(by_period, variables.at[part.exam], strict=True)
                ):
                    model.add(there <= part.size * chosen)
                    for moment in np.flatnonzero(self._running[number][period]).tolist():
                        self._load[room, moment].append(there)
        for (room, _), present in self._load.items():
            model.add(sum(present) <= rooms[room].seats).only_enforce_if(variables.in_force(self._seats))

    def _add_small_rooms(self) -> None:
        variables, rule = self._variables, Suits()
        for number, part in self._parts.items():
            for period, moment in (
                np.argwhere(self._running[number]).tolist() if part.party.max_in_room else ()
            ):
                for room, used in enumerate(self.uses[number]):
                    there = [used, variables.at[part.exam][period], *variables.in_force(rule)]
                    variables.model.add(
                        sum(self._load[room, moment]) <= (part.party.max_in_room or 0)
                    ).only_enforce_if(there)

    def _add_loads(self) -> None:
        everyone = sum(part.size for part in self._parts.values())
        first_of_moments = np.unique(self._forms.times.moment, return_index=True)[1].tolist()
        for (rule, rooms, limit), period in product(self._forms.loads, first_of_moments):
            if self._variables.counts(rule):
                total = LinearExpr.sum([each for room in rooms for each in self._load[room, period]])
                self._variables.limit_total(rule, total, everyone, limit)

    def _add_uses(self) -> None:
        variables = self._variables
        for rule, parts, times in self._forms.every_room_use():
            for part in self._parts.keys() & parts if variables.counts(rule) else ():
                for room in np.flatnonzero(times):
                    variables.forbid(rule, [self.uses[part][room]], float(times[room]))
        for closure, (number, own) in product(self._forms.closures, self._parts.items()):
            closed = self._forms.closed(closure, self._forms.held(own))
            for period, room in np.argwhere(closed) if variables.counts(closure.rule) else ():
                variables.forbid(closure.rule, [variables.at[own.exam][period], self.uses[number][room]])

    def _add_counts(self) -> None:
        variables, building = self._variables, self._forms.building
        for rule, parts, most, _ in self._forms.room_counts:
            for part in self._parts.keys() & parts if variables.counts(rule) else ():
                variables.limit(rule, self.uses[part], most)
        for rule, uses in product(filter(variables.counts, self._forms.buildings), self.uses.values()):
            entered = [variables.flag() for _ in range(building.max() + 1)]
            for room, used in enumerate(uses):
                variables.model.add_implication(used, entered[building[room]])
            variables.limit(rule, entered, 1)

    def _add_sharing(self) -> None:
        times = self._forms.times
        for rule, parts in self._forms.alone:
            for a, b in (
                product(self._parts.keys() & parts, self._parts) if self._variables.counts(rule) else ()
            ):
                if self._parts[a].exam != self._parts[b].exam:
                    self._keep_apart(rule, a, b, self._running[a] | self._running[b].T)
        for rule, a, b, table, label, when_alike, times_each in self._forms.room_pairs:
            if self._variables.counts(rule) and a in self._parts and b in self._parts:
                wrong = ((label == label[:, None]) == when_alike) & (label >= 0) & (label[:, None] >= 0)
                self._keep_apart(rule, a, b, table, np.argwhere(wrong).tolist(), times_each)
        if self._forms.set_up and self._variables.counts(self._forms.set_up[0]):
            rule, minutes = self._forms.set_up
            for a, b in permutations(self._parts, 2):
                too_soon = times.running(self._forms.held(self._parts[a]) + minutes)
                self._keep_apart(rule, a, b, too_soon & (times.minute[:, None] < times.minute))

    def _keep_apart(
        self, rule: Rule, a: int, b: int, table: Array, rooms: list[list[int]] | None = None, times: int = 1
    ) -> None:
        """Two parts in each of these pairs of `rooms` are a violation, if the table marks their periods.

        By default, those are each room and itself.
        """
        variables, close = self._variables, self._variables.flag()
        variables.keep_from(self._parts[a].exam, self._parts[b].exam, table, [~close])
        for first, second in [[room, room] for room in range(len(self.uses[a]))] if rooms is None else rooms:
            variables.forbid(rule, [close, self.uses[a][first], self.uses[b][second]], times)

    def _add_mixed(self) -> None:
        term = self._forms.term
        for rule in filter(self._variables.counts, self._forms.mixed):
            self._keep_alike(rule, lambda part, period: term.minutes(part.exam, period))
        for rule in filter(self._variables.counts, self._forms.mixed_ends):
            self._keep_alike(rule, lambda part, _: part.party.longer)

    def _keep_alike(self, rule: Rule, kind: Callable[[Part, int], int]) -> None:
        """Each kind of part that starts in a room at one moment, beyond the first, is a violation."""
        variables, times = self._variables, self._forms.times
        for moment in range(len(times.moments)):
            starts = list(product(self._parts, np.flatnonzero(times.moment == moment).tolist()))
            kinds = [kind(self._parts[number], period) for number, period in starts]
            for room in range(len(self._forms.term.rooms) if len(set(kinds)) > 1 else 0):
                there = {each: variables.flag() for each in set(kinds)}
                for (number, period), own in zip(starts, kinds, strict=True):
                    chosen = variables.at[self._parts[number].exam][period]
                    variables.model.add_bool_or(~chosen, ~self.uses[number][room], there[own])
                variables.limit(rule, list(there.values()), 1)
