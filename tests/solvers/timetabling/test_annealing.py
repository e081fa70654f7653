from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings

from solvers.timetabling.causes import plain_causes
from solvers.timetabling.check import check
from solvers.timetabling.clock import Period
from solvers.timetabling.lowering import lower
from solvers.timetabling.proof.bound import prove
from solvers.timetabling.rules import Locked
from solvers.timetabling.search.decode import candidate_from, decode
from solvers.timetabling.search.encode import encode
from solvers.timetabling.search.team import Team
from solvers.timetabling.solve import solve
from solvers.timetabling.timetable import Timetable
from tests.engines import by_cpsat, by_search, new_run
from tests.helpers import make_term, periods_at
from tests.random_terms import random_terms, terms_with_individuals


def solved(term, iterations=400_000):
    solution = solve(term, lambda count: replace(term, periods=(Period(),) * count), new_run(iterations))
    return solution, check(solution.term, solution.timetable)


@settings(max_examples=500)
@given(random_terms)
def test_the_running_cost_is_the_checkers(term):
    forms, run = lower(term), new_run(10**6)
    model = encode(forms)
    team = Team(
        model.replace(floor=-1),
        candidate_from(forms, model, Timetable.of([0] * len(term.exams)), run.random),
        run,
    )
    for temperature, price in ((30, 5), (5, 20), (5, 1000), (1, 1000)):
        team.set(
            temperature=temperature * model.scale,
            hard_price=price * model.scale,
            seat_price=price * model.scale,
        )
        team.advance(run.budget.part(at_most=500))
        state = team.walkers[0].state
        team.resume_from(state.current)
        rebuilt = team.walkers[0].state
        assert (state.current.hard, *state.current.rank) == (rebuilt.current.hard, *rebuilt.current.rank)
        assert all(
            np.array_equal(getattr(state, t), getattr(rebuilt, t))
            for t in ("price", "linked", "crowding", "sitting")
        )
        report = check(term, decode(forms, model, state.current))
        assert not (report.valid and state.current.rank[0] and forms.exact)
        if not state.current.excess and forms.exact:
            assert (state.current.cost + model.base) / model.scale == pytest.approx(report.cost)


@settings(max_examples=200)
@given(random_terms.filter(lambda term: lower(term).exact))
def test_the_search_reaches_the_optimum_that_cpsat_proves(term):
    searched, proved = by_search(term), by_cpsat(term)
    assert (searched and searched.cost) == (proved and proved.cost)


@settings(max_examples=40)
@given(random_terms.filter(lambda term: not term.rooms and len(term.periods) ** len(term.exams) <= 700))
def test_cpsat_finds_the_best_of_all_timetables(term):
    every = (
        check(term, Timetable.of(each)) for each in product(range(len(term.periods)), repeat=len(term.exams))
    )
    proved = by_cpsat(term)
    assert (proved and proved.cost) == min((report.cost for report in every if report.valid), default=None)


@settings(max_examples=100)
@given(random_terms.filter(lambda term: lower(term).exact))
def test_the_model_of_forms_and_the_model_of_sittings_agree(term):
    of_forms, of_sittings = by_cpsat(term), by_cpsat(term, replace(lower(term, relaxed=True), exact=False))
    assert (of_forms and of_forms.cost) == (of_sittings and of_sittings.cost)


@settings(max_examples=150)
@given(terms_with_individuals)
def test_what_is_proved_of_relaxed_forms_holds_for_the_term(term):
    relaxed, best = lower(term, relaxed=True), by_cpsat(term)
    if best:
        run = new_run(500_000)
        assert not list(plain_causes(relaxed))
        assert prove(replace(relaxed, exact=True), None, run.budget, 1, run.random).bound <= best.cost + 1e-6


@settings(max_examples=100)
@given(terms_with_individuals)
def test_the_two_stages_never_beat_the_optimum_that_cpsat_proves(term):
    searched, proved = by_search(term, 20_000), by_cpsat(term)
    assert not searched or (proved and proved.cost <= searched.cost + 1e-6)


def has_no_locked_rooms(term):
    return not any(lock.bookings for lock in term.rules_like(Locked))


@settings(max_examples=120)
@given((random_terms | terms_with_individuals).filter(has_no_locked_rooms))
def test_a_small_term_is_proved_best_or_explained(term):
    proved, (solution, report) = by_cpsat(term), solved(term, 10_000_000)
    assert bool(solution.causes) == (proved is None)
    if proved:
        assert report.valid
        assert report.cost == proved.cost == pytest.approx(solution.cost_bound)


def test_a_large_exam_takes_as_few_rooms_as_will_do():
    solution, report = solved(make_term(["A"] * 14, periods_at(9), seats=[3, 3, 8, 3, 6]))
    assert report.valid
    assert sorted(solution.timetable.rooms(0)) == [2, 4]


def test_small_exams_share_a_room():
    assert by_search(make_term(["A", "B", "C"], periods_at(9), seats=[3]))


def test_seats_keep_apart_exams_that_share_no_student():
    assert by_search(make_term(["A"] * 3 + ["B"] * 3, periods_at(9, 33), seats=[4])).periods_used == 2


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
    assert "A, B and C" in solution.causes[0].message


@given(random_terms, random_terms)
def test_every_term_uses_the_same_compiled_kernels(first, second):
    assert encode(lower(first))._numba_type_ is encode(lower(second))._numba_type_
