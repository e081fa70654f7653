import gzip

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import examtable
from examtable.common.facade import inside

TRIANGLE = {("1", "2"), ("1", "3"), ("2", "3")}


def edges_of(graph):
    names = [str(label) for label in graph.vertices]
    return {tuple(sorted((names[a], names[b]))) for a, b in inside(graph).labeled.graph.edges()}


def read(folder, content):
    (folder / "graph.txt").write_bytes(content.encode() if isinstance(content, str) else content)
    return examtable.read_graph(folder / "graph.txt")


@pytest.mark.parametrize(
    "content",
    [
        "c a triangle\np edge 3 3\ne 1 2\ne 2 3\ne 1 3\n",
        "p col 3 6\r\n\r\ne 1 2\r\ne 2 1\r\n  e  02\t3 \r\nc late remark\r\ne 1 3",
        gzip.compress(b"p edge 3 3\ne 1 2\ne 2 3\ne 1 3\n", mtime=0),
        "p edge 3 3\ne 1 2\ne 2 3\ne 1 3\n".encode("utf-16"),
        "# a comment, with a comma\n1 2\n2\t3\n3 1\n",
        "source,target\n1,2\n2,3\n1,3\n",
        "Weight;From;To\n5;1;2\n5;2;3\n5;1;3\n",
        "1 2 {}\n2 3 {'weight': 2, 'kind': 1}\n1 3 {}\n",
        "1 2 0.5\n2 3 1\n1 3 2\n",
        "left,right\n1,2\n2,3\n1,3\n",
    ],
)
def test_a_triangle_in_every_spelling(tmp_path, content):
    graph = read(tmp_path, content)
    assert (len(graph.vertices), edges_of(graph)) == (3, TRIANGLE)


def test_labels_are_text_and_a_first_edge_is_not_a_header(tmp_path):
    assert edges_of(read(tmp_path, "a b\nb c\n007 7\n")) == {("a", "b"), ("b", "c"), ("007", "7")}
    assert list(read(tmp_path, "a,b\nNew York,Boston\nHawaii,\n").vertices) == [
        "New York",
        "Boston",
        "Hawaii",
    ]


def test_loops_and_a_short_file_are_noted(tmp_path):
    loop, short = read(tmp_path, "p edge 9 7\ne 1 2\ne 2 2\n").warnings
    assert "itself, at 2" in loop
    assert "half copied" in short


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("p edge 3 2\ne 1 2\ne 2 4\n", "row 3: there is no vertex 4"),
        ("p edge 3 2\ne 0 2\n", "row 2: there is no vertex 0"),
        ("p edge 3 2\ne 1 x\n", 'row 2: "1 x" is not two whole numbers'),
        ("p edge 4000000000 1\n", "4,000,000,000 vertices"),
        ("e 1 2\ne 2 3\n", "row 1: no p line"),
        ("p edge 3 1\nf 1 0\n", '"0" is not a color'),
        ("1 2 3 4\n", "row 1: this row has 4 entries"),
        ("", "no vertices"),
        (gzip.compress(b"p edge 3 0\n", mtime=0)[:-5], "half copied"),
    ],
)
def test_bad_graphs_are_named_with_their_place(tmp_path, content, expected):
    with pytest.raises(examtable.InputError) as caught:
        read(tmp_path, content)
    assert expected in str(caught.value)


@given(st.lists(st.sampled_from([*'pef12 ,\n\n\r#"x\0', "p edge 2 1\n", "e 1 2\n", "99999999999", "²"])))
def test_any_text_gives_a_graph_or_our_own_error(tmp_path_factory, parts):
    try:
        assert len(read(tmp_path_factory.mktemp("fuzz"), "".join(parts)).vertices) > 0
    except examtable.InputError as error:
        assert error.remedy


def test_python_objects_keep_their_labels():
    grid = nx.grid_2d_graph(2, 2)
    grid.add_node("alone")
    assert list(examtable.read_graph(grid).vertices) == [(0, 0), (0, 1), (1, 0), (1, 1), "alone"]
    one_way = sparse.coo_array(([0.5, -1], ([0, 2], [1, 1])), shape=(4, 4))
    assert edges_of(examtable.read_graph(one_way)) == {("0", "1"), ("1", "2")}
    pairs = [(1, 2), (2, 3), (3, 1)]
    for source in (pairs, np.array(pairs), pd.DataFrame(pairs), {1: [2, 3], 2: [3]}, nx.MultiDiGraph(pairs)):
        assert edges_of(examtable.read_graph(source)) == TRIANGLE


@pytest.mark.parametrize("source", [5, [(1, 2, 3)], np.ones((3, 4)), pd.DataFrame({"x": [1]})])
def test_other_objects_are_refused(source):
    with pytest.raises(examtable.InputError):
        examtable.read_graph(source)


def test_a_term_gives_its_conflict_graph(folder):
    for source in (folder, folder / "enrollments.csv", examtable.read_term(folder)):
        graph = examtable.read_graph(source)
        assert (len(graph.vertices), edges_of(graph)) == (
            4,
            {("ART", "BIO"), ("ART", "CHEM"), ("BIO", "CHEM")},
        )
