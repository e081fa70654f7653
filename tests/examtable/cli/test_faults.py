"""Kills, full disks and locked files, each caused for real."""

import json
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import examtable
import sample_data
from examtable.common.facade import inside
from solvers.timetabling.check import check
from solvers.timetabling.search import anneal
from tests.helpers import random_graph, run, run_json
from tests.processes import bound_by_permissions, command, finished, start

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="signals, permissions and limits of POSIX")
SAMPLES = Path(sample_data.__file__).parent
QUICK = ("--iterations", 20_000, "--workers", 1)
ENDLESS = ("--iterations", 10**11, "--workers", 1)
OUTLASTS_THE_TEST = ("--time-limit", 200)
"""Far longer than the wait for a checkpoint. With `ENDLESS`, one epoch could take minutes."""
SEARCHES = {"solve": "cost", "color": "colors", "frequencies": "interference"}


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path / "no home"))
    from solvers.common.cache import _folder

    monkeypatch.setenv("NUMBA_CACHE_DIR", str(_folder("timetabling").parent))


def source_for(search):
    if search != "color":
        return SAMPLES / ("term" if search == "solve" else "network")
    Path("graph.txt").write_text("".join(f"{a} {b}\n" for a, b in random_graph(200, 0.5).edges().tolist()))
    return Path("graph.txt")


def until(process, condition):
    while not condition():
        assert process.poll() is None, process.communicate()
        time.sleep(0.02)


@pytest.mark.parametrize("search", SEARCHES)
def test_a_killed_search_is_resumed_from_its_checkpoint(search):
    source, checkpoint = source_for(search), Path("out.checkpoint.csv")
    process = start(search, source, "-o", "out.xlsx", "--checkpoint-every", 0.2, *OUTLASTS_THE_TEST)
    until(process, checkpoint.exists)
    process.kill()
    process.communicate()
    option = {"solve": "--timetable", "color": "--coloring", "frequencies": "--plan"}[search]
    kept = run_json("check", source, option, checkpoint)[1][SEARCHES[search]]

    saved = checkpoint.read_bytes()
    assert "--from out.checkpoint.csv" in run(search, source, "-o", "out.xlsx", *QUICK).stderr
    assert checkpoint.read_bytes() == saved

    code, resumed = run_json(
        search, source, "-o", "out.xlsx", "--from", checkpoint, "--iterations", 500_000, "--workers", 1
    )
    assert (code, "moved" in resumed, checkpoint.exists()) == (0, False, False)
    assert resumed[SEARCHES[search]] <= kept


def test_a_resumed_search_begins_where_the_checkpoint_is():
    term = examtable.sample_term()
    good = examtable.solve(term, iterations=500_000, workers=1)
    resumed = examtable.solve(
        term, previous=good.frame().assign(checkpoint="resume"), iterations=100, workers=1
    )
    assert resumed.cost <= good.cost < examtable.solve(term, iterations=100, workers=1).cost


def test_what_is_offered_for_checkpoints_keeps_up_while_the_windows_wait(monkeypatch):
    """The sample's students are left out, as the search only estimates the cost of their arrangements."""
    folder, offer = Path(sample_data.__file__).parent / "term", anneal.offer
    tables = {name: folder / f"{name}.csv" for name in ("exams", "periods", "rooms")}
    term = examtable.read_term(folder / "enrollments.csv", **tables)

    def offered(epochs_apart):
        heard = []
        monkeypatch.setattr(anneal, "ANNEAL", anneal.ANNEAL._replace(epochs_per_full_pricing=epochs_apart))
        monkeypatch.setattr(anneal, "offer", lambda *given: heard.append(offer(*given)) or heard[-1])
        examtable.solve(term, iterations=300_000, workers=1)
        return heard

    often, never = offered(1), offered(10**9)
    assert sum(each.cost for each in often) < sum(each.cost for each in never)
    assert any(each.violations == 0 for each in often)
    for each in (each for each in often if each.violations == 0):
        assert check(inside(term).problem, each.best()).cost == pytest.approx(each.cost)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_the_search_and_saves_its_best(number):
    process = start(
        "solve", SAMPLES / "term", "-o", "out.xlsx", "--checkpoint-every", 0.1, *OUTLASTS_THE_TEST, "--json"
    )
    until(process, Path("out.checkpoint.csv").exists)
    process.send_signal(number)
    code, out, _ = finished(process)
    assert (code, json.loads(out)["interrupted"]) == (130, True)
    assert run_json("check", "out.xlsx")[1]["cost"] == json.loads(out)["cost"]
    assert [path.name for path in Path().iterdir()] == ["out.xlsx"]


def at_the_rename(action):
    """The moment when the new workbook is written, and the old one is not yet replaced."""
    return f"import os, signal\nsync = os.fsync\nos.fsync = lambda file: (sync(file), {action})"


@pytest.mark.parametrize(("name", "code"), [("SIGKILL", -9), ("SIGTERM", 130)])
def test_a_kill_during_a_save_leaves_the_earlier_workbook(workbook, name, code):
    before = workbook.read_bytes()
    outcome = command(
        "check", workbook, "-o", workbook, first=at_the_rename(f"signal.raise_signal(signal.{name})")
    )
    assert (outcome[0], workbook.read_bytes()) == (code, before)
    assert run("check", workbook, "-o", workbook).exit_code == 0


def limit_of_file_size(size):
    return f"import resource\nresource.setrlimit(resource.RLIMIT_FSIZE, ({size}, {size}))"


def test_a_disk_that_fills_during_a_save_leaves_the_earlier_workbook_and_a_bare_result(workbook):
    before = workbook.read_bytes()
    code, out, errors = command(
        "solve", workbook, "-o", workbook, *QUICK, "--json", first=limit_of_file_size(5000)
    )
    assert "output" in out, errors
    rescued = Path(json.loads(out)["output"])
    assert (code, workbook.read_bytes(), rescued.name) == (2, before, "saved-rescued.csv")
    assert "Free some space" in errors
    assert f"written to {rescued} instead" in errors
    assert run("check", workbook, "--timetable", rescued).exit_code == 0
    assert not list(workbook.parent.glob(".examtable*"))


def test_a_full_disk_is_found_before_the_search(folder, tmp_path):
    (tmp_path / "small").mkdir()
    mount = 'mount -t tmpfs -o size=16k none small && (cat /dev/zero > small/all 2>/dev/null; exec "$@")'
    within = ["unshare", "--map-root-user", "--mount", "sh", "-c", mount, "sh"]
    if not shutil.which("unshare") or subprocess.run([*within, "true"], capture_output=True).returncode:
        pytest.skip("no small disk can be mounted here")
    solve = [sys.executable, "-m", "examtable", "solve", folder, "-o", "small/out.xlsx", *map(str, ENDLESS)]
    outcome = subprocess.run([*within, *solve], capture_output=True, text=True)
    assert (outcome.returncode, outcome.stdout) == (2, "")
    assert "No space left on device" in outcome.stderr


def test_a_read_only_folder_is_found_before_the_search(workbook, folder, tmp_path):
    (tmp_path / "kept").mkdir()
    kept = Path(shutil.copy(workbook, tmp_path / "kept"))
    kept.parent.chmod(0o555)
    code, out, errors = command("solve", folder, "-o", kept, *ENDLESS, before_exec=bound_by_permissions)
    kept.parent.chmod(0o755)
    assert (code, out, kept.read_bytes()) == (2, "", workbook.read_bytes())
    assert "cannot be written (Permission denied)" in errors


@pytest.mark.parametrize("owner_file", ["~$saved.xlsx", ".~lock.saved.xlsx#"])
def test_a_workbook_that_is_open_in_a_spreadsheet_is_found_before_the_search(workbook, owner_file):
    before = workbook.read_bytes()
    workbook.with_name(owner_file).touch()
    outcome = run("solve", workbook, "-o", workbook, *ENDLESS)
    assert (outcome.exit_code, outcome.stdout, workbook.read_bytes()) == (2, "", before)
    assert "open in a spreadsheet program" in outcome.stderr


@pytest.mark.parametrize("mishap", ["opened", "folder gone"])
def test_an_output_that_fails_after_the_search_is_written_elsewhere(
    workbook, folder, tmp_path, monkeypatch, mishap
):
    (tmp_path / "share").mkdir()
    output, solve = Path(shutil.copy(workbook, tmp_path / "share")), examtable.solve

    def meanwhile(*arguments, **options):
        result = solve(*arguments, **options)
        output.with_name("~$saved.xlsx").touch() if mishap == "opened" else shutil.rmtree(output.parent)
        return result

    monkeypatch.setattr(examtable, "solve", meanwhile)
    code, found = run_json("solve", folder, "-o", output, *QUICK)
    expected = output.with_name("saved-rescued.xlsx") if mishap == "opened" else Path("saved-rescued.xlsx")
    assert (code, found["output"], str(expected) in found["error"]) == (2, str(expected), True)
    assert run_json("check", expected)[1]["cost"] == found["cost"]
    assert mishap != "opened" or output.read_bytes() == workbook.read_bytes()
