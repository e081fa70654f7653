"""What is handed out for a term with every kind of sitting."""

import re
from dataclasses import replace
from datetime import UTC, datetime

import pytest

import examtable
from examtable.common.facade import inside
from tests.full_term import saved_full_term
from tests.helpers import run, run_json, write_tables
from tests.readers import read_back


@pytest.fixture
def book(tmp_path):
    return saved_full_term(tmp_path)


def exported(book, audience, suffix, *options):
    path = book.with_name(f"out{suffix}")
    assert run("export", book, "--for", audience, "-o", path, *options).exit_code == 0
    return read_back(path)


def lines(rows, columns, **wanted):
    """The cells of some columns in the rows that match, with blanks left out."""
    chosen = (row for row in rows if all(row.get(name) == cell for name, cell in wanted.items()))
    return [" ".join(str(row[name]) for name in columns.split(",") if row.get(name)) for row in chosen]


def test_each_student_is_told_their_own_start_end_room_and_seat(book):
    rows, columns = exported(book, "students", ".csv"), "exam,date,start,end,end_date,room,mode,alternative"
    assert lines(rows, columns, student="S1") == [
        "ALG 2027-04-26 09:00 11:00 Hall",
        "BIO 2027-04-26 11:30 13:30 Quiet yes",
    ]
    assert lines(rows, f"{columns},work", student="S3") == [
        "ALG 2027-04-26 09:00 11:30 Hall",
        "ESSAY 2027-04-28 12:00 12:45 2027-04-29 take-home 225 minutes, between start and end",
    ]
    assert lines(rows, columns, student="S4") == ["ALG 2027-04-26 09:00 11:20 Quiet"]
    assert lines(rows, "student,start", exam="CODE") == ["S2 09:00", "S5 09:00", "S6 11:30", "S7 11:30"]
    assert lines(rows, "mode,room,seat", exam="WEB") == ["online", "online"]
    for row in (row for row in rows if row["room"] == "Hall"):
        assert int(row["seat"]) == 4 * (int(row["row"]) - 1) + int(row["column"])


def test_a_term_that_uses_none_of_it_has_no_further_column(workbook):
    assert (
        ",".join(exported(workbook, "students", ".csv")[0]) == "student,exam,title,date,start,end,room,seat"
    )


def test_pages_and_calendars_end_on_the_right_day(book):
    page = exported(book, "students", ".html")
    assert lines(page, "end,end date", exam="ESSAY") == ["12:45 Thu 29 Apr 2027", "12:00 Thu 29 Apr 2027"]
    assert all("end date" not in row for row in page if row["heading"] == "S2")
    events = {str(row["summary"]): row for row in exported(book, "students", ".ics")}
    essay = events["ESSAY Reading (S3)"]
    assert (essay["dtend"], essay["location"]) == (datetime(2027, 4, 29, 9, 45, tzinfo=UTC), "take-home")
    assert events["BIO Cells (S1)"]["description"] == "Alternative sitting. Seat 1"
    assert events["ALG Algebra (S1)"]["description"] == "Seat 1 (row 1, column 1)"


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".html", ".ics"])
@pytest.mark.parametrize("audience", ["public", "departments", "instructors"])
def test_lists_of_exams_have_each_public_session_and_nothing_private(book, audience, suffix):
    rows = [row for row in exported(book, audience, suffix) if row.get("section") != "by code"]
    codes = sorted((row.get("exam") or row["summary"]).split()[0] for row in rows)
    assert codes == ["ALG", "BIO", "CODE", "CODE", "ESSAY", "FARM", "WEB"]
    assert not re.search(r"Quiet|lternative|S\d|225|11(:|, )20|12(:|, )45", str(rows))
    assert suffix != ".ics" or len({row["uid"] for row in rows}) == len(rows)


def test_no_count_gives_an_alternative_sitting_away(book):
    rows = exported(book, "departments", ".csv")
    assert lines(rows, "students", exam="BIO") == ["3"]
    assert lines(rows, "sitting,start,students", exam="CODE") == ["1 of 2 09:00 2", "2 of 2 11:30 2"]


def test_an_exam_that_gains_a_sitting_keeps_its_events_id(book):
    divided = inside(examtable.Review(book).result)
    whole = examtable.Result(replace(divided, timetable=replace(divided.timetable, later=())))
    (path,) = examtable.export(whole, "public", book.with_name("whole.ics")).files
    now = lines(exported(book, "public", ".ics"), "uid", summary="CODE Loops, sitting 1 of 2")
    assert now == lines(read_back(path), "uid", summary="CODE Loops") != []


def test_what_is_pinned_up_gives_nothing_away_and_staff_are_told_all(book):
    rows = exported(book, "rooms", ".html")
    signs = [row for row in rows if row["section"] == "door signs"]
    assert [line for line in lines(signs, "heading,end,exam,title,who") if "Quiet" in line] == [
        "Quiet · Mon 26 Apr 2027 · 09:00 11:20 ALG Algebra by appointment",
        "Quiet · Mon 26 Apr 2027 · 11:30 13:30 by appointment",
    ]
    assert lines(signs, "sitting,who", exam="CODE") == [
        "1 of 2 see the door list",
        "2 of 2 see the door list",
    ]
    assert "Quiet" not in str([row for row in rows if row["section"] == "door lists"])
    assert lines(rows, "student,end,alternative", section="attendance", exam="BIO")[-1] == "S1 13:30 yes"
    assert lines(rows, "student,name,exam,from,until", section="supervision, for staff") == [
        "S1 Ann BIO Mon 26 Apr 11:00 Mon 26 Apr 11:30"
    ]
    events = exported(book, "rooms", ".ics")
    assert lines(events, "dtend", summary="ALG Algebra (Hall)") == ["2027-04-26 08:30:00+00:00"]
    assert len({row["uid"] for row in events}) == len(events) == 7


def test_changes_see_another_session_and_another_alternative_sitting(book):
    before = inside(examtable.Review(book).result)
    term, timetable = before.term.problem, before.timetable
    later = timetable.later[0]._replace(students=tuple(map(term.students.index, ("S5", "S6"))))
    alternative = timetable.alternatives[0]._replace(start=term.calendar.starts[2])
    after = replace(before, timetable=replace(timetable, later=(later,), alternatives=(alternative,)))
    examtable.save(examtable.Result(after), revised := book.with_name("revised.xlsx"))
    assert lines(exported(revised, "changes", ".csv", "--since", book), "student,exam,change,after") == [
        "S1 BIO time Mon 26 Apr 2027 15:00-17:00, Quiet, seat 1, alternative sitting",
        "S5 CODE time Tue 27 Apr 2027 11:30-13:30, Lab, seat 2",
        "S7 CODE time Tue 27 Apr 2027 09:00-11:00, Lab, seat 2",
        "BIO time Mon 26 Apr 2027 15:00-17:00, Quiet",  # Its invigilator's duty.
    ]


def test_a_duty_lasts_to_the_last_end_and_hours_bar_what_overlaps_them(book):
    rows = exported(book, "invigilators", ".csv")
    assert sorted(lines(rows, "date,start,end,room,exams")) == [
        "2027-04-26 09:00 11:20 Quiet ALG",
        "2027-04-26 09:00 11:30 Hall ALG; BIO",
        "2027-04-26 11:30 13:30 Quiet BIO (alternative sitting)",
        "2027-04-26 15:00 17:00 Barn FARM",
        "2027-04-27 09:00 11:00 Lab CODE",
        "2027-04-27 11:30 13:30 Lab CODE",
    ]
    # Ada is away for five minutes of the extra time. So she is the one who is fresh at 11:30.
    assert lines(rows, "start", name="Ada", date="2027-04-26") == ["11:30"]


def test_exams_that_overlap_in_a_room_are_one_duty(tmp_path):
    tables = {
        "enrollments": "student,exam\n1,ART\n2,ART\n3,BIO\n4,CHEM",
        "periods": "date,start,minutes\n2027-04-26,09:00,180\n2027-04-26,09:30,60\n2027-04-26,11:00,120",
        "rooms": "room,seats\nHall,9",
        "invigilators": "name\nAda",
    }
    (tmp_path / "given.csv").write_text("exam,period,room\nART,1,Hall\nBIO,2,Hall\nCHEM,3,Hall")
    result = examtable.check(
        examtable.read_term(write_tables(tmp_path / "term", tables)), tmp_path / "given.csv"
    )
    done = examtable.export(result, "invigilators", tmp_path / "out.csv", students_per_invigilator=3)
    assert lines(read_back(done.files[0]), "start,end,exams") == ["09:00 13:00 ART; BIO; CHEM"]
    assert done.warnings == ()


def test_the_summary_counts_alternative_and_further_sittings(book):
    said, figures = run("check", book).stdout, run_json("check", book)[1]
    assert "1 alternative sitting\n" in said
    assert "1 student must be supervised between sittings" in said
    assert "1 exam has several sittings: CODE" in said
    assert (figures["students_supervised"], figures["exams_with_several_sittings"]) == (1, ["CODE"])
