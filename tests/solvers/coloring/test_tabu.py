from itertools import combinations

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from solvers.coloring.check import count_colors, count_conflicts
from solvers.coloring.clique import find_clique
from solvers.coloring.dsatur import dsatur
from solvers.coloring.graph import Graph
from solvers.coloring.tabu import TabuParams, TabuSearch
from solvers.common.budget import Budget
from tests.helpers import graphs, random_graph


def started(graph, colors, vectors, coloring=None, banned=None):
    random = np.random.default_rng(1)
    search = TabuSearch(graph, colors, random, banned, vectors)
    search.load(random.integers(colors, size=graph.size) if coloring is None else coloring)
    return search


@given(
    graphs, st.integers(2, 6), st.sampled_from([{}, {"walk": 0.2}, {"min_conflicts": True}, {"plateau": 3}])
)
def test_both_paths_make_the_same_moves_and_count_truly(graph, colors, rules):
    fast, general = started(graph, colors, True), started(graph, colors, False)
    for search in (fast, general):
        search.advance(TabuParams(**rules), 300)
        assert search.conflicts == count_conflicts(graph, search.coloring())
        assert search.fewest_conflicts == count_conflicts(graph, search.best())
    assert (fast.coloring() == general.coloring()).all()


def test_a_count_that_outgrows_a_byte_moves_the_search_to_the_general_path():
    # Each side of a bipartite graph gathers in one color, so counts climb from about 70 to 200.
    graph = Graph.from_edges(
        400, [(a, b) for a in range(200) for b in range(200, 400)] + [(0, 1), (1, 2), (0, 2)]
    )
    fast, general = started(graph, 3, True), started(graph, 3, False)
    assert fast.uses_vectors
    for search in (fast, general):
        search.advance(TabuParams(), 2000)
    assert not fast.uses_vectors
    assert (fast.coloring() == general.coloring()).all()
    assert fast.conflicts == count_conflicts(graph, fast.coloring())


def test_the_first_move_is_the_best_one():
    graph = random_graph(30, 0.5)
    search = started(graph, 4, True)
    start = search.coloring()
    neighbors = (
        np.where(np.arange(30) == vertex, color, start) for vertex in range(30) for color in range(4)
    )
    search.advance(TabuParams(), 1)
    assert search.conflicts == min(count_conflicts(graph, coloring) for coloring in neighbors)


def test_banned_colors_are_left():
    graph, banned = random_graph(30, 0.1), np.arange(5)[:, None] == np.arange(30) % 5
    search = started(graph, 5, True, np.arange(30) % 5, banned)
    search.advance(TabuParams(), 5000)
    assert search.conflicts == 0
    assert (search.coloring() != np.arange(30) % 5).all()


@given(graphs)
def test_dsatur_is_proper_and_no_clique_exceeds_it(graph):
    coloring = dsatur(graph)
    clique = find_clique(graph, graph.size, Budget.of(iterations=200), np.random.default_rng(0))
    assert count_conflicts(graph, coloring) == 0
    assert all(b in graph.neighbors(a) for a, b in combinations(clique, 2))
    assert 1 <= len(clique) <= count_colors(coloring)


def test_dsatur_goes_past_its_first_row_of_bits():
    assert count_colors(dsatur(random_graph(300, 1))) == 300
