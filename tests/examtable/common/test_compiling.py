"""First runs, in processes of their own with caches of their own."""

import json
import os
import shutil
import subprocess
import sys

import pytest

import examtable
from tests.helpers import random_graph, run_json
from tests.processes import ROOT, command, finished, start

COMPILING = "Compiling for this computer"


@pytest.fixture
def color(tmp_path):
    """The arguments of a command with few kernels."""
    graph = tmp_path / "graph.txt"
    graph.write_text("".join(f"{a} {b}\n" for a, b in random_graph(60, 0.5).edges().tolist()))
    return "color", graph, "--algorithm", "dsatur", "--json", "-o", tmp_path / "out.sol"


def test_with_no_writable_cache(color, tmp_path):
    (tmp_path / "a file").touch()
    code, out, errors = command(*color, NUMBA_CACHE_DIR=tmp_path / "a file" / "cache")
    assert (code, json.loads(out)["conflicts"], COMPILING in errors) == (0, 0, True)


def test_two_first_runs_at_once_and_then_a_damaged_cache(color, tmp_path):
    cache = {"NUMBA_CACHE_DIR": tmp_path / "cache"}
    both = [start(*color[:-1], tmp_path / f"{name}.sol", **cache) for name in "ab"]
    assert [finished(process)[0] for process in both] == [0, 0]
    code, _, errors = command(*color, **cache)
    assert (code, COMPILING in errors) == (0, False)
    for path in (tmp_path / "cache").glob("*/*"):
        path.write_bytes(path.read_bytes()[:-100])
    code, _, errors = command(*color, **cache)
    assert (code, COMPILING in errors) == (0, True)
    assert len({path.read_text() for path in tmp_path.glob("*.sol")}) == 1


def test_an_upgrade_that_changes_only_a_step_is_not_served_from_the_cache(tmp_path):
    shutil.copytree(ROOT / "solvers", tmp_path / "solvers", ignore=shutil.ignore_patterns("__pycache__"))
    package = tmp_path / "solvers" / "coloring"
    (package / "probe.py").write_text(
        "from solvers.common.jit import kernel\nfrom solvers.coloring.inner import inner\n"
        "@kernel\ndef outer():\n    return inner()\n"
    )

    def answer(release):
        (package / "inner.py").write_text(
            f"from solvers.common.jit import step\n@step\ndef inner():\n    return {release}\n"
        )
        code = "from solvers.coloring.probe import outer; print(outer())"
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        return subprocess.check_output(
            [sys.executable, "-B", "-c", code], cwd=tmp_path, env=environment, text=True
        )

    assert answer(1) == "1\n"
    (old,) = (tmp_path / "cache").iterdir()
    os.utime(old, (0, 0))
    assert answer(2) == "2\n"
    assert not old.exists()


def test_a_processor_without_avx2_gives_the_same_timetable(tmp_path):
    """The timetable's kernels and the tabu search are those with vector code."""
    examtable.save(
        examtable.color(random_graph(90, 0.5).edges(), algorithm="dsatur"), tmp_path / "graph.xlsx"
    )
    for arguments in (("demo",), ("color", tmp_path / "graph.xlsx", "--algorithm", "tabucol")):
        search = *arguments, "--iterations", 100_000, "--workers", 1, "-o"
        assert run_json(*search, tmp_path / "native.csv")[0] == 0
        code, _, errors = command(
            *search, tmp_path / "generic.csv", NUMBA_CPU_NAME="generic", NUMBA_CACHE_DIR=tmp_path / "cache"
        )
        assert (code, COMPILING in errors) == (0, True)
        assert (tmp_path / "generic.csv").read_text() == (tmp_path / "native.csv").read_text()
