"""A late change: the valid timetable that is nearest to the one published, and then as kind as it can be."""

from dataclasses import replace

from solvers.timetabling.check import check
from solvers.timetabling.lowering import Forms, lower
from solvers.timetabling.rules import Locked
from solvers.timetabling.run import Run
from solvers.timetabling.search.anneal import anneal
from solvers.timetabling.search.repair import make_valid, nearest_valid
from solvers.timetabling.timetable import Timetable


def change_little(forms: Forms, previous: Timetable, run: Run) -> Timetable:
    term = forms.term
    nearest = nearest_valid(forms, previous, run.part_or_grace(0.6, 2 * term.bulk))
    if not check(term, nearest).valid:
        valid = make_valid(forms, nearest, run.part_or_grace(0.4, term.bulk))
        nearest = valid if check(term, valid).valid else nearest
    nearest = _with_old_counts(forms, nearest, previous)
    staying = [exam for exam, period in enumerate(previous.periods) if period == nearest.periods[exam]]
    if len(staying) == len(term.exams) or run.budget.exhausted:
        return nearest
    # Those that have to move, and the new ones, may as well go where they suit students best.
    pinned = {rule.exams[0] for rule in term.rules if isinstance(rule, Locked) and rule.bookings}
    locks = (
        Locked(
            exams=(exam,),
            period=nearest.periods[exam],
            bookings=nearest.bookings[exam] if previous.bookings[exam] and exam not in pinned else None,
        )
        for exam in staying
    )
    kinder, _ = anneal(lower(replace(term, rules=(*term.rules, *locks)), forms.graph), nearest, run)
    return (
        nearest
        if kinder == nearest
        else min(kinder, nearest, key=lambda timetable: check(term, timetable).rank)
    )


def _with_old_counts(forms: Forms, found: Timetable, previous: Timetable) -> Timetable:
    """A split exam that keeps its rooms keeps its students in each, if that breaks nothing."""

    def kept(exam: int) -> bool:
        before, after = previous.bookings[exam], found.bookings[exam]
        same_rooms = {each.room for each in before} == {each.room for each in after}
        same_size = sum(each.students for each in before) == forms.term.sizes[exam]
        return same_rooms and same_size and previous.periods[exam] == found.periods[exam]

    bookings = ((previous if kept(exam) else found).bookings[exam] for exam in range(len(found.periods)))
    restored = replace(found, bookings=tuple(bookings))
    return restored if restored == found or check(forms.term, restored).valid else found
