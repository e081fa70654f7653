"""A network as a CP-SAT model, with a function for each rule. It reads nothing that the searches do."""

import math
from dataclasses import dataclass
from itertools import combinations, pairwise, product

from ortools.sat.python import cp_model

from solvers.common.cpsat import run_cpsat
from solvers.common.run import Run
from solvers.common.status import Status
from solvers.frequencies.network import Assignment, Network, Objective, Transmitter


@dataclass(frozen=True)
class Proof:
    bound: float = 0
    """No valid plan scores less; infinite if there is none."""
    plan: Assignment | None = None


def prove(network: Network, objective: Objective | None, run: Run, known: Assignment | None = None) -> Proof:
    """With no objective, any valid plan will do. `known` is a valid plan to begin from."""
    highest = (
        max(map(max, filter(None, known))) if known and objective is Objective.SPAN else _horizon(network)
    )
    formulation = _Formulation(network if objective is Objective.INTERFERENCE else network.hard, highest)
    if formulation.is_hopeless:
        return Proof(math.inf)
    scale = formulation.minimize(objective)
    for variables, channels in zip(formulation.channels, known or (), strict=False):
        for variable, channel in zip(variables, channels, strict=True):
            formulation.model.add_hint(variable, channel)
    # The presolve of OR-Tools 9.15 can otherwise drop the best plan of a duplex pair, and so prove too much.
    answer = run_cpsat(
        formulation.model,
        run.budget,
        run.workers,
        run.random,
        linearization_level=0,
        keep_all_feasible_solutions_in_presolve=True,
    )
    if not answer.status.valid:
        return Proof(math.inf if answer.status is Status.INFEASIBLE else 0)
    found = tuple(tuple(map(answer.solver.value, own)) for own in formulation.channels)
    return Proof(math.ceil(answer.solver.best_objective_bound - 1e-6) / scale if objective else 0, found)


def _named(network: Network) -> set[int]:
    lists = {own for each in network.transmitters for own in (each.allowed, each.blocked, each.current)}
    return {channel for own in (network.band, *lists) for channel in own or ()}


def _horizon(network: Network) -> int:
    """Any plan can be pressed together to fit below this, with no change in what it breaks or costs."""
    gaps = [max(each.gaps) for each in network.separations] + [each.distance + 1 for each in network.duplexes]
    widest = max(2, *gaps, *(each.own_separation for each in network.transmitters))
    return max(_named(network), default=0) + network.carriers * widest


class _Formulation:
    def __init__(self, network: Network, highest: int) -> None:
        self.network, self.model, self.highest = network, cp_model.CpModel(), highest
        self._costs: list[tuple[float, cp_model.IntVar]] = []
        domains = [self._domain(each) for each in network.transmitters]
        self.is_hopeless = any(
            own.is_empty() and each.demand for own, each in zip(domains, network.transmitters, strict=True)
        )
        self.channels = [
            [self.model.new_int_var_from_domain(own, "") for _ in range(each.demand)]
            for own, each in zip(domains, network.transmitters, strict=True)
        ]
        tied = {end for each in network.duplexes for end in (each.a, each.b)}
        for number, transmitter in enumerate(network.transmitters):
            self._keep_own_apart(transmitter, self.channels[number], is_tied=number in tied)
            self._keep_current(transmitter, self.channels[number])
        self._separate()
        self._tie_duplexes()
        self._price_interference()

    def _domain(self, transmitter: Transmitter) -> cp_model.Domain:
        lists = [own for own in (self.network.band, transmitter.allowed) if own is not None]
        domain = cp_model.Domain(0 if lists else 1, self.highest)
        for channels in lists:
            domain = domain.intersection_with(cp_model.Domain.from_values(list(channels)))
        return domain.intersection_with(cp_model.Domain.from_values(list(transmitter.blocked)).complement())

    def _unless_paid(self, weight: float | None) -> list[cp_model.LiteralT]:
        """The condition under which a rule is kept."""
        if weight is None:
            return []
        self._costs.append((weight, paid := self.model.new_bool_var("")))
        return [~paid]

    def _apart(self, f: cp_model.IntVar, g: cp_model.IntVar, gap: int, weight: float | None) -> None:
        kept, above = self._unless_paid(weight), self.model.new_bool_var("")
        self.model.add(f >= g + gap).only_enforce_if([above, *kept])
        self.model.add(g >= f + gap).only_enforce_if([~above, *kept])

    def _keep_own_apart(self, transmitter: Transmitter, own: list[cp_model.IntVar], is_tied: bool) -> None:
        """Carriers that nothing tells apart are in ascending order."""
        distinct = len(own) if is_tied else int(self.network.has_control)
        for f, g in pairwise(own[distinct:]):
            self.model.add(g >= f + transmitter.own_separation)
        for (nth, f), (_, g) in combinations(enumerate(own), 2) if distinct else ():
            if nth < distinct:
                self._apart(f, g, transmitter.own_separation, None)

    def _keep_current(self, transmitter: Transmitter, own: list[cp_model.IntVar]) -> None:
        current = transmitter.current
        if not (current and own and (transmitter.locked or transmitter.retune_cost)):
            return
        kept = self._unless_paid(None if transmitter.locked else transmitter.retune_cost)
        stays = [self.model.new_bool_var("") for _ in own]
        for carrier, literal in zip(own, stays, strict=True):
            self.model.add_linear_expression_in_domain(
                carrier, cp_model.Domain.from_values(current)
            ).only_enforce_if(literal)
        self.model.add(sum(stays) >= min(len(own), len(current))).only_enforce_if(kept)
        if self.network.has_control:
            self.model.add(own[0] == current[0]).only_enforce_if(kept)

    def _separate(self) -> None:
        for a, b, gaps, weight, _ in self.network.separations:
            for (i, f), (j, g) in product(enumerate(self.channels[a]), enumerate(self.channels[b])):
                if gap := gaps[2 * (i > 0) + (j > 0)]:
                    self._apart(f, g, gap, weight)

    def _tie_duplexes(self) -> None:
        for a, b, distance, weight, _ in self.network.duplexes:
            either = cp_model.Domain.from_values([-distance, distance])
            for f, g in zip(self.channels[a], self.channels[b], strict=False):
                self.model.add_linear_expression_in_domain(f - g, either).only_enforce_if(
                    self._unless_paid(weight)
                )

    def _price_interference(self) -> None:
        for a, b, *costs in self.network.interferences:
            for f, g, (distance, cost) in product(self.channels[a], self.channels[b], enumerate(costs)):
                if cost:
                    clear = cp_model.Domain.from_values([-distance, distance]).complement()
                    self.model.add_linear_expression_in_domain(f - g, clear).only_enforce_if(
                        self._unless_paid(cost)
                    )

    def _channels_used(self, carriers: list[cp_model.IntVar]) -> list[cp_model.IntVar]:
        """A literal for each channel or, where those are many, for each carrier that is first on its own."""
        model, band = self.model, self.network.band
        if band is not None and len(band) <= 3 * len(carriers):
            used = {channel: model.new_bool_var("") for channel in band}
            for carrier, (channel, literal) in product(carriers, used.items()):
                model.add(carrier != channel).only_enforce_if(~literal)
            return list(used.values())
        firsts = [model.new_bool_var("") for _ in carriers]
        for nth, carrier in enumerate(carriers):
            joins = [model.new_bool_var("") for _ in range(nth)]
            model.add_exactly_one(firsts[nth], *joins)
            for earlier, is_first, literal in zip(carriers, firsts, joins, strict=False):
                model.add(carrier == earlier).only_enforce_if(literal)
                model.add_implication(literal, is_first)
        return firsts

    def minimize(self, objective: Objective | None) -> float:
        """Returns by how much the score is scaled. Costs are rounded down, so that a bound stays true."""
        model, carriers = self.model, [carrier for own in self.channels for carrier in own]
        if objective is Objective.SPAN:
            model.add_max_equality(largest := model.new_int_var(0, self.highest, ""), carriers)
            model.minimize(largest)
        elif objective is Objective.ORDER:
            model.minimize(sum(self._channels_used(carriers)))
        elif objective:
            costs, scale = [cost for cost, _ in self._costs], 1.0
            while scale * sum(costs) < 2**46 and any(
                abs(cost * scale - round(cost * scale)) > 1e-7 for cost in costs
            ):
                scale *= 10
            model.minimize(sum(math.floor(cost * scale + 1e-7) * paid for cost, paid in self._costs))
            return scale
        return 1
