"""What limits the periods of exams in a late change: the hard forms, with rooms only as totals of seats."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from solvers.common.arrays import Array
from solvers.timetabling.clock import NEVER
from solvers.timetabling.lowering import Forms


class Limit(NamedTuple):
    """The weights of those of some exams that are in some periods add up to no more than `most`."""

    weights: dict[tuple[int, int], int]
    """By exam and period."""
    most: int

    def excess(self, periods: Sequence[int | None]) -> int:
        return (
            sum(weight for (exam, period), weight in self.weights.items() if periods[exam] == period)
            - self.most
        )


class TimeLimits:
    """Whatever keeps a hard rule keeps these. Rooms may still not work out, and then `cuts` are added."""

    def __init__(self, forms: Forms) -> None:
        self.forms, term, times = forms, forms.term, forms.times
        self.barred = np.zeros((len(term.exams), len(term.periods)), bool)
        for rule, exams, wrong in forms.places:
            self.barred[list(exams)] |= rule.hard & (wrong > 0)
        hard = (each.table > 0 for each in forms.spacings if each.rule.hard)
        self.too_near = np.any([times.same_period & (forms.clash_weight is None), *hard], axis=0)
        """The periods that two exams with a student in common may not have."""
        self.pairs: dict[int, list[tuple[int, Array]]] = defaultdict(list)
        """By exam, each other that a rule ties it to, and the periods that the two may not have."""
        for rule, a, b, table, _ in forms.pairs:
            if rule.hard:
                self.pairs[a].append((b, table > 0))
                self.pairs[b].append((a, table.T > 0))
        self.totals = [*self._seats(), *self._headcounts()]
        self.cuts: list[Limit] = []

    def conflicts(self, exam: int) -> Iterator[tuple[int, Array]]:
        """Each exam that can be in this one's way, and in which periods."""
        yield from ((other, self.too_near) for other in self.forms.graph.neighbors(exam).tolist())
        yield from self.pairs.get(exam, ())

    def _seats(self) -> Iterator[Limit]:
        """The parts that must be among some rooms have just the seats of those that are open.

        It also bars the periods in which a part has too few seats by itself.
        """
        forms, times = self.forms, self.forms.times
        allowed = np.ones((len(forms.parts), len(forms.seats)), bool)
        for rule, parts, wrong in forms.every_room_use():
            allowed[list(parts)] &= ~(rule.hard & (wrong > 0))
        most_rooms = {part: each.most for each in forms.room_counts if each.rule.hard for part in each.parts}
        closures = [each for each in forms.closures if each.rule.hard]
        is_open = np.zeros((len(times.minute), len(forms.seats)), bool)
        seats_of: dict[object, Array] = {}
        for number, part in enumerate(forms.parts):
            held = forms.held(part)
            key = allowed[number].tobytes(), held.tobytes(), part.party.max_in_room, most_rooms.get(number)
            if key not in seats_of:
                own = ~np.any(
                    [np.zeros_like(is_open), *(forms.closed(each, held) for each in closures)], axis=0
                )
                seats = -np.sort(
                    -(own & allowed[number]).astype(int)
                    * forms.seats.clip(max=part.party.max_in_room or NEVER)
                )
                seats_of[key], is_open = seats[:, : most_rooms.get(number)].sum(axis=1), is_open | own
            self.barred[part.exam] |= seats_of[key] < part.size
        sets, of_part = np.unique(allowed, axis=0, return_inverse=True)
        for rooms in (
            {each.tobytes(): each for each in (*sets, sets.any(axis=0))}.values() if forms.parts else ()
        ):
            sizes, is_inside = Counter[int](), ~(sets & ~rooms).any(axis=1)
            for number in np.flatnonzero(is_inside[of_part.ravel()]).tolist():
                sizes[forms.parts[number].exam] += forms.parts[number].size
            for moment in range(len(times.moments)):
                periods = np.flatnonzero(times.moment == moment).tolist()
                most = int(forms.seats[rooms & is_open[periods].any(axis=0)].sum())
                if sizes.total() > most:
                    yield Limit(
                        {(exam, period): size for exam, size in sizes.items() for period in periods}, most
                    )

    def _headcounts(self) -> Iterator[Limit]:
        forms, term, times = self.forms, self.forms.term, self.forms.times
        if limits := [limit for rule, limit in forms.headcounts if rule.hard]:
            weights = [Counter[tuple[int, int]]() for _ in times.moments]
            for exam in set(range(len(term.exams))) - term.windowed:
                for students, lengths in forms.stays(
                    exam, term.sizes[exam], term.arranged_students.get(exam, ())
                ):
                    for period, (first, end) in enumerate(
                        zip(times.moment, times.moment_after(lengths), strict=True)
                    ):
                        for moment in range(first, end):
                            weights[moment][exam, period] += students
            yield from (Limit(own, min(limits)) for own in weights)

    def windows(self, students: Iterable[int]) -> Iterator[Limit]:
        """Of the hard limits on these students' exams in a stretch of time."""
        term, students = self.forms.term, set(students)
        for rule, limit, reach, whom in self.forms.windows:
            bound = (students if whom is None else students & whom) if rule.hard else ()
            for exams in sorted({term.timed_exams_of[student] for student in bound}):
                for first, last in enumerate(reach.tolist()) if len(exams) > limit else ():
                    yield Limit(
                        {(exam, period): 1 for exam in exams for period in range(first, last + 1)}, limit
                    )

    def troubled(self, periods: Sequence[int | None]) -> set[int]:
        """The exams that have no period, or that break one of these limits where they are."""
        forms, placed = self.forms, np.array([-1 if each is None else each for each in periods])
        found = set(np.flatnonzero((placed < 0) | self.barred[np.arange(len(placed)), placed]).tolist())
        a, b = placed[forms.graph.source], placed[forms.graph.neighbor]
        found.update(forms.graph.source[self.too_near[a, b] & (a >= 0) & (b >= 0)].tolist())
        for exam, own in self.pairs.items():
            if any(
                min(placed[exam], placed[other]) >= 0 and table[placed[exam], placed[other]]
                for other, table in own
            ):
                found.add(exam)
        crowded = set[int]()
        for rule, limit, reach, whom in forms.windows:
            for student in (range(len(forms.term.students)) if whom is None else whom) if rule.hard else ():
                times = sorted(
                    at for exam in forms.term.timed_exams_of[student] if (at := periods[exam]) is not None
                )
                crowded.update(
                    [student]
                    * any(last <= reach[first] for first, last in zip(times, times[limit:], strict=False))
                )
        for each in (*self.totals, *self.cuts, *self.windows(crowded)):
            if each.excess(periods) > 0:
                found.update(exam for exam, period in each.weights if periods[exam] == period)
        return found
