import csv
import os
from datetime import date, datetime, time

import pandas as pd
import pytest
from openpyxl import load_workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

import examtable
from examtable.common.facade import inside
from examtable.output.workbook import xlsx
from tests.helpers import edit_rows, sheet_rows, write_workbook

AWKWARD = ["=1+1", "@SUM(A1)", "<b>&amp;", "a\x07b", "_x0041_", "007", "日本語", "[red]x[/red]"]


def checked(path):
    return examtable.check(examtable.read_term(path))


def period_of(result, exam):
    return result.frame().set_index("exam")["period"].to_dict()[exam]


def test_a_workbook_reads_back_whole(result, workbook):
    again = checked(workbook)
    assert inside(again.term).problem == inside(result.term).problem
    assert again.frame().equals(result.frame())
    assert again.cost == result.cost


def test_sheets_have_real_dates_frozen_headers_and_filters(workbook):
    book = load_workbook(workbook)
    assert book.sheetnames[:5] == ["summary", "timetable", "calendar", "conflicts", "room use"]
    first = sheet_rows(workbook, "timetable")[0]
    assert (first["date"], first["start"]) == (datetime(2027, 4, 26), time(9))
    assert book["timetable"].freeze_panes == "A2"
    assert book["timetable"].auto_filter.ref.startswith("A1:")
    assert sheet_rows(workbook, "enrollments")[0]["student"] == "001"


def test_a_period_changed_by_hand_is_scored(result, workbook):
    edit_rows(workbook, "timetable", "ART", period=period_of(result, "BIO"))
    assert checked(workbook).clashes == 2
    assert "001 and 003" in checked(workbook).explanations[-1]


def test_a_date_and_start_changed_by_hand_are_scored(workbook):
    edit_rows(workbook, "timetable", "BIO", date=date(2027, 4, 27), start="14:00")
    assert period_of(checked(workbook), "BIO") == 4


def test_a_period_that_does_not_exist_is_refused(workbook):
    edit_rows(workbook, "timetable", "ART", period=9)
    with pytest.raises(examtable.InputError, match=r'sheet "timetable", row \d.*"9".*from 1 to 4'):
        checked(workbook)


def test_added_sheets_and_columns_survive_a_new_solve(workbook):
    edit_rows(workbook, "timetable", "ART", notes="easels")
    edit_rows(workbook, "rooms", "Lab", key="K12")
    book = load_workbook(workbook)
    book.create_sheet("Budget").append(["paper", "=2*3"])
    book.save(workbook)
    for _ in range(2):
        examtable.save(examtable.solve(examtable.read_term(workbook), iterations=1000), workbook)
    assert list(load_workbook(workbook)["Budget"].values) == [("paper", "=2*3")]
    assert [row["exam"] for row in sheet_rows(workbook, "timetable") if row["notes"]] == ["ART"]
    assert sheet_rows(workbook, "rooms")[1]["key"] == "K12"


def test_saving_over_the_users_own_workbook_keeps_every_sheet(tmp_path):
    sheets = {"Summary": [["mine"]], "Enrollments": [["student", "exam", "phone"], ["1", "A", "555"]]}
    path = write_workbook(tmp_path / "mine.xlsx", sheets)
    examtable.save(examtable.solve(examtable.read_term(path), iterations=10), path)
    book = load_workbook(path)
    assert book["Summary (original)"]["A1"].value == "mine"
    assert book["Enrollments (original)"]["C2"].value == "555"
    assert checked(path).valid


def test_an_input_file_is_never_overwritten(folder, result):
    before = (folder / "rooms.csv").read_bytes()
    with pytest.raises(examtable.InputError, match="one of the input files"):
        examtable.save(result, folder / ".." / "term" / "rooms.csv")
    assert (folder / "rooms.csv").read_bytes() == before


def test_a_failed_save_leaves_the_earlier_workbook(result, workbook, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    before = workbook.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(examtable.InputError, match="No space left"):
        examtable.save(result, workbook)
    assert workbook.read_bytes() == before
    assert not list(workbook.parent.glob(".*"))


def test_text_stays_text(tmp_path):
    term = examtable.read_term(pd.DataFrame({"student": AWKWARD, "exam": AWKWARD}), periods=2)
    result = examtable.solve(term, iterations=100)
    for name in ("out.xlsx", "out.csv"):
        examtable.save(result, tmp_path / name)
        assert examtable.check(term, tmp_path / name).valid
    assert examtable.read_term(tmp_path / "out.xlsx").exams == tuple(sorted(AWKWARD))
    cells = [cell for sheet in load_workbook(tmp_path / "out.xlsx") for row in sheet for cell in row]
    assert not any(cell.data_type == "f" for cell in cells)
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        assert not any(row[0].startswith(("=", "@")) for row in csv.reader(file))


def test_a_table_too_long_for_one_sheet_goes_on_in_another(result, tmp_path, monkeypatch):
    monkeypatch.setattr(xlsx, "MOST_ROWS", 6)
    examtable.save(result, tmp_path / "long.xlsx")
    assert "enrollments (part 2)" in load_workbook(tmp_path / "long.xlsx").sheetnames
    assert inside(checked(tmp_path / "long.xlsx").term).problem == inside(result.term).problem


def test_a_newer_format_is_refused(workbook):
    book = load_workbook(workbook)
    book["about"]["B2"] = 99
    book.save(workbook)
    with pytest.raises(examtable.InputError, match="Upgrade examtable"):
        examtable.read_term(workbook)


def test_dates_stay_put_in_a_workbook_that_counts_from_1904(result, workbook):
    book = load_workbook(workbook)
    book.epoch = CALENDAR_MAC_1904
    book.create_sheet("mine")["A1"] = datetime(2027, 1, 2)
    book.save(workbook)
    examtable.save(examtable.check(examtable.read_term(workbook)), workbook)
    assert examtable.read_term(workbook).to_dict()["first_day"] == "2027-04-26"
    assert load_workbook(workbook)["mine"]["A1"].value == datetime(2027, 1, 2)


def test_formulas_follow_a_sheet_that_is_renamed(tmp_path):
    sheets = {
        "Enrollments": [["student", "exam"], ["1", "ART"]],
        "Rooms": [["room", "seats"], ["Hall", 5]],
        "mine": [['=SUM(Rooms!B:B)&"Rooms!"&OtherRooms!A1']],
    }
    path = write_workbook(tmp_path / "own.xlsx", sheets)
    examtable.save(examtable.solve(examtable.read_term(path), iterations=1000, workers=1), path)
    assert (
        load_workbook(path)["mine"]["A1"].value == """=SUM('Rooms (original)'!B:B)&"Rooms!"&OtherRooms!A1"""
    )
