"""New periods for as few students as can be, by CP-SAT on the exams in trouble.

Only those exams are mobile at first. Any other may be asked to leave, at the price of its students, without
a new period being found for it. If the best solution asks that of none, it is done. Otherwise those become
mobile too, and the model is solved again. So the model grows only where the published timetable is in the
way.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeGuard

import numpy as np
from ortools.sat.python import cp_model

from solvers.common.arrays import Array
from solvers.common.status import Status
from solvers.timetabling.editing.index import Index
from solvers.timetabling.editing.students import by_tables
from solvers.timetabling.late_change.solving import LATE, minimized
from solvers.timetabling.late_change.time_limits import Limit, TimeLimits
from solvers.timetabling.run import Run


class Published(NamedTuple):
    """The searched term's exams as they stand."""

    periods: Sequence[int | None]
    told: Sequence[Mapping[int, int]]
    """By exam and student, the start that they were told."""
    disturbed: set[int]
    """The students who have a new room in any case."""


class _Found(NamedTuple):
    periods: list[int | None]
    leaving: set[int]
    faults: int
    new_time: int
    newly_disturbed: int
    is_least: bool


class _Model:
    def __init__(
        self, limits: TimeLimits, published: Published, mobile: set[int], allowance: float | None
    ) -> None:
        """Other exams may leave for a mobile one if they have at most `allowance` students.

        None omits them.
        """
        self.model, self._limits, self._published, self._allowance = (
            cp_model.CpModel(),
            limits,
            published,
            allowance,
        )
        self._mobile, self.at = sorted(mobile), dict[int, dict[int, Any]]()
        self._stays: dict[int, Any] = {}
        self._faults: list[Any] = []
        self._blocking = self._students_in_the_way(mobile)
        for exam in self._mobile:
            self._add_exam(exam)
        for exam in self._mobile:
            self._add_conflicts(exam)
        students = (student for exam in mobile for student in limits.forms.term.class_lists[exam])
        for limit in (*limits.totals, *limits.cuts, *limits.windows(students)):
            self._add_limit(limit)
        self._new_time, self._newly_disturbed = self._people()

    def _students_in_the_way(self, mobile: set[int]) -> Array:
        """By exam and period: those of the other exams that would have to leave, which are not mobile."""
        limits, periods = self._limits, self._published.periods
        sizes = np.zeros(limits.barred.shape, np.int64)
        for exam, period in enumerate(periods):
            if exam not in mobile and period is not None and self._allowance is not None:
                sizes[exam] = limits.too_near[period] * max(1, len(self._published.told[exam]))
        return np.asarray(limits.forms.graph.unweighted().matrix() @ sizes)

    def _add_exam(self, exam: int) -> None:
        """It may keep a barred period, or stay without one, as a fault."""
        now, barred, blocking = self._published.periods[exam], self._limits.barred[exam], self._blocking[exam]
        open_periods = sorted(np.flatnonzero(~barred).tolist(), key=blocking.__getitem__)
        within = [period for period in open_periods if blocking[period] <= (self._allowance or 0)]
        periods = {*within[: int(np.sum(blocking[~barred] == 0)) + LATE.blocked_periods], now}
        at = self.at[exam] = {
            period: self.model.new_bool_var("") for period in sorted(filter(_is_period, periods))
        }
        if now is None:
            self._faults.append(self.model.new_bool_var(""))
        self.model.add_exactly_one(*at.values(), *self._faults[-1:] * (now is None))
        if now is not None:
            self.model.add_hint(at[now], True)
            self._faults += [at[now]] * bool(barred[now])

    def _literal(self, exam: int, period: int) -> Any:
        """Whether an exam is in a period; None if it cannot be, and True if it must."""
        if exam in self.at:
            return self.at[exam].get(period)
        if self._allowance is None or self._published.periods[exam] != period:
            return None
        if exam not in self._stays:
            can_leave = (
                len(self._published.told[exam]) <= self._allowance > 0
                and (~self._limits.barred[exam]).sum() > 1
            )
            self._stays[exam] = self.model.new_bool_var("") if can_leave else True
        return self._stays[exam]

    def _add_conflicts(self, exam: int) -> None:
        """One that the published timetable has may stay, as a fault."""
        periods, at = self._published.periods, self.at[exam]
        for other, table in self._limits.conflicts(exam):
            if other in self.at and other < exam:
                continue
            for theirs in self.at.get(other, filter(_is_period, [periods[other]])):
                for own in (each for each in np.flatnonzero(table[:, theirs]).tolist() if each in at):
                    if (there := self._literal(other, theirs)) is None:
                        continue
                    is_old = (own, theirs) == (periods[exam], periods[other])
                    self._faults += [self.model.new_bool_var("")] * is_old
                    self.model.add_bool_or(
                        ~at[own], False if there is True else ~there, *self._faults[-1:] * is_old
                    )

    def _add_limit(self, limit: Limit) -> None:
        """What the published timetable has beyond it may stay, as faults."""
        periods = self._published.periods
        own = [
            (self.at[exam][period], weight)
            for (exam, period), weight in limit.weights.items()
            if period in self.at.get(exam, ())
        ]
        others = [
            (key, weight)
            for key, weight in limit.weights.items()
            if key[0] not in self.at and periods[key[0]] == key[1]
        ]
        if not own or sum(weight for _, weight in (*own, *others)) <= limit.most:
            return
        own += ((literal, weight) for key, weight in others if (literal := self._literal(*key)) is not None)
        beyond = self.model.new_int_var(0, max(0, limit.excess(periods)), "")
        self._faults.append(beyond)
        self.model.add(sum(literal * weight for literal, weight in own) <= limit.most + beyond)

    def _people(self) -> tuple[Any, Any]:
        """How many get a new time, and how many of those are not disturbed anyway. Each counts once."""
        starts, (_, told, disturbed) = self._limits.forms.term.calendar.starts, self._published
        wishes: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for exam in self._mobile:
            for student, start in told[exam].items():
                wishes[student].append((exam, start))
        everyone = Counter(map(tuple, wishes.values()))
        undisturbed = Counter(tuple(own) for student, own in wishes.items() if student not in disturbed)
        new_time, newly = [], []
        for own, students in everyone.items():
            is_moved = self.model.new_bool_var("")
            for exam, start in own:
                self.model.add_bool_or(
                    is_moved, *(each for period, each in self.at[exam].items() if starts[period] == start)
                )
            new_time.append(students * is_moved)
            newly.append(undisturbed[own] * is_moved)
        # An exam that leaves will have others in its own way. Some of its students may be moving anyway.
        graph, shared = self._limits.forms.graph, np.zeros(len(told), np.int64)
        edges = np.isin(graph.source, self._mobile)
        np.maximum.at(shared, graph.neighbor[edges], graph.weight[edges])
        for exam, stays in self._stays.items():
            if stays is not True:
                elsewhere = ~self._limits.barred[exam] & (
                    np.arange(len(starts)) != self._published.periods[exam]
                )
                price = max(1, len(told[exam]) - int(shared[exam])) + int(
                    self._blocking[exam, elsewhere].min(initial=2**20)
                )
                new_time.append(price * (1 - stays))
                newly.append(price * (1 - stays))
        return sum(new_time), sum(newly)

    def solve(self, run: Run) -> _Found | None:
        weight = len(self._published.disturbed) + 1
        aims = [sum(self._faults), weight * self._new_time + self._newly_disturbed]
        answer = minimized(self.model, aims, run)
        return self._read(answer.solver, answer.status is Status.OPTIMAL) if answer else None

    def _read(self, solver: cp_model.CpSolver, is_least: bool) -> _Found:
        periods = list(self._published.periods)
        for exam, at in self.at.items():
            periods[exam] = next((period for period, each in at.items() if solver.value(each)), None)
        leaving = {
            exam for exam, stays in self._stays.items() if stays is not True and not solver.value(stays)
        }
        figures = (solver.value(each) for each in (sum(self._faults), self._new_time, self._newly_disturbed))
        return _Found(periods, leaving, next(figures), next(figures), next(figures), is_least)

    def kindest(self, found: _Found, prices: Mapping[int, Array], run: Run) -> list[int | None]:
        """The same exams move, to the periods where they cost least. `prices` are of each by itself."""
        forms, model, costs = self._limits.forms, self.model, []
        model.add(sum(self._faults) <= found.faults)
        model.add(self._new_time <= found.new_time)
        model.add(self._newly_disturbed <= found.newly_disturbed)
        model.clear_hints()  # type: ignore[no-untyped-call]
        for exam, at in self.at.items():
            for period, literal in at.items():
                model.add_hint(literal, period == found.periods[exam])
                if exam in prices:
                    costs.append(int(prices[exam][period] * forms.scale) * literal)
                else:
                    model.add(literal == (period == found.periods[exam]))
        spacing = sum(
            (each.table * (each.rule.weight or 0) for each in forms.spacings),
            0 * forms.times.number[:, None] * forms.times.number,
        )
        shared = forms.graph.matrix()[list(prices)][:, list(prices)].tocoo()
        exams, edges = list(prices), np.flatnonzero(shared.row < shared.col)
        for edge in edges[np.argsort(-shared.data[edges], kind="stable")][: LATE.priced_pairs]:
            a, b = self.at[exams[shared.row[edge]]], self.at[exams[shared.col[edge]]]
            table = (spacing * forms.scale * shared.data[edge]).astype(np.int64)
            costs.append(price := model.new_int_var(0, int(table.max()), ""))
            for period, literal in a.items():
                model.add(
                    price >= sum(int(table[period, other]) * each for other, each in b.items())
                ).only_enforce_if(literal)
        answer = minimized(model, [sum(costs)], run, LATE.polish)
        return self._read(answer.solver, False).periods if answer else found.periods


def _is_period(period: int | None) -> TypeGuard[int]:
    return period is not None


def mobile_exams(limits: TimeLimits, published: Published) -> set[int]:
    """Those in trouble, and those whose students were told different times."""
    mixed = {exam for exam, told in enumerate(published.told) if len(set(told.values())) > 1}
    return limits.troubled(published.periods) | mixed


def retimed(limits: TimeLimits, published: Published, splits: Array, run: Run) -> list[int | None]:
    """Each exam's period. `splits` is about how many more rooms than one each would need in each period."""
    if not (mobile := mobile_exams(limits, published)):
        return list(published.periods)
    best: tuple[_Model, _Found] | None = None
    allowance = 0.0
    for _ in range(LATE.widenings):
        model = _Model(limits, published, mobile, allowance)
        if (found := model.solve(run.part(LATE.model_share))) is None:
            break
        if found.leaving:
            mobile = mobile | found.leaving
        else:
            best = (model, found) if best is None or found[2:5] < best[1][2:5] else best
            # Nothing is gained by moving more students than the best solution does in all.
            wanted = np.inf if best[1].faults else best[1].new_time - _certain(limits, published, mobile)
            if allowance >= wanted:
                break
            allowance = wanted
        if run.budget.exhausted:
            break
    if best is None:
        return list(published.periods)
    model, found = best
    moved = [
        exam for exam, period in enumerate(found.periods) if period not in (None, published.periods[exam])
    ]
    if not moved:
        return found.periods
    return model.kindest(found, _prices(limits, found.periods, moved, splits), run.part(LATE.model_share))


def _certain(limits: TimeLimits, published: Published, mobile: Iterable[int]) -> int:
    """The students of these exams who have a new time in any case."""
    starts = np.array(limits.forms.term.calendar.starts)
    kept = {exam: set(starts[~limits.barred[exam]].tolist()) for exam in mobile}
    return len(
        {
            student
            for exam, own in kept.items()
            for student, start in published.told[exam].items()
            if start not in own
        }
    )


def _prices(
    limits: TimeLimits, periods: Sequence[int | None], moved: list[int], splits: Array
) -> dict[int, Array]:
    """What each exam that moves would cost in each period, beside those that stay."""
    forms, placed = limits.forms, np.array([-1 if each is None else each for each in periods])
    placed[moved] = -1
    index, prices = Index(forms.term), {}
    for exam in moved:
        burdens = by_tables(index, placed, exam, index.students[exam], forms.times.number)
        prices[exam] = np.array([each.effect.cost for each in burdens]) * (exam not in forms.term.windowed)
        prices[exam] += LATE.split_price * splits[exam]
    for rule, exams, times in forms.places:
        for exam in prices.keys() & exams if rule.weight else ():
            prices[exam] += (rule.weight or 0) * times
    for rule, a, b, table, number in forms.pairs:
        for own, other, wrong in ((a, b, table), (b, a, table.T)) if rule.weight else ():
            if own in prices and placed[other] >= 0:
                prices[own] += (rule.weight or 0) * number * wrong[:, placed[other]]
    return prices


def fewest_with_new_time(limits: TimeLimits, published: Published, run: Run) -> tuple[int, int] | None:
    """A proved floor under those with a new time, and then under all: the exams in trouble, and no others."""
    mobile = mobile_exams(limits, published)
    found = _Model(limits, published, mobile, None).solve(run) if len(mobile) <= LATE.most_to_prove else None
    if found is None or found.faults or not found.is_least:
        return None
    return found.new_time, found.newly_disturbed + len(published.disturbed)
