"""Whole algorithms. Brute force checks `exact`, and `exact` checks the heuristics."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solvers.coloring.algorithms import ALGORITHMS
from solvers.coloring.auto.weighting import Weighting
from solvers.coloring.check import count_colors, count_conflicts, outside_lists
from solvers.coloring.dsatur import dsatur
from solvers.coloring.graph import Graph
from solvers.coloring.job import Job
from solvers.coloring.lists import solve_with_lists
from solvers.coloring.recolor import span
from solvers.coloring.reduce import Reduction
from solvers.common.budget import Budget
from tests.helpers import chromatic_number, graphs, random_graph

SEARCHES = ["auto", "tabucol", "ils", "cism", "macol", "ts-div", "ts-int", "ordering-ga"]
small_graphs = st.builds(random_graph, st.integers(1, 11), st.floats(0, 1), st.integers(0, 1000))


def job_for(graph, iterations=20_000, seed=0, **options):
    return Job(graph, Budget.of(iterations=iterations), np.random.default_rng(seed), **options)


def solved(name, graph, parameters=(), **options):
    solution = ALGORITHMS[name](**dict(parameters)).solve(job_for(graph, **options))
    assert count_conflicts(graph, solution.coloring) == 0
    assert solution.lower_bound <= count_colors(solution.coloring) == span(solution.coloring)
    return solution


@cache
def proved():
    """Graphs on which DSATUR falls short, each with its chromatic number."""
    candidates = (random_graph(28, 0.3 + seed % 5 / 10, seed) for seed in range(60))
    solutions = [(graph, solved("exact", graph, iterations=10**8)) for graph in candidates]
    assert all(solution.lower_bound == span(solution.coloring) for _, solution in solutions)
    return [(graph, each.lower_bound) for graph, each in solutions if span(dsatur(graph)) > each.lower_bound]


@given(small_graphs)
def test_exact_proves_what_brute_force_finds(graph):
    solution = solved("exact", graph, iterations=10**8)
    assert solution.lower_bound == span(solution.coloring) == chromatic_number(graph)


def mycielski(graph):
    size, edges = graph.size, graph.edges()
    spokes = [(size + vertex, 2 * size) for vertex in range(size)]
    return Graph.from_edges(
        2 * size + 1, [*edges, *(edges + np.array([size, 0])), *(edges + np.array([0, size])), *spokes]
    )


@pytest.mark.parametrize("name", ["exact", "auto"])
def test_a_graph_with_no_triangle_is_proved_to_need_five_colors(name):
    graph = mycielski(mycielski(mycielski(Graph.from_edges(2, [(0, 1)]))))
    assert solved(name, graph, iterations=10**7).lower_bound == 5


@pytest.mark.parametrize("name", SEARCHES)
def test_each_search_reaches_the_proved_optimum(name):
    assert len(proved()) >= 15
    for graph, colors in proved():
        assert span(solved(name, graph, iterations=300_000, target=colors).coloring) == colors


@pytest.mark.parametrize("name", [name for name in ALGORITHMS if name != "exact"])
@settings(max_examples=15)
@given(graph=graphs, iterations=st.sampled_from([0, 1, 300]), target=st.integers(0, 5))
def test_any_graph_and_budget_give_a_proper_coloring(name, graph, iterations, target):
    solved(name, graph, iterations=iterations, target=target, workers=2)


@pytest.mark.parametrize("name", SEARCHES)
def test_a_run_can_be_repeated(name):
    graph, iterations = random_graph(70, 0.5), 1000 if name == "ordering-ga" else 30_000
    first, again, other = (
        solved(name, graph, iterations=iterations, workers=2, seed=seed) for seed in (1, 1, 2)
    )
    assert (first.coloring == again.coloring).all()
    assert (first.coloring != other.coloring).any()


@pytest.mark.parametrize("perturbation", ["directed", "random-moves", "added-edges", "conflicting-vertices"])
@pytest.mark.parametrize("accept", ["all", "best"])
@pytest.mark.parametrize("local_search", ["best-move", "min-conflicts"])
def test_every_variant_of_ils_gains_on_one_local_search(perturbation, accept, local_search):
    graph = random_graph(80, 0.5)
    variant = {"perturbation": perturbation, "accept": accept, "local_search": local_search, "patience": 0.5}
    brief, long = (solved("ils", graph, variant, iterations=n, target=10) for n in (150, 15_000))
    assert long.fewest_conflicts < brief.fewest_conflicts


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("macol", {"depth": 100, "population": 6}),
        ("ts-int", {"diversify": 0}),
        ("ts-div", {"restart": 5000}),
        ("cism", {"crossover_percent": 0}),
    ],
)
def test_later_stages_gain_on_the_start(name, parameters):
    graph = random_graph(80, 0.5)
    brief, long = (solved(name, graph, parameters, iterations=n, target=11) for n in (300, 40_000))
    assert long.fewest_conflicts < brief.fewest_conflicts


def test_the_ordering_ga_gains_by_bad_edges_alone():
    graph, variant = random_graph(40, 0.3), {"evaluation": "bad-edges", "stretch_mutation": 0.1}
    brief, long = (solved("ordering-ga", graph, variant, iterations=n) for n in (100, 6000))
    assert span(long.coloring) < span(brief.coloring)


@given(small_graphs, st.integers(1, 6))
def test_a_reduction_costs_no_color(graph, colors):
    reduction = Reduction.of(graph, np.arange(graph.size), colors)
    for piece in reduction.pieces:
        piece.coloring = solved("exact", piece.graph, iterations=10**8).coloring
    assert count_conflicts(graph, reduction.coloring()) == 0
    assert span(reduction.coloring()) <= max(colors, chromatic_number(graph))


def test_twins_are_set_aside_and_components_come_apart():
    cycles = [(first + at, first + (at + 1) % 5) for first in (0, 5) for at in range(5)]
    reduction = Reduction.of(Graph.from_edges(12, [*cycles, (10, 1), (10, 4), (11, 7)]), np.arange(12), 2)
    assert [piece.graph.size for piece in reduction.pieces] == [5, 5]


def test_every_one_of_many_components_is_improved():
    graph, colors = proved()[0]
    copies = Graph.from_edges(150 * graph.size, [graph.edges() + copy * graph.size for copy in range(150)])
    assert span(solved("auto", copies, iterations=10**7, target=colors).coloring) == colors


def test_the_weighted_search_alone_reaches_the_optimum():
    for graph, colors in proved():
        found = Weighting(graph, np.random.default_rng(0)).search(
            dsatur(graph), colors, Budget.of(iterations=10**6)
        )
        assert (count_conflicts(graph, found), span(found)) == (0, colors)


@pytest.mark.parametrize("name", ["auto", "exact"])
@settings(max_examples=40)
@given(
    graph=st.builds(random_graph, st.just(7), st.floats(0.2, 0.8), st.integers(0, 1000)),
    lists=st.dictionaries(st.integers(0, 6), st.lists(st.integers(0, 3), min_size=1, max_size=2), min_size=1),
)
def test_lists_are_kept_with_the_lowest_highest_color(name, graph, lists):
    solution = solve_with_lists(ALGORITHMS[name](), job_for(graph, 2_000_000), lists)
    best = chromatic_number(graph, lists)
    assert not outside_lists(lists, solution.coloring)
    assert solution.impossible == (best is None) == (count_conflicts(graph, solution.coloring) > 0)
    if best:
        assert solution.lower_bound == span(solution.coloring) == best
