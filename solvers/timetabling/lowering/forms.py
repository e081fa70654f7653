"""The general forms of a rule. Each keeps its rule, which has the weight of one violation or is hard."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.coloring.graph import Graph
from solvers.common.arrays import Array
from solvers.timetabling.arrangements import NO_ARRANGEMENT
from solvers.timetabling.clock import Hours
from solvers.timetabling.lowering.times import Times
from solvers.timetabling.parts import Part
from solvers.timetabling.rules import Rule
from solvers.timetabling.term import Term


class NoClash(Rule, name="overlaps on the clock"):
    """Students whose exams are in different periods, but overlap on the clock."""


class Fits(Rule, name="the lengths of the periods"):
    pass


class Suits(Rule, name="the students' arrangements and the reserved rooms"):
    pass


class InTurn(Rule, name="the order of an exam's sittings"):
    pass


class Penalty(Rule, name="penalty"):
    pass


class Place(NamedTuple):
    rule: Rule
    exams: Sequence[int]
    times: Array  # (periods,) the violations by each exam


class Pair(NamedTuple):
    rule: Rule
    a: int
    b: int
    table: (
        Array  # (periods, periods) whether it is violated; or how often, for a session that continues another
    )
    times: int = 1


class Spacing(NamedTuple):
    rule: Rule
    table: Array  # (periods, periods) symmetric: the violations by each student and two of their exams


class Window(NamedTuple):
    rule: Rule
    limit: int
    reach: Array  # (periods,) the last period of the window that begins in each
    students: frozenset[int] | None


class Headcount(NamedTuple):
    """Violated at each moment by each student beyond the limit, in all the exams that are under way."""

    rule: Rule
    limit: int


class RoomUse(NamedTuple):
    rule: Rule
    parts: Sequence[int]
    times: Array  # (rooms,) the violations by each part that uses the room


class Home(NamedTuple):
    """Violated by each room of a part that is not one of these. There may be one for every part."""

    rule: Rule
    part: int
    rooms: Sequence[int]


class Closure(NamedTuple):
    """Violated by each part that has a student in one of the rooms during the hours."""

    rule: Rule
    rooms: Array  # (rooms,) whether it is closed
    hours: Hours


class Load(NamedTuple):
    """Violated at each moment by each student beyond the limit, in these rooms together."""

    rule: Rule
    rooms: Sequence[int]
    limit: int


class RoomPair(NamedTuple):
    """Violated by each room of one part and room of another, if the table marks their periods."""

    rule: Rule
    a: int
    b: int
    table: Array  # (periods, periods)
    label: Array  # (rooms,) a number for each set of rooms that count as one; -1 for a room that never counts
    when_alike: bool
    """Whether two rooms with the same label violate it, or two with different labels."""
    times: int = 1


class RoomCount(NamedTuple):
    """Violated by each room of a part beyond `most`, or short of `least`."""

    rule: Rule
    parts: Sequence[int]
    most: int
    least: int = 0


class Alone(NamedTuple):
    """Violated by each room of a part, and part of another exam that is there at the same time."""

    rule: Rule
    parts: Sequence[int]


@dataclass
class Forms:
    """Clashes within a period, and the seats of rooms, need no form: the graph and the parts give them."""

    given: Term
    term: Term
    """The given one, unless that had to be relaxed: see `relaxing`."""
    graph: Graph
    times: Times
    parts: list[Part]
    relaxed: bool = False
    """Where the forms cannot say just what the checker means, they ask for more: the search then finds valid
    timetables. Relaxed forms ask for less instead, so that what is proved of them holds for the term."""
    exact: bool = True
    """Whether the two are the same."""
    clash_weight: float | None = None
    """The cost of a clash within a period, if an alternative sitting can remedy it."""
    places: list[Place] = field(default_factory=list)
    pairs: list[Pair] = field(default_factory=list)
    spacings: list[Spacing] = field(default_factory=list)
    windows: list[Window] = field(default_factory=list)
    headcounts: list[Headcount] = field(default_factory=list)
    room_uses: list[RoomUse] = field(default_factory=list)
    homes: list[Home] = field(default_factory=list)
    closures: list[Closure] = field(default_factory=list)
    loads: list[Load] = field(default_factory=list)
    room_pairs: list[RoomPair] = field(default_factory=list)
    room_counts: list[RoomCount] = field(default_factory=list)
    alone: list[Alone] = field(default_factory=list)
    set_up: tuple[Rule, int] | None = None
    """With its minutes."""
    mixed: list[Rule] = field(default_factory=list)
    mixed_ends: list[Rule] = field(default_factory=list)
    buildings: list[Rule] = field(default_factory=list)

    @cached_property
    def parts_of(self) -> list[list[int]]:
        parts: list[list[int]] = [[] for _ in self.term.exams]
        for number, part in enumerate(self.parts):
            parts[part.exam].append(number)
        return parts

    @cached_property
    def building(self) -> Array:
        """Of each room, as a number."""
        return np.unique([room.building.casefold() for room in self.term.rooms], return_inverse=True)[1]

    def every_room_use(self) -> Iterator[RoomUse]:
        """With the homes as such, which takes parts times rooms."""
        yield from self.room_uses
        for rule, part, rooms in self.homes:
            yield RoomUse(rule, [part], ~np.isin(np.arange(len(self.term.rooms)), rooms))

    def main_parts(self, exams: Iterable[int]) -> list[int]:
        """Those that are not seated apart."""
        return [part for exam in exams for part in self.parts_of[exam] if not self.parts[part].party.is_apart]

    @cached_property
    def seats(self) -> Array:
        """Of each room, less those that a hard rule keeps free."""
        seats = np.array([room.seats for room in self.term.rooms], np.int64)
        for rule, rooms, limit in self.loads:
            if rule.hard and len(rooms) == 1:
                seats[rooms[0]] = min(seats[rooms[0]], limit)
        return seats

    def stays(self, exam: int, size: int, named: Iterable[int]) -> list[tuple[int, Array]]:
        """Of so many of an exam's students, how many have each length, and that length in each period."""
        lengths = Counter(self.term.arrangement(student).lengths_only for student in named)
        if (unnamed := size - lengths.total()) or not size:
            lengths[NO_ARRANGEMENT] += unnamed
        return [(students, self.times.lengths(exam, own)) for own, students in lengths.items()]

    def held(self, part: Part) -> Array:
        """The minutes for which a part holds its rooms, in each period.

        Any of its rooms may be the one with its slowest student; in relaxed forms, with only its quickest.
        """
        if not part.named:
            return self.times.lengths(part.exam)
        lengths = [own for _, own in self.stays(part.exam, part.size, part.named)]
        return np.asarray(np.min(lengths, axis=0) if self.relaxed else np.max(lengths, axis=0))

    def closed(self, closure: Closure, held: Array) -> Array:
        """Shaped (periods, rooms): where a part that holds its rooms for so long violates it."""
        return np.asarray(self.times.during(closure.hours, held)[:, None] & closure.rooms)

    @cached_property
    def scale(self) -> int:
        """The least factor that makes every weight whole, up to a million."""
        term = self.term
        weights = {period.penalty for period in term.periods} | {room.penalty for room in term.rooms}
        weights |= {rule.weight or 0 for rule in term.rules}
        return min(
            10**6, math.lcm(*(Fraction(each).limit_denominator(10**6).denominator for each in weights))
        )
