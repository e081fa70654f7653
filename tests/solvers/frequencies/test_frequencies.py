"""The searches, the checker and CP-SAT are written apart, and must agree."""

import math
from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from solvers.common.budget import Budget
from solvers.common.run import Run
from solvers.frequencies import solve as solving
from solvers.frequencies.bounds import Bounds
from solvers.frequencies.carriers import Carriers
from solvers.frequencies.check import Problem, check, is_retuned
from solvers.frequencies.network import Duplex, Interference, Network, Objective, Separation, Transmitter
from solvers.frequencies.preview import Previewer, changed
from solvers.frequencies.proof import prove
from solvers.frequencies.retune import retune
from solvers.frequencies.search.anneal import Annealer
from solvers.frequencies.search.fusion import fuse, new_fusion
from solvers.frequencies.search.model import encode
from solvers.frequencies.search.ordering import Ordering, turns_of
from solvers.frequencies.search.state import channels_of
from solvers.frequencies.solve import solve
from tests.random_networks import random_network, random_plan, valid_plans

seeds, objectives = st.integers(0, 10**6), st.sampled_from(Objective)


def run(iterations=1_000_000, workers=1, seed=0):
    return Run(Budget.of(iterations=iterations), np.random.default_rng(seed), workers)


def apart(size, gap, pairs=None, band=None, **each):
    transmitters = tuple(Transmitter(chr(ord("A") + number), **each) for number in range(size))
    rules = tuple(Separation(a, b, (gap,) * 4) for a, b in pairs or combinations(range(size), 2))
    return Network(transmitters, rules, band=band and frozenset(band))


def test_the_checker_on_a_plan_that_can_be_scored_by_hand():
    network = Network(
        (
            Transmitter("A", 2, 3, blocked=frozenset({4})),
            Transmitter("B", 2, current=(5, 9), locked=True),
            Transmitter("C", current=(1,), retune_cost=10),
            Transmitter("D", 2),
        ),
        (Separation(0, 1, (2, 1, 1, 1)), Separation(1, 2, (3,) * 4, weight=100)),
        (Duplex(2, 3, 4),),
        (Interference(0, 2, 0.5, 0.25),),
    )
    report = check(network, ((4, 6), (5, 8), (6,), (9,)))
    assert [(each.problem, each.transmitters) for each in report.violations] == [
        (Problem.NOT_ALLOWED, (0,)),
        (Problem.TOO_CLOSE, (0, 0)),
        (Problem.LOCKED, (1,)),
        (Problem.DEMAND, (3,)),
        (Problem.TOO_CLOSE, (0, 1)),  # Only the two control channels: 6 and 5 may be next to each other.
        (Problem.DUPLEX, (2, 3)),
    ]
    assert (report.largest, report.order, report.interference) == (9, 5, 210.5)


@settings(max_examples=60)
@given(seeds, objectives)
def test_cp_sat_finds_what_trying_everything_finds(seed, objective):
    network = random_network(seed, size=3, highest=7)
    assume(network.carriers <= 4)
    least = min((check(network, plan).score(objective) for plan in valid_plans(network)), default=math.inf)
    assert prove(network, objective, run()).bound == pytest.approx(least)


@settings(max_examples=150)
@example(1011, Objective.SPAN, False)  # CP-SAT's usual presolve loses its optimum.
@given(seeds, objectives, st.booleans())
def test_the_search_the_checker_and_cp_sat_agree(seed, objective, endless):
    network = random_network(seed, endless=endless and objective is not Objective.INTERFERENCE)
    proof = prove(network, objective, run())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(solving._Search, "_prove", lambda *_: None)  # So the search is on its own.
        found = solve(network, objective, run(60_000))
    report = check(network, found.plan)
    assert report.valid == math.isfinite(proof.bound) == (not found.causes)
    if report.valid:
        assert check(network, proof.plan).valid
        assert (
            report.score(objective)
            == pytest.approx(proof.bound)
            == check(network, proof.plan).score(objective)
        )
        assert found.bound <= proof.bound + 1e-9
    for cause in found.causes:
        assert math.isinf(prove(network.among(sorted(set(cause.transmitters))), None, run()).bound), cause


@settings(max_examples=40)
@given(seeds)
def test_the_annealers_running_cost_is_the_checkers(seed):
    network = random_network(seed, size=8, highest=30)
    carriers = Carriers(network)
    model = encode(carriers, carriers.band(0))
    annealer = Annealer(model, np.full(carriers.count, -1), np.random.default_rng(seed))
    annealer.anneal_whole(annealer.hot, Budget(iterations=300))
    plan = carriers.plan(channels_of(model, annealer.state.option))
    report = check(network, plan)
    # The kernels take a transmitter whose demand has grown to be retuned unless its first carriers stay.
    grown = sum(each.retune_cost for each in network.transmitters if 0 < len(each.current) < each.demand)
    assert -1e-9 <= annealer.state.cost / model.scale - report.interference <= grown + 1e-9
    broken = [each for each in report.violations if each.problem in (Problem.TOO_CLOSE, Problem.DUPLEX)]
    assert bool(annealer.state.violations) == bool(broken)


@settings(max_examples=25)
@given(seeds)
def test_fusion_gives_the_best_of_all_children(seed):
    network = random_network(seed, size=5, highest=12)
    network = replace(
        network.with_transmitters(replace(each, retune_cost=0) for each in network.transmitters)
    )
    carriers, draw = Carriers(network), np.random.default_rng(seed)
    model = encode(carriers, carriers.band(0))
    fusion, judge = new_fusion(model), Annealer(model, np.full(carriers.count, -1), draw)

    def price(options):
        judge.begin(np.array(options))
        return judge.rank[0] * fusion.hard_price + judge.rank[1]

    fusion.parents[:] = model.first_option[:-1] + draw.integers(model.choices, size=(2, len(model.choices)))
    least = min(map(price, product(*map(set, fusion.parents.T))))
    fuse(model, fusion)
    assert price(fusion.parents[0]) == least


@settings(max_examples=30)
@given(seeds)
def test_every_order_gives_a_valid_plan_and_no_bound_is_above_it(seed):
    network = random_network(seed, size=7, endless=True)
    transmitters = (
        replace(each, demand=5 * each.demand, allowed=None, locked=False) for each in network.transmitters
    )
    carriers = Carriers(replace(network.hard.with_transmitters(transmitters), duplexes=()))
    ordering = Ordering(turns_of(carriers, carriers.band(10**4)), np.random.default_rng(seed))
    ordering.advance(ordering.found, 0, Budget(iterations=20_000))
    report, bounds = (
        check(carriers.network, carriers.plan(ordering.found.channels)),
        Bounds(carriers, np.random.default_rng(0)),
    )
    assert report.valid
    assert bounds.width[0] < report.largest == ordering.found.score
    assert bounds.order[0] <= report.order


def test_large_demands_reach_the_bound_of_a_hub():
    """Each of the hub's 30 carriers has a gap of 2 on both sides, but at the band's two ends."""
    rules = [Separation(a, b, (1 if a else 2,) * 4) for a, b in combinations(range(4), 2)]
    network = Network(tuple(Transmitter(f"T{at}", 20 if at else 30, 3) for at in range(4)), tuple(rules))
    found = solve(network, Objective.SPAN, run(3_000_000))
    assert found.bound == check(network, found.plan).largest == 90 + 2 * 29


@pytest.mark.parametrize("objective", [Objective.SPAN, Objective.ORDER])
def test_a_co_channel_network_goes_to_the_coloring_engine(objective, monkeypatch):
    monkeypatch.setattr(solving, "encode", None)
    ring = apart(7, 1, [(at, (at + 1) % 7) for at in range(7)], band=(10, 20, 30, 40))
    found = solve(ring, objective, run())
    assert check(ring, found.plan).rank(objective) == (0, found.bound, 0)
    assert {channel for (channel,) in found.plan} == {10, 20, 30}


@pytest.mark.parametrize(
    ("network", "named", "words"),
    [
        (apart(1, 1, band=range(1, 6), demand=3, own_separation=3), "A", "room for 2"),
        (apart(2, 2, current=(4,), locked=True), "AB", "Locks leave no way"),
        (apart(4, 1, band=(1, 2, 3)), "ABCD", "4 different channels"),
        (apart(3, 3, band=range(1, 7)), "ABC", "a band 7 channels wide"),
        (replace(apart(2, 0, band=range(1, 5)), duplexes=(Duplex(0, 1, 9),)), "AB", "exactly 9 apart"),
        (
            apart(9, 2, [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0), (4, 5), (5, 6), (7, 8)], range(1, 5)),
            "ABCDE",
            "cannot all",
        ),
    ],
)
def test_an_impossible_network_names_the_transmitters_at_fault(network, named, words):
    (cause,) = solve(network, Objective.SPAN, run()).causes
    assert "".join(network.transmitters[each].name for each in cause.transmitters) == named
    assert words in cause.message


@settings(max_examples=40)
@given(seeds, objectives)
def test_as_few_transmitters_as_possible_are_retuned(seed, objective):
    network = random_network(seed, size=4, highest=6)
    assume(network.carriers <= 5 and (plans := valid_plans(network)))
    before = random_plan(network, seed)

    def retuned(plan):
        return sum(is_retuned(network, old, new) for old, new in zip(before, plan, strict=True) if old)

    found, fewest = retune(network, objective, before, run())
    free = [at for at, each in enumerate(network.transmitters) if not each.locked]

    def retuned_freely(plan):
        return sum(is_retuned(network, before[at], plan[at]) for at in free)

    assert check(network, found.plan).valid
    assert retuned_freely(found.plan) == min(map(retuned_freely, plans))
    assert fewest <= min(map(retuned, plans))


@settings(max_examples=40)
@given(seeds)
def test_a_preview_is_what_the_checker_then_says(seed):
    network = random_network(seed)
    plan = random_plan(network, seed)
    before, choices = check(network, plan), list(Previewer(network).choices(plan, 0, len(plan[0]) - 1))
    assert [each.channel for each in choices] == [
        each for each in sorted(network.band) if network.may_use(0, each)
    ]
    for choice in choices:
        after = check(network, changed(plan, choice.changes))
        assert choice.broken == len(after.violations) - len(before.violations)
        assert choice.interference == pytest.approx(after.interference - before.interference)


@pytest.mark.parametrize("objective", Objective)
def test_the_same_seed_workers_and_iterations_give_the_same_plan(objective):
    draw = np.random.default_rng(1)
    pairs = [pair for pair in combinations(range(90), 2) if draw.random() < 0.1]
    network = replace(
        apart(90, 2, pairs, range(1, 15)),
        interferences=tuple(Interference(a, a + 1, 1, 0.5) for a in range(89)),
    )
    first, second = (solve(network, objective, run(100_000, workers=2)) for _ in range(2))
    assert first == second
    assert check(network, first.plan).valid
