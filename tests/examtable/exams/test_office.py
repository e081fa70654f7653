"""An exams office's situations: rules, explanations, locks, late changes and what-ifs."""

import re
from collections import Counter

import pandas as pd
import pytest
from openpyxl import load_workbook

import examtable
from examtable.common.facade import inside
from tests.helpers import edit_rows, run, run_json, sheet_rows, write_tables

QUICK = ("--iterations", 300_000, "--workers", 1)
WEEK = {"days": "2027-04-26..2027-04-30", "times": "09:00,14:00"}


def term_of(sittings, *rules, **tables):
    pairs = [(str(student), exam) for student, exams in enumerate(sittings, 1) for exam in exams]
    written = pd.DataFrame(
        [rule.split(",") for rule in rules], columns=["rule", "applies_to", "value", "weight"]
    )
    return examtable.read_term(pd.DataFrame(pairs, columns=["student", "exam"]), rules=written, **tables)


def solved(term, iterations=3_000_000, **options):
    return examtable.solve(term, iterations=iterations, workers=1, **options)


def test_six_exams_in_nine_days_keep_to_two_in_four():
    days = pd.DataFrame(
        {"date": pd.date_range("2027-04-26", periods=9).repeat(2), "start": ["09:00", "14:00"] * 9}
    )
    result = solved(term_of(["ABCDEF"], "at most,,2 in 4 days,", periods=days))
    dates = sorted(result.frame()["date"])
    assert result.valid
    assert all((last - first).days >= 4 for first, last in zip(dates, dates[2:], strict=False))


def test_three_exams_in_two_periods_are_named_and_the_free_one_is_not():
    result = solved(term_of(["AB", "BC", "AC", "Z"], periods=2))
    assert result.status == "infeasible"
    assert "A, B and C" in result.explanations[0]
    assert not any("Z" in line for line in result.explanations)


def test_one_a_day_holds_for_everyone():
    sittings = [[f"E{(start + step * 3) % 14}" for step in range(3)] for start in range(14)]
    result = solved(term_of(sittings, "at most,,1 in 1 day,", "two in a day,,,0", "back to back,,,0", **WEEK))
    day = result.frame().set_index("exam")["date"]
    assert all(day[exams].nunique() == 3 for exams in sittings)


def test_exams_spread_over_many_periods_and_do_not_bunch():
    term = term_of(["AB", "BC", "CD", *"EFGHIJKLMNOP"], days="2027-04-26..2027-05-14", times="09:00,14:00")
    periods = solved(term, 300_000).frame()["period"]
    assert max(Counter(periods).values()) <= 3
    assert periods.max() > 15


def test_every_contradiction_is_reported_in_one_run():
    rules = [
        "same time,A;B,,",
        "before,C;D,,",
        "before,D;C,,",
        "same day,E;F,,",
        "only in,E,Mon,",
        "only in,F,Tue,",
    ]
    result = solved(term_of(["AB", *"CDEFG"], *rules, "not in,G,Friday,", **WEEK), 10**8)
    same_time, circle, same_day = result.explanations[:3]
    assert "A and B" in same_time
    assert "1 student: 1" in same_time
    assert "C and D" in circle
    assert [f"row {row}" in same_day for row in range(2, 9)] == [False] * 3 + [True] * 3 + [False]
    assert result.clashes == 0


def test_without_a_proof_the_status_is_unknown():
    result = solved(term_of("ABC", "same day,A;B,,", "same day,B;C,,", "different day,A;C,,", **WEEK), 0)
    assert result.status == "unknown"
    assert "more time" in result.verdict


def test_opposed_rules_are_named_with_no_search():
    result = solved(term_of("AB", "same day,A;B,,", "different day,B;A,,", **WEEK), 0)
    assert re.search("row 2.*row 3.*no way for A and B", result.explanations[0])


def test_an_instructor_with_two_exams_at_once_is_avoided_or_reported():
    exams = pd.DataFrame({"exam": list("ABC"), "instructor": ["Ito", "ito", "Staff"]})
    assert solved(term_of("ABC", exams=exams, periods=2)).remarks == ()
    result = solved(term_of("ABC", exams=exams, periods=1))
    assert result.valid
    assert "both of Ito" in result.remarks[0]


def test_the_fewest_periods_allow_for_rules():
    result = solved(term_of("ABC", "before,A;B;C,,"))
    assert (result.valid, result.to_dict()["periods"]) == (True, 3)


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("same tiem,A;B,,", 'row 2, column "rule": "same tiem" is not a rule. Did you mean "same time"?'),
        ("same time,A;MATH11,,", '"MATH11" is not one of the exams. Did you mean "MATH101"?'),
        ("in room,A,Hal,", 'Did you mean "Hall"?'),
        ("only in,A,2027-05-01,", "The nearest is 2027-04-30"),
        ("only in,A,Fryday,", 'Did you mean "Friday"?'),
        ("only in,A,11,", "from 1 to 10"),
        ("same time,A,,", "just one exam"),
        ("back to back,,20,", "A cost goes under weight"),
        ("at most,,two a day,", '"2 in 24 hours"'),
        ("split,,,heavy", "is not a weight"),
    ],
)
def test_a_mistake_in_a_rule_is_named_with_the_nearest_valid_value(rule, expected):
    with pytest.raises(examtable.InputError) as caught:
        term_of(["AB", ["MATH101"]], rule, rooms=pd.DataFrame({"room": ["Hall"], "seats": [9]}), **WEEK)
    assert expected in str(caught.value)


@pytest.mark.parametrize(
    ("typed", "periods"),
    [
        ("3;5..6", {3, 5, 6}),
        ("Thursday pm", {8}),
        ("mon-tue am; fri", {1, 3, 9, 10}),
        ("2027-04-27..2027-04-28", {3, 4, 5, 6}),
        ("27 Apr 14:00", {4}),
        ("Tue 27/04/2027 am", {3}),
        ("Monday 9am-12pm; Tue 09:00-15:00", {1, 3, 4}),
        ("2pm", {2, 4, 6, 8, 10}),
    ],
)
def test_times_as_people_write_them(typed, periods):
    assert {
        at + 1 for at in inside(term_of("A", f"only in,A,{typed},", **WEEK)).problem.rules[-1].periods
    } == periods


def test_rules_arrangements_and_merges_survive_a_workbook(folder, tmp_path):
    tables = {
        "rules": "rule,applies_to,value,weight\nmerge,ART;DRAMA,,\nbefore,BIO;CHEM,,7\nsplit,,,0\n",
        "students": "student,extra_time,own_room,diagnosis\n002,25%,yes,private\n",
        "rooms": "room,seats\nHall,3\nLab,1\n",
    }
    result = solved(examtable.read_term(write_tables(folder, tables)))
    for name in ("out.xlsx", "out.csv"):
        examtable.save(result, tmp_path / name)
    again = examtable.check(examtable.read_term(tmp_path / "out.xlsx"))
    assert inside(again.term).problem == inside(result.term).problem
    assert again.frame().equals(result.frame())
    assert examtable.check(result.term, tmp_path / "out.csv").valid
    assert (result.frame()["own room"] == "yes").sum() == 2
    assert "diagnosis" not in sheet_rows(tmp_path / "out.xlsx", "students")[0]


def test_no_search_moves_a_locked_exam(workbook):
    edit_rows(workbook, "timetable", "ART", period=2, locked="period")
    edit_rows(workbook, "timetable", "CHEM", period=2, locked="both")
    edit_rows(workbook, "timetable", "DRAMA", room="Hall", locked="rooms")
    for options in ((), ("--from", workbook)):
        code, figures = run_json("solve", workbook, "-o", workbook, *options, "--iterations", 10**7)
        rows = {row["exam"]: row for row in sheet_rows(workbook, "timetable")}
        assert (code, figures["status"]) == (1, "infeasible")
        assert "unlock" in figures["explanations"][0].lower()
        assert (rows["ART"]["period"], rows["CHEM"]["period"], rows["DRAMA"]["room"]) == (2, 2, "Hall")
        assert [rows[exam]["locked"] for exam in ("ART", "BIO", "CHEM", "DRAMA")] == [
            "period",
            None,
            "both",
            "rooms",
        ]


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    path = tmp_path_factory.mktemp("published") / "published.xlsx"
    result = solved(examtable.sample_term(), 300_000)
    examtable.save(result, path)
    return result, path


def test_with_nothing_new_nothing_moves(published):
    result, _ = published
    again = solved(result.term, previous=result)
    assert again.changes == ()
    assert again.frame().equals(result.frame())


def test_a_late_student_moves_little_and_a_fresh_export_keeps_the_other_tables(published, tmp_path):
    result, path = published
    rows = result.frame().drop_duplicates("exam")
    together = rows[rows["period"] == rows["period"].mode()[0]]["exam"].head(2)
    late = pd.DataFrame({"student": "late", "exam": [*together, "NEW1"]})
    enrollments = pd.concat([result.term.frame(), late])
    enrollments[enrollments["exam"] != rows["exam"].iloc[-1]].to_csv(tmp_path / "fresh.csv", index=False)
    revised = tmp_path / "revised.xlsx"
    code, figures = run_json(
        "solve", tmp_path / "fresh.csv", "--from", path, "-o", revised, "--iterations", 10**6
    )
    assert code == 0
    assert 1 <= figures["moved"] <= 3
    assert [change["kind"] for change in figures["changes"]][-2:] == ["new", "removed"]
    assert "changes" in load_workbook(revised).sheetnames
    assert run_json("compare", path, revised)[1]["changes"] == figures["changes"]
    assert f"{figures['moved']} exam" in run("compare", path, revised).stdout


def test_the_exam_with_fewer_students_is_the_one_that_moves():
    previous = pd.DataFrame({"exam": ["A", "B"], "period": [1, 1]})
    for sittings, moving in ((["AB", "A"], "B"), (["AB", "B"], "A")):
        assert [each.exam for each in solved(term_of(sittings, periods=3), previous=previous).changes] == [
            moving
        ]


def test_periods_are_matched_by_date_and_a_lost_room_changes_rooms_only(folder, result):
    earlier = (folder / "periods.csv").read_text() + "2027-04-23,09:00,180\n"
    write_tables(folder, {"periods": earlier, "rooms": "room,seats\nGym,2\nLab,1\n"})
    changes = solved(examtable.read_term(folder), previous=result).changes
    assert {change.kind for change in changes} == {"rooms"}


def test_verify_gives_a_bound_and_a_gap(workbook, result):
    edit_rows(workbook, "timetable", "DRAMA", room="Hall", period=int(result.frame()["period"].max()))
    edit_rows(workbook, "periods", 4, penalty=0)
    best = run_json("solve", workbook, "-o", workbook.with_name("best.csv"), "--verify")[1]
    assert (best["status"], best["gap"]) == ("optimal", 0)
    worse = pd.DataFrame({"exam": ["ART", "BIO", "CHEM", "DRAMA"], "period": [2, 1, 3, 4]})
    checked = examtable.check(examtable.read_term(workbook), worse, verify=True, iterations=10**7)
    assert (checked.status, checked.cost_bound < checked.cost) == ("feasible", True)
    assert 0 < checked.gap < 1


def test_a_what_if_shows_each_length(folder):
    code, figures = run_json("what-if", folder, "--more", 2, "--iterations", 10**7)
    table = {
        row["name"]: (row["periods"], row["status"], row["students_two_in_a_day"])
        for row in figures["timetables"]
    }
    assert code == 0
    assert list(table) == ["1 day", "2 days", "3 days", "4 days"]
    assert (table["1 day"][1], table["2 days"], table["3 days"]) == (
        "infeasible",
        (4, "optimal", 1),
        (6, "optimal", 0),
    )
    assert "3 days" in run("what-if", folder, *QUICK).stdout
