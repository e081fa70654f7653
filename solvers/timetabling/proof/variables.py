"""The variables of periods, and how a violation enters the model."""

import math
from collections.abc import Collection, Sequence
from typing import Any, TypeAlias

import numpy as np
from ortools.sat.python import cp_model

from solvers.common.arrays import Array
from solvers.timetabling.lowering import Forms
from solvers.timetabling.rules import Rule

Literal: TypeAlias = Any


class Variables:
    def __init__(self, forms: Forms, exams: Collection[int], explaining: bool, size: int) -> None:
        """A model for `explaining` has no objective, and each exam and hard rule is an assumption.

        `size` is about the most constraints that it may have.
        """
        self.forms, self.explaining, self.model = forms, explaining, cp_model.CpModel()
        self.complete = len(exams) == len(forms.term.exams)
        """Whether nothing has been left out."""
        self.at = {exam: [self.flag() for _ in forms.term.periods] for exam in sorted(exams)}
        self.held = {exam: self.flag() for exam in self.at} if explaining else {}
        self.assumed: dict[int, tuple[Rule, Literal]] = {}
        self.costs: list[tuple[Any, int]] = []
        self._size = size
        for exam, periods in self.at.items():
            self.model.add_exactly_one([*periods, ~self.held[exam]] if explaining else periods)

    def flag(self) -> cp_model.IntVar:
        return self.model.new_bool_var("")

    def affords(self, constraints: int) -> bool:
        if constraints > self._size:
            self.complete = False
            return False
        self._size -= constraints
        return True

    def counts(self, rule: Rule) -> bool:
        return rule.hard or not self.explaining

    def price(self, rule: Rule, times: float = 1) -> int:
        """Rounded down, so that a bound stays true."""
        return math.floor((rule.weight or 0) * times * self.forms.scale + 1e-6)

    def in_force(self, rule: Rule) -> list[Literal]:
        """The literals under which a hard rule holds."""
        if not self.explaining:
            return []
        if id(rule) not in self.assumed:
            self.assumed[id(rule)] = rule, self.flag()
        return [self.assumed[id(rule)][1]]

    def unless_violated(self, rule: Rule, times: float = 1) -> list[Literal]:
        """The literals under which a constraint holds: it may be given up only at the rule's price."""
        if rule.hard:
            return self.in_force(rule)
        violated = self.flag()
        self.costs.append((violated, self.price(rule, times)))
        return [~violated]

    def forbid(self, rule: Rule, literals: Sequence[Literal], times: float = 1) -> None:
        """It is a violation if all of the literals hold."""
        if not rule.hard and len(literals) == 1:
            self.costs.append((literals[0], self.price(rule, times)))
        else:
            self.model.add_bool_or([~each for each in (*literals, *self.unless_violated(rule, times))])

    def limit(self, rule: Rule, literals: Sequence[Any], most: int) -> None:
        """Each of the literals that holds, beyond so many, is a violation."""
        if rule.hard:
            self.model.add(sum(literals) <= most).only_enforce_if(self.in_force(rule))
        elif len(literals) > most:
            beyond = self.model.new_int_var(0, len(literals) - most, "")
            self.model.add(sum(literals) <= most + beyond)
            self.costs.append((beyond, self.price(rule)))

    def limit_sum(self, rule: Rule, literals: Sequence[Literal], sizes: Sequence[int], most: int) -> None:
        """The sizes of the literals that hold are summed, and each one beyond so many is a violation."""
        self.limit_total(rule, cp_model.LinearExpr.weighted_sum(literals, sizes), sum(sizes), most)

    def limit_total(
        self, rule: Rule, total: Any, largest: int, most: int, when: Sequence[Literal] = ()
    ) -> None:
        """Each unit of a total beyond so many is a violation, `when` some literals hold."""
        if largest <= most:
            return
        if rule.hard:
            self.model.add(total <= most).only_enforce_if([*when, *self.in_force(rule)])
        else:
            beyond = self.model.new_int_var(0, largest - most, "")
            self.model.add(total <= most + beyond).only_enforce_if(when)
            self.costs.append((beyond, self.price(rule)))

    def keep_from(self, a: int, b: int, table: Array, enforced: Sequence[Literal]) -> None:
        """Two exams are in no two periods that the table marks, while the literals hold."""
        for period, row in enumerate(table):
            if marked := [self.at[b][other] for other in np.flatnonzero(row)]:
                self.model.add_bool_and(~each for each in marked).only_enforce_if(
                    [self.at[a][period], *enforced]
                )
