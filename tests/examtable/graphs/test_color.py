import re

import networkx as nx
import pytest
from openpyxl import load_workbook

import examtable
from solvers.coloring.algorithms import ALGORITHMS
from tests.helpers import edit_rows, random_graph, run, run_json, sheet_rows

QUICK = ("--iterations", 20_000)


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "wheel.col").write_text(
        "p edge 6 10\n" + "".join(f"e {at} {at % 5 + 1}\ne {at} 6\n" for at in range(1, 6))
    )
    edges = random_graph(60, 0.5).edges() + 1
    (tmp_path / "<i>.col").write_text("p edge 60 0\n" + "".join(f"e {a} {b}\n" for a, b in edges))


def test_the_public_names_are_the_engines():
    assert tuple(ALGORITHMS) == examtable.ALGORITHMS


def test_a_sol_file_has_a_line_for_each_vertex(tmp_path):
    code, figures = run_json("color", "wheel.col", "--algorithm", "exact", "-o", "out.sol")
    lines = [line.split() for line in (tmp_path / "out.sol").read_text().splitlines()]
    assert (code, figures["status"], figures["colors"], figures["lower_bound"]) == (0, "optimal", 4, 4)
    assert {"conflicts", "iterations", "search_seconds"} <= figures.keys()
    assert [vertex for vertex, _ in lines] == list("123456")
    assert {color for _, color in lines} == set("1234")
    assert run_json("check", "wheel.col", "--coloring", "out.sol")[1]["conflicts"] == 0


@pytest.mark.parametrize(("colors", "status"), [(2, "infeasible"), (3, "unknown")])
def test_a_missed_target_exits_with_1_and_writes_a_proper_coloring(colors, status):
    code, figures = run_json("color", "wheel.col", "--algorithm", "tabucol", "--colors", colors, *QUICK)
    assert (code, figures["status"], figures["colors"], figures["conflicts"]) == (1, status, 4, 0)


def test_a_workbook_reads_back_with_its_edits_and_additions(tmp_path):
    (tmp_path / "fixed.txt").write_text("6 2\n")
    assert run("color", "wheel.col", "--precolored", "fixed.txt", "-o", "out.xlsx", *QUICK).exit_code == 0
    edit_rows("out.xlsx", "coloring", "1", color=2, owner="north")
    book = load_workbook("out.xlsx")
    book.create_sheet("Mine").append(["kept"])
    book.save("out.xlsx")
    code, figures = run_json("check", "out.xlsx")
    assert (code, figures["explanations"]) == (1, ["1 and 6 both have color 2."])
    assert run("color", "out.xlsx", "-o", "out.xlsx", *QUICK).exit_code == 0
    rows = sheet_rows("out.xlsx", "coloring")
    assert (rows[0]["owner"], rows[5]["color"], rows[5]["allowed"]) == ("north", 2, "2")
    assert "Mine" in load_workbook("out.xlsx").sheetnames


def test_a_search_begins_from_a_given_coloring():
    colors = run_json("color", "<i>.col", "-o", "good.csv", "--iterations", 200_000)[1]["colors"]
    again = ("color", "<i>.col", "--algorithm", "ts-int", "--iterations", 0)
    assert run_json(*again, "--from", "good.csv", "-o", "good.csv")[1]["colors"] == colors
    assert run_json(*again)[1]["colors"] > colors


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["--algorithm", "ils", "--set", "wlak=1"], 'Did you mean "walk"?'),
        (["--algorithm", "ils", "--set", "walk=2"], "from 0 to 1"),
        (["--algorithm", "ils", "--set", "accept=some"], "all, best"),
        (["--algorithm", "macol", "--set", "depth=1.5"], "a whole number"),
        (["--set", "growth"], "NAME=VALUE"),
        (["-o", "out.html"], "End the name in"),
    ],
)
def test_bad_options_exit_with_2(arguments, expected):
    outcome = run("color", "wheel.col", *arguments)
    assert outcome.exit_code == 2
    assert expected in outcome.stderr


def test_settings_are_listed():
    assert "crossover_percent=0.2" in run("color", "--algorithm", "cism", "--show-settings").stdout


def test_labels_and_lists_in_python():
    graph = nx.cycle_graph("abcd")
    result = examtable.color(graph, precolored={"a": 1}, allowed={"c": [2, 5]}, iterations=10**7)
    assert (result.status, result.color_of) == ("optimal", {"a": 1, "b": 3, "c": 2, "d": 3})
    assert examtable.color(graph, precolored={"a": 1, "b": 1}, iterations=1000).status == "infeasible"
    with pytest.raises(examtable.InputError, match="Use auto or exact"):
        examtable.color(graph, algorithm="ils", precolored={"a": 1})


@pytest.mark.parametrize("algorithm", examtable.ALGORITHMS)
def test_a_timetable_can_begin_with_any_algorithm(folder, algorithm):
    assert run("solve", folder, "--algorithm", algorithm, "-o", "out.csv", *QUICK).exit_code == 0


def test_the_landscape_is_one_page_with_every_sample(tmp_path):
    options = ("--colors", 9, "--samples", 40, "--every", 5, "--iterations", 200_000)
    code, figures = run_json("landscape", "<i>.col", *options)
    page = (tmp_path / "landscape.html").read_text(encoding="utf-8")
    assert (code, figures["samples"], page.count("<circle")) == (0, 40, 40)
    assert 0 < figures["stress"] < 0.5
    assert sum(int(pairs) for pairs in re.findall(r": (\d+) pairs", page)) == 40 * 39 // 2
    assert "<i>" not in page
    assert not re.search(r"src=|href=|https?:", page)


def test_check_reads_what_color_wrote_for_any_input(tmp_path, folder):
    (tmp_path / "links.csv").write_text("from,to,weight\nx,y,1\ny,z,2\n")
    for source, colors in (("links.csv", 2), (folder, 3)):
        run("color", source, "-o", "out.sol", *QUICK)
        assert run_json("check", source, "--coloring", "out.sol")[1]["colors"] == colors
