"""A period number keeps meaning the same date and time when other periods come or go."""

from datetime import date, time

import pytest
from openpyxl import load_workbook

import examtable
from tests.helpers import edit_rows, sheet_rows, write_tables

QUICK = {"iterations": 2000, "workers": 1}
RULES = "rule,applies_to,value,weight\n"


def days(*numbers):
    return "date,start,minutes\n" + "".join(f"2027-05-{day:02},09:00,120\n" for day in numbers)


TERM = {
    "enrollments": "student,exam\nS1,ALG\nS2,BIO\nS3,CHE\n",
    "periods": days(6, 7, 10, 11),
    "rules": RULES + "only in,BIO,3,\nnot in,CHE,1..2,\n",
    "students": "student,unavailable\nS1,2..4\n",
    "rooms": "room,seats,unavailable\nHall,5,\nLab,1,1; 4\n",
    "invigilators": "name,unavailable\nAda,3\nBo,\n",
    "exams": "exam,minutes,fixed\nALG,120,\nBIO,120,\nCHE,120,4\n",
}


def publish(tmp_path, **tables):
    term = examtable.read_term(write_tables(tmp_path / "term", TERM | tables))
    examtable.save(examtable.solve(term, **QUICK), tmp_path / "old.xlsx")
    return tmp_path / "old.xlsx"


def day_of(result):
    return {row.exam: row.date.day for row in result.frame().itertuples()}


def times(term):
    cells = ("rules", "value"), ("students", "unavailable"), ("rooms", "unavailable")
    cells += ("invigilators", "unavailable"), ("exams", "fixed")
    return [cell for table, column in cells for cell in term.frame(table)[column].dropna()]


def edit_periods(path, added=(), deleted=()):
    book = load_workbook(path)
    for row in added:
        book["periods"].append(row)
    for number in deleted:
        book["periods"].delete_rows(number + 1)
    book.save(path)


@pytest.mark.parametrize("is_replaced", [True, False])
def test_numbers_follow_their_dates_when_a_day_is_lost(tmp_path, is_replaced):
    path = publish(tmp_path)
    edit_rows(path, "timetable", "ALG", locked="both")
    if is_replaced:
        write_tables(tmp_path, {"new": days(7, 10, 11, 12)})
        term = examtable.read_term(path, periods=tmp_path / "new.csv")
    else:
        edit_periods(path, [[None, date(2027, 5, 12), time(9), 120]], deleted=[1])
        term = examtable.read_term(path)
    lost = "2027-05-06 09:00"
    expected = ["2", f"1; {lost} (removed)", "1..3", f"{lost}-11:00 (removed); 3", "2", "3"]
    assert times(term) == expected
    assert "Periods are numbered in time order, so 2..4 are now 1..3." in term.warnings
    assert "A lock ends when its period is gone: ALG (Thu 6 May 09:00)." in term.warnings
    result = examtable.solve(term, previous=path, **QUICK)
    assert (day_of(result), result.students_disturbed) == ({"ALG": 12, "BIO": 10, "CHE": 11}, 1)
    examtable.save(result, path)
    again = examtable.read_term(path)
    assert (times(again), again.warnings) == (expected, ())


def test_a_period_typed_with_the_next_number_means_that_period_wherever_it_is_typed(tmp_path):
    path = publish(tmp_path)
    edit_periods(path, [[5, date(2027, 5, 8), time(9), 120]])
    edit_rows(path, "timetable", "BIO", period=5)
    edit_rows(path, "rules", "only in", value=5)
    result = examtable.check(examtable.read_term(path))
    assert (result.valid, day_of(result)) == (True, {"ALG": 6, "BIO": 8, "CHE": 11})
    assert times(result.term) == ["3", "1..2", "2; 4..5", "1; 5", "4", "5"]
    assert "Periods are numbered in time order, so 3..4 are now 4..5 and 5 is now 3." in result.term.warnings
    assert day_of(examtable.solve(result.term, previous=path, **QUICK))["BIO"] == 8


def test_after_the_sheet_is_renumbered_only_new_cells_use_the_new_numbers(tmp_path):
    path = publish(tmp_path)
    edit_rows(path, "periods", 4, period=5)
    edit_rows(path, "periods", 3, period=4)
    edit_periods(path, [[3, date(2027, 5, 8), time(9), 120]])
    edit_rows(path, "rules", "not in", value="1..3")
    assert times(examtable.read_term(path))[:2] == ["4", "1..3"]


def test_a_period_that_starts_later_on_its_day_keeps_its_rules(tmp_path):
    edit_rows(path := publish(tmp_path), "periods", 3, start=time(10))
    result = examtable.solve(examtable.read_term(path), previous=path, **QUICK)
    assert (times(result.term)[0], day_of(result)["BIO"], result.students_disturbed) == ("3", 10, 1)


def test_numbers_stand_in_a_term_with_wholly_other_dates(tmp_path):
    term = examtable.read_term(publish(tmp_path), days="2027-06-01..2027-06-04", times="09:00")
    assert times(term) == ["3", "1..2", "2..4", "1; 4", "3", "4"]


def test_undated_periods_keep_their_exams_and_seats(tmp_path):
    tables = {"periods": "period\n1\n2\n3\n4\n", "rooms": "room,seats\nHall,5\n"}
    edit_periods(path := publish(tmp_path, **tables), deleted=[2])
    result = examtable.solve(examtable.read_term(path), previous=path, **QUICK)
    assert result.frame().set_index("exam")["period"].to_dict() == {"ALG": 1, "BIO": 2, "CHE": 3}
    assert (result.students_disturbed, times(result.term)[1]) == (0, "1; 2 (removed)")
    before = [row["name"] for row in sheet_rows(path, "roster")]
    examtable.save(result, path)
    assert [(row["period"], row["name"]) for row in sheet_rows(path, "roster")] == list(enumerate(before, 1))
    assert not any("left out" in note for note in result.to_dict()["warnings"])


def test_numbers_in_files_outside_the_workbook_get_a_note(tmp_path):
    path = publish(tmp_path)
    write_tables(tmp_path / "term", {"periods": days(5, 6, 7, 10, 11)})
    result = examtable.solve(examtable.read_term(tmp_path / "term"), previous=path, **QUICK)
    assert any("period numbers may mean other times" in note for note in result.term.warnings)


@pytest.mark.parametrize("is_dated", [True, False])
def test_a_name_is_a_time_and_is_shown(tmp_path, is_dated):
    rows = [f"Block {name}" + f",2027-05-0{day},09:00" * is_dated for day, name in enumerate("ABCD", 3)]
    tables = {
        "periods": "\n".join(["name" + ",date,start" * is_dated, *rows]),
        "rules": RULES + "only in,BIO,block c,\n",
        "students": "student,unavailable\nS1,Block B..Block D\n",
        "exams": "exam,minutes,fixed\nALG,120,\nBIO,120,\nCHE,120,Block D\n",
    }
    path = publish(tmp_path, **tables)
    assert [row["period name"] for row in sheet_rows(path, "timetable")] == ["Block A", "Block C", "Block D"]
    edit_rows(path, "timetable", "BIO", period="Block B")
    result = examtable.check(examtable.read_term(path))
    assert "period 2 (Block B" in result.explanations[-1]
    for audience in ("public", "students", "rooms", "invigilators"):
        examtable.export(result, audience, tmp_path / f"{audience}.html")
    assert "Block B" in (tmp_path / "students.html").read_text(encoding="utf-8")
