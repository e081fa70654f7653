from datetime import date, time

import pytest

import examtable
from examtable.common.facade import inside
from importers.tables.calendar import date_reader, read_time
from importers.tables.values import BadValue, minutes
from tests.helpers import SMALL_TERM, write_tables, write_workbook


def enrollments(term):
    return sorted(term.frame().itertuples(index=False, name=None))


def read_text(tmp_path, content, encoding="utf-8"):
    path = tmp_path / "export.csv"
    path.write_bytes(content.encode(encoding))
    return examtable.read_term(path)


def test_ids_are_text(tmp_path):
    term = read_text(tmp_path, "student,exam\n007,NA\n7,NA\n1e3,null\n")
    assert enrollments(term) == [("007", "NA"), ("1e3", "null"), ("7", "NA")]


def test_synonyms_work_and_repeats_count_once(tmp_path):
    term = read_text(tmp_path, "Name,Course Code,Student ID\nAda,M1,1\nAda,M1,1\nBo,m1 ,2\n")
    assert enrollments(term) == [("1", "M1"), ("2", "M1")]
    assert any("1 repeated row" in warning for warning in term.warnings)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("separator", ",;\t|")
def test_usual_encodings_and_separators(tmp_path, encoding, separator):
    term = read_text(tmp_path, "student,exam\r\nZoë,Économie\r\n".replace(",", separator), encoding)
    assert enrollments(term) == [("Zoë", "Économie")]


def test_files_a_folder_and_a_workbook_give_the_same_term(folder, tmp_path):
    sheets = {
        name.title(): [line.split(",") for line in text.splitlines()] for name, text in SMALL_TERM.items()
    }
    others = {name: folder / f"{name}.csv" for name in ("exams", "periods", "rooms")}
    expected = inside(examtable.read_term(folder)).problem
    assert inside(examtable.read_term(folder / "enrollments.csv", **others)).problem == expected
    assert inside(examtable.read_term(write_workbook(tmp_path / "term.xlsx", sheets))).problem == expected


def test_a_calendar_has_weekdays_only(folder):
    periods = examtable.read_term(folder, days="2027-04-30..2027-05-03", times="2pm,09:00").frame("periods")
    expected = [(date(2027, *day), time(hour)) for day in ((4, 30), (5, 3)) for hour in (9, 14)]
    assert list(zip(periods["date"], periods["start"], strict=True)) == expected


@pytest.mark.parametrize("typed", ["90", "1:30", "1.5h", "1,5 hours", "1h30", "90 min", 90.0])
def test_lengths_as_people_type_them(typed):
    assert minutes(typed) == 90


@pytest.mark.parametrize("typed", ["14:30", "2:30 pm", "14.30", "14h30", "1430", time(14, 30)])
def test_times_as_people_type_them(typed):
    assert read_time(typed) == time(14, 30)


def test_the_order_of_day_and_month_comes_from_the_column_and_is_never_guessed():
    assert date_reader(["03/05/2027", "26/04/2027"])("03/05/2027") == date(2027, 5, 3)
    assert date_reader(["03/05/2027", "04/26/2027"])("03/05/2027") == date(2027, 3, 5)
    with pytest.raises(BadValue, match="day or the month"):
        date_reader(["03/05/2027"])("03/05/2027")


@pytest.mark.parametrize(
    ("table", "content", "expected"),
    [
        (
            "rooms",
            "room,seats\nHall,2\nLab,many\n",
            'rooms.csv, row 3, column "seats": "many" is not a whole',
        ),
        ("rooms", "room,seats\nHall,2\nhall,3\n", "is also in row 2"),
        ("rooms", "room,color\nHall,red\n", "no seats column"),
        ("periods", "date,start\n2027-02-30,09:00\n", '"2027-02-30" is not a date'),
        ("periods", "date,start,end\n2027-04-26,09:00,08:00\n", "is not after the start"),
        ("exams", "exam,minutes\nART,2\n", "If it is hours, write 2h"),
        ("enrollments", "student,exam\n1,A\n,B\n2,C\n", 'row 3, column "student"'),
        ("enrollments", 'student,exam\n1,"A\n2,B\n', "row 2: a quotation mark"),
        ("enrollments", "student,exam\n", "no enrollments"),
    ],
)
def test_bad_input_is_named_with_its_place(folder, table, content, expected):
    with pytest.raises(examtable.InputError) as caught:
        examtable.read_term(write_tables(folder, {table: content}))
    assert expected in str(caught.value)
    assert caught.value.remedy


def test_an_error_in_a_workbook_names_the_sheet(tmp_path):
    sheets = {"enrollments": [["student", "exam"], [1, "A"]], "rooms": [[], ["room", "seats"], ["Hall", -4]]}
    with pytest.raises(examtable.InputError, match='sheet "rooms", row 3, column "seats": "-4"'):
        examtable.read_term(write_workbook(tmp_path / "term.xlsx", sheets))
