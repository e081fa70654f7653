from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings

from solvers.common.budget import Budget
from solvers.timetabling.check import check
from solvers.timetabling.conflicts import conflict_graph
from solvers.timetabling.search.anneal import anneal
from solvers.timetabling.search.decode import decode
from solvers.timetabling.search.encode import encode
from solvers.timetabling.solve import solve
from solvers.timetabling.term import Period
from solvers.timetabling.timetable import Timetable
from tests.helpers import make_term, periods_at, small_terms


def solved(term, iterations=40_000):
    def with_periods(count):
        return replace(term, periods=(Period(),) * count)

    solution = solve(term, with_periods, Budget.of(iterations=iterations))
    return solution, check(solution.term, solution.timetable)


@given(small_terms())
def test_the_running_cost_is_the_checkers(term):
    model = encode(term, conflict_graph(term))
    start = np.zeros(len(term.exams), int)
    plan = anneal(model, start, Budget.of(iterations=3000), 1, np.random.default_rng(0), lambda _: None)
    report = check(term, decode(term, model, plan))
    assert plan.clashes == report.clashes
    assert (plan.excess == 0) == (not report.violations)
    if not report.violations:
        assert plan.cost / model.scale == pytest.approx(report.cost)


@settings(max_examples=25)
@given(small_terms().filter(lambda term: len(term.periods) ** len(term.exams) <= 1500))
def test_the_search_finds_the_best_of_all_timetables(term):
    term = replace(term, rooms=())
    every = product(range(len(term.periods)), repeat=len(term.exams))
    reports = (check(term, Timetable(periods, ((),) * len(periods))) for periods in every)
    _, report = solved(term)
    assert (report.clashes, report.cost) == min((each.clashes, each.cost) for each in reports)


def test_a_large_exam_takes_as_few_rooms_as_will_do():
    solution, report = solved(make_term(["A"] * 14, periods_at(9), seats=[3, 3, 8, 3, 6]))
    assert report.valid
    assert sorted(solution.timetable.bookings[0]) == [(2, 8), (4, 6)]


def test_small_exams_share_a_room():
    assert solved(make_term(["A", "B", "C"], periods_at(9), seats=[3]))[1].valid


def test_seats_keep_apart_exams_that_share_no_student():
    solution, report = solved(make_term(["A"] * 3 + ["B"] * 3, periods_at(9, 33), seats=[4]))
    assert report.valid
    assert set(solution.timetable.periods) == {0, 1}


def test_the_fewest_periods_come_with_a_bound():
    solution, report = solved(make_term(["AB", "BC", "CD", "DE", "EA"]))
    assert report.valid
    assert len(solution.term.periods) == solution.period_bound == 3


def test_the_fewest_periods_allow_for_seats():
    solution, report = solved(make_term(list("AABBCCDD"), seats=[4]))
    assert report.valid
    assert (len(solution.term.periods), solution.period_bound) == (2, 2)


def test_an_unavoidable_clash_falls_on_the_fewest_students_and_is_proved():
    solution, report = solved(make_term(["AB"] * 3 + ["BC"] * 2 + ["AC", "D"], 2))
    assert report.clashes == 1
    assert "A, B and C" in solution.causes[0]
