"""Sittings in the workbook: saved, edited, imported into, and migrated from format 1."""

import shutil
from datetime import time
from pathlib import Path

import pytest
from openpyxl import load_workbook

import examtable
from solvers.timetabling.rules import WRITTEN
from tests.helpers import edit_rows, run, sheet_rows, write_tables
from tests.tidy_terms import periods, rows, rules, sits, solved

KEPT = Path(__file__).parents[2] / "workbooks"
QUICK = {"iterations": 50_000, "workers": 1}
SITTINGS = "student,exam,date,start,end,room,seat,alternative"


def opened(path):
    return examtable.check(examtable.read_term(path))


def edit_sitting(path, exam, sitting, **changes):
    book = load_workbook(path)
    header, *cells = book["timetable"].iter_rows()
    for row in (dict(zip((each.value for each in header), own, strict=True)) for own in cells):
        for name, value in (
            changes.items() if (row["exam"].value, row["sitting"].value) == (exam, sitting) else ()
        ):
            row[name].value = value
    book.save(path)


@pytest.fixture
def book(tmp_path):
    """It uses every column and kind of sitting. SQL is held in periods 1 and 2, and period 6 is free."""
    return Path(shutil.copy(KEPT / "term-2.xlsx", tmp_path))


@pytest.fixture
def old_book(tmp_path):
    return Path(shutil.copy(KEPT / "term-1.xlsx", tmp_path))


def test_a_term_with_no_rooms_saves_who_sits_when(tmp_path):
    result = solved(
        tmp_path,
        enrollments=sits(A="ab", B="ac"),
        exams="exam,fixed\nA,1\nB,1",
        periods=periods("07 09:00 60", "07 11:00 60"),
        rules=rules("alternative sitting,B"),
    )
    examtable.save(result, tmp_path / "t.xlsx")
    assert rows(opened(tmp_path / "t.xlsx"), "seats", "student,exam,start,alternative")[:2] == [
        "a,A,09:00,",
        "a,B,11:00,yes",
    ]
    assert [row["students"] for row in sheet_rows(tmp_path / "t.xlsx", "timetable")] == [2, 1]
    summary = {row[0]: row[1] for row in load_workbook(tmp_path / "t.xlsx")["summary"].values}
    assert summary["Alternative sittings, each for one student"] == 1


@pytest.mark.parametrize("change", [{"period": 6}, {"date": "2027-06-09", "start": time(9)}])
def test_one_sitting_is_moved_by_hand_with_its_students(book, change):
    def students_at(start):
        return [
            each[0] for each in rows(opened(book), "seats", "student,exam,when") if f"SQL,{start}" in each
        ]

    first, second = students_at("Mon 7 Jun 09:00"), students_at("Mon 7 Jun 11:30")
    edit_sitting(book, "SQL", 1, **change)
    assert (students_at("Wed 9 Jun 09:00"), students_at("Mon 7 Jun 11:30")) == (first, second)
    assert [each for each in rows(opened(book), "timetable", "exam,sitting,period") if "SQL" in each] == [
        "SQL,1,2",
        "SQL,2,6",
    ]


def test_a_bare_table_has_each_student_in_a_room_that_suits_them(tmp_path):
    result = solved(
        tmp_path,
        enrollments=sits(GEO="abcdefg"),
        periods=periods("07 09:00 60"),
        rooms="room,seats,features,reserved\nGym,4,,\nDen,2,,yes\nLab,1,pc,yes",
        students="student,max_in_room,needs\na,2,\nb,2,\nc,,pc",
    )
    bare = examtable.check(result.term, result.frame())
    assert (bare.valid, rows(bare, "seats", "student,room")[:3]) == (True, ["a,Den", "b,Den", "c,Lab"])


def test_a_users_column_follows_each_sitting(book):
    edit_rows(book, "timetable", "SQL", chief="Ann")
    edit_sitting(book, "SQL", 2, chief="Bo")
    examtable.save(opened(book), book)
    assert [row["chief"] for row in sheet_rows(book, "timetable") if row["exam"] == "SQL"] == ["Ann", "Bo"]


def test_an_untouched_timetable_comes_back_from_anywhere(book):
    before = opened(book)
    bare = examtable.read_term(
        write_tables(
            book.parent / "copy",
            {name: before.term.frame(name).to_csv(index=False) for name in before.term.to_dict()["tables"]},
        )
    )
    results = [examtable.solve(before.term, previous=each, **QUICK) for each in (book, before)]
    for result in (*results, examtable.check(bare, book)):
        assert (rows(result, "seats", SITTINGS), result.changes or ()) == (
            rows(before, "seats", SITTINGS),
            (),
        )


def test_a_rule_and_a_crash_in_the_review_keep_every_sitting(book):
    review = examtable.Review(book)
    before = rows(review.result, "seats", SITTINGS)
    review.set_rule("split", weight=6)
    assert rows(review.result, "seats", SITTINGS) == before
    (recovered := examtable.Review(book)).recover()
    assert (rows(recovered.result, "seats", SITTINGS), recovered.modified) == (before, True)


def test_fewer_sittings_are_reported_and_then_repaired(book):
    edit_rows(book, "exams", "SQL", sittings=None, needs=None)
    assert "SQL has 2 sittings, but the exams table allows 1." in opened(book).explanations
    result = examtable.solve(examtable.read_term(book), previous=book, **QUICK)
    assert (result.valid, result.changes[0].exam) == (True, "SQL")


def test_fresh_enrollments_may_lose_a_student_whom_a_table_names(book, tmp_path):
    before, fresh = opened(book), tmp_path / "fresh.csv"
    enrollments = before.term.frame()
    fresh.write_text(enrollments[~enrollments["student"].isin(["f", "g"])].to_csv(index=False) + "z,LAT\n")
    assert run("import", fresh, "--into", book).exit_code in (0, 1)
    result = examtable.solve(examtable.read_term(book), previous=book, **QUICK)
    assert result.valid
    assert "f does not sit GEO" in str(result.term.warnings)
    times = "student,exam,date,start,alternative"
    assert {each for each in rows(before, "seats", times) if each[0] not in "fg"} < {
        *rows(result, "seats", times)
    }


def test_the_rules_drop_down_offers_every_rule(book, tmp_path):
    examtable.save(opened(book), book)
    examtable.write_template(tmp_path / "template.xlsx")
    for path in (book, tmp_path / "template.xlsx"):
        sheets = load_workbook(path)
        sheet, cells = sheets["rules"].data_validations.dataValidation[0].formula1.split("!")
        assert [cell.value for (cell,) in sheets[sheet][cells.replace("$", "")]] == [*WRITTEN]
        assert [cell.value for cell in sheets["alternatives"][1]][:2] == ["student", "exam"]


def test_what_was_the_users_own_in_format_1_stays_so(old_book):
    before = opened(old_book)
    edit_rows(old_book, "exams", "ART", Mode="oral", window="by the door")
    edit_rows(old_book, "rooms", "Hall", site="North", reserved="yes")
    edit_rows(old_book, "students", "002", needs="a hug")
    edit_rows(old_book, "timetable", "BIO", sitting="morning")
    sheets = load_workbook(old_book)
    sheets.create_sheet("alternatives").append(["plan B"])
    sheets.save(old_book)
    assert sum("To put it to use" in each for each in opened(old_book).term.warnings) == 6
    for _ in range(2):
        result = opened(old_book)
        assert (result.cost, result.frame("seats").equals(before.frame("seats"))) == (before.cost, True)
        examtable.save(result, old_book)
    art, sheets = sheet_rows(old_book, "exams")[0], load_workbook(old_book)
    assert (art["mode"], art["my Mode"], sheet_rows(old_book, "timetable")[0]["my sitting"]) == (
        None,
        "oral",
        "morning",
    )
    assert (sheets["alternatives (original)"]["A1"].value, sheets["about"]["B2"].value) == ("plan B", 2)


def test_within_keeps_the_meaning_that_it_had_in_format_1(old_book):
    sheets = load_workbook(old_book)
    sheets["rules"].append(["at most", None, "1 within 25 hours", 100])
    sheets.save(old_book)
    examtable.save(opened(old_book), old_book)
    assert opened(old_book).to_dict()["costs"]["at most 1 in 25 hours"] == 300


def test_an_edited_seat_survives_the_migration(old_book):
    sheets = load_workbook(old_book)
    sheets["seats"]["E2"], sheets["seats"]["E4"] = 2, 1
    sheets.save(old_book)
    examtable.save(opened(old_book), old_book)
    assert [row["seat"] for row in sheet_rows(old_book, "seats") if row["exam"] == "BIO"] == [2, 1, 1]
