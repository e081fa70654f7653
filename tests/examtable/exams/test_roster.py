"""The roster in a workbook: who gets which duty, editing it, and late changes."""

import shutil
from pathlib import Path

import pytest
from openpyxl import load_workbook

import examtable
from tests.helpers import run, run_json, write_tables
from tests.tidy_terms import periods, read, rows, rules, sits

TABLES = {
    "enrollments": sits(ART=3, BIO=3, CHEM=3),
    "exams": "exam,minutes,department,instructor\nART,120,Arts,Ada\nBIO,120,Science,Bo\nCHEM,120,,",
    "periods": periods("07 09:00 120", "07 11:30 120", "08 09:00 120", "09 09:00 120"),
    "rooms": "room,seats\nHall,200\nLab,9",
    "invigilators": "name\nAda\nBo\nCy",
}
TIMETABLE = "ART,1,Hall\nBIO,1,Lab\nCHEM,3,Hall"


def checked(folder, timetable=TIMETABLE, **tables):
    (folder / "given.csv").write_text(f"exam,period,room\n{timetable}")
    return examtable.check(read(folder, **TABLES | tables), folder / "given.csv")


def saved(folder, timetable=TIMETABLE, **tables):
    examtable.save(checked(folder, timetable, **tables), folder / "book.xlsx")
    return folder / "book.xlsx"


def opened(book):
    return examtable.check(examtable.read_term(book))


def edit(book, sheet, containing, **cells):
    """Changes the first row that has this cell. With no new cells, deletes it."""
    whole = load_workbook(book)
    headers = [cell.value for cell in whole[sheet][1]]
    row = next(row for row in whole[sheet].iter_rows() if containing in [cell.value for cell in row])
    for header, value in cells.items():
        row[1 if sheet == "about" else headers.index(header)].value = value
    if not cells:
        whole[sheet].delete_rows(row[0].row)
    whole.save(book)


def who(result):
    return dict(row.split(",") for row in rows(result, "roster", "exams,name"))


def faults(result):
    return [(each["kind"], each["person"], each["room"]) for each in result.to_dict()["roster"]["faults"]]


def test_a_term_with_no_invigilators_has_no_roster(tmp_path):
    book = saved(tmp_path, invigilators="name\n")
    assert (opened(book).to_dict()["roster"], "roster" in load_workbook(book)) == (None, False)


@pytest.mark.parametrize(
    ("people", "more"),
    [
        ("name,unavailable\nBo,Monday 10:59-11:00\nCy,", {}),
        ("name,available\nBo,Monday 09:00-10:59; Tuesday\nCy,Monday", {}),
        ("name\nBo\nCy", {"rules": rules("unavailable,Bo,Monday,")}),
        ("name\nBo\nCy", {"rules": rules("unavailable,Bo,Monday,5")}),
        ("name,student\nBo,ART0\nCy,", {}),
        ("name\nART0\nCy", {}),
        ("name,site\nBo,South\nCy,north", {"rooms": "room,seats,site\nHall,9,North\nLab,9,South"}),
        ("name,department\nBo,\nCy,arts", {}),
    ],
)
def test_a_duty_goes_to_the_one_who_may_and_should_have_it(tmp_path, people, more):
    result = checked(tmp_path, "ART,1,Hall", enrollments=sits(ART=3, BIO=1), invigilators=people, **more)
    assert (who(result), faults(result)) == ({"ART": "Cy"}, [])


def test_nobody_is_sent_between_sites_with_too_little_time(tmp_path):
    tables = {"rooms": "room,seats,site\nHall,9,North\nLab,9,South", "invigilators": "name\nAda"}
    result = checked(
        tmp_path, "ART,1,Hall\nBIO,2,Lab\nCHEM,3,Hall", rules=rules("travel time,,45 min,"), **tables
    )
    figures = result.to_dict()["roster"]
    assert (result.valid, figures["short"], figures["shortage_proved"]) == (True, 1, True)


def test_the_settings_and_a_rooms_own_cell_say_who_and_how_many(tmp_path):
    people = "name,department,role\nAda,Arts,\nBo,,\nCy,,\nDi,,Chief"
    rooms = "room,seats,invigilators\nHall,200,\nLab,9,1"
    book = saved(tmp_path, invigilators=people, rooms=rooms)
    assert who(opened(book))["ART"] == "Ada"
    edit(book, "about", "own department", value="Never")
    edit(book, "about", "fewest invigilators in a room", value=2)
    assert rows(opened(book), "roster", "exams") == ["ART", "ART", "BIO", "CHEM", "CHEM"]
    assert "ART,Ada" not in rows(opened(book), "roster", "exams,name")
    edit(book, "about", "students who need a chief", value=3)
    assert [each[0] for each in faults(opened(book))] == ["no chief"]
    assert rows(opened(book), "roster", "name,role").count("Di,chief") == 2


def test_an_edit_is_kept_and_its_faults_are_reported_without_spoiling_the_timetable(tmp_path):
    book = saved(tmp_path)
    name = who(opened(book))["ART"]
    edit(book, "roster", "BIO", name=name.upper())
    edit(book, "roster", "CHEM", name="Adda")
    outcome = run("check", book, "-o", book)
    assert (outcome.exit_code, "also has a duty in Hall" in " ".join(outcome.stdout.split())) == (0, True)
    assert who(opened(book)) == {"ART": name, "BIO": name, "CHEM": "Adda"}
    assert faults(opened(book)) == [("not listed", "Adda", "Hall"), ("two at once", name, "Lab")]
    assert any("Adda" in str(row[0]) for row in load_workbook(book)["summary"].values)
    assert len(examtable.export(opened(book), "invigilators", tmp_path / "out.csv").warnings) == 2
    edit(book, "roster", "BIO", name=None)
    assert (faults(opened(book)), who(opened(book))["ART"]) == ([], name)


def test_a_gap_that_could_be_filled_is_not_called_a_real_shortage(tmp_path):
    book = saved(tmp_path)
    edit(book, "roster", "CHEM")
    figures = run_json("check", book)[1]["roster"]
    assert (figures["short"], figures["shortage_proved"]) == (1, False)
    assert figures["faults"][0]["remedy"].startswith("More duties can be covered")


@pytest.mark.parametrize("cells", [{"end": "10:00"}, {"date": "soon"}, {"room": "Attic"}])
def test_a_cell_that_cannot_take_effect_gets_a_note(tmp_path, cells):
    edit(book := saved(tmp_path), "roster", "CHEM", **cells)
    assert len(opened(book).to_dict()["roster"]["notes"]) == 1


def test_a_duty_follows_its_exam_with_its_id_and_nothing_else_changes(tmp_path):
    book = saved(tmp_path)
    before = rows(opened(book), "roster", "name,exams,id")
    edit(book, "timetable", "CHEM", period=4, room="Lab")
    after = opened(book)
    assert (rows(after, "roster", "name,exams,id"), after.to_dict()["roster"]["duties_changed"]) == (
        before,
        1,
    )
    assert rows(after, "roster", "date,room")[-1] == "09,Lab"


def test_a_locked_duty_stays_where_another_is_given_away(tmp_path):
    book = saved(tmp_path, invigilators="name\nAda\nBo\nCy\nDi\nEd")
    before = who(opened(book))
    edit(book, "roster", "ART", locked="yes")
    for exam in ("ART", "BIO"):
        edit(book, "invigilators", before[exam], unavailable="Monday")
    after = opened(book)
    assert [who(after)[exam] == before[exam] for exam in before] == [True, False, True]
    assert faults(after) == [("unavailable", before["ART"], "Hall")]


def test_late_students_add_a_duty_and_a_person_added_by_hand_stays(tmp_path):
    book = saved(tmp_path)
    whole, spare = load_workbook(book), who(opened(book))["ART"]
    whole["roster"].append([spare, "2027-06-08", "09:00", None, "Hall"])
    whole.save(book)
    before = set(rows(opened(book), "roster", "name,exams,id"))
    late = write_tables(tmp_path / "late", {"enrollments": sits(ART=51, BIO=3, CHEM=3)}) / "enrollments.csv"
    term = examtable.read_term(late, base=book)
    after = set(
        rows(examtable.solve(term, previous=book, iterations=1000, workers=1), "roster", "name,exams,id")
    )
    assert (len(before), before <= after, [row.split(",")[1] for row in after - before]) == (4, True, ["ART"])


def test_an_error_among_the_invigilators_loses_neither_the_timetable_nor_the_roster(tmp_path):
    book = saved(tmp_path)
    before = who(opened(book))
    edit(book, "invigilators", "Bo", unavailable="whenever")
    examtable.save(result := opened(book), book)
    assert (result.valid, faults(result)) == (True, [("input", "", "")])
    assert run("export", book, "--for", "invigilators", "-o", tmp_path / "out.csv").exit_code == 2
    edit(book, "invigilators", "Bo", unavailable=None)
    assert who(opened(book)) == before


def test_a_workbook_of_format_1_keeps_the_roster_and_the_ids_that_it_exported(tmp_path):
    book = Path(shutil.copy(Path(__file__).parents[2] / "workbooks" / "term-1.xlsx", tmp_path))
    first = rows(opened(book), "roster", "name,date,start,room,id")
    assert first[0] == "First Invigilator,2027-04-26,09:00,Hall,4b9efec772b5a16b3b9404f7d8ed5139"
    examtable.save(opened(book), book)
    assert rows(opened(book), "roster", "name,date,start,room,id") == first


def test_a_duty_that_is_over_stays_whatever_has_changed(tmp_path):
    book = saved(tmp_path)
    before = who(opened(book))
    for name in {before["ART"], before["CHEM"]}:
        edit(book, "invigilators", name, unavailable="Monday; Tuesday")
    term, now = examtable.read_term(book), "2027-06-08 06:00"
    after = who(examtable.solve(term, previous=book, now=now, iterations=1000, workers=1))
    assert [after[exam] == before[exam] for exam in before] == [True, True, False]
