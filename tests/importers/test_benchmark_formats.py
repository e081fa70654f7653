import pytest

import examtable
from tests.helpers import run, run_json

ITC = """[Exams:4]
120, 1, 2, 3
60, 1, 2
120, 3
90
[Periods:4]
15:04:2005, 09:00:00, 210, 0
15:04:2005, 12:00:00, 120, 7
15:04:2005, 17:00:00, 120, 0
18:04:2005, 09:00:00, 120, 0
[Rooms:2]
3, 0
2, 11
[PeriodHardConstraints]
1, AFTER, 0
2, EXCLUSION, 2
0, EXAM_COINCIDENCE, 1
[RoomHardConstraints]
0, ROOM_EXCLUSIVE
[InstitutionalWeightings]
TWOINAROW, 100
TWOINADAY, 1000
PERIODSPREAD, 1
NONMIXEDDURATIONS, 10000
FRONTLOAD, 2, 3, 100000
"""


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "tiny.exam").write_text(ITC)
    (tmp_path / "tiny.stu").write_text("0001 0002 0003\n0001 2\n\n0003\n")
    (tmp_path / "tiny.crs").write_text("0001 2\n0002 2\n0003 2\n0004 0\n")


def test_an_itc_solution_costs_what_the_competition_says(tmp_path):
    (tmp_path / "given.sol").write_text("0, 0\n1, 1\n2, 0\n2, 0\n")
    code, figures = run_json("check", "tiny.exam", "--timetable", "given.sol")
    in_a_row, in_a_day, spread, mixed, late, penalties = 2 * 100, 1000, 2, 10_000, 100_000, 7 + 11
    assert (code, figures["cost"]) == (0, in_a_row + in_a_day + spread + mixed + late + penalties)
    (tmp_path / "given.sol").write_text("1, 0\n0, 0\n2, 0\n1, 0\n")
    assert run_json("check", "tiny.exam", "--timetable", "given.sol")[1]["other_violations"] == 2


def test_a_toronto_solution_pays_by_distance(tmp_path):
    (tmp_path / "given.sol").write_text("1 0\n2 1\n3 6\n4 0\n")
    assert run_json("check", "tiny.stu", "--timetable", "given.sol")[1]["cost"] == 2 * 16 + 1


@pytest.mark.parametrize("source", [["tiny.exam"], ["tiny.stu", "--periods", 7]])
def test_a_sol_file_and_a_workbook_read_back_at_the_same_cost(tmp_path, source):
    code, solved = run_json("solve", *source, "-o", "out.sol", "--iterations", 10**6)
    assert code == 0
    assert len((tmp_path / "out.sol").read_text().splitlines()) == 4
    assert run_json("check", *source, "--timetable", "out.sol", "-o", "out.xlsx")[1]["cost"] == solved["cost"]
    assert run_json("check", "out.xlsx")[1]["cost"] == solved["cost"]


def test_a_term_that_may_split_exams_cannot_be_a_sol_file(folder):
    assert "one room for each exam" in run("solve", folder, "-o", "out.sol").stderr


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("60, 1, 2", "60, 1, two", "row 3"),
        ("1, AFTER, 0", "1, AFTER, 9", "from 0 to 3"),
        ("1, AFTER, 0", "1, NEAR, 0", "is not a rule"),
        ("[Rooms:2]", "[Rooms:3]", "should be 3 rooms"),
        ("18:04:2005", "31:04:2005", "row 10: this is not a period"),
        ("PERIODSPREAD, 1\n", "", "PERIODSPREAD is missing"),
    ],
)
def test_a_bad_instance_is_named_with_its_line(tmp_path, old, new, expected):
    (tmp_path / "tiny.exam").write_text(ITC.replace(old, new))
    with pytest.raises(examtable.InputError, match=expected):
        examtable.read_term("tiny.exam")
