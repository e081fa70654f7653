"""What was published, the changes since, and the calendars that carry them."""

import hashlib
from datetime import UTC, date, datetime

import icalendar
import pytest
from openpyxl import load_workbook

import examtable
from tests.helpers import edit_rows, run, run_json, sheet_rows, write_tables
from tests.readers import read_back

QUICK = "--iterations", 5000, "--workers", 1
SITS = "student,exam\n1,ART\n2,ART\n3,ART\n4,BIO\n5,BIO\n1,CHEM\n6,DRAMA\n"
TABLES = {
    "enrollments": SITS,
    "exams": "exam,minutes,department,instructor\nART,120,Arts,Ito\nBIO,120,,\nCHEM,120,,\nDRAMA,120,Film,Ng",
    "periods": "date,start,minutes\n" + "".join(f"2027-05-0{day},09:00,120\n" for day in range(3, 8)),
    "rooms": "room,seats\nHall,9\nLab,3",
    "students": "student,name,E-mail\n1,Zoë,zoe@example.edu",
    "invigilators": "name,e-mail\nAda,ada@example.edu",
}
TIMETABLE = "exam,period,room,students\nART,1,Hall,3\nBIO,2,Hall,2\nCHEM,3,Hall,1\nDRAMA,4,Lab,1"
CALENDARS = "students", "public", "rooms", "departments", "instructors", "invigilators"


@pytest.fixture
def book(tmp_path, monkeypatch):
    monkeypatch.chdir(write_tables(tmp_path, {"given": TIMETABLE}))
    term = examtable.read_term(write_tables(tmp_path / "term", TABLES))
    examtable.save(examtable.check(term, "given.csv"), "book.xlsx")
    return tmp_path / "book.xlsx"


def exported(book, audience, name, *options):
    before = book.read_bytes()
    outcome = run("export", book, "--for", audience, "-o", name, *options)
    assert (outcome.exit_code, book.read_bytes() == before) == (0, True), outcome.output
    return read_back(book.with_name(name))


def told(book, *options):
    rows = exported(book, "changes", "told.csv", *options)
    return [(row["student"] or row["name"], row["exam"], row["change"]) for row in rows]


def revise(book, enrollments, *options):
    book.with_name("late.csv").write_text(enrollments)
    outcome = run("solve", "late.csv", "--from", book, "-o", book, *QUICK, *options)
    assert outcome.exit_code == 0, outcome.output


def events(book, audience):
    return {str(row["uid"]): row for row in exported(book, audience, "out.ics")}


def test_changes_add_up_until_the_next_publication(book):
    book.with_name("late.csv").write_text(SITS.replace("2,ART\n", ""))
    assert run("import", "late.csv", "--into", book).exit_code == 0
    revise(book, SITS.replace("2,ART\n", "7,BIO\n"))
    both = [("2", "ART", "removed"), ("7", "BIO", "new")]
    assert told(book) == both
    done = examtable.publish(book, date=date(2027, 4, 1))
    assert (done.issue, done.students_changed, done.invigilators_changed) == (2, 2, 0)
    assert (told(book), told(book, "--last-issue")) == ([], both)
    before = book.read_bytes()
    assert (run_json("publish", book)[1]["date"], book.read_bytes() == before) == ("2027-04-01", True)
    assert [(row["issue"], row["date"]) for row in sheet_rows(book, "published")] == [
        (1, None),
        (2, datetime(2027, 4, 1)),
    ]


@pytest.mark.parametrize("is_recorded", [True, False])
def test_edits_by_hand_are_changes_with_a_row_for_each_person(book, is_recorded):
    if is_recorded:
        examtable.publish(book)
    edit_rows(book, "timetable", "CHEM", period=5)
    edit_rows(book, "exams", "ART", minutes=90)
    assert run("solve", book, "--from", book, "-o", book, *QUICK).exit_code == 0
    assert told(book) == [
        *(("1", "ART", "time"), ("1", "CHEM", "time"), ("2", "ART", "time"), ("3", "ART", "time")),
        *(("Ada", "ART", "time"), ("Ada", "CHEM", "time")),
    ]
    people = exported(book, "mail-merge", "people.csv")
    assert [(row["email"], row["changes"]) for row in people] == [
        *(("zoe@example.edu", "2"), ("", "1"), ("", "1"), ("ada@example.edu", "2"))
    ]
    assert people[0]["message"].splitlines()[1] == (
        "CHEM has a new time: Fri 7 May 2027 09:00-11:00, Hall, seat 1. "
        "It was Wed 5 May 2027 09:00-11:00, Hall, seat 1."
    )
    rows = exported(book, "changes", "changes.xlsx")
    assert [row["exam"] for row in rows if row["section"] == "changes"] == ["CHEM"]
    assert sum(row["section"] == "mail merge" for row in rows) == 4
    files = run_json("export", book, "--for", "changes", "-o", "each", "--format", "ics")[1]["files"]
    assert [len(read_back(book.parent / name)) for name in sorted(files)] == [2, 1, 1, 2]


def test_a_retyped_seat_is_a_change(book):
    examtable.publish(book)
    edit_rows(book, "seats", "4", seat=7)
    assert told(book) == [("4", "BIO", "seat")]


@pytest.mark.parametrize("audience", [*CALENDARS, "changes"])
def test_what_is_gone_is_cancelled(book, audience):
    examtable.publish(book)
    first = (
        events(book, "students") | events(book, "invigilators")
        if audience == "changes"
        else events(book, audience)
    )
    revise(book, SITS.replace("6,DRAMA\n", ""))
    second = events(book, audience)
    gone = {uid for uid, row in first.items() if "DRAMA" in row["summary"]}
    assert {uid for uid, row in second.items() if row.get("status") == "CANCELLED"} == gone != set()
    assert second.keys() == (gone if audience == "changes" else first.keys())
    for uid in gone:
        assert second[uid]["sequence"] > first[uid]["sequence"]
        assert second[uid]["dtstart"] == datetime(2027, 5, 6, 6, tzinfo=UTC)


def test_a_cancellation_outlasts_later_issues_until_the_exam_is_back(book):
    def own():
        assert run("export", book, "--for", "students", "-o", "own", "--format", "ics").exit_code == 0
        return [(row["uid"], row.get("status")) for row in read_back(book.parent / "own" / "6.ics")]

    ((uid, _),) = own()
    for enrollments in (SITS.replace("6,DRAMA\n", ""), SITS.replace("6,DRAMA\n", "7,ART\n")):
        revise(book, enrollments)
        examtable.publish(book)
        assert own() == [(uid, "CANCELLED")]
    revise(book, SITS)
    assert own() == [(uid, None)]


def test_events_keep_the_ids_of_the_first_release_through_a_merge_and_a_new_code(book):
    first = events(book, "students")
    known_by = ["exams of May 2027", "student 4", "exam bio"]
    assert hashlib.sha256(repr(known_by).encode()).hexdigest()[:32] + "@examtable" in first
    write_tables(book.parent, {"merge": "rule,applies_to\nmerge,ART; BIO"})
    revise(book, SITS.replace("DRAMA", "STAGE"), "--rules", "merge.csv")
    assert [row for row in told(book) if row[0] != "Ada"] == [
        ("4", "ART + BIO", "time"),
        ("5", "ART + BIO", "time"),
    ]
    for _ in range(2):
        second = events(book, "students")
        assert (second.keys(), {row.get("status") for row in second.values()}) == (first.keys(), {None})
        examtable.publish(book)


def test_a_term_with_no_rooms_is_compared_even_if_a_period_is_deleted(tmp_path, monkeypatch):
    monkeypatch.chdir(write_tables(tmp_path, {"given": TIMETABLE}))
    term = write_tables(tmp_path / "term", {name: TABLES[name] for name in ("enrollments", "periods")})
    examtable.save(examtable.check(examtable.read_term(term), "given.csv"), book := tmp_path / "book.xlsx")
    sheets = load_workbook(book)
    sheets["periods"].delete_rows(5)
    sheets.save(book)
    assert run("solve", book, "--from", book, "-o", book, *QUICK).exit_code == 0
    assert told(book) == [("6", "DRAMA", "time")]


def test_a_calendar_with_no_events_has_a_component(book):
    examtable.publish(book)
    assert exported(book, "changes", "out.ics") == []
    read = icalendar.Calendar.from_ical(book.with_name("out.ics").read_bytes())
    assert [each.name for each in read.subcomponents] == ["VTIMEZONE"]


def test_the_computers_time_zone_is_named_and_saved(book, monkeypatch):
    monkeypatch.setattr("tzlocal.get_localzone_name", lambda: "Asia/Tokyo")
    assert "Africa/Nairobi" in run("export", book, "--for", "public", "-o", "out.ics").stdout
    assert run_json("publish", book, "--time-zone", "GMT Standard Time")[1]["time_zone"] == "Europe/London"
    assert exported(book, "public", "out.ics")[0]["dtstart"] == datetime(2027, 5, 3, 8, tzinfo=UTC)


@pytest.mark.parametrize(
    ("name", "hour", "said"),
    [
        ("EST", 14, "EST has no daylight saving time. If your clocks change, give a place: America/New_York"),
        ("Eastern Standard Time", 13, "America/New_York"),
        ("Etc/GMT+3", 12, "its sign is reversed"),
        ("EDT", None, 'Did you mean "America/New_York"?'),
        ("GMT+3", None, "on 2027-05-03: Africa/Nairobi, Europe/Moscow"),
        ("new york", None, 'Did you mean "America/New_York"?'),
    ],
)
def test_a_doubtful_time_zone_is_questioned(book, name, hour, said):
    outcome = run("export", book, "--for", "public", "-o", "out.ics", "--time-zone", name)
    assert (outcome.exit_code, said in outcome.output) == (0 if hour else 2, True), outcome.output
    assert not hour or read_back(book.with_name("out.ics"))[0]["dtstart"].hour == hour


def test_a_broken_timetable_is_published_only_on_purpose(book):
    edit_rows(book, "timetable", "CHEM", period=1)
    assert "add --anyway" in run("publish", book).stderr
    assert run_json("publish", book, "--anyway")[1]["issue"] == 1


def test_a_long_record_is_whole_and_a_damaged_one_says_so(book, monkeypatch):
    monkeypatch.setattr("importers.term.published._PART_LENGTH", 50)
    examtable.publish(book)
    assert told(book) == []
    sheets = load_workbook(book)
    sheets["published"].delete_rows(4)
    sheets.save(book)
    assert "issue 1 is damaged" in run("export", book, "--for", "changes", "-o", "out.csv").stderr


def test_an_alternative_sitting_that_stays_is_no_change(book):
    write_tables(book.parent, {"alternatives": "student,exam,date,start,room\n2,ART,2027-05-03,14:00,Lab"})
    term = examtable.read_term("term", alternatives="alternatives.csv")
    examtable.save(examtable.solve(term, iterations=5000, workers=1), book)
    revise(book, SITS + "7,BIO\n")
    assert told(book) == [("7", "BIO", "new")]
