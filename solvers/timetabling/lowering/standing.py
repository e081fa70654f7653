"""What holds in every term, whatever its rules: lengths, the clock, penalties and students' arrangements."""

from collections import Counter, defaultdict
from functools import cache
from itertools import combinations

import numpy as np

from solvers.common.arrays import Array
from solvers.timetabling.arrangements import NO_ARRANGEMENT, Arrangement, Party
from solvers.timetabling.lowering import forms as form
from solvers.timetabling.lowering.forms import Forms
from solvers.timetabling.rules import Remedy
from solvers.timetabling.term import Term


def remedy_weight(term: Term, remedy: Remedy, *exams: int) -> float | None:
    """The least that an alternative sitting of one of the exams costs, if one may remedy this."""
    own = (rule for exam in exams for rule in term.alternative_rules[exam] if remedy in rule.remedies)
    return min((rule.weight or 0 for rule in own), default=None)


def add_standing_rules(forms: Forms) -> None:
    term, times = forms.term, forms.times
    for kind in sorted(set(times.kind), key=lambda exam: term.exams[exam].minutes or 0):
        exams, too_short = [at for at, own in enumerate(times.kind) if own == kind], ~times.fits(kind)
        forms.places += [form.Place(form.Fits(), exams, too_short)] * bool(too_short.any())
    penalty = form.Penalty(weight=1)
    for_periods, for_rooms = (
        np.array([each.penalty for each in things]) for things in (term.periods, term.rooms)
    )
    forms.places += [form.Place(penalty, range(len(term.exams)), for_periods)] * bool(for_periods.any())
    forms.room_uses += [form.RoomUse(penalty, range(len(forms.parts)), for_rooms)] * bool(for_rooms.any())
    _add_suitable_rooms(forms)
    _add_clashes(forms)
    _add_window_clashes(forms)
    _add_turns(forms)


def _add_suitable_rooms(forms: Forms) -> None:
    rule, alike = form.Suits(), defaultdict[Party, list[int]](list)
    for number, part in enumerate(forms.parts):
        alike[part.party._replace(alone=None, longer=False)].append(number)
    for party, parts in alike.items():
        unsuited = np.array([not room.suits(party) for room in forms.term.rooms])
        forms.room_uses += [form.RoomUse(rule, parts, unsuited)] * bool(unsuited.any())


def edges(forms: Forms) -> list[tuple[int, int, int]]:
    """Each two exams with students in common, and how many."""
    graph = forms.graph
    every = zip(graph.source.tolist(), graph.neighbor.tolist(), graph.weight.tolist(), strict=True)
    return [edge for edge in every if edge[0] < edge[1]]


def _add_clashes(forms: Forms) -> None:
    """Those that the conflict graph does not give: between different periods, or with no remedy."""
    term, times, kind = forms.term, forms.times, forms.times.kind
    weights = [remedy_weight(term, Remedy.CLASH, exam) for exam in range(len(term.exams))]
    forms.clash_weight = min((each for each in weights if each is not None), default=None)
    hard, remedied = form.NoClash(), form.NoClash(weight=forms.clash_weight)

    def rule(a: int, b: int) -> form.NoClash:
        return hard if weights[a] is None and weights[b] is None else remedied

    @cache
    def table(a: int, b: int, arrangement: Arrangement | None) -> Array | None:
        if arrangement:
            found = times.overlap(a, b, arrangement) & ~times.overlap(a, b)
        else:
            found = times.overlap(a, b) & ~times.same_period
        return found if found[times.fits(a)][:, times.fits(b)].any() else None

    if forms.clash_weight is not None:
        forms.spacings.append(form.Spacing(remedied, times.same_period))
        for a, b, shared in edges(forms) if None in weights else ():
            forms.pairs += [form.Pair(hard, a, b, times.same_period, shared)] * (rule(a, b) is hard)
    if any((times.lengths(exam) > times.to_next).any() for exam in set(kind) - term.windowed):
        for a, b, shared in edges(forms):
            if (found := table(kind[a], kind[b], None)) is not None:
                forms.pairs.append(form.Pair(rule(a, b), a, b, found, shared))
    for student, arrangement in term.arrangements.items():
        for a, b in combinations(term.timed_exams_of[student], 2) if arrangement.is_longer else ():
            if (found := table(kind[a], kind[b], arrangement.lengths_only)) is not None:
                forms.pairs.append(form.Pair(rule(a, b), a, b, found))


def _add_window_clashes(forms: Forms) -> None:
    """A windowed exam and one other. Three or more that leave no time together are left to the checker."""
    term, kind, rule = forms.term, forms.times.kind, form.NoClash()
    students = Counter[tuple[int, int, Arrangement]]()
    for student, own in enumerate(term.exams_of) if term.windowed else ():
        arrangement = (
            term.arrangements[student].lengths_only if student in term.arrangements else NO_ARRANGEMENT
        )
        students.update(
            (*pair, arrangement) for pair in combinations(own, 2) if term.windowed.intersection(pair)
        )
    table = cache(forms.times.neither_first)
    for (a, b, arrangement), shared in students.items():
        if (found := table(kind[a], kind[b], arrangement)).any():
            forms.pairs.append(form.Pair(rule, a, b, found, shared))


def _add_turns(forms: Forms) -> None:
    """A later session starts once the one before it has ended, and is as long."""
    rule = form.InTurn()
    for number, exam in enumerate(forms.term.exams):
        if exam.continues is not None:
            lengths = forms.times.lengths(number)
            wrong = (forms.times.minutes_ahead < lengths[:, None]) | (lengths != lengths[:, None])
            forms.pairs.append(form.Pair(rule, exam.continues, number, wrong))
