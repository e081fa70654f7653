"""The general forms of a rule. Each keeps its rule, which has the weight of one violation or is hard."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.coloring.graph import Graph
from solvers.common.arrays import Array
from solvers.timetabling.lowering.times import Times
from solvers.timetabling.rules import Rule
from solvers.timetabling.term import Term


class NoClash(Rule, name="overlaps on the clock"):
    """Students whose exams are in different periods, but overlap on the clock."""


class Fits(Rule, name="the lengths of the periods"):
    pass


class SitsAlone(Rule, name="the students who must sit alone"):
    pass


class Penalty(Rule, name="penalty"):
    pass


class Part(NamedTuple):
    """Students of one exam who are seated together: most exams have one part."""

    exam: int
    size: int
    solo: bool = False
    pinned: bool = False
    """Whether it is one room of an exam that is locked to its rooms."""


class Place(NamedTuple):
    rule: Rule
    exams: Sequence[int]
    times: Array  # (periods,) the violations by each exam


class Pair(NamedTuple):
    rule: Rule
    a: int
    b: int
    table: Array  # (periods, periods) whether it is violated
    times: int = 1


class Spacing(NamedTuple):
    rule: Rule
    table: Array  # (periods, periods) symmetric: the violations by each student and two of their exams


class Window(NamedTuple):
    rule: Rule
    limit: int
    reach: Array  # (periods,) the last period of the window that begins in each
    student: int | None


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
    rule: Rule
    times: Array  # (periods, rooms) the violations by any part there


class RoomCount(NamedTuple):
    """Violated by each room of a part beyond `most`, or short of `least`."""

    rule: Rule
    parts: Sequence[int]
    most: int
    least: int = 0


class Alone(NamedTuple):
    """Violated by each room of a part, and other part that is there at the same time."""

    rule: Rule
    parts: Sequence[int]


@dataclass
class Forms:
    """Clashes within a period, and the seats of rooms, need no form: the graph and the parts give them."""

    term: Term
    graph: Graph
    times: Times
    parts: list[Part]
    places: list[Place] = field(default_factory=list)
    pairs: list[Pair] = field(default_factory=list)
    spacings: list[Spacing] = field(default_factory=list)
    windows: list[Window] = field(default_factory=list)
    headcounts: list[Headcount] = field(default_factory=list)
    room_uses: list[RoomUse] = field(default_factory=list)
    homes: list[Home] = field(default_factory=list)
    closures: list[Closure] = field(default_factory=list)
    room_counts: list[RoomCount] = field(default_factory=list)
    alone: list[Alone] = field(default_factory=list)
    set_up: tuple[Rule, int] | None = None
    """With its minutes."""
    mixed: list[Rule] = field(default_factory=list)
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
        return [part for exam in exams for part in self.parts_of[exam] if not self.parts[part].solo]

    def held(self, part: Part) -> Array:
        """The minutes for which a part holds its rooms, in each period."""
        return np.array(
            [self.term.minutes(part.exam, at, part.solo) or 1 for at in self.times.number.tolist()]
        )

    @cached_property
    def scale(self) -> int:
        """The least factor that makes every weight whole, up to a million."""
        term = self.term
        weights = {period.penalty for period in term.periods} | {room.penalty for room in term.rooms}
        weights |= {rule.weight or 0 for rule in term.rules}
        return min(
            10**6, math.lcm(*(Fraction(each).limit_denominator(10**6).denominator for each in weights))
        )
