"""Seats and invigilators."""

from itertools import combinations

from hypothesis import given, settings

from solvers.timetabling.editing.editor import Editor
from solvers.timetabling.editing.index import Index
from solvers.timetabling.roster import Invigilator, Session, roster
from solvers.timetabling.seats import assign_seats
from solvers.timetabling.timetable import Timetable
from tests.random_terms import random_terms


@settings(max_examples=200)
@given(term=random_terms)
def test_no_seat_is_held_twice_at_once_and_all_are_kept_when_nothing_changes(term):
    index, timetable = Index(term), Timetable.of([None] * len(term.exams))
    for placement in Editor(index, timetable).arranged({exam: exam % 3 for exam in range(len(term.exams))}):
        timetable = timetable.with_exam(*placement)
    order = range(len(term.students))
    seats = assign_seats(term, timetable, order, {})
    assert sorted(seat[:2] for seat in seats) == [
        (at, exam) for at, own in enumerate(term.exams_of) for exam in own
    ]
    seated, earlier = [seat for seat in seats if seat.room is not None], {}
    for a, b in combinations(seated, 2):
        apart = index.starts[b.exam % 3] - index.starts[a.exam % 3]
        assert (a.room, a.number) != (b.room, b.number) or not -b.minutes < apart < a.minutes
    within = {seat for seat in seated if seat.number <= term.rooms[seat.room].seats}
    for seat in seated:
        earlier.setdefault(seat.exam, {})[seat.student] = seat.room, seat.number
    if not term.arrangements:
        assert within <= set(assign_seats(term, timetable, order[::-1], earlier))


def test_the_roster_covers_what_a_first_choice_would_miss_and_avoids_back_to_backs():
    sessions = [Session(0, 100, 1, False), Session(50, 150, 1, True)]
    assert roster(sessions, [Invigilator(frozenset(), 9), Invigilator(frozenset({1}), 9)]) == [[1], [0]]
    day = [Session(200 * at, 200 * at + 100, 1, at > 0) for at in range(4)]
    assert roster(day, [Invigilator(frozenset({3}), 9), Invigilator(frozenset(), 9)]) == [[0], [1], [0], [1]]
    assert roster(day, []) == [[]] * 4
