"""An exam keeps its time, rooms, seats, lock and identity through a merge, a division or a new code."""

import pytest

import examtable
from examtable.common.facade import inside
from importers.term.lineage import successors
from tests.helpers import edit_rows, make_term, sheet_rows, write_tables

CLASSES = {"ALG": range(1, 3), "BIO": range(11, 21), "CHE": range(21, 25)}
TIMETABLE = "exam,period,room\nALG,1,Hall\nBIO,2,Hall\nCHE,2,Lab\n"
RULES = "rule,applies_to,value,weight\n"


def enrollments(folder, classes):
    rows = "".join(f"s{student},{code}\n" for code, own in classes.items() for student in own)
    return write_tables(folder, {"enrollments": "student,exam\n" + rows}) / "enrollments.csv"


def publish(tmp_path, rooms=True):
    tables = {"periods": "date,start,minutes\n2027-05-03,09:00,120\n2027-05-04,09:00,120\n"}
    write_tables(tmp_path / "term", tables | ({"rooms": "room,seats\nHall,20\nLab,5\n"} if rooms else {}))
    enrollments(tmp_path / "term", CLASSES)
    (tmp_path / "old.csv").write_text(TIMETABLE)
    result = examtable.check(examtable.read_term(tmp_path / "term"), tmp_path / "old.csv")
    examtable.save(result, tmp_path / "old.xlsx")
    return tmp_path / "old.xlsx"


def checked(path):
    return examtable.check(examtable.read_term(path))


def identities(path):
    return {exam.code: exam.identity for exam in inside(examtable.read_term(path)).problem.exams}


def seats(path):
    return {row["student"]: (row["date"], row["room"], row["seat"]) for row in sheet_rows(path, "seats")}


def with_rules(path, rules):
    (path.parent / "rules.csv").write_text(RULES + rules)
    return examtable.check(examtable.read_term(path, rules=path.parent / "rules.csv"))


@pytest.mark.parametrize("rooms", [True, False])
def test_an_exam_with_a_new_code_is_known_by_its_students(tmp_path, rooms):
    path = publish(tmp_path, rooms)
    edit_rows(path, "timetable", "BIO", locked="period")
    before = checked(path)
    fresh = enrollments(tmp_path, {"ALG": CLASSES["ALG"], "LIFE": CLASSES["BIO"], "CHE": CLASSES["CHE"]})
    result = examtable.import_enrollments(fresh, path)
    assert result.valid
    assert any("BIO is now LIFE" in note for note in result.term.warnings)
    assert identities(path) == {"ALG": "ALG", "CHE": "CHE", "LIFE": "BIO"}
    row = next(row for row in sheet_rows(path, "timetable") if row["exam"] == "LIFE")
    assert (row["period"], row["locked"]) == (2, "period")
    changes = examtable.compare(before, checked(path)).changes
    assert [(each.exam, each.kind) for each in changes] == [("LIFE", "code")]


def test_a_divided_exam_keeps_every_seat_and_its_larger_part_the_identity(tmp_path):
    before = seats(path := publish(tmp_path))
    parts = {"BIO-A": range(11, 15), "BIO-B": range(15, 21)}
    assert examtable.import_enrollments(enrollments(tmp_path, CLASSES | {"BIO": ()} | parts), path).valid
    assert seats(path) == before
    assert identities(path) == {"ALG": "ALG", "BIO-A": "BIO-A", "BIO-B": "BIO", "CHE": "CHE"}


def test_a_merge_and_its_undoing_move_nobody_who_was_at_that_time(tmp_path):
    before = seats(path := publish(tmp_path))
    examtable.save(with_rules(path, "merge,BIO;CHE,,\n"), path)
    assert identities(path) == {"ALG": "ALG", "BIO + CHE": "BIO"}
    assert seats(path) == before
    examtable.save(result := with_rules(path, ""), path)
    assert result.valid
    assert identities(path) == {code: code for code in CLASSES}
    assert seats(path) == before


def test_a_merge_across_periods_is_a_move_of_the_smaller_code(tmp_path):
    path = publish(tmp_path)
    (change,) = examtable.compare(checked(path), with_rules(path, "merge,ALG;BIO,,\n")).changes
    assert (change.exam, change.kind, change.after) == ("ALG + BIO", "time", "Tue 4 May 09:00 in Hall")
    assert change.before == "ALG, Mon 3 May 09:00 in Hall; BIO, Tue 4 May 09:00 in Hall"


def test_a_code_that_is_used_again_gets_another_identity(tmp_path):
    path = publish(tmp_path)
    renamed = CLASSES | {"BIO": (), "LIFE": CLASSES["BIO"]}
    examtable.import_enrollments(enrollments(tmp_path, renamed), path)
    examtable.import_enrollments(enrollments(tmp_path, renamed | {"BIO": [99]}), path)
    assert (identities(path)["LIFE"], identities(path)["BIO"]) == ("BIO", "BIO (2)")


def test_a_student_who_changes_courses_is_no_division():
    earlier = [("s0", "A"), ("s1", "A")]
    assert successors(earlier, make_term(["A", "B"])) == {("s0", "A"): 0}


def test_new_codes_of_one_cohort_are_told_apart_by_their_spelling():
    earlier = [(student, code) for student in ("s0", "s1") for code in ("B1", "A1")]
    found = successors(earlier, make_term(["AB", "AB"]))
    assert (found["s0", "A1"], found["s0", "B1"]) == (0, 1)
