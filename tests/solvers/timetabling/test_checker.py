from solvers.timetabling.check import Problem, check
from solvers.timetabling.timetable import Booking, Timetable
from tests.helpers import make_term, periods_at


def scored(term, periods, bookings=None):
    rooms = [[Booking(*booking) for booking in own] for own in bookings or [()] * len(periods)]
    return check(term, Timetable(tuple(periods), tuple(map(tuple, rooms))))


def charged(report):
    return {charge.name: charge.violations for charge in report.charges if charge.violations}


def test_three_exams_on_one_day_pay_every_hardship():
    report = scored(make_term(["ABC", "AB", "C"], periods_at(9, 12, 15)), [0, 1, 2])
    assert charged(report) == {"at most 2 in 24 hours": 1, "back to back": 3, "two in a day": 4}
    assert report.cost == 30 + 3 * 10 + 4
    assert [report.students_with(problem) for problem in Problem] == [0, 1, 2, 2]


def test_exactly_24_hours_apart_is_not_within_24_hours():
    assert (
        scored(make_term(["ABC"], periods_at(9, 15, 33)), [0, 1, 2]).students_with(Problem.THREE_IN_24H) == 0
    )
    assert (
        scored(make_term(["ABC"], periods_at(9, 15, 32)), [0, 1, 2]).students_with(Problem.THREE_IN_24H) == 1
    )


def test_the_last_period_of_a_day_and_the_first_of_the_next_are_not_back_to_back():
    assert scored(make_term(["AB"], periods_at(15, 33)), [0, 1]).students_with(Problem.BACK_TO_BACK) == 0


def test_a_clash_is_an_overlap_on_the_clock():
    assert scored(make_term(["AB"], periods_at(9, 10)), [0, 1]).clashes == 1
    assert scored(make_term(["AB"], periods_at(9, 10), minutes=[60, 120]), [0, 1]).clashes == 0


def test_rooms_are_booked_by_the_clock():
    report = scored(make_term(["A", "B"], periods_at(9, 10), seats=[1]), [0, 1], [[(0, 1)], [(0, 1)]])
    assert [violation.kind for violation in report.violations] == ["room overfull"]


def test_an_exam_needs_a_period_long_enough_and_a_seat_for_everyone():
    term = make_term(["A", "A", "B"], periods_at(9), seats=[5], minutes=[180, 60])
    report = scored(term, [0, None], [[(0, 1)], []])
    assert [violation.kind for violation in report.violations] == ["too long", "no seat", "no period"]


def test_splits_and_mixed_durations_are_counted():
    term = make_term(["A", "A", "B"], periods_at(9), seats=[2, 1], minutes=[60, 120])
    report = scored(term, [0, 0], [[(0, 1), (1, 1)], [(0, 1)]])
    assert report.valid
    assert charged(report) == {"split": 1, "mixed durations": 1}
