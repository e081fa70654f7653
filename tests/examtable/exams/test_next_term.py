"""A term that starts from the one before it."""

from datetime import time

import pytest
from openpyxl import load_workbook

import examtable
from tests.helpers import edit_rows, run, run_json, sheet_rows, write_tables

QUICK = "--iterations", 5000, "--workers", 1
DAYS = "--days", "2027-12-06..2027-12-08"
SPRING = {
    "exams": "exam,title,minutes,instructor,fixed\nART,Drawing,90,Ito,2027-04-26\nBIO,Cells,,Ng,\n"
    "CHEM,Acids,60,Ng,\nDRAMA,Farce,60,Poe,",
    "periods": "date,start,minutes\n2027-04-26,09:00,150\n2027-04-27,09:00,150\n2027-04-28,09:00,150",
    "rooms": "room,seats,unavailable\nHall,9,2027-04-30; Friday 12:00-14:00\nLab,2,",
    "students": "student,extra_time,unavailable\n001,25%,2027-04-29\n004,50%,",
    "invigilators": "name,unavailable\nAda,Friday; 2027-04-26\nBo,",
    "alternatives": "student,exam,date,start\n003,CHEM,2027-04-27,14:00",
    "rules": "rule,applies_to,value,weight\nback to back,,,25\nnot in,ART; DRAMA,Friday pm; 2027-04-28,\n"
    "only in,BIO,3,\nbefore,ART; DRAMA,,5\nunavailable,Poe,Monday,\nmax rooms,DRAMA,1,",
}
EXPORT = "Course,Reg No,Status\n" + "".join(
    f"{row},ok\n" for row in ("ART,001", "BIO,001", "BIO,002", "CHEM,003")
)


def settings(path):
    return {row[0]: row[1] for row in load_workbook(path)["about"].values}


@pytest.fixture
def spring(tmp_path, monkeypatch):
    monkeypatch.chdir(write_tables(tmp_path, {"fall": EXPORT + "CHEM,009,W\nECON,002,ok"}))
    write_tables(tmp_path / "term", SPRING | {"enrollments": EXPORT + "DRAMA,004,ok\nDRAMA,005,W"})
    reading = (
        "--student-column",
        "Reg No",
        "--exam-column",
        "Course",
        "--where",
        "Status!=W",
        "--where",
        "Status=ok",
    )
    assert run("solve", "term", *reading, "--weekend", "Sun", "-o", "spring.xlsx", *QUICK).exit_code == 0
    edit_rows("spring.xlsx", "timetable", "BIO", locked="period")
    return tmp_path / "spring.xlsx"


def test_what_stands_carries_over_and_what_is_dated_is_listed(spring):
    before = spring.read_bytes()
    code, said = run_json("next-term", spring, "fall.csv", *DAYS, "-o", "fall.xlsx", *QUICK)
    assert (code, spring.read_bytes() == before) == (0, True)
    assert said["left_behind"] == [
        "the filter --where Status=ok",
        "Hall: unavailable 2027-04-30",
        "Ada: unavailable 2027-04-26",
        "ART: fixed 2027-04-26",
        "the arrangements of 1 student with no exam this time",
        "001: unavailable 2027-04-29",
        'part of the rule "not in, ART; DRAMA, Friday pm; 2027-04-28" '
        "(dated: 2027-04-28; not in this term: DRAMA)",
        'the rule "only in, BIO, 3" (it is dated)',
        'the rule "before, ART; DRAMA" (not in this term: DRAMA)',
        'the rule "unavailable, Poe, Monday" (not in this term: Poe)',
        'the rule "max rooms, DRAMA, 1" (not in this term: DRAMA)',
        "003: the alternative sitting of CHEM",
        "1 lock: BIO",
    ]

    def rows(sheet, *columns):
        return [tuple(row[name] for name in columns) for row in sheet_rows("fall.xlsx", sheet)]

    assert rows("rules", "rule", "applies_to", "value", "weight") == [
        ("back to back", None, None, "25"),
        ("not in", "ART", "Friday pm", None),
    ]
    assert rows("rooms", "room", "unavailable") == [("Hall", "Friday 12:00-14:00"), ("Lab", None)]
    assert rows("students", "student", "extra_time", "unavailable") == [
        ("001", "25%", None),
        ("003", None, None),
    ]
    assert rows("invigilators", "name", "unavailable") == [("Ada", "Friday"), ("Bo", None)]
    assert set(rows("periods", "start", "minutes")) == {(time(9), 150)}
    assert {student for (student,) in rows("enrollments", "student")} == {"001", "002", "003"}
    old, new = settings(spring), settings("fall.xlsx")
    assert (old["calendar id"], new["calendar id"]) == ("exams of April 2027", "exams from 2027-12-06")
    assert new["weekend"] == "Sun"


def test_a_resit_is_as_long_as_the_exam_was(spring):
    write_tables(spring.parent, {"again": "student,exam,minutes\n001,BIO,\n001,ART,30"})
    terms = [
        follow(spring, "again.csv", days="2027-04-29..2027-04-30", times="10:00")
        for follow in (examtable.resit, examtable.next_term)
    ]
    lengths = [dict(term.frame("exams")[["exam", "minutes"]].fillna(0).values) for term in terms]
    assert lengths == [{"ART": 90, "BIO": 150}, {"ART": 30, "BIO": 0}]


def test_rotate_spares_the_late_and_outlives_the_earlier_file(spring):
    assert run("next-term", spring, "fall.csv", *DAYS, "--rotate", "-o", "fall.xlsx", *QUICK).exit_code == 0
    spring.unlink()
    assert sheet_rows("fall.xlsx", "rules")[-1]["value"] == "spring.xlsx, late: BIO"
    assert run_json("check", "fall.xlsx")[1]["costs"].get("rotate", 0) == 0
    for exam, period in (("ART", 2), ("ECON", 1), ("BIO", 3)):
        edit_rows("fall.xlsx", "timetable", exam, period=period)
    assert run_json("check", "fall.xlsx")[1]["costs"]["rotate"] == 20
    rules = examtable.next_term("fall.xlsx", "fall.csv", days="2028-04-24..2028-04-26").frame("rules")
    assert rules["value"].iloc[-1] == "fall.xlsx, late: BIO"


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("next-term spring.xlsx fall.csv", "--days: it is missing"),
        ("resit term fall.csv --days 2027-12-06", "not a workbook that solve wrote"),
        ("resit spring.xlsx fall.csv --days 2027-12-06 -o spring.xlsx", "the earlier term's workbook"),
        ("solve spring.xlsx --rules lost.csv", '"winter.xlsx" is not a file'),
    ],
)
def test_a_wrong_request_says_what_to_do(spring, words, expected):
    write_tables(spring.parent, {"lost": "rule,value\nrotate,winter.xlsx"})
    outcome = run(*words.split())
    assert (outcome.exit_code, expected in outcome.stderr) == (2, True), outcome.stderr
