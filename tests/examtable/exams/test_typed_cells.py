"""Whatever is typed into a workbook takes effect, or gets a message."""

from datetime import date, time

import pytest
from openpyxl import load_workbook

import examtable
from examtable.common.facade import inside
from tests.helpers import edit_rows, sheet_rows, write_tables

QUICK = {"iterations": 2000, "workers": 1}
TERM = {
    "enrollments": "student,exam\nS1,ALG\nS2,ALG\nS3,ALG\nS1,BIO\nS4,WEB\n",
    "exams": "exam,title,minutes,department,instructor,mode\n"
    "ALG,Algebra,120,Math,Kim,\nBIO,Cells,90,Life,Lee,\nWEB,Nets,60,IT,Ng,online\n",
    "periods": "date,start,minutes,name\n2027-05-03,09:00,120,A\n2027-05-03,14:00,120,B\n"
    "2027-05-04,09:00,120,C\n",
    "rooms": "room,seats,building\nHall,5,Main\nLab,2,Annex\nLoft,4,Main\n",
    "rules": "rule,applies_to,value,weight\nown room,BIO,,\n",
}
TIMETABLE = "exam,period,room,students\nALG,1,Hall,2\nALG,1,Lab,1\nBIO,2,Hall,1\nWEB,1,,\n"


@pytest.fixture
def path(tmp_path):
    term = examtable.read_term(write_tables(tmp_path / "term", TERM))
    (tmp_path / "old.csv").write_text(TIMETABLE)
    examtable.save(examtable.check(term, tmp_path / "old.csv"), tmp_path / "t.xlsx")
    return tmp_path / "t.xlsx"


def checked(path):
    return examtable.check(examtable.read_term(path))


def amended(path):
    return examtable.solve(examtable.read_term(path), previous=path, **QUICK)


def seats(result):
    rows = result.frame("seats").itertuples()
    return {row.student: (row.room, row.seat) for row in rows if row.exam == "ALG"}


def test_a_workbook_that_is_only_saved_again_and_sorted_gets_no_note(path):
    book = load_workbook(path)
    assert book["as saved"].sheet_state == "hidden"
    for sheet in (book["room use"], book["seats"], book["timetable"]):
        sheet.append([cell.value for cell in sheet[2]])
        sheet.delete_rows(2)
    book.save(path)
    assert checked(path).term.warnings == ()


@pytest.mark.parametrize(
    ("exam", "column", "value", "remedy"),
    [
        ("BIO", "end", time(16), "its minutes in the exams sheet"),
        ("BIO", "end", None, "its minutes in the exams sheet"),
        ("BIO", "end_date", "2027-05-09", "its minutes in the exams sheet"),
        ("BIO", "building", "Annex", "Type another room"),
        ("BIO", "own room", "yes", "students sheet"),
        ("BIO", "apart", "yes", "students sheet"),
        ("BIO", "title", "Genes", "exams table"),
        ("BIO", "department", "Art", "exams table"),
        ("BIO", "instructor", None, "exams table"),
        ("BIO", "period name", "C", "type the name under period"),
        ("BIO", "period", "soon", "a number from 1 to 3"),
        ("BIO", "period", 9, "a number from 1 to 3"),
        ("BIO", "date", date(2027, 5, 9), "No period starts then"),
        ("BIO", "start", time(15), "No period starts then"),
        ("BIO", "start", None, "clear its period too"),
        ("BIO", "room", "Cellar", "not one of the rooms"),
        ("BIO", "students", 4, "fewer students than its rows count"),
        ("WEB", "room", "Loft", "has no room"),
        ("WEB", "students", 7, "enrollments sheet"),
        ("WEB", "locked", "rooms", "no room to lock"),
    ],
)
def test_a_timetable_cell_with_no_effect_gets_a_note(path, exam, column, value, remedy):
    edit_rows(path, "timetable", exam, **{column: value})
    (note,) = examtable.read_term(path).warnings
    assert f'column "{column}"' in note
    assert "has no effect" in note
    assert remedy in note


def test_an_end_retyped_with_its_start_gets_no_note(path):
    edit_rows(path, "timetable", "BIO", date=date(2027, 5, 4), start=time(9), end=time(10, 30))
    result = checked(path)
    assert (result.frame().iloc[-1]["period"], result.term.warnings) == (3, ())


def test_too_low_a_count_is_a_fault(path):
    edit_rows(path, "timetable", "BIO", students=0)
    assert "BIO" in checked(path).explanations[-1]


@pytest.mark.parametrize("read", [checked, amended])
def test_retyped_counts_move_students_between_rooms(path, read):
    book = load_workbook(path)
    column = [cell.value for cell in book["timetable"][1]].index("students") + 1
    book["timetable"].cell(2, column, 1)
    book["timetable"].cell(3, column, 2)
    book.save(path)
    assert sorted(room for room, _ in seats(read(path)).values()) == ["Hall", "Lab", "Lab"]


def test_a_retyped_code_gets_a_note(path):
    edit_rows(path, "timetable", "BIO", exam="BOO")
    assert any("BOO" in note for note in checked(path).term.warnings)
    assert ("BOO", "removed") in [(each.exam, each.kind) for each in amended(path).changes]


@pytest.mark.parametrize("read", [checked, amended])
def test_a_free_seat_and_an_exchange_of_rooms_take_effect(path, read):
    edit_rows(path, "seats", "S2", room="Lab", seat=2)
    edit_rows(path, "seats", "S3", room="Hall", seat=5)
    result = read(path)
    assert (seats(result), result.term.warnings) == (
        {"S1": ("Hall", 1), "S2": ("Lab", 2), "S3": ("Hall", 5)},
        (),
    )


@pytest.mark.parametrize("read", [checked, amended])
@pytest.mark.parametrize(
    ("column", "value", "said"),
    [
        ("seat", 1, 'S2 has seat 2 for ALG, not "1"'),
        ("seat", 9, 'S2 has seat 2 for ALG, not "9"'),
        ("seat", "aisle", 'S2 has seat 2 for ALG, not "aisle"'),
        ("room", "Loft", 'S2 has room Hall for ALG, not "Loft"'),
        ("date", date(2027, 5, 4), "S2 has date 2027-05-03 for ALG"),
        ("start", time(14), "S2 has start 09:00 for ALG"),
        ("end", time(12), "S2 has end 11:00 for ALG"),
        ("alternative", "yes", "S2 has no alternative for ALG"),
        ("student", "S9", "S9 does not sit ALG"),
        ("exam", "BIO", "S2 does not sit BIO"),
    ],
)
def test_a_seats_cell_that_cannot_be_used_gets_a_note(path, read, column, value, said):
    edit_rows(path, "seats", "S2", **{column: value})
    (note,) = read(path).term.warnings
    assert said in note


@pytest.mark.parametrize("name", ["summary", "calendar", "conflicts", "room use", "changes"])
def test_an_edited_report_gets_a_note(path, name):
    examtable.save(amended(path), path)
    book = load_workbook(path)
    book[name]["A2"] = "mine"
    book.save(path)
    (note,) = examtable.read_term(path).warnings
    assert f'sheet "{name}": it has been edited' in note


INPUTS = {
    ("enrollments", "S4"): {"student": "S5", "exam": "BIO"},
    ("exams", "BIO"): {
        **{"title": "Genes", "minutes": 60, "department": "Art", "instructor": "Wu", "needs": "piano"},
        **{"mode": "online", "window": "4 h", "sittings": 2, "fixed": "C", "cross_listed": "WEB"},
    },
    ("periods", 3): {
        **{"period": 7, "date": date(2027, 5, 5), "start": time(10), "minutes": 60, "penalty": 3},
        **{"name": "Last", "end": time(12)},
    },
    ("rooms", "Loft"): {
        **{"room": "Attic", "seats": 9, "building": "Barn", "features": "piano", "penalty": 2},
        **{"site": "North", "unavailable": "A", "reserved": "yes", "rows": 2, "columns": 2},
    },
    ("rules", "own room"): {"rule": "no exam", "applies_to": "ALG", "value": "3", "weight": 5},
}


@pytest.mark.parametrize(
    ("sheet", "where", "column", "value"),
    [(*row, *cell) for row, cells in INPUTS.items() for cell in cells.items()],
)
def test_an_input_cell_changes_the_term_or_gets_a_message(path, sheet, where, column, value):
    before = inside(examtable.read_term(path)).problem
    edit_rows(path, sheet, where, **{column: value})
    try:
        term = examtable.read_term(path)
    except examtable.InputError as error:
        assert f'sheet "{sheet}"' in str(error)
    else:
        assert inside(term).problem != before or term.warnings


def test_an_own_column_follows_its_exam_to_a_new_code(path):
    edit_rows(path, "timetable", "WEB", notes="link")
    edit_rows(path, "enrollments", "S4", exam="NET")
    edit_rows(path, "exams", "WEB", exam="NET")
    examtable.save(checked(path), path)
    assert [row["exam"] for row in sheet_rows(path, "timetable") if row["notes"]] == ["NET"]


@pytest.mark.parametrize("is_published", [False, True])
@pytest.mark.parametrize("read", [checked, amended])
@pytest.mark.parametrize(
    "typed",
    [{"seat": 5}, {"seat": 99}, {"seat": "B7"}, {"room": "Loft"}, {"start": time(10)}, {"date": "soon"}],
)
def test_a_rejected_edit_costs_no_one_their_seat(path, read, typed, is_published):
    edit_rows(path, "seats", "S1", seat=5)
    edit_rows(path, "seats", "S2", seat=4)
    examtable.save(checked(path), path)
    if is_published:
        examtable.publish(path)
    before = seats(checked(path))
    edit_rows(path, "seats", "S2" if typed == {"seat": 5} else "S1", **typed)
    result = read(path)
    assert seats(result) == before
    assert not result.to_dict().get("students_disturbed")


def test_export_and_publish_give_the_note_on_seats(path):
    edit_rows(path, "seats", "S2", start=time(10))
    exported = examtable.export(checked(path), "students", path.with_suffix(".csv"))
    for done in (exported, examtable.publish(path)):
        assert any("S2 has start 09:00" in each for each in done.warnings)


def test_a_seat_typed_since_the_last_issue_disturbs_its_student(path):
    examtable.publish(path)
    edit_rows(path, "seats", "S2", seat=5)
    figures = amended(path).to_dict()
    assert (figures["students_new_seat"], figures["proved_least"]) == (1, False)


@pytest.mark.parametrize("has_rooms", [True, False])
@pytest.mark.parametrize(("period", "disturbed", "moved"), [(3, 1, ["BIO"]), (1, 0, [])])
def test_a_move_by_hand_is_measured_from_the_last_save(path, has_rooms, period, disturbed, moved):
    if not has_rooms:
        tables = {name: TERM[name] for name in ("enrollments", "periods")}
        term = examtable.read_term(write_tables(path.parent / "bare", tables))
        (path.parent / "old.csv").write_text("exam,period\nALG,1\nBIO,2\nWEB,1\n")
        examtable.save(examtable.check(term, path.parent / "old.csv"), path)
    edit_rows(path, "timetable", "ALG", locked="period")
    edit_rows(path, "timetable", "BIO", period=period)
    if not moved:  # The clash can only be undone.
        edit_rows(path, "periods", 3, minutes=60)
        edit_rows(path, "exams", "BIO", minutes=90)
    result = amended(path)
    figures = result.to_dict()
    assert (figures["students_disturbed"], figures["proved_least"]) == (disturbed, False)
    assert [each.exam for each in result.changes] == moved
