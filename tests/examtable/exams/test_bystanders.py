"""A late change leaves alone those whom it is not about, and the past."""

import pytest

import examtable
from tests.helpers import write_tables
from tests.tidy_terms import periods, rows, rules, sits

TERM = {
    "enrollments": sits(A="abcdefg"),
    "periods": periods("07 09:00 60", "08 09:00 60", "09 09:00 60"),
    "rooms": "room,seats\nHall,5\nDen,2\n",
}
SITTING = "student,exam,date,start,room,seat"


def published(folder, timetable="A,1,Hall,5\nA,1,Den,2", **tables):
    term = examtable.read_term(write_tables(folder / "old", TERM | tables))
    (folder / "old.csv").write_text(f"exam,period,room,students\n{timetable}")
    examtable.save(result := examtable.check(term, folder / "old.csv"), folder / "old.xlsx")
    assert result.valid
    return set(rows(result, "seats", SITTING))


def revised(folder, now=None, **tables):
    term = examtable.read_term(write_tables(folder / "new", TERM | tables))
    result = examtable.solve(term, previous=folder / "old.xlsx", now=now, iterations=200_000, workers=1)
    assert result.valid
    return result


@pytest.mark.parametrize("student", "ag")
def test_an_appointment_gives_up_the_students_own_place(tmp_path, student):
    before = published(tmp_path)
    result = revised(tmp_path, alternatives=f"student,exam\n{student},A\n")
    assert [each[0] for each in before - set(rows(result, "seats", SITTING))] == [student]


def test_a_chosen_alternative_sitting_gives_up_the_students_own_place(tmp_path):
    before = published(tmp_path)
    away = {"students": "student,unavailable\na,2027-06-07\n", "rules": rules("alternative sitting,,,5")}
    after = set(rows(revised(tmp_path, **away), "seats", SITTING))
    assert [each[0] for each in before - after] == ["a"]


def test_a_missed_exam_is_sat_after_now(tmp_path):
    before = published(tmp_path)
    result = revised(tmp_path, now="2027-06-08 12:00", alternatives="student,exam\na,A\n")
    assert [each[:12] for each in set(rows(result, "seats", SITTING)) - before] == ["a,A,09,09:00"]


def test_a_lost_day_keeps_everyones_room_and_seat(tmp_path):
    tables = {
        "enrollments": sits(A="abcdefg"),
        "rooms": "room,seats,features,reserved\nHall,5,,\nDen,1,,yes\nLab,1,pc,yes\n",
        "students": "student,needs,own_room\nf,pc,\ng,,yes\n",
    }
    before = published(tmp_path, "A,1,Den,1\nA,1,Lab,1\nA,1,Hall,5", **tables)
    result = revised(tmp_path, periods=periods("09 09:00 60"), **tables)
    assert set(rows(result, "seats", SITTING)) == {each.replace(",07,", ",09,") for each in before}


def test_a_new_enrollment_in_an_exam_that_is_over_gets_a_note(tmp_path):
    published(tmp_path, "A,1,Hall,5", enrollments=sits(A="abcd"))
    result = revised(tmp_path, now="2027-06-08", enrollments=sits(A="abcdz"))
    assert any("began before --now" in each and "z in A" in each for each in result.term.warnings)
