"""What holds in every term, whatever its rules: lengths, the clock, penalties and students' own rooms."""

from functools import cache
from itertools import combinations

import numpy as np

from solvers.common.arrays import Array
from solvers.timetabling.lowering import forms as form
from solvers.timetabling.lowering.forms import Forms, Part
from solvers.timetabling.rules import Locked
from solvers.timetabling.term import Arrangement, Term


def pinned_rooms(lock: Locked, term: Term) -> list[tuple[int, int]]:
    """Each room of a lock with its students: the shared ones first. Students may have come or gone since."""
    (exam,) = lock.exams
    solos, bookings = len(term.solo_students.get(exam, ())), lock.bookings or ()
    seated = {booking.room: booking.students for booking in bookings if not booking.solo}
    size = term.sizes[exam] - solos
    if not seated or not term.rooms or (solos and not size):
        return []
    while (change := size - sum(seated.values())) != 0:
        spare = {room: term.rooms[room].seats - students for room, students in seated.items()}
        room = max(seated, key=spare.__getitem__ if change > 0 else seated.__getitem__)
        seated[room] += 1 if change > 0 else -1
    shared = [(room, students) for room, students in seated.items() if students] or [(min(seated), 0)]
    return shared + [(booking.room, 1) for booking in bookings if booking.solo][:solos]


def divide_into_parts(term: Term) -> list[Part]:
    locks = {rule.exams[0]: rule for rule in term.rules if isinstance(rule, Locked) and rule.bookings}
    parts = []
    for exam, size in enumerate(term.sizes if term.rooms else ()):
        solos = len(term.solo_students.get(exam, ()))
        left = size - solos
        if pinned := pinned_rooms(locks[exam], term) if exam in locks else []:
            for _, students in pinned:
                if left > 0 or not size:
                    parts.append(Part(exam, students, pinned=True))
                    left -= students
        elif left or not solos:
            parts.append(Part(exam, left))
        parts += [Part(exam, 1, solo=True)] * solos
    return parts


def add_standing_rules(forms: Forms) -> None:
    term = forms.term
    for minutes in sorted({exam.minutes or 0 for exam in term.exams}):
        too_short = np.array([minutes > (period.minutes or minutes) for period in term.periods])
        exams = [number for number, exam in enumerate(term.exams) if exam.minutes == minutes]
        forms.places += [form.Place(form.Fits(), exams, too_short)] * bool(too_short.any())
    penalty = form.Penalty(weight=1)
    for_periods, for_rooms = (
        np.array([each.penalty for each in things]) for things in (term.periods, term.rooms)
    )
    forms.places += [form.Place(penalty, range(len(term.exams)), for_periods)] * bool(for_periods.any())
    forms.room_uses += [form.RoomUse(penalty, range(len(forms.parts)), for_rooms)] * bool(for_rooms.any())
    if solos := [number for number, part in enumerate(forms.parts) if part.solo]:
        forms.alone.append(form.Alone(form.SitsAlone(), solos))
    _add_overlaps(forms)


def _add_overlaps(forms: Forms) -> None:
    """Clashes between different periods. Only an exam that can run past the next start has any."""
    term, times, graph, rule = forms.term, forms.times, forms.graph, form.NoClash()
    alike = {exam.minutes: number for number, exam in enumerate(term.exams)}
    kind = [alike[exam.minutes] for exam in term.exams]

    @cache
    def table(a: int, b: int, arrangement: Arrangement | None) -> Array | None:
        if arrangement:
            found = times.overlap(a, b, arrangement) & ~times.overlap(a, b)
        else:
            found = times.overlap(a, b) & ~times.same_period
        fits = [np.array([period.fits(term.exams[exam]) for period in term.periods]) for exam in (a, b)]
        return found if found[fits[0]][:, fits[1]].any() else None

    if any((times.lengths(exam) > times.to_next).any() for exam in alike.values()):
        for a, b, shared in zip(
            graph.source.tolist(), graph.neighbor.tolist(), graph.weight.tolist(), strict=True
        ):
            if a < b and (found := table(kind[a], kind[b], None)) is not None:
                forms.pairs.append(form.Pair(rule, a, b, found, shared))
    for student, arrangement in term.arrangements.items():
        for a, b in combinations(term.sittings[student], 2):
            if (found := table(kind[a], kind[b], arrangement)) is not None:
                forms.pairs.append(form.Pair(rule, a, b, found))
