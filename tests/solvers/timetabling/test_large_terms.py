"""The paths that large terms take, on small ones."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

from solvers.common.budget import Budget
from solvers.timetabling.check import check
from solvers.timetabling.clock import Period
from solvers.timetabling.lowering import lower
from solvers.timetabling.rules import Locked, Stay
from solvers.timetabling.run import Run
from solvers.timetabling.search import encode as encoding
from solvers.timetabling.search import repair
from solvers.timetabling.search.anneal import anneal
from solvers.timetabling.search.decode import candidate_from
from solvers.timetabling.search.team import Team
from solvers.timetabling.term import Exam, Room, Term
from solvers.timetabling.timetable import Booking, Timetable
from tests.helpers import make_term, periods_at


def run(iterations=50_000):
    return Run(Budget.of(iterations=iterations), np.random.default_rng(0))


def chain(size, rooms=0):
    """Each exam shares a student with the next, and has a period and a room that are valid."""
    sittings = tuple((exam, exam + 1) for exam in range(size - 1))
    exams, halls = (
        tuple(Exam(f"E{at}") for at in range(size)),
        tuple(Room(f"R{at}", 3) for at in range(rooms)),
    )
    term = Term(tuple(map(str, range(size - 1))), sittings, exams, (Period(),) * 4, halls)
    bookings = tuple((Booking(exam // 4, term.sizes[exam]),) * bool(rooms) for exam in range(size))
    return term, Timetable(tuple(exam % 4 for exam in range(size)), bookings)


def test_lists_of_neighbors_give_the_same_search_as_bits(monkeypatch):
    draw = np.random.default_rng(0)
    sittings = ["".join(draw.choice([*"ABCDEFGHIJKLMNOPQRSTUVWXYZ"], 3, replace=False)) for _ in range(20)]
    forms = lower(make_term(sittings, periods_at(9, 12, 15, 33, 36, 39)))
    start = Timetable.of([None] * len(forms.term.exams))
    with_bits = anneal(forms, start, run())
    monkeypatch.setattr(encoding, "MOST_UNITS_AS_BITS", 0)
    assert not len(encoding.encode(forms).pairs.adjacent)
    assert anneal(forms, start, run()) == with_bits


@pytest.mark.parametrize("how", ["stay", "locked"])
def test_memory_grows_with_exams_and_rooms_not_with_their_product(how):
    def peak(size):
        term, timetable = chain(size, size // 4)
        locks = (Locked(exams=(exam,), bookings=own) for exam, own in enumerate(timetable.bookings))
        rules = (Stay(previous=timetable, weight=1),) if how == "stay" else tuple(locks)
        tracemalloc.start()
        encoding.encode(lower(replace(term, rules=rules)))
        check(term, timetable)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(encoding, "MOST_UNITS_AS_BITS", 0)
        assert peak(4000) < 5 * peak(1000)


def test_leaving_ones_room_has_a_price():
    term, timetable = chain(8, 3)
    forms = lower(replace(term, rules=(Stay(previous=timetable, weight=1),)))
    model, moved = encoding.encode(forms), timetable.with_exam(0, 0, (Booking(2, 1),))
    costs = [
        Team(model, candidate_from(forms, model, each, run().random), run()).best.cost
        for each in (timetable, moved)
    ]
    assert costs[1] - costs[0] == model.scale


def test_a_late_change_that_begins_at_the_exams_in_trouble(monkeypatch):
    monkeypatch.setattr(repair, "REPAIR", repair.REPAIR._replace(large_bulk=0))
    term, previous = chain(200, 60)
    late = replace(term, students=(*term.students, "late"), exams_of=(*term.exams_of, (10, 50)))
    repaired = repair.nearest_valid(lower(late), previous, run(2_000_000))
    assert check(late, repaired).rank[0] == 0
    assert [exam for exam in range(200) if repaired.periods[exam] != previous.periods[exam]] in ([10], [50])
