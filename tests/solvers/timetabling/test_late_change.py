"""A late change disturbs only those whom it must."""

from dataclasses import replace

import pytest
from hypothesis import assume, given, settings

from solvers.timetabling import rules
from solvers.timetabling.check import check
from solvers.timetabling.late_change.change import change_little
from solvers.timetabling.late_change.disturbance import disturbance
from solvers.timetabling.late_change.exact import least_disturbing
from solvers.timetabling.seats import assign_seats
from solvers.timetabling.timetable import Booking, LaterSession, Timetable
from tests.engines import new_run
from tests.helpers import make_term, periods_at
from tests.random_changes import random_change, told_of
from tests.random_terms import seeds


def disturbed(term, timetable, earlier):
    return disturbance(assign_seats(term, timetable, range(len(term.students)), earlier), earlier)


def repaired(term, previous, earlier, run=None):
    """As a large term is: with no model of every sitting."""
    found = change_little(term, previous, earlier, run or new_run(3_000_000), is_small=False)
    return found, disturbed(term, found.timetable, earlier)


def with_student(term, *exams):
    return replace(term, students=(*term.students, "late"), exams_of=(*term.exams_of, exams))


@settings(max_examples=60)
@given(seeds)
def test_a_small_term_gets_cpsats_least_and_no_claim_of_it_is_false(seed):
    term, previous, earlier = random_change(seed)
    least = least_disturbing(term, previous, earlier, new_run(3_000_000))
    assume(least is None or least.floor)
    for is_small in (True, False):
        found = change_little(term, previous, earlier, new_run(3_000_000), is_small)
        is_valid, who = check(term, found.timetable).valid, disturbed(term, found.timetable, earlier)
        assert not is_valid or (least and who.rank >= least.floor)
        assert not found.is_least or (is_valid and who.rank == least.floor)
        if is_small and least:  # The model knows rooms, but not the numbers of their seats.
            assert is_valid
            assert (len(who.time), len(who.time | who.room)) == least.floor


def test_people_are_counted_and_not_exams():
    """C alone has 7 students. A and B together have 5, although that is 8 sittings and two exams."""
    term = make_term(
        ["AB"] * 3 + ["A", "B"] + ["C"] * 7, 3, rules=[rules.OnlyIn(exams=(0,), periods=frozenset({0, 1}))]
    )
    previous = Timetable.of([0, 1, 0])
    found, who = repaired(with_student(term, 0, 2), previous, told_of(term, previous))
    assert (found.timetable.periods[0], found.timetable.periods[2], who.rank) == (1, 0, (5, 5))


def test_a_newcomer_to_a_full_room_goes_to_another_and_disturbs_no_one():
    term = make_term(["A"] * 3 + ["B"], periods_at(9), seats=[3, 4])
    previous = Timetable((0, 0), ((Booking(0, 3),), (Booking(1, 1),)))
    found, who = repaired(with_student(term, 0), previous, told_of(term, previous))
    assert found.timetable.bookings == ((Booking(0, 3), Booking(1, 1)), (Booking(1, 1),))
    assert (who.everyone, found.is_least) == (set(), True)


def test_a_closed_room_moves_in_time_only_the_fewest_who_do_not_fit():
    term = make_term(["A"] * 4 + ["B"] * 2 + ["C"] * 3, periods_at(9, 33), seats=[6, 7])
    previous = Timetable((0, 0, 0), ((Booking(0, 4),), (Booking(0, 2),), (Booking(1, 3),)))
    closed = rules.RoomClosed(rooms=frozenset({0}), hours=term.calendar.hours_of([0]))
    found, who = repaired(replace(term, rules=(*term.rules, closed)), previous, told_of(term, previous))
    assert found.timetable.periods == (0, 1, 0)
    assert (who.rank, found.is_least) == ((2, 6), True)


def test_a_lost_day_moves_together_and_nothing_goes_into_the_past():
    term = make_term(["A", "BC", "D"], periods_at(9, 14, 33, 38), seats=[2])
    previous = Timetable((0, 2, 3, 3), ((Booking(0, 1),),) * 4)
    snowed = replace(term, periods=periods_at(9, 14, 129, 134), now=term.calendar.starts[2] - 180)
    found, who = repaired(snowed, replace(previous, periods=(0, None, None, None)), told_of(term, previous))
    assert found.timetable == previous
    assert (who.rank, found.is_least) == ((2, 2), True)


@pytest.mark.parametrize("is_small", [False, True])
def test_what_has_begun_stays_even_if_moving_it_would_disturb_fewer(is_small):
    term = make_term(["A"] + ["B"] * 3, periods_at(9, 10, 33), rules=[])
    previous, late = Timetable.of([0, 1]), with_student(term, 0, 1)
    for now, periods in ((None, (2, 1)), (term.calendar.starts[0] + 1, (0, 2))):
        found = change_little(
            replace(late, now=now), previous, told_of(term, previous), new_run(10**6), is_small
        )
        assert found.timetable.periods == periods


def test_an_alternative_sitting_is_offered_in_place_of_a_move_and_taken_if_it_is_allowed():
    term, previous = make_term(["A"] * 3 + ["B"] * 4, periods_at(9, 33)), Timetable.of([0, 0])
    late, earlier = with_student(term, 0, 1), told_of(term, previous)
    found, who = repaired(late, previous, earlier)
    assert who.rank == (3, 3)
    assert found.choice.startswith("Instead of moving A, you could give 1 alternative sitting: late for")
    rule = rules.AlternativeSitting(exams=(0, 1), remedies=frozenset({rules.Remedy.CLASH}), weight=9)
    found, who = repaired(replace(late, rules=(*late.rules, rule)), previous, earlier)
    assert (found.timetable.periods, len(found.timetable.alternatives), who.everyone) == ((0, 0), 1, set())


def test_with_no_time_at_all_nothing_is_scattered():
    term = make_term([chr(65 + at) + chr(66 + at) for at in range(20)], 3)
    previous = Timetable.of(at % 3 for at in range(21))
    run = new_run(0)
    run.budget.stop.set()
    found, _ = repaired(with_student(term, 0, 3), previous, told_of(term, previous), run)
    assert sum(a != b for a, b in zip(previous.periods, found.timetable.periods, strict=True)) <= 1


def test_a_student_with_a_new_clash_changes_to_the_exams_other_session():
    term = make_term(["A"] * 4 + ["B"] * 3, periods_at(9, 12, 33), seats=[9], rules=[])
    term = replace(term, exams=(replace(term.exams[0], sittings=2), term.exams[1]))
    previous = Timetable(
        (0, 0), ((Booking(0, 2),), (Booking(0, 3),)), (LaterSession(0, 1, (2, 3), (Booking(0, 2),)),)
    )
    late = replace(term, exams_of=((0, 1), *term.exams_of[1:]))
    found, who = repaired(late, previous, told_of(term, previous))
    assert check(late, found.timetable).valid
    assert (found.timetable.later[0].students, who.everyone) == ((0, 2, 3), {0})
