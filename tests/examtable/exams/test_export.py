"""The files that are handed out."""

import re
from collections import Counter
from datetime import UTC, datetime, time
from itertools import pairwise

import pytest

import examtable
from tests.helpers import edit_rows, run, run_json, write_tables, write_workbook
from tests.readers import Page, read_back

FORMATS = [".xlsx", ".csv", ".html", ".ics"]
SITS = {f"{n:03}": ["ART" if n % 3 else "BIO", *["CHEM"] * (n % 2)] for n in range(1, 16)}
PAIRS = sorted((student, exam) for student, own in SITS.items() for exam in own)
TABLES = {
    "enrollments": "student,exam\n" + "".join(f"{student},{exam}\n" for student, exam in PAIRS),
    "exams": "exam,title,department,instructor\nART,Façades,Arts,Ito; Ng\nBIO,Cells,Science,Ng\nCHEM,Acids,,",
    "periods": "date,start,minutes\n2027-04-26,09:00,120\n2027-04-26,14:00,120\n2027-04-27,09:00,120",
    "rooms": "room,seats\nHall,12\nLab,5\nBooth,1",
    "students": "student,name,extra_time,own_room\n001,Zoë,50%,\n003,Abe,,yes",
    "invigilators": "name,unavailable,max_duties\nAda,Monday,\nBo,,\nCy,,1\nDi,,",
}
TIMETABLE = (
    "exam,period,room,students,own room\nART,1,Hall,7,\nART,1,Lab,3,\nBIO,1,Hall,4,\nBIO,1,Booth,1,yes\n"
    "CHEM,3,Hall,7,\nCHEM,3,Booth,1,yes"
)


@pytest.fixture
def book(tmp_path):
    (tmp_path / "given.csv").write_text(TIMETABLE)
    term = examtable.read_term(write_tables(tmp_path / "term", TABLES))
    examtable.save(examtable.check(term, tmp_path / "given.csv"), tmp_path / "book.xlsx")
    return tmp_path / "book.xlsx"


def exported(book, audience, name, *options, code=0):
    path = book.with_name(f"out{name}" if name[0] == "." else name)
    assert run("export", book, "--for", audience, "-o", path, *options).exit_code == code
    return {each.name: read_back(each) for each in path.iterdir()} if path.is_dir() else read_back(path)


def sitting(row, audience):
    """Student, exam, and where and when the seat is."""
    if "uid" in row:
        exam, student = re.fullmatch(r"(\w+) .*\((\d+)\)", row["summary"]).groups()
        return student, exam, (row["dtstart"], row["location"], row["description"])
    where = (
        row["heading"]
        if audience == "rooms" and row.get("heading")
        else (row["date"], row["start"], row["room"])
    )
    return row.get("student") or row["heading"][:3], row["exam"], (where, row["seat"])


@pytest.mark.parametrize(
    ("audience", "suffix"), [("students", s) for s in FORMATS] + [("rooms", s) for s in FORMATS[:3]]
)
def test_each_sitting_is_there_once_and_no_seat_is_given_twice(book, audience, suffix):
    rows = exported(book, audience, suffix)
    for section in {row.get("section") for row in rows} - {"door signs"}:
        # A door list is public, so it leaves out the student who has a room of their own.
        listed = [each for each in PAIRS if section != "door lists" or each[0] != "003"]
        found = [sitting(row, audience) for row in rows if row.get("section") == section]
        assert sorted(each[:2] for each in found) == listed
        assert len({each[2] for each in found}) == len(listed)


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize(
    ("audience", "exams"),
    [("public", "ART BIO CHEM"), ("departments", "ART BIO CHEM"), ("instructors", "ART ART BIO CHEM")],
)
def test_lists_of_exams_have_each_and_nothing_of_any_student(book, audience, exams, suffix):
    rows = [row for row in exported(book, audience, suffix) if row.get("section") != "by code"]
    assert sorted((row.get("exam") or row["summary"]).split()[0] for row in rows) == exams.split()
    assert not re.search(r"'0\d\d'|Zoë|Booth|12:00", str(rows))


def test_seats_alternate_divide_into_ranges_and_suit_arrangements(book):
    rows = exported(book, "rooms", ".csv")
    hall = [row for row in rows if (row["room"], row["date"]) == ("Hall", "2027-04-26")]
    assert all(a["exam"] != b["exam"] for a, b in pairwise(hall[:9]))
    lab = [(row["student"], row["end"]) for row in rows if row["room"] == "Lab"]
    assert lab == [("013", "11:00"), ("014", "11:00"), ("001", "12:00")]
    assert {row["student"] for row in rows if row["room"] == "Booth"} == {"003"}
    signs = [row["who"] for row in exported(book, "rooms", ".xlsx") if row["section"] == "door signs"]
    assert signs[:4] == ["002 to 011", "everyone", "013 to 014", "by appointment"]


def test_an_order_by_name_is_saved(book):
    exported(book, "students", ".csv", "--order", "name")
    assert [row["who"] for row in exported(book, "rooms", ".xlsx") if row.get("who")][2] == "013 to Zoë"


def test_a_late_change_moves_no_other_seat_and_says_whom_to_tell(book):
    late = book.with_name("late.csv")
    late.write_text(TABLES["enrollments"].replace("002,ART\n", "").replace("011,ART\n", "000,CHEM\n"))
    revised = book.with_name("revised.xlsx")
    assert run("solve", late, "--from", book, "-o", revised, "--iterations", 5000).exit_code == 0
    told = exported(revised, "changes", ".csv", "--since", book)
    assert [(row["student"], row["change"]) for row in told] == [
        ("000", "new"),
        ("002", "removed"),
        ("011", "removed"),
    ]


def test_a_moved_exam_keeps_its_events_id(book):
    before = exported(book, "students", "own", "--format", "ics", "--time-zone", "america/chicago")["001.ics"]
    assert [before[0][name] for name in ("dtstart", "dtend")] == [
        datetime(2027, 4, 26, h, tzinfo=UTC) for h in (14, 17)
    ]
    edit_rows(book, "timetable", "CHEM", period=2)
    after = exported(book, "students", "own", "--format", "ics")["001.ics"]
    assert [row["uid"] for row in after] == [row["uid"] for row in before]
    assert (after[1]["dtstart"], before[0]["uid"] != before[1]["uid"]) == (
        datetime(2027, 4, 26, 11, tzinfo=UTC),
        True,
    )


def test_the_roster_is_even_keeps_to_limits_and_reports_a_shortage(book):
    duties = exported(book, "invigilators", ".csv")
    assert sorted(Counter(row["name"] for row in duties).values()) == [1, 1, 1, 2]
    assert [row["date"] for row in duties if row["name"] == "Ada"] == ["2027-04-27"]
    assert len(exported(book, "invigilators", ".ics")) == 5
    options = "--for", "invigilators", "-o", book.with_name("out.xlsx"), "--students-per-invigilator", 6
    assert run_json("export", book, *options)[1]["warnings"] == [
        "Short of 1 invigilator in period 1 (Mon 26 Apr 09:00)."
    ]
    assert [row["end"] for row in read_back(book.with_name("out.xlsx"))[:2]] == [time(11), time(12)]


def test_a_broken_timetable_is_exported_as_a_draft(book):
    edit_rows(book, "timetable", "CHEM", period=1)
    outcome = run("export", book, "--for", "public", "-o", book.with_name("out.html"))
    assert (outcome.exit_code, "Warning: Not ready to publish" in outcome.stdout) == (1, True)
    assert "Draft. Not ready" in book.with_name("out.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--for student -o out.csv", 'Did you mean "students"?'),
        ("--for public -o out.pdf", "not a format"),
        ("--for public -o book.xlsx", "one of the input files"),
        ("--for changes -o out.csv", "--since: it is missing"),
        ("--for public -o out.ics --time-zone Europe/Lodnon", '"Europe/London"'),
        ("--for invigilators -o out.csv --students-per-invigilator 0", "from 1"),
    ],
)
def test_a_wrong_request_says_what_to_do(book, monkeypatch, options, expected):
    monkeypatch.chdir(book.parent)
    outcome = run("export", book, *options.split())
    assert (outcome.exit_code, expected in outcome.stderr, list(book.parent.glob("out*"))) == (2, True, [])


@pytest.mark.parametrize("suffix", FORMATS)
def test_users_text_stays_text(tmp_path, suffix):
    title, room, who = "<script>x()</script>\nEND:VEVENT, " + "長" * 60, "=SUM(A1)", "../../up"
    sheets = {
        "enrollments": [["student", "exam"], [who, "+A"]],
        "exams": [["exam", "title", "department", "instructor"], ["+A", title, "CON", "a/b"]],
        "periods": [["date", "start"], ["2027-04-26", "09:00"]],
    }
    (tmp_path / "rooms.csv").write_text(f"room,seats\n{room},5")
    term = examtable.read_term(write_workbook(tmp_path / "in.xlsx", sheets), rooms=tmp_path / "rooms.csv")
    result = examtable.solve(term, iterations=10, workers=1)
    for audience in ("public", "students", "rooms", "departments", "instructors"):
        (path,) = examtable.export(result, audience, tmp_path / audience, format=suffix).files
        cells = [str(cell) for row in read_back(path) for cell in row.values()]
        assert (path.parent, any(room in cell for cell in cells)) == (tmp_path / audience, True)
        assert any(title in cell for cell in cells) or (audience, suffix) == ("rooms", ".csv")
        assert suffix != ".csv" or not any(cell.startswith(("=", "+")) for cell in cells)
        assert suffix != ".html" or Page(path).tags.count("script") == 1
