import signal
import subprocess
import sys

import pytest
from openpyxl import load_workbook

import examtable
from tests.helpers import run, run_json

QUICK = ("--iterations", 20_000)


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_help_loads_nothing_heavy():
    script = (
        "import sys; from examtable.cli import main; main(['solve', '--help'], standalone_mode=False);"
        "print(sorted({'numpy', 'numba', 'pandas', 'openpyxl', 'rich', 'ortools', 'textual'}"
        " & set(sys.modules)))"
    )
    printed = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout
    assert printed.splitlines()[-1] == "[]"


def test_the_demo_writes_a_valid_workbook_and_never_replaces_one(tmp_path):
    for name in ("demo-timetable.xlsx", "demo-timetable-2.xlsx"):
        outcome = run("demo", "--iterations", 100_000)
        assert outcome.exit_code == 0
        assert "0 students have a clash" in outcome.stdout
        assert f"Wrote {name}" in outcome.stdout
    assert run("check", "demo-timetable.xlsx").exit_code == 0


def test_the_template_solves_as_it_is_and_is_never_overwritten():
    assert run("template", "term.xlsx").exit_code == 0
    assert load_workbook("term.xlsx")["enrollments"].data_validations.count == 1
    assert run("template", "term.xlsx").exit_code == 2
    assert run("solve", "term.xlsx", "-o", "term.xlsx", *QUICK).exit_code == 0
    assert run("check", "term.xlsx").exit_code == 0


def test_inspect_says_what_was_read(folder):
    code, facts = run_json("inspect", folder)
    assert (code, facts["students"], facts["exams"], facts["enrollments"], facts["warnings"]) == (
        0,
        4,
        4,
        8,
        [],
    )
    assert "001 | ART" in run("inspect", folder).stdout


def test_solve_and_check_agree_through_csv(folder, tmp_path):
    code, solved = run_json("solve", folder, "-o", "out.csv", *QUICK)
    _, checked = run_json("check", folder, "--timetable", "out.csv")
    keys = ("cost", "clashes", "periods_used", "students_back_to_back", "students_two_in_a_day")
    assert code == 0
    assert [solved[key] for key in keys] == [checked[key] for key in keys]
    lines = (tmp_path / "out.csv").read_text().splitlines()
    assert lines[:2] == ["exam,period,date,start,end,room,students", "BIO,1,2027-04-26,09:00,12:00,Hall,2"]


def test_with_no_periods_the_fewest_are_found(folder):
    outcome = run("solve", folder / "enrollments.csv", *QUICK)
    assert "3 periods, proved to be the fewest possible" in outcome.stdout
    assert run_json("check", "timetable.xlsx")[1]["periods"] == 3


def test_unavoidable_clashes_are_written_listed_and_exit_with_1(folder):
    code, figures = run_json("solve", folder / "enrollments.csv", "--periods", 2, "-o", "out.xlsx", *QUICK)
    assert (code, figures["status"], figures["clashes"]) == (1, "infeasible", 1)
    assert figures["explanations"][-1].endswith("1 student: 003.")
    assert run_json("check", "out.xlsx")[1]["clashes"] == 1


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["term/enrolments.csv"], 'Did you mean "enrollments.csv"?'),
        (["term", "-o", "out.pdf"], "End the name in"),
        (["term", "-o", "missing/out.xlsx"], "folder does not exist"),
        (["term", "--days", "2027-04-26..2027-04-30"], "--times: it is missing"),
        (["term", "--periods", "0"], "Give 1 to"),
        (["term/rooms.csv"], "give this one with --rooms"),
    ],
)
def test_bad_input_exits_with_2_and_writes_nothing(folder, tmp_path, arguments, expected):
    outcome = run("solve", *arguments)
    assert outcome.exit_code == 2
    assert expected in outcome.stderr
    assert list(tmp_path.iterdir()) == [folder]


def test_ctrl_c_writes_the_best_so_far(monkeypatch):
    solve = examtable.solve

    def interrupted(term, **options):
        def progress(event):
            if event.stage == "improving":
                signal.raise_signal(signal.SIGINT)

        return solve(term, **options | {"progress": progress})

    monkeypatch.setattr(examtable, "solve", interrupted)
    assert run("demo", "-o", "out.xlsx", "--iterations", 10**8).exit_code == 130
    assert run("check", "out.xlsx").exit_code == 0
