"""Plans a network: keep every hard rule or explain why not, improve, and prove."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solvers.common.arrays import Array
from solvers.common.progress import Offer, Progress
from solvers.common.run import Run
from solvers.frequencies.bounds import Bounds
from solvers.frequencies.carriers import Carriers
from solvers.frequencies.causes import Cause, explain, plain_causes
from solvers.frequencies.check import check
from solvers.frequencies.coloring import by_coloring, is_coloring
from solvers.frequencies.network import Network, Objective, Plan
from solvers.frequencies.search.islands import Mending, Narrowing
from solvers.frequencies.search.model import Model, encode
from solvers.frequencies.search.ordering import Ordering, turns_of
from solvers.frequencies.search.quieting import least_cost
from solvers.frequencies.search.team import Found, best_of, play
from solvers.frequencies.search.thinning import Thinning

_TABLE = 30_000_000  # carriers times channels, to which an endless band is cut
_SMALL_CARRIERS, _SMALL_LINKS, _MEDIUM_LINKS = 60, 1500, 4000
_LARGE_DEMAND = 3
_BRIEF = 0.5, 500_000


@dataclass(frozen=True)
class Solution:
    plan: Plan
    bound: float = 0
    """No valid plan scores less."""
    causes: tuple[Cause, ...] = ()
    """Proofs that no plan is valid."""


def solve(
    network: Network, objective: Objective, run: Run, start: Plan | None = None, floor: float = 0
) -> Solution:
    """`start` is where the search begins, and `floor` a score that is known to be the least."""
    ties_matter = network.has_costs and objective is not Objective.INTERFERENCE
    search = _Search(network if objective is Objective.INTERFERENCE else network.hard, objective, floor)
    solution = search.solved(
        start or tuple(each.current for each in network.transmitters), run.part(1 - 0.2 * ties_matter)
    )
    if ties_matter and not search.best.violations:
        solution = replace(solution, plan=_quietest(network, objective, solution.plan, run))
    return solution


def _quietest(network: Network, objective: Objective, plan: Plan, run: Run) -> Plan:
    """The least interference that leaves the span, or the channels in use, as they are."""
    carriers = Carriers(network)
    channels = carriers.channels(plan)
    band = np.unique(channels)
    if objective is Objective.SPAN:
        band = np.union1d(band, (whole := carriers.band(int(band[-1])))[whole < band[-1]])
    if carriers.count * len(band) > _TABLE:
        return plan
    brief = run.part(1, at_most=100 * carriers.count * min(carriers.count, 200))
    found = least_cost(encode(carriers, band), channels, 0, brief, lambda _: None)
    return min(plan, carriers.plan(found.channels), key=lambda each: check(network, each).rank(objective))


class _Search:
    def __init__(self, network: Network, objective: Objective, floor: float) -> None:
        self.network, self.objective, self.carriers, self.bound = network, objective, Carriers(network), floor
        self.band = self.carriers.band(_TABLE // self.carriers.count)
        self.best = Found(self.carriers.count + 1, math.inf, np.full(self.carriers.count, -1))
        self.causes: list[Cause] = []

    @cached_property
    def _model(self) -> Model:
        """A narrowing search needs no channel above its start."""
        is_narrowing = self.objective is Objective.SPAN and not self.best.violations
        return encode(self.carriers, self.band[self.band <= self.best.score] if is_narrowing else self.band)

    @property
    def _settled(self) -> bool:
        return bool(self.causes) or self.best.rank <= (0, self.bound + 1e-9)

    def solved(self, start: Plan, run: Run) -> Solution:
        carriers, first = self.carriers, self.carriers.channels(start)
        bounds = Bounds(carriers, run.random)
        self.causes = plain_causes(carriers, bounds, self.band)
        self.bound = max(self.bound, self._least(bounds))
        self._offer(first)
        colored = is_coloring(carriers, self.objective, bounds.order[0]) and not self.causes
        if colored and not self._settled:
            self._color(first, run.part(1 if self.network.band is None else 0.8))
        elif self.objective is Objective.SPAN and not (self.network.duplexes or self._settled):
            self._order(run)
        if self.best.violations:
            self._make_valid(first, run)
        if self.objective is Objective.INTERFERENCE:  # A plan that is merely valid has several times as much.
            run = run.part_or_grace(1)
        if not (self.best.violations or self._settled or run.budget.exhausted):
            self._improve_and_prove(run)
        return Solution(carriers.plan(self.best.channels), self.bound, tuple(self.causes))

    def _least(self, bounds: Bounds) -> float:
        """Locked channels are in use, and a span begins no lower than the band."""
        held = {
            channel
            for each in self.network.transmitters
            if each.locked and len(each.current) <= each.demand
            for channel in each.current
        }
        if self.objective is Objective.ORDER:
            return max(bounds.order[0], len(held))
        if self.objective is Objective.INTERFERENCE:
            return 0
        usable, (width, clique) = self.carriers.usable(self.band), bounds.width
        lowest = self.band[usable.argmax(axis=1)]
        least = max(lowest[clique].min() + width, lowest[self.carriers.demand > 0].max(), *held)
        return int(min(self.band[self.band >= least], default=least) if self.network.band else least)

    def _offer(self, channels: Array) -> None:
        """The checker scores every plan that a stage ends with."""
        if (channels >= 0).all():
            report = check(self.network, self.carriers.plan(channels))
            found = Found(len(report.violations), report.score(self.objective), channels)
            self.best = found if (self.best.channels < 0).any() else best_of(found, self.best)

    def _tell(self, run: Run, stage: str, found: Found, scale: float = 1) -> None:
        def plan() -> Plan:
            return self.carriers.plan(found.channels)

        figures: dict[str, int | float] = {"colors": int(found.score), "lower_bound": int(self.bound)}
        if self.objective is Objective.INTERFERENCE:
            figures = {"cost": found.score / scale}
        figures = {} if stage == "repairing" else figures
        run.listener(Offer(stage, found.violations, **figures, best=plan))  # type: ignore[arg-type]

    def _color(self, first: Array, run: Run) -> None:
        channels, colors = by_coloring(
            self.carriers, first, run, lambda found: self._tell(run, "coloring", found)
        )
        self._offer(channels)
        if self.objective is Objective.SPAN and self.network.band:
            colors = int(self.band[min(colors, len(self.band)) - 1])
        self.bound = max(self.bound, colors)

    def _order(self, run: Run) -> None:
        """Where demands are small, one order is only a start."""
        if (self.band[-1] - self.band[0]) * len(self.carriers.demand) > 10 * _TABLE:
            return
        turns, demand = turns_of(self.carriers, self.band), self.carriers.demand
        team = [Ordering(turns, random) for random in run.random.spawn(run.workers)]
        is_large = demand[demand > 0].mean() >= _LARGE_DEMAND and self.carriers.count > _SMALL_CARRIERS
        part = run.part(0.6 * is_large)
        found = play(
            team, team[0].found, self.bound, part, lambda found: self._tell(run, "ordering", found), [turns]
        )
        self._offer(found.channels)

    def _make_valid(self, first: Array, run: Run) -> None:
        """Repair for ever longer, and in between look for the reason why that fails."""
        model, length, explained = self._model, 1, None
        team = [Mending(model, first, random) for random in run.random.spawn(run.workers)]
        found, part = team[0].found, run.part_or_grace(1)
        while True:
            lap = part.lap(length * _BRIEF[0], length * _BRIEF[1]).part(
                1, at_most=length * 2000 * self.carriers.count
            )
            found = play(team, found, 0, lap, lambda found: self._tell(run, "repairing", found), [model])
            self._offer(found.channels)
            if not self.best.violations or self.causes or part.budget.exhausted:
                return
            run.listener(Progress("looking for the cause", found.violations))
            strain = np.bincount(self.carriers.owner, team[0].repair.strain(), len(self.carriers.demand))
            lap = part.part(0.5).lap(4 * length * _BRIEF[0], 4 * length * _BRIEF[1])
            if explained := explain(self.network, strain, lap):
                self.causes.append(explained)
            elif self._is_small or not found.violations:
                self._prove(lap)
            if self.causes or not self.best.violations or not found.violations:
                return
            length *= 3

    @cached_property
    def _links(self) -> int:
        return sum(len(each.a) for each in self.carriers.rings) + len(self.carriers.interference()[0])

    @property
    def _is_small(self) -> bool:
        return self.carriers.count <= _SMALL_CARRIERS and self._links <= _SMALL_LINKS

    def _improve_and_prove(self, run: Run) -> None:
        if self._is_small:
            self._improve(
                run.part(0.2, at_most=30 * self.carriers.count**3).lap(2 * _BRIEF[0], 2 * _BRIEF[1])
            )
            self._prove(run.part(0.4))
        elif self.objective is Objective.SPAN and self._links <= _MEDIUM_LINKS:
            self._improve(run.part(0.1))
            self._prove(run.part(0.05))
        self._improve(run)

    def _improve(self, run: Run) -> None:
        if self._settled or run.budget.exhausted:
            return
        model, best, randoms = self._model, self.best, run.random.spawn(run.workers)

        def watch(found: Found) -> None:
            self._tell(run, "improving", found, model.scale)

        if self.objective is Objective.INTERFERENCE:
            best = least_cost(model, best.channels, self.bound * model.scale + 1e-6, run, watch)
        elif self.objective is Objective.SPAN:
            best = play(
                [Narrowing(model, best, each) for each in randoms], best, self.bound, run, watch, [model]
            )
        else:
            best = play(
                [Thinning(model, best, each) for each in randoms], best, self.bound, run, watch, [model]
            )
        self._offer(best.channels)

    def _prove(self, run: Run) -> None:
        if self._settled or run.budget.exhausted:
            return
        from solvers.frequencies.proof import prove  # OR-Tools is slow to import.

        self._tell(run, "proving", self.best)
        known = None if self.best.violations else self.carriers.plan(self.best.channels)
        proof = prove(self.network, self.objective, run, known)
        if known and proof.bound > self.best.score + 1e-6:  # The checker refutes it.
            return
        if math.isinf(proof.bound):
            self.causes.append(
                Cause(
                    "CP-SAT has proved that the hard rules cannot all hold. A longer run may say which.", ()
                )
            )
        else:
            self.bound = max(self.bound, proof.bound)
        if proof.plan:
            self._offer(self.carriers.channels(proof.plan))
