"""A late change counts the students whom it disturbs, says so, and leaves the past alone."""

from datetime import datetime

import pytest
from openpyxl import load_workbook

import examtable
from tests.examtable.exams.test_exam_identity import CLASSES, RULES, checked, enrollments, publish, seats
from tests.helpers import edit_rows, run, run_json, sheet_rows

QUICK = {"iterations": 2000, "workers": 1}
FLAGS = "--iterations", 2000, "--workers", 1
FIGURES = "students_disturbed", "students_new_time", "students_new_room", "students_new_seat"


def amended(path, source=None, now=None, **tables):
    for name, content in tables.items():
        (path.parent / f"{name}.csv").write_text(content)
    files = {name: path.parent / f"{name}.csv" for name in tables}
    return examtable.solve(
        examtable.read_term(source or path, base=path, **files), previous=path, now=now, **QUICK
    )


def figures(outcome):
    return tuple(outcome[name] for name in FIGURES)


@pytest.mark.parametrize("rooms", [True, False])
def test_a_merge_moves_the_smaller_code_and_says_so(tmp_path, rooms):
    old, new = publish(tmp_path, rooms), tmp_path / "new.xlsx"
    (tmp_path / "merge.csv").write_text(RULES + "merge,ALG;BIO,,\n")
    source = tmp_path / "term" / "enrollments.csv"
    _, solved = run_json("solve", source, "--rules", tmp_path / "merge.csv", "--from", old, "-o", new, *FLAGS)
    assert (figures(solved), solved["moved"], solved["proved_least"]) == ((2, 2, 0, 0), 1, True)
    assert figures(run_json("compare", old, new)[1]) == (2, 2, 0, 0)
    said = "2 students are disturbed: 2 with a new time, 0 with a new room and 0 with a new seat."
    assert said in " ".join(run("compare", old, new).output.split())
    lines = [row[0] for row in load_workbook(new)["summary"].values]
    assert f"{said} It is proved that no valid timetable disturbs fewer." in lines


def test_a_bare_timetable_has_told_every_student_its_times(tmp_path):
    publish(tmp_path)
    (tmp_path / "merge.csv").write_text(RULES + "merge,ALG;BIO,,\n")
    term = examtable.read_term(tmp_path / "term", rules=tmp_path / "merge.csv")
    assert examtable.solve(term, previous=tmp_path / "old.csv", **QUICK).students_disturbed == 2


@pytest.mark.parametrize("rooms", [True, False])
def test_a_newcomer_is_not_disturbed_by_a_move(tmp_path, rooms):
    path = publish(tmp_path, rooms)
    fresh = enrollments(tmp_path, CLASSES | {"BIO": [*CLASSES["BIO"], 99], "CHE": [*CLASSES["CHE"], 99]})
    assert figures(amended(path, fresh).to_dict()) == (4, 4, 0, 0)


def test_the_students_of_a_room_that_is_gone_have_a_new_room(tmp_path):
    assert figures(amended(publish(tmp_path), rooms="room,seats\nHall,20\n").to_dict()) == (4, 0, 4, 0)


@pytest.mark.parametrize("rooms", [True, False])
def test_a_lost_day_moves_its_exams_to_after_now(tmp_path, rooms):
    periods = "date,start,minutes\n2027-05-03,09:00,120\n2027-05-08,09:00,120\n"
    result = amended(publish(tmp_path, rooms), now="2027-05-04 06:00", periods=periods)
    assert result.frame().set_index("exam")["period"].to_dict() == {"ALG": 1, "BIO": 2, "CHE": 2}
    assert result.students_disturbed == 14


def test_a_move_by_hand_is_not_undone(tmp_path):
    edit_rows(path := publish(tmp_path), "timetable", "CHE", period=1, room="Hall")
    result = amended(path)
    assert result.frame().set_index("exam").loc["CHE", ["period", "room"]].tolist() == [1, "Hall"]
    assert result.students_disturbed == 4


def test_a_fault_that_is_left_is_said_to_be(tmp_path):
    path = publish(tmp_path)
    fresh = enrollments(tmp_path, CLASSES | {"CHE": [*CLASSES["CHE"], 11]})
    result = amended(path, fresh, now=datetime(2027, 5, 5))
    assert (result.valid, result.proved_least, result.students_disturbed) == (False, False, 0)
    assert any("no exam can move" in note for note in result.term.warnings)


def test_a_review_improves_only_what_is_after_now(tmp_path):
    path = publish(tmp_path)
    examtable.import_enrollments(enrollments(tmp_path, CLASSES | {"CHE": [*CLASSES["CHE"], 11]}), path)
    review = examtable.Review(path)
    assert review.improve(few_changes=True, **QUICK).students_disturbed == 5
    assert review.improve(few_changes=True, now="2027-05-03 12:00", **QUICK).changes == ()
    with pytest.raises(examtable.InputError, match="needs few_changes"):
        review.improve(now="2027-05-03")


def test_now_is_refused_where_it_means_nothing(tmp_path):
    path = publish(tmp_path)
    term = examtable.read_term(path)
    with pytest.raises(examtable.InputError, match="--from"):
        examtable.solve(term, now="2027-05-04 06:00")
    for typed in ("soon", "2027-05-04 25:00", "", "06:00"):
        with pytest.raises(examtable.InputError, match="is not a date and a time"):
            examtable.solve(term, previous=path, now=typed)
    undated = examtable.read_term(tmp_path / "term", periods=2)
    with pytest.raises(examtable.InputError, match="no dates"):
        examtable.solve(undated, previous=tmp_path / "old.csv", now="2027-05-04")


def test_import_seats_a_new_student_and_moves_no_one(tmp_path):
    before = seats(path := publish(tmp_path))
    fresh = enrollments(tmp_path, CLASSES | {"BIO": [*range(12, 21), 5, 6], "ALG": [1]})
    assert examtable.import_enrollments(fresh, path).valid
    after = seats(path)
    assert all(after[student] == before[student] for student in after.keys() - {"s5", "s6"})
    assert [after[student][1:] for student in ("s5", "s6")] == [("Hall", 1), ("Hall", 11)]
    assert [row["students"] for row in sheet_rows(path, "timetable")] == [1, 11, 4]
    assert checked(path).valid
