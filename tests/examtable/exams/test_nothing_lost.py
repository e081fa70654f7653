"""What an option replaces or passes over is kept, or gets a message."""

import shutil
from datetime import time

import pytest

import examtable
from tests.helpers import edit_rows, run, sheet_rows, write_tables

QUICK = {"iterations": 2000, "workers": 1}
RULES = "rule,applies_to,value,weight\n"
TERM = {
    "enrollments": "student,exam\nS1,ALG\nS2,ALG\nS3,BIO\nS4,BIO\n",
    "exams": "exam,minutes\nALG,150\nBIO,90\n",
    "periods": "date,start,minutes\n2027-05-03,09:00,180\n2027-05-03,14:00,90\n2027-05-04,14:00,100\n",
    "rooms": "room,seats\nHall,3\nLab,3\n",
    "rules": RULES + "own room,BIO,,\nbefore,ALG; BIO,,5\n",
    "invigilators": "name\nAnn\nBo\nCy\n",
}


def saved(folder, **tables):
    term = examtable.read_term(write_tables(folder / "term", TERM | tables))
    (folder / "old.csv").write_text("exam,period,room\nALG,1,Hall\nBIO,2,Hall\n")
    examtable.save(examtable.check(term, folder / "old.csv"), folder / "t.xlsx")
    return folder / "t.xlsx"


@pytest.fixture
def path(tmp_path):
    return saved(tmp_path)


def notes(term, words):
    return [each for each in term.warnings if words in each]


def test_rules_that_a_file_drops_are_named(path, tmp_path):
    rules = tmp_path / "new.csv"
    rules.write_text(RULES + "Before,alg;bio,,5.0\nroom closed,Lab,2027-05-04,\n")
    for source, base in ((path, None), (tmp_path / "term" / "enrollments.csv", path)):
        term = examtable.read_term(source, base=base, rules=rules)
        (note,) = notes(term, "which drops")
        assert 'drops 1 row: "own room, BIO" (row 2).' in note
        assert list(term.frame("rules")["applies_to"]) == ["alg;bio", "Lab"]
    rules.write_text(RULES)
    assert notes(examtable.read_term(path, rules=rules), "drops 2 rows")
    rules.write_text(TERM["rules"].replace("BIO,,\n", "BIO,,hard\n"))
    assert not notes(examtable.read_term(path, rules=rules), "which drops")


def test_alternatives_that_a_file_drops_are_named(tmp_path):
    first = "student,exam,date,start\nS3,BIO,2027-05-04,14:00\n"
    path = saved(tmp_path, alternatives=first + "S4,BIO,2027-05-04,14:00\n")
    (tmp_path / "new.csv").write_text(first)
    assert notes(examtable.read_term(path, alternatives=tmp_path / "new.csv"), '1 row: "S4, BIO" (row 3).')


@pytest.mark.parametrize("edit", [{"period": 3}, {"date": "2027-05-04", "start": time(14)}, {"room": "Lab"}])
def test_a_move_by_hand_that_is_not_used_is_named(path, tmp_path, edit):
    edited = shutil.copy(path, tmp_path / "edited.xlsx")

    def said(previous):
        return notes(
            examtable.solve(examtable.read_term(edited), previous=previous, **QUICK).term, "not used"
        )

    assert not said(path)
    edit_rows(edited, "timetable", "BIO", **edit)
    (note,) = said(path)
    assert f"timetable: BIO. To keep such a move, give --from {edited}," in note
    assert not said(edited)
    edit_rows(edited, "timetable", "BIO", locked="yes")
    assert not said(path)


def test_students_with_no_seat_make_no_duty(path, tmp_path):
    (tmp_path / "late.csv").write_text(TERM["enrollments"] + "S5,ALG\nS6,ALG\nS7,ALG\n")
    assert not examtable.import_enrollments(tmp_path / "late.csv", path).valid
    assert [row["room"] for row in sheet_rows(path, "roster")] == ["Hall", "Hall"]


@pytest.mark.parametrize(
    ("times", "lengths", "words"),
    [
        ("09:00,14:00", [180, 90, 180, 100], "keep their earlier lengths: 180 minutes at 09:00"),
        ("09:00,11:00", [120, 150, 120, 150], "shorter than before"),
        ("14:00", [150, 150], "an exam of 150 minutes would fit in none"),
    ],
)
def test_days_and_times_keep_the_periods_lengths(path, times, lengths, words):
    term = examtable.read_term(path, days="2027-05-03,2027-05-05", times=times)
    assert list(term.frame("periods")["minutes"]) == lengths
    assert notes(term, words)
    assert not any("earlier" in column for column in term.frame("periods"))


def test_the_next_term_keeps_lengths_and_names_dropped_rules(path, tmp_path):
    (rules := tmp_path / "new.csv").write_text(RULES + "before,ALG; BIO,,5\n")
    export = tmp_path / "term" / "enrollments.csv"
    term = examtable.next_term(path, export, days="2027-12-06", times="09:00,14:00", rules=rules)
    assert list(term.frame("periods")["minutes"]) == [180, 100]
    assert notes(term, 'drops 1 row: "own room, BIO"')


def test_days_and_times_say_that_penalties_are_dropped(path):
    edit_rows(path, "periods", 2, penalty=5)
    assert notes(examtable.read_term(path, days="2027-05-03", times="09:00"), 'under "penalty"')


def test_import_refuses_two_workbooks(path, tmp_path):
    other, export = shutil.copy(path, tmp_path / "other.xlsx"), tmp_path / "late.csv"
    export.write_text(TERM["enrollments"] + "S5,ALG\n")
    outcome = run("import", export, "--into", path, "-o", other)
    assert outcome.exit_code == 2
    assert "Two workbooks" in outcome.stderr
    assert path.read_bytes() == other.read_bytes()
    assert run("import", export).exit_code == 2
    assert run("import", export, "--into", path, "-o", path).exit_code == 0
