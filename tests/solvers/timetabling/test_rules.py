"""Each rule, read from a spreadsheet: a tiny term that can keep it, and a twin that cannot."""

from pathlib import Path

import pytest

import examtable
from examtable.common.facade import inside
from importers.term.rule_entries import READERS
from solvers.timetabling.declaration import Entry
from solvers.timetabling.rules import DECLARED, WRITTEN
from tests.engines import by_cpsat, by_search
from tests.helpers import write_tables

MON9, MON12, MON15, TUE9, WED9 = (
    f"2027-04-{d},{h:02}:00,120" for d, h in ((26, 9), (26, 12), (26, 15), (27, 9), (28, 9))
)
APART = "1,A\n2,B"  # Enrollments in two exams that share no student.
SHARED = "1,A\n1,B"  # Enrollments in two exams that share one.
ONE_BIG = "1,A\n2,A"


def case(rule, enrollments, periods, twin, **tables):
    """`twin` holds the tables that differ, and make the rule impossible."""
    return rule, {"enrollments": enrollments, "periods": periods, **tables}, twin


CASES = [
    case("only in,A;B,Monday", SHARED, [MON9, MON15, TUE9], {"periods": [MON9, TUE9]}),
    case("not in,A;B,am", SHARED, [MON9, MON12, MON15], {"periods": [MON9, MON12, TUE9]}),
    case("same time,A;B,", APART, [MON9, TUE9], {"enrollments": SHARED}),
    case("different time,A;B,", APART, [MON9, TUE9], {"periods": [MON9, "2027-04-26,10:00,120"]}),
    case("same day,A;B,", SHARED, [MON9, MON15, TUE9], {"periods": [MON9, TUE9]}),
    case("different day,A;B,", APART, [MON9, TUE9], {"periods": [MON9, MON15]}),
    case("before,B;A,", APART, [MON9, TUE9], {"periods": [MON9]}),
    case("directly before,B;A,", APART, [MON9, MON12, TUE9], {"periods": [MON9, TUE9]}),
    case("early,largest 2,2", SHARED, [MON9, TUE9, WED9], {"periods": [MON9, "2027-04-26,10:00,120", WED9]}),
    case("rotate,,late: A; B", SHARED, [MON9, TUE9, WED9], {"periods": [MON9, "2027-04-26,10:00,120", WED9]}),
    case("in room,A,Lab", ONE_BIG, [MON9], {"rooms": "Hall,9\nLab,1"}, rooms="Hall,9\nLab,2"),
    case("own room,A,", APART, [MON9], {"rooms": "Hall,9"}, rooms="Hall,9\nLab,1"),
    case("max rooms,,1", ONE_BIG, [MON9], {"rooms": "Hall,1\nLab,1"}, rooms="Hall,2\nLab,1"),
    case("room closed,Hall,2027-04-26", "1,A", [MON9, TUE9], {"periods": [MON9]}, rooms="Hall,1"),
    case(
        "set-up time,,60", SHARED, [MON9, MON12], {"periods": [MON9, "2027-04-26,11:30,120"]}, rooms="Hall,9"
    ),
    case("unavailable,ito,Mon", "1,A", [MON9, TUE9], {"periods": [MON9]}, exams="A,60,Ito"),
    case("instructor clash,,", APART, [MON9, TUE9], {"periods": [MON9]}, exams="A,60,Ito\nB,60,Ng; Ito"),
    case("most students,,1", APART, [MON9, TUE9], {"periods": [MON9]}),
    case("most students,,1", APART, [MON9, MON12], {"periods": [MON9, "2027-04-26,10:00,120"]}),
    case("most students,,2", ONE_BIG, [MON9], {"enrollments": ONE_BIG + "\n3,A"}, rooms="Hall,9"),
    case("back to back,,", SHARED, [MON9, MON12, MON15], {"periods": [MON9, MON12]}),
    case("two in a day,,", SHARED, [MON15, TUE9], {"periods": [MON9, MON15]}),
    case("evening then morning,,", SHARED, [MON15, WED9], {"periods": [MON15, TUE9]}),
    case("spread,,1 day", SHARED, [MON9, TUE9, WED9], {"periods": [MON9, TUE9]}),
    case("at most,,1 in 24 hours", SHARED, [MON9, TUE9], {"periods": [MON12, TUE9]}),
    case("mixed durations,,", APART, [MON9], {"rooms": "Hall,9"}, rooms="Hall,9\nLab,1", exams="A,60\nB,90"),
    case("split,,", ONE_BIG, [MON9], {"rooms": "Hall,1\nLab,1"}, rooms="Hall,2\nLab,1"),
    case("one building,,", ONE_BIG, [MON9], {"rooms": "P,1,N\nQ,1,S"}, rooms="P,1,N\nQ,1,S\nR,1,S"),
    case("same room,A;B,", APART, [MON9], {"rooms": "P,1\nQ,1"}, rooms="P,1\nQ,2"),
    case("different room,A;B,", APART, [MON9, TUE9], {"rooms": "P,2"}, rooms="P,2\nQ,1"),
    case("spare seats,,10%", ONE_BIG, [MON9], {"rooms": "Hall,2"}, rooms="Hall,3"),
    case("room closed,Hall,Mon 10:30-12:00", "1,A", [MON9, MON12], {"periods": [MON9]}, rooms="Hall,1"),
    case("at most,,1 within 5 hours", SHARED, [MON9, MON15], {"periods": [MON9, MON12]}),
    case("at most,1,1 per week", SHARED, [MON9, "2027-05-03,09:00,120"], {"periods": [MON9, WED9]}),
    case("most students,N,1", APART, [MON9], {"rooms": "P,2,,,N"}, rooms="P,2,,,N\nQ,1,,,S"),
    case(
        "travel time,N;S,90 min",
        SHARED,
        [MON9, MON15],
        {"periods": [MON9, MON12]},
        rooms="P,1,,pc,N\nQ,1,,sink,S",
        exams="A,120,,pc\nB,120,,sink",
    ),
    case("mixed ends,,", ONE_BIG, [MON9], {"rooms": "Hall,9"}, rooms="Hall,9\nLab,1", students="1,25%"),
    case(
        "sittings apart,,",
        ONE_BIG,
        [MON9, MON12],
        {"rooms": "Lab,1"},
        rooms="Lab,2",
        exams="A,60,,,2",
    ),
    case("merge,A;B,", "1,A\n2,A\n2,B\n3,B", [MON9], {"rooms": "Hall,2"}, rooms="Hall,3"),
    case("no exam,B,", SHARED, [MON9], {"enrollments": SHARED + "\n1,C"}),
]
ARRANGEMENTS = [
    case("", SHARED, [MON9, MON12], {"periods": [MON9, "2027-04-26,11:30,120"]}, students="1,50%"),
    case("", SHARED, [MON9, MON12], {"students": "1,61 min"}, students="1,60 min"),
    case("", ONE_BIG, [MON9], {"rooms": "Hall,9"}, students="1,,yes", rooms="Hall,9\nLab,9"),
    case("", "1,A", [MON9, TUE9], {"periods": [MON9]}, students="1,,,Monday"),
    case("", SHARED, [MON9, TUE9], {"periods": [MON9, MON15]}, students="1,,,,1"),
    case(
        "", ONE_BIG, [MON9], {"rooms": "Hall,9\nLab,1,,sink"}, exams="A,60,,Sink", rooms="Hall,9\nLab,2,,sink"
    ),
    case("", SHARED, [MON9, "2027-04-26,10:00,120"], {"exams": "A,120\nB,120"}, exams="A,120\nB,60"),
    case(
        "",
        APART,
        [MON9, "2027-04-26,10:00,120"],
        {"exams": "A,120\nB,120"},
        exams="A,120\nB,60",
        rooms="Booth,1",
    ),
    case(
        "",
        SHARED,
        [MON9, MON12],
        {"students": "1,25%,,,,16 min per hour"},
        students="1,25%,,,,15 min per hour",
    ),
    case("", ONE_BIG, [MON9], {"rooms": "Hall,9"}, students="1,,,,,,1", rooms="Hall,9\nLab,9"),
    case("", ONE_BIG, [MON9], {"students": "1,,,,,,2"}, students="1,,,,,,2\n2,,,,,,2", rooms="Den,9,,,,yes"),
    case(
        "",
        ONE_BIG,
        [MON9],
        {"rooms": "P,9,,,N\nQ,1,,,S"},
        students="1,,,,,,,S\n2,,,,,,,S",
        rooms="P,9,,,N\nQ,2,,,S",
    ),
    case("", ONE_BIG, [MON9, MON12], {"exams": "A,60"}, exams="A,60,,,2", rooms="Lab,1"),
    case("", ONE_BIG, [MON9], {"exams": "A,60"}, exams="A,60,,,,online", rooms="Lab,1"),
    case("", SHARED, [MON9], {"exams": "A,120\nB,60,,,,online,2 h"}, exams="A,120\nB,60,,,,online,3 h"),
]
HEADERS = {
    "enrollments": "student,exam",
    "periods": "date,start,minutes",
    "rooms": "room,seats,building,features,site,reserved",
    "exams": "exam,minutes,instructor,needs,sittings,mode,window",
    "students": "student,extra_time,own_room,unavailable,max_per_day,rest_breaks,max_in_room,site",
    "rules": "rule,applies_to,value,weight",
}


def term_of(folder, tables):
    lines = {name: rows if isinstance(rows, list) else [rows] for name, rows in tables.items()}
    write_tables(folder, {name: "\n".join([HEADERS[name], *rows]) for name, rows in lines.items()})
    return examtable.read_term(folder)


def test_every_rule_has_a_case():
    assert {rule.split(",")[0] for rule, _, _ in CASES} | {"alternative sitting"} == WRITTEN.keys()


def test_every_kind_of_entry_has_a_reader():
    assert READERS.keys() == set(Entry)


@pytest.mark.parametrize("name", WRITTEN)
def test_the_manual_lists_every_rule(name):
    assert f"`{name}`" in (Path(__file__).parents[3] / "docs" / "rules.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("engine", [by_search, by_cpsat])
@pytest.mark.parametrize(("rule", "tables", "twin"), CASES + ARRANGEMENTS)
def test_a_hard_rule_is_kept_and_its_twin_is_impossible(tmp_path, engine, rule, tables, twin):
    assert engine(inside(term_of(tmp_path, tables | {"rules": rule})).problem)
    assert engine(inside(term_of(tmp_path, tables | twin | {"rules": rule})).problem) is None


@pytest.mark.parametrize("engine", [by_search, by_cpsat])
@pytest.mark.parametrize(
    ("rule", "tables", "twin"), [each for each in CASES if each[0].split(",")[0] in DECLARED]
)
def test_with_a_weight_the_twin_pays_it(tmp_path, engine, rule, tables, twin):
    if rule.startswith("same time"):
        twin = twin | {"periods": [MON9, "2027-05-10,09:00,120"]}
    kept, broken = (
        engine(inside(term_of(tmp_path, tables | each | {"rules": f"{rule},1000"})).problem)
        for each in ({}, twin)
    )
    assert (kept.cost // 1000, broken.cost // 1000) == (0, 1)


@pytest.mark.parametrize(("rule", "tables", "twin"), CASES + ARRANGEMENTS)
def test_the_twin_is_explained(tmp_path, rule, tables, twin):
    result = examtable.solve(term_of(tmp_path, tables | twin | {"rules": rule}), iterations=10**7, workers=1)
    assert result.status == "infeasible"
    if rule.split(",")[0] in DECLARED:
        assert "(rules.csv, row 2)" in result.explanations[0]


@pytest.mark.parametrize(
    ("remedy", "tables"),
    [
        ("clash", {"enrollments": SHARED, "rules": ["same time,A;B"]}),
        ("unavailable", {"enrollments": ONE_BIG, "students": "1,,,Monday", "rules": ["only in,A,1"]}),
        ("at most", {"enrollments": SHARED, "students": "1,,,,1", "rules": ["only in,A,1", "only in,B,2"]}),
    ],
)
def test_an_alternative_sitting_remedies_only_what_its_rule_names(tmp_path, remedy, tables):
    """The rule cannot be hard, so its twin is the rule for every other remedy."""
    others = ";".join({"clash", "unavailable", "at most"} - {remedy})
    for value, outcome in ((remedy, ("optimal", 1)), (others, ("infeasible", 0))):
        listed = [*tables["rules"], f"alternative sitting,,{value}"]
        term = term_of(tmp_path, tables | {"periods": [MON9, MON15, TUE9], "rules": listed})
        result = examtable.solve(term, iterations=10**6, workers=1)
        assert (result.status, result.to_dict()["alternative_sittings"]) == outcome


def test_the_fewest_periods_allow_for_the_most_students(tmp_path):
    enrollments = [f"{student},E{student // 2}" for student in range(160)]
    term = term_of(tmp_path, {"enrollments": enrollments, "rules": "most students,,4"})
    result = examtable.solve(term, iterations=10**6, workers=1)
    assert result.status in ("feasible", "optimal")
