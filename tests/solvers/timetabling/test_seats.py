"""Seats."""

from dataclasses import replace
from itertools import combinations

import pytest
from hypothesis import given, settings

from solvers.timetabling.check.seats import seat_violations
from solvers.timetabling.editing.editor import Editor
from solvers.timetabling.editing.index import Index
from solvers.timetabling.seats import Told, assign_seats
from solvers.timetabling.term import Room
from solvers.timetabling.timetable import Booking, Timetable
from tests.helpers import make_term, periods_at
from tests.random_terms import terms_with_individuals


@settings(max_examples=200)
@given(term=terms_with_individuals)
def test_no_seat_is_held_twice_at_once_and_all_are_kept_when_nothing_changes(term):
    timetable = Timetable.of([None] * len(term.exams))
    for placement in Editor(Index(term), timetable).arranged(
        {exam: exam % 2 for exam in range(len(term.exams))}
    ):
        timetable = timetable.with_exam(*placement)
    order = range(len(term.students))
    sittings = assign_seats(term, timetable, order, {})
    assert sorted(each[:2] for each in sittings) == [
        (at, exam) for at, own in enumerate(term.exams_of) for exam in own
    ]
    seated, earlier = [each for each in sittings if each.room is not None], {}
    assert all(each.seat <= term.rooms[each.room].seats for each in seated)
    for a, b in combinations(seated, 2):
        assert (a.room, a.seat) != (b.room, b.seat) or a.end <= b.session.start or b.end <= a.session.start
    for each in seated:
        earlier.setdefault(each.exam, {})[each.student] = Told(each.session.start, each.room, each.seat)
    assert set(seated) <= set(assign_seats(term, timetable, order[::-1], earlier))


def two_exams_in_a_grid(sizes):
    term = replace(
        make_term(["A"] * sizes[0] + ["B"] * sizes[1], periods_at(9)),
        rooms=(Room("Hall", 20, rows=4, columns=5),),
    )
    timetable = Timetable((0, 0), tuple((Booking(0, size),) for size in sizes))
    return term, timetable, assign_seats(term, timetable, range(20), {})


@pytest.mark.parametrize("sizes", [(8, 2), (10, 10), (7, 7), (3, 9)])
def test_in_a_grid_no_neighbor_sits_the_same_exam(sizes):
    term, _, sittings = two_exams_in_a_grid(sizes)
    exam_at = {term.rooms[0].place(each.seat): each.exam for each in sittings}
    assert len(exam_at) == sum(sizes)
    for (row, column), exam in exam_at.items():
        assert exam not in (exam_at.get((row, column + 1)), exam_at.get((row + 1, column)))


def test_the_last_check_finds_a_seat_that_is_given_twice_missing_or_held_too_briefly():
    term, timetable, (first, second, *rest) = two_exams_in_a_grid((2, 2))
    assert not list(seat_violations(term, timetable, [first, second, *rest]))
    for wrong in (
        [second._replace(seat=first.seat)],
        [second._replace(seat=21)],
        [second._replace(end=0)],
        [],
    ):
        assert len(list(seat_violations(term, timetable, [first, *wrong, *rest]))) == 1
