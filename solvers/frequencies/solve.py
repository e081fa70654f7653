"""Plans a network: keep every hard rule or explain why not, improve, and prove."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.common.arrays import Array
from solvers.common.budget import Effort
from solvers.common.progress import Offer, Progress
from solvers.common.run import Run
from solvers.frequencies.bounds import Bounds
from solvers.frequencies.carriers import Carriers
from solvers.frequencies.causes import Cause, explain, plain_causes
from solvers.frequencies.check import check
from solvers.frequencies.coloring import by_coloring, is_coloring
from solvers.frequencies.network import Assignment, Network, Objective
from solvers.frequencies.search.feasibility import FeasibilitySearch
from solvers.frequencies.search.fewest_channels import ChannelReduction
from solvers.frequencies.search.interference import least_interference
from solvers.frequencies.search.lowest_span import SpanReduction
from solvers.frequencies.search.model import Model, encode
from solvers.frequencies.search.ordering import Ordering, turns_of
from solvers.frequencies.search.team import Found, best_of, run_islands


class StageParams(NamedTuple):
    """Which stages a network gets, and their shares of the budget that is left when each begins."""

    largest_table: int = 30_000_000
    """Carriers times channels, to which an endless band is cut. A worker's tables then fit in 360 MB."""
    ordering_tables: int = 10
    """The ordering search needs only a bit for each channel, so it may have so many times the entries."""
    large_demand: int = 3
    """The mean demand from which the ordering search runs. Below it, single moves have room to work."""
    ordering_share: float = 0.6
    """Most of the budget, as that search is the main one for large demands."""
    coloring_share: float = 0.8
    """In a limited band. The rest is for repair, should the coloring not fit."""
    tie_share: float = 0.2
    """For the least interference among plans of the same span or order, which is the lesser aim."""
    tie_passes: int = 100
    """Times the carriers, and again times the carriers up to `tie_carriers`: the most iterations for that.
    So a small network ends early."""
    tie_carriers: int = 200
    """Beyond this, that limit grows only in step with the network."""

    first_repair: Effort = Effort(0.5, 500_000)
    """The first try at a valid plan: brief, so that an impossible network is soon explained."""
    repair_passes: int = 2000
    """Caps that try, in iterations for each carrier, so that a small network is explained sooner still."""
    repair_growth: int = 3
    """Each try is so many times the last, so the earlier ones together cost half as much again."""
    cause_multiple: int = 4
    """The search for a cause may take so many times the try before it, as it runs CP-SAT many times."""
    cause_share: float = 0.5
    """But no more than this share, since a valid plan may yet exist."""

    small_carriers: int = 60
    """Up to so many carriers and `small_links`, CP-SAT has a fair chance of a proof."""
    small_links: int = 1500
    """Each link is a disjunction in its model."""
    small_search: Effort = Effort(1.0, 1_000_000)
    """The search before a small network's proof. Brief, as it need only give CP-SAT a good plan."""
    small_search_share: float = 0.2
    """Caps that search under a short budget."""
    small_search_factor: int = 30
    """Times the carriers cubed, caps its iterations: a tiny network has few plans."""
    small_proof_share: float = 0.4
    """Large, as a proof ends the run; but the search keeps more, should it fail."""
    medium_links: int = 4000
    """Up to here a span gets a short try at a proof, since each better plan shrinks every domain."""
    medium_search_share: float = 0.1
    """The search before that try, for a narrow band to begin from."""
    medium_proof_share: float = 0.05
    """Small, as such a proof tends to come quickly or not at all."""


STAGES = StageParams()


@dataclass(frozen=True)
class Solution:
    plan: Assignment
    bound: float = 0
    """No valid plan scores less."""
    causes: tuple[Cause, ...] = ()
    """Proofs that no plan is valid."""


def solve(
    network: Network, objective: Objective, run: Run, start: Assignment | None = None, floor: float = 0
) -> Solution:
    """`start` is where the search begins, and `floor` a score that is known to be the least."""
    ties_matter = network.has_costs and objective is not Objective.INTERFERENCE
    search = _Search(network if objective is Objective.INTERFERENCE else network.hard, objective, floor)
    solution = search.solved(
        start or tuple(each.current for each in network.transmitters),
        run.part(1 - STAGES.tie_share * ties_matter),
    )
    if ties_matter and not search.best.violations:
        solution = replace(solution, plan=_with_least_interference(network, objective, solution.plan, run))
    return solution


def _with_least_interference(
    network: Network, objective: Objective, plan: Assignment, run: Run
) -> Assignment:
    """The least interference that leaves the span, or the channels in use, as they are."""
    carriers = Carriers(network)
    channels = carriers.channels(plan)
    band = np.unique(channels)
    if objective is Objective.SPAN:
        band = np.union1d(band, (whole := carriers.band(int(band[-1])))[whole < band[-1]])
    if carriers.count * len(band) > STAGES.largest_table:
        return plan
    brief = run.part(1, at_most=STAGES.tie_passes * carriers.count * min(carriers.count, STAGES.tie_carriers))
    found = least_interference(encode(carriers, band), channels, 0, brief, lambda _: None)
    return min(plan, carriers.plan(found.channels), key=lambda each: check(network, each).rank(objective))


class _Search:
    """The stages of one search, with the best plan, the bound and the causes that they have found."""

    def __init__(self, network: Network, objective: Objective, floor: float) -> None:
        self.network, self.objective, self.carriers, self.bound = network, objective, Carriers(network), floor
        self.band = self.carriers.band(STAGES.largest_table // self.carriers.count)
        self.best = Found(self.carriers.count + 1, math.inf, np.full(self.carriers.count, -1))
        self.causes: list[Cause] = []

    @cached_property
    def _model(self) -> Model:
        """The search for a lower span needs no channel above its start."""
        is_narrowing = self.objective is Objective.SPAN and not self.best.violations
        return encode(self.carriers, self.band[self.band <= self.best.score] if is_narrowing else self.band)

    @property
    def _settled(self) -> bool:
        return bool(self.causes) or self.best.rank <= (0, self.bound + 1e-9)

    def solved(self, start: Assignment, run: Run) -> Solution:
        carriers, first = self.carriers, self.carriers.channels(start)
        bounds = Bounds(carriers, run.random)
        self.causes = plain_causes(carriers, bounds, self.band)
        self.bound = max(self.bound, self._least(bounds))
        self._offer(first)
        colored = is_coloring(carriers, self.objective, bounds.order[0]) and not self.causes
        if colored and not self._settled:
            self._color(first, run.part(1 if self.network.band is None else STAGES.coloring_share))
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
        """A lower bound on the score. Locked channels are in use, and a span starts within the band."""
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
        """Keep a stage's plan if the checker finds it the best so far."""
        if (channels >= 0).all():
            report = check(self.network, self.carriers.plan(channels))
            found = Found(len(report.violations), report.score(self.objective), channels)
            self.best = found if (self.best.channels < 0).any() else best_of(found, self.best)

    def _report(self, run: Run, stage: str, found: Found, scale: float = 1) -> None:
        def plan() -> Assignment:
            return self.carriers.plan(found.channels)

        figures: dict[str, int | float] = {"colors": int(found.score), "lower_bound": int(self.bound)}
        if self.objective is Objective.INTERFERENCE:
            figures = {"cost": found.score / scale}
        figures = {} if stage == "repairing" else figures
        run.listener(Offer(stage, found.violations, **figures, best=plan))  # type: ignore[arg-type]

    def _color(self, first: Array, run: Run) -> None:
        channels, colors = by_coloring(
            self.carriers, first, run, lambda found: self._report(run, "coloring", found)
        )
        self._offer(channels)
        if self.objective is Objective.SPAN and self.network.band:
            colors = int(self.band[min(colors, len(self.band)) - 1])
        self.bound = max(self.bound, colors)

    def _order(self, run: Run) -> None:
        """Search over orders of the carriers. Where demands are small, one order is only a start."""
        if (self.band[-1] - self.band[0]) * len(
            self.carriers.demand
        ) > STAGES.ordering_tables * STAGES.largest_table:
            return
        turns, demand = turns_of(self.carriers, self.band), self.carriers.demand
        team = [Ordering(turns, random) for random in run.random.spawn(run.workers)]
        is_large = (
            demand[demand > 0].mean() >= STAGES.large_demand and self.carriers.count > STAGES.small_carriers
        )
        part = run.part(STAGES.ordering_share * is_large)
        found = run_islands(
            team, team[0].found, self.bound, part, lambda found: self._report(run, "ordering", found), [turns]
        )
        self._offer(found.channels)

    def _make_valid(self, first: Array, run: Run) -> None:
        """Repair for ever longer, and in between look for the reason why that fails."""
        model, length, explained = self._model, 1, None
        team = [FeasibilitySearch(model, first, random) for random in run.random.spawn(run.workers)]
        found, part = team[0].found, run.part_or_grace(1)
        while True:
            most = length * STAGES.repair_passes * self.carriers.count
            lap = part.lap(*STAGES.first_repair.times(length)).part(1, at_most=most)
            found = run_islands(
                team, found, 0, lap, lambda found: self._report(run, "repairing", found), [model]
            )
            self._offer(found.channels)
            if not self.best.violations or self.causes or part.budget.exhausted:
                return
            run.listener(Progress("looking for the cause", found.violations))
            gained_weight = np.bincount(
                self.carriers.owner, team[0].repair.gained_weight(), len(self.carriers.demand)
            )
            lap = part.part(STAGES.cause_share).lap(
                *STAGES.first_repair.times(STAGES.cause_multiple * length)
            )
            if explained := explain(self.network, gained_weight, lap):
                self.causes.append(explained)
            elif self._is_small or not found.violations:
                self._prove(lap)
            if self.causes or not self.best.violations or not found.violations:
                return
            length *= STAGES.repair_growth

    @cached_property
    def _links(self) -> int:
        return sum(len(each.a) for each in self.carriers.rings) + len(self.carriers.interference()[0])

    @property
    def _is_small(self) -> bool:
        return self.carriers.count <= STAGES.small_carriers and self._links <= STAGES.small_links

    def _improve_and_prove(self, run: Run) -> None:
        if self._is_small:
            most = STAGES.small_search_factor * self.carriers.count**3
            self._improve(run.part(STAGES.small_search_share, at_most=most).lap(*STAGES.small_search))
            self._prove(run.part(STAGES.small_proof_share))
        elif self.objective is Objective.SPAN and self._links <= STAGES.medium_links:
            self._improve(run.part(STAGES.medium_search_share))
            self._prove(run.part(STAGES.medium_proof_share))
        self._improve(run)

    def _improve(self, run: Run) -> None:
        if self._settled or run.budget.exhausted:
            return
        model, best, randoms = self._model, self.best, run.random.spawn(run.workers)

        def watch(found: Found) -> None:
            self._report(run, "improving", found, model.scale)

        if self.objective is Objective.INTERFERENCE:
            best = least_interference(model, best.channels, self.bound * model.scale + 1e-6, run, watch)
        elif self.objective is Objective.SPAN:
            best = run_islands(
                [SpanReduction(model, best, each) for each in randoms], best, self.bound, run, watch, [model]
            )
        else:
            best = run_islands(
                [ChannelReduction(model, best, each) for each in randoms],
                best,
                self.bound,
                run,
                watch,
                [model],
            )
        self._offer(best.channels)

    def _prove(self, run: Run) -> None:
        if self._settled or run.budget.exhausted:
            return
        from solvers.frequencies.proof import prove  # OR-Tools is slow to import.

        self._report(run, "proving", self.best)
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
