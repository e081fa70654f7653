"""The papers' worked examples, and the parts that their algorithms are made of."""

from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solvers.coloring.check import count_colors, count_conflicts
from solvers.coloring.crossover import inherit_classes
from solvers.coloring.distance import distances
from solvers.coloring.graph import Graph
from solvers.coloring.job import Attempt
from solvers.coloring.landscape import classical_scaling, stress
from solvers.coloring.papers import orderings
from solvers.coloring.papers.danger import danger
from solvers.coloring.papers.descent import Task
from solvers.coloring.papers.macol import Pool, ampax
from solvers.coloring.papers.ordering_ga import select_by_rank
from solvers.coloring.papers.ts_div import TsDiv
from solvers.coloring.papers.uis import unite
from solvers.coloring.tabu import TabuParams, TabuSearch
from solvers.common.budget import Budget
from tests.helpers import chromatic_number, graphs, random_graph


def digits(text):
    return np.array([int(digit) - 1 for digit in text])


def partition(*classes):
    coloring = np.zeros(sum(map(len, classes)), int)
    for color, members in enumerate(classes):
        coloring[digits(members)] = color
    return coloring


@pytest.mark.parametrize("seed", range(5))
def test_ampax_takes_the_papers_steps(seed):
    # The paper's text gives the steps: the class 2489 of parent 2, then parent 4's first, then 3's second.
    # The other classes are chosen to fit.
    parents = np.stack(
        [
            partition("123", "456", "789"),
            partition("135", "2489", "67"),
            partition("129", "456", "378"),
            partition("137", "245", "689"),
        ]
    )
    assert (ampax(parents, 3, np.random.default_rng(seed)) == partition("2489", "137", "56")).all()


def test_a_resting_parent_gives_nothing_and_the_rest_is_left_uncolored():
    parents = np.stack([partition("1234", "567"), partition("125", "3467")])
    child = inherit_classes(parents, 2, 1, np.random.default_rng(0), first=0)
    assert child.tolist() == [0, 0, 0, 0, -1, 1, 1]


def test_uis_unites_the_sets_that_overlap_most():
    first, second = partition("1234", "567"), partition("123", "4567")
    children = unite(Graph.from_edges(7, []), first, second, 2, np.random.default_rng(0))
    assert (children[0] == second).all()


def test_uis_passes_on_no_vertex_that_is_in_conflict():
    first, second = partition("1234", "567"), partition("123", "4567")
    children = unite(Graph.from_edges(7, [(3, 4), (3, 5)]), first, second, 2, np.random.default_rng(0))
    assert (children == first).all()


@given(st.integers(1, 5), st.integers(1, 14), st.integers(0, 1000))
def test_the_partition_distance_is_the_least_over_all_renamings(colors, size, seed):
    a, *others = np.random.default_rng(seed).integers(colors, size=(6, size))
    brute = [min((np.array(name)[a] != b).sum() for name in permutations(range(colors))) for b in others]
    assert distances(a, np.stack(others)).tolist() == brute


def test_the_pool_drops_a_near_copy_before_a_worse_but_distant_member():
    far = np.random.default_rng(0).integers(4, size=(3, 200))
    near = far[0].copy()
    near[:2] = (near[:2] + 1) % 4
    for spare_child, expected in ((False, [1, 9, 5]), (True, [9, 5, 2])):
        pool = Pool()
        for coloring, conflicts in zip(far, (1, 9, 5), strict=True):
            pool.add(Attempt(coloring, conflicts))
        pool.update(Attempt(near, 2), 0.08, spare_child)
        assert [member.conflicts for member in pool.members] == expected


def test_danger_is_random_and_far_better_than_chance():
    graph = random_graph(100, 0.5)
    first, second = (danger(graph, 16, np.random.default_rng(seed)) for seed in (0, 1))
    assert count_conflicts(graph, first) < graph.edge_count / 16 / 4
    assert distances(first, second[None])[0] > 10


def test_ts_div_records_distinct_spheres_and_notices_a_return():
    task = Task(random_graph(40, 0.5), 6, Budget.of(iterations=60_000), np.random.default_rng(0), [], None)
    _, guide = TsDiv(radius=0.2).explore(task, task.budget)
    assert guide.archive.recorded > 10
    assert guide.revisits > 0
    assert guide.params.stop_at > TsDiv().boundary  # No coloring is as good as the first boundary.


@pytest.mark.parametrize("vectors", [True, False])
def test_a_perturbation_keeps_the_move_table_and_cannot_be_undone_at_once(vectors):
    graph, random = random_graph(30, 0.3), np.random.default_rng(0)
    search = TabuSearch(graph, 3, random, vectors=vectors)
    search.load(random.integers(3, size=30))
    search.advance(TabuParams(), 500)
    search.load(search.best())
    before, goal = search.coloring(), random.integers(3, size=30)
    moved = before != goal
    assert search.move_to(goal, TabuParams(fixed=1000), random) == moved.sum()
    assert search.conflicts == count_conflicts(graph, goal)
    search.advance(TabuParams(), 5)
    assert (search.coloring() != before)[moved].all()


def test_the_ordering_crossover_and_mutations_are_the_papers():
    first, second = digits("316254"), digits("524136")
    assert (orderings.cross(first, second, 3) == digits("316524")).all()
    assert (orderings.cross(second, first, 2) == digits("523164")).all()
    assert (orderings.interchange(first, np.array([[2, 5]])) == digits("314256")).all()
    assert (orderings.move_block(first, 1, 2, 3) == digits("325164")).all()


def test_a_stretched_bad_edge_goes_past_the_next_one_beyond_its_neighbors():
    graph, order = Graph.from_edges(7, [(0, 1), (0, 2), (3, 4)]), np.arange(7)
    bad = orderings.bad_edges(orderings.new_decoder(graph), order)
    assert bad.tolist() == [[0, 1], [3, 4]]
    assert orderings.stretch_bad_edge(graph, order, bad, 0).tolist() == [1, 2, 3, 4, 0, 5, 6]
    assert orderings.stretch_bad_edge(graph, order, bad, 1).tolist() == order.tolist()


def test_a_spread_color_leaves_the_others_in_order():
    spread = orderings.spread_color(np.arange(20), 5, 9, np.random.default_rng(0)).tolist()
    assert sorted(spread) == list(range(20)) != spread
    assert [vertex for vertex in spread if not 5 <= vertex < 9] == [*range(5), *range(9, 20)]


@settings(max_examples=30)
@given(st.builds(random_graph, st.integers(1, 6), st.floats(0, 1), st.integers(0, 1000)))
def test_the_chromatic_number_is_one_more_than_the_fewest_bad_edges(graph):
    decoder = orderings.new_decoder(graph)
    fewest = min(len(orderings.bad_edges(decoder, order)) for order in permutations(range(graph.size)))
    assert fewest + 1 == chromatic_number(graph)


@given(graphs, st.integers(0, 100))
def test_stable_sets_give_a_proper_coloring_with_as_many_classes(graph, seed):
    decoder = orderings.new_decoder(graph)
    (order,), (classes,) = orderings.by_stable_sets(
        decoder, [np.random.default_rng(seed).permutation(graph.size)]
    )
    coloring = orderings.coloring_of(decoder, order)
    assert sorted(order) == list(range(graph.size))
    assert (count_conflicts(graph, coloring), count_colors(coloring)) == (0, classes)


def test_breadth_first_stable_sets_color_a_crown_with_two():
    crown = Graph.from_edges(12, [(2 * a, 2 * b + 1) for a in range(6) for b in range(6) if a != b])
    assert orderings.by_stable_sets(orderings.new_decoder(crown), [np.arange(12)])[1] == [2]


def test_the_best_rank_gets_its_chance_however_few_it_has():
    chosen = select_by_rank(np.minimum(np.arange(20_000), 40), 0.2, np.random.default_rng(0))
    assert (chosen == 0).mean() == pytest.approx(0.2, abs=0.02)


def test_scaling_recovers_three_dimensions_and_stress_shows_a_loss():
    points = np.random.default_rng(0).normal(size=(20, 3))
    apart = np.linalg.norm(points[:, None] - points, axis=2)
    assert stress(apart, classical_scaling(apart, 3)) < 1e-9
    assert stress(apart, classical_scaling(apart, 1)) > 0.2
