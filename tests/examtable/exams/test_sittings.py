"""What an office asks for, from its tables to each student's sitting."""

from collections import Counter

import pytest

import examtable
from tests.helpers import run, run_json, write_tables
from tests.tidy_terms import periods, read, rows, rules, sits, solved

QUICK = "--iterations", 20_000, "--workers", 1


@pytest.mark.parametrize(
    "closed",
    [
        {"rooms": "room,seats\nGym,9", "rules": rules("room closed,Gym,2027-06-07 10:30-11:00")},
        {"rooms": "room,seats,unavailable\nGym,9,Monday 10:30-11:00"},
    ],
)
def test_a_closure_bars_an_exam_that_began_before_it(tmp_path, closed):
    result = solved(
        tmp_path, enrollments=sits(GEO="ab"), periods=periods("07 09:00 120", "08 09:00 120 4"), **closed
    )
    assert (result.status, rows(result, "timetable", "date")) == ("optimal", ["08"])


@pytest.mark.parametrize("student", ["Friday 12:30-13:30,", "Friday pm,", "Fri 13:10-13:20,25%"])
def test_a_student_does_not_sit_into_their_unavailable_hours(tmp_path, student):
    result = solved(
        tmp_path,
        enrollments=sits(GEO="ab"),
        periods=periods("11 11:00 120", "14 09:00 120 4"),
        students=f"student,unavailable,extra_time\na,{student}",
    )
    assert (result.status, rows(result, "timetable", "date")) == ("optimal", ["14"])


def test_back_to_back_is_found_by_the_clock(tmp_path):
    result = solved(
        tmp_path,
        enrollments=sits(GEO="ab", LAT="ab"),
        exams="exam,minutes\nGEO,100\nLAT,100",
        periods=periods("07 08:00 60", "07 08:00 100", "07 10:00 60", "07 10:00 100", "08 08:00 100 70"),
        rules=rules("back to back"),
    )
    assert rows(result, "timetable", "date") == ["07", "08"]


def test_a_seat_is_held_to_its_students_own_end(tmp_path):
    result = solved(
        tmp_path,
        enrollments=sits(GEO="ab", LAT="cd"),
        exams="exam,fixed\nGEO,2027-06-07 09:00",
        periods=periods("07 09:00 60", "07 10:00 60"),
        rooms="room,seats,penalty\nGym,2,\nLoft,2,3",
        students="student,extra_time\na,20 min",
        rules=rules("not in,LAT,1"),
    )
    assert result.status == "optimal"
    assert len(set(rows(result, "timetable", "room"))) == 2


@pytest.mark.parametrize(
    ("limit", "status"), [("2 within 24 hours", "optimal"), ("2 in 24 hours", "infeasible")]
)
def test_within_counts_to_the_last_end(tmp_path, limit, status):
    times = periods("07 10:00 120", "07 15:00 120", "08 09:00 120")
    tables = {"enrollments": sits(A="a", B="a", C="a"), "periods": times, "rules": rules(f"at most,,{limit}")}
    assert solved(tmp_path, **tables).status == status


def test_an_end_on_a_later_day_says_so(tmp_path):
    result = solved(
        tmp_path,
        enrollments=sits(ESSAY="ab"),
        exams="exam,minutes,mode,window\nESSAY,180,take home,2 days",
        periods=periods("07 15:00 60"),
        rooms="room,seats\nGym,9",
        students="student,extra_time\nb,50%",
    )
    assert rows(result, "timetable", "date,start,end,end_date,room") == ["07,15:00,15:00,09,"]
    assert rows(result, "seats", "student,end,end_date,room,seat") == ["a,15:00,09,,", "b,16:30,09,,"]


def test_the_weekend_is_noted_or_named_and_is_saved(tmp_path):
    source = write_tables(tmp_path, {"enrollments": sits(A="a", B="a")}) / "enrollments.csv"
    days, book = ("--days", "2027-06-06..2027-06-10", "--times", "09:00"), tmp_path / "t.xlsx"
    assert "leaves out Sunday 6 June" in run("inspect", source, *days).output
    assert "not a weekend" in run("inspect", source, *days, "--weekend", "Fri,Sab").stderr
    _, figures = run_json("solve", source, *days, "--weekend", "Fri,Sat", "-o", book, *QUICK)
    assert (figures["periods"], "leaves out" in str(figures["warnings"])) == (5, False)
    longer = examtable.what_if(examtable.read_term(book), fewer=0, iterations=1000, workers=1).results[
        "6 days"
    ]
    assert longer.term.to_dict()["last_day"] == "2027-06-13"
    again = examtable.read_term(book, days="2027-06-10..2027-06-13", times="09:00")
    assert rows(again, "periods", "date") == ["10", "13"]


def test_students_share_a_small_reserved_room(tmp_path):
    result = solved(
        tmp_path,
        enrollments=sits(GEO="abcdef", LAT="ghi"),
        periods=periods("07 09:00 60"),
        rooms="room,seats,reserved\nGym,30,\nDen,6,yes",
        students="student,extra_time,max_in_room\na,25%,4\nb,25%,4\ng,,4",
    )
    assert [each[0] for each in rows(result, "seats", "student,room") if "Den" in each] == ["a", "b", "g"]
    marked = [each for each in rows(result, "timetable", "exam,room,end,students,apart") if "yes" in each]
    assert marked == ["GEO,Den,10:15,2,yes", "LAT,Den,10:00,1,yes"]


def test_rest_breaks_and_needs_shape_the_timetable(tmp_path):
    result = solved(
        tmp_path,
        enrollments=sits(GEO="ab", LAT="ab"),
        exams="exam,fixed\nGEO,2027-06-07 09:00",
        periods=periods("07 09:00 120", "07 11:30 120", "08 09:00 120 90"),
        rooms="room,seats,features\nGym,30,\nDen,3,Scribe",
        students="student,extra_time,rest_breaks,needs\na,10% + 4 min,10 min per hour,scribe",
    )
    assert rows(result, "seats", "exam,date,end,room")[:2] == ["GEO,07,11:36,Den", "LAT,08,11:36,Den"]


def test_an_exam_larger_than_its_lab_has_two_sittings(tmp_path):
    tables = {
        "enrollments": sits(SQL=14),
        "periods": periods("07 09:00 60", "07 10:30 60", "09 09:00 60"),
        "rooms": "room,seats,features\nGym,30,\nLab,8,pc",
    }
    result = solved(tmp_path, exams="exam,minutes,needs,sittings\nSQL,60,pc,3", **tables)
    assert rows(result, "timetable", "sitting,period,room") == ["1,1,Lab", "2,2,Lab"]
    result = solved(tmp_path, exams="exam,minutes,needs\nSQL,60,pc", **tables)
    assert result.status == "infeasible"
    assert "sittings" in result.explanations[0]
    assert "weight" not in result.explanations[0]


def test_an_online_exam_has_a_time_and_no_room(tmp_path):
    result = solved(
        tmp_path,
        enrollments=sits(GEO="ab", WEB="abcdefgh"),
        exams="exam,mode\nGEO,\nWEB,Online",
        periods=periods("07 09:00 60", "08 09:00 60"),
        rooms="room,seats\nGym,2",
    )
    assert result.valid
    assert sorted(rows(result, "timetable", "exam,room,students")) == ["GEO,Gym,2", "WEB,,8"]


def test_students_have_time_to_travel_and_sit_on_their_own_site(tmp_path):
    result = solved(
        tmp_path,
        enrollments=sits(GEO="ab", LAT="abc"),
        exams="exam,needs\nGEO,maps",
        periods=periods("07 09:00 60", "07 10:15 60"),
        rooms="room,seats,site,features,penalty\nGym,9,Town,,\nHut,9,Coast,maps,1\nShed,1,COAST,,9",
        students="student,site\nc,town",
        rules=rules("travel time,town; coast,30 min"),
    )
    assert result.valid
    assert set(rows(result, "seats", "student,room")) == {"a,Hut", "b,Hut", "c,Gym"}


def test_a_grid_leaves_gaps(tmp_path):
    tables = {"periods": periods("07 09:00 60"), "rooms": "room,seats,rows,columns\nGym,9,3,3"}
    assert rows(solved(tmp_path, enrollments=sits(GEO=5), **tables), "seats", "seat") == [*"13579"]


@pytest.mark.parametrize("spare", ["20%", "2", "0.2", "2 seats"])
def test_spare_seats_stay_free(tmp_path, spare):
    tables = {"periods": periods("07 09:00 60"), "rooms": "room,seats\nGym,10\nLoft,10"}
    result = solved(tmp_path, enrollments=sits(GEO=16), rules=rules(f"spare seats,,{spare}"), **tables)
    assert Counter(rows(result, "seats", "room")) == {"Gym": 8, "Loft": 8}


@pytest.mark.parametrize(("who", "dates"), [("a", 2), ("athletes", 2), ("c; Choir", 1)])
def test_a_limit_binds_only_those_whom_it_names(tmp_path, who, dates):
    result = solved(
        tmp_path,
        enrollments=sits(GEO="abc", LAT="abd"),
        periods=periods("07 09:00 60", "07 11:00 60", "07 14:00 60", "16 09:00 60 9"),
        students="student,group\nb,Athletes; First year\nd,choir.",
        rules=rules(f"at most,{who},1 per week,25", "at most,d,3 in 2 days"),
    )
    assert len(set(rows(result, "timetable", "date"))) == dates


CLASHING = {
    "enrollments": sits(GEO="abc", LAT="ade"),
    "exams": "exam,fixed\nGEO,2027-06-07 14:00\nLAT,2027-06-07 14:00",
    "periods": periods("07 14:00 120", "08 09:00 120"),
}


def test_alternative_sittings_are_offered_and_then_given(tmp_path):
    result = solved(tmp_path, **CLASHING)
    assert result.status == "infeasible"
    assert "under fixed" in result.explanations[0]
    for each in (result, examtable.check(result.term, result.frame())):
        assert any('add the rule "alternative sitting"' in line for line in each.explanations)
    result = solved(tmp_path, **CLASHING, rules=rules("alternative sitting,LAT,clash"))
    assert (result.valid, result.to_dict()["alternative_sittings"], result.cost // 1000) == (True, 1, 1)
    columns = "student,exam,date,start,main sitting,reason,supervised from,supervised until,overnight"
    assert rows(result, "alternative sittings", columns) == [
        "a,LAT,08,09:00,Mon 7 Jun 14:00,clash,Mon 7 Jun 16:00,Tue 8 Jun 09:00,yes"
    ]
    bare = examtable.check(result.term, result.frame())
    assert (bare.cost, "chosen anew" in bare.term.warnings[-1]) == (result.cost, True)


def test_an_appointment_is_kept_and_is_in_no_public_file(tmp_path):
    folder = write_tables(tmp_path / "term", CLASHING | {"rooms": "room,seats\nGym,9\nDen,1"})
    asked = tmp_path / "asked.csv"
    asked.write_text(
        "Student ID,Course,Date,Time,Venue,Why,Diagnosis\nA,geo,7 June 2027,11:15 am,den,match,private"
    )
    code, figures = run_json("solve", folder, "--alternatives", asked, "-o", tmp_path / "t.xlsx", *QUICK)
    assert (code, figures["alternative_sittings"]) == (0, 1)
    result = examtable.check(examtable.read_term(tmp_path / "t.xlsx"))
    assert rows(result, "alternative sittings", "start,end,room,reason,supervised until,overnight") == [
        "11:15,13:15,Den,match,Mon 7 Jun 14:00,"
    ]
    assert "Diagnosis" not in result.term.frame("alternatives")
    examtable.save(result, tmp_path / "t.csv")
    assert "Den" not in (tmp_path / "t.csv").read_text()
    assert examtable.check(result.term, tmp_path / "t.csv").valid


def test_a_term_with_no_periods_has_its_appointments_and_sittings(tmp_path):
    result = solved(
        tmp_path,
        enrollments=sits(GEO="abc", SQL="abde"),
        exams="exam,needs,sittings\nSQL,pc,2",
        rooms="room,seats,features\nGym,9,\nLab,2,pc",
        alternatives="student,exam\nc,GEO",
    )
    examtable.save(result, tmp_path / "t.xlsx")
    again = examtable.check(examtable.read_term(tmp_path / "t.xlsx"))
    assert (again.valid, again.to_dict()["alternative_sittings"]) == (True, 1)
    assert again.frame("seats").equals(result.frame("seats"))


def test_a_change_of_periods_that_alters_a_length_is_told(tmp_path):
    term = read(
        tmp_path,
        enrollments=sits(A="a", B="b"),
        exams="exam,minutes\nA,\nB,60",
        periods=periods("07 09:00 180"),
    )
    examtable.save(examtable.solve(term, iterations=1000, workers=1), book := tmp_path / "t.xlsx")
    shorter = write_tables(tmp_path, {"periods": periods("07 09:00 90")}) / "periods.csv"
    for command in (
        ("solve", "-o", tmp_path / "u.xlsx", *QUICK),
        ("solve", "--from", book, "-o", tmp_path / "u.xlsx", *QUICK),
        ("check",),
    ):
        output = " ".join(run(command[0], book, "--periods", shorter, *command[1:]).output.split())
        assert "1 exam: A from 180 to 90 minutes." in output
    assert "states no length" not in run("check", book).output
