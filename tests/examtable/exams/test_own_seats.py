"""One student's seats, as the review finds them."""

from dataclasses import replace

import examtable
from examtable.common.facade import inside
from examtable.exams.values.own_seats import SeatFinder
from examtable.exams.values.seating import seats_of
from tests.full_term import saved_full_term


def test_one_students_seats_are_those_of_the_whole_term(tmp_path):
    review = examtable.Review(saved_full_term(tmp_path))
    by_name = inside(examtable.reseat(review.result, "name"))
    saved = inside(review.result).with_kept(
        replace(by_name.to_keep(), settings=inside(review.result).term.kept.settings)
    )
    review.apply(review.options("BIO")[1])
    for timetable in (saved.timetable, inside(review.result).timetable):
        finder, students = SeatFinder(saved.term, timetable), range(len(saved.term.students))
        assert [each for student in students for each in finder.sittings(student)] == seats_of(
            saved.term, timetable
        )
