"""Edits by hand, against the checker."""

from dataclasses import astuple, replace
from itertools import islice, product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solvers.timetabling import rules
from solvers.timetabling.check import Problem, check
from solvers.timetabling.editing.chain import shortest_chain
from solvers.timetabling.editing.editor import Editor
from solvers.timetabling.editing.effect import Effect
from solvers.timetabling.editing.index import Index
from solvers.timetabling.timetable import Booking, Timetable
from tests.helpers import make_term
from tests.random_terms import any_timetable, random_term, random_terms, terms_with_individuals


def figures(term, timetable):
    report = check(term, timetable)
    unseated = sum(each.size for each in report.violations if each.kind == "no seat")
    students = map(report.students_with, list(Problem)[1:])
    return Effect(
        report.clashes, report.rank[0] - report.clashes - unseated, unseated, *students, report.cost
    )


def after(timetable, placements):
    for placement in placements:
        timetable = timetable.with_exam(*placement)
    return timetable


def previews_checked(term, seed):
    """The effects of some moves, each of which has been held to the checker's figures."""
    random = Random(seed)
    editor = Editor(Index(term), timetable := any_timetable(term, random))
    exams = random.sample(range(len(term.exams)), 2)
    together = editor.arranged({exam: random.randrange(len(term.periods)) for exam in exams})
    previews = [([each.placement], each.effect) for each in editor.options(exams[0])]
    for placements, effect in (*previews, (together, editor.effect_of(together))):
        expected = figures(term, after(timetable, placements)) - figures(term, timetable)
        assert astuple(effect) == pytest.approx(astuple(expected), abs=1e-5)
    return [effect for _, effect in previews]


@settings(max_examples=500)
@given(term=random_terms | terms_with_individuals, seed=st.integers(0, 99))
def test_a_preview_equals_the_checkers_figures_after_the_move(term, seed):
    previews_checked(term, seed)


@pytest.mark.parametrize("kind", rules.DECLARED.values(), ids=rules.DECLARED)
def test_every_rule_shows_in_previews_as_the_checker_counts_it(kind):
    def shows(seed):
        term = random_term(seed, kind)
        return previews_checked(term, seed) != previews_checked(replace(term, rules=()), seed)

    shown = list(islice(filter(shows, range(500)), 8))
    assert len(shown) == 8, "too few moves touched this rule: add it to tests/random_terms.py"


@settings(max_examples=200)
@given(term=terms_with_individuals)
def test_chosen_rooms_are_never_overfull_closed_or_wrongly_shared(term):
    editor = Editor(Index(term), Timetable.of([None] * len(term.exams)))
    timetable = after(editor.timetable, editor.arranged({at: at % 2 for at in range(len(term.exams))}))
    kinds = {violation.kind for violation in check(term, timetable).violations}
    wrong = {"room overfull", "room closed", "own room", "set-up time", "spare seats", "no own room"}
    assert not kinds & {*wrong, "too many in the room", "student's needs", "student's site"}


@settings(max_examples=60)
@given(seed=st.integers(0, 10**6))
def test_a_chain_is_as_short_as_any(seed):
    random = Random(seed)
    periods = [at % 3 for at in range(6)]
    pairs = [(a, b) for a in range(6) for b in range(a) if periods[a] != periods[b] and random.random() < 0.6]
    term = make_term(["ABCDEF"[a] + "ABCDEF"[b] for a, b in pairs] + ["F"], 3)
    fewest = min(
        sum(map(int.__ne__, other, periods))
        for other in product(range(3), repeat=6)
        if other[0] == 1 and all(other[a] != other[b] for a, b in pairs)
    )
    chain = shortest_chain(Editor(Index(term), Timetable.of(periods)), 0, 1)
    assert (len(chain), chain[0][:2]) == (fewest, (0, 1))
    assert check(term, after(Timetable.of(periods), chain)).valid


def test_a_chain_frees_seats_and_moves_no_locked_exam():
    term, timetable = make_term(["A", "B"], 2, seats=[1]), Timetable((0, 1), ((Booking(0, 1),),) * 2)
    assert after(timetable, shortest_chain(Editor(Index(term), timetable), 0, 1)).periods == (1, 0)
    locked = replace(term, rules=(rules.Locked(exams=(1,), period=1),))
    assert shortest_chain(Editor(Index(locked), timetable), 0, 1) is None
