"""One student's sittings, found without seating the whole term, which takes seconds in a large one."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from examtable.exams.values.seating import ranks, seat_labels
from examtable.exams.values.term import LoadedTerm
from importers.grids import Cell, Grid
from importers.tables.values import key, text
from importers.term.lineage import exam_numbers
from importers.term.seats import has_todays_codes, read_seats
from solvers.timetabling.seats import Earlier, Sitting, assign_seats
from solvers.timetabling.sessions import Sessions, occupants_of
from solvers.timetabling.timetable import Timetable


@dataclass(frozen=True, eq=False)
class SeatFinder:
    """It gives the same sittings as `seats_of`.

    A seat depends only on the exams that are in its room between two times when that room is empty.
    """

    loaded: LoadedTerm
    timetable: Timetable

    def sittings(self, student: int) -> list[Sitting]:
        """In time order."""
        term = self.loaded.problem
        own = term.exams_of[student]
        exams = sorted(set(own).union(*(self._room_mates.get(exam, ()) for exam in own)))
        seats = assign_seats(term, self.timetable, self._ranks, self._earlier(exams), exams)
        found = (each for each in seats if each.student == student)
        return sorted(found, key=lambda each: each.session.start if each.session else 0)

    @cached_property
    def _ranks(self) -> list[int]:
        return ranks(seat_labels(self.loaded))

    @cached_property
    def _room_mates(self) -> dict[int, set[int]]:
        """For each exam, those that it shares such a stretch of some room with."""
        term, of_exam = self.loaded.problem, defaultdict[int, list[set[int]]](list)
        stretches: dict[int, set[int]] = {}
        empty_from: dict[int, int] = defaultdict(int)
        for session in sorted(Sessions(term, self.timetable), key=lambda each: each.start):
            for occupant in occupants_of(term, session):
                if session.start >= empty_from[room := occupant.room]:
                    stretches[room] = set()
                stretches[room].add(session.exam)
                of_exam[session.exam].append(stretches[room])
                empty_from[room] = max(empty_from[room], occupant.end)
        return {exam: set[int]().union(*own) for exam, own in of_exam.items()}

    @cached_property
    def _saved_rows(self) -> dict[int | None, list[Sequence[Cell]]]:
        """The rows of the seats sheet, by exam."""
        grid, numbers = self.loaded.kept.seats, exam_numbers(self.loaded.problem)
        by_code = defaultdict(list)
        for row in islice(grid.rows, 1, None) if grid else ():
            by_code[row[1] if len(row) > 1 else ""].append(row)
        rows: dict[int | None, list[Sequence[Cell]]] = defaultdict(list)
        for code, own in by_code.items():
            rows[numbers.get(key(text(code)))] += own
        return rows

    @cached_property
    def _has_todays_codes(self) -> bool:
        grid = self.loaded.kept.seats
        return grid is not None and has_todays_codes(grid, self.loaded.problem)

    def _earlier(self, exams: Sequence[int]) -> Earlier:
        kept = self.loaded.kept
        if kept.retyped or not (kept.seats and kept.has_seats and self._has_todays_codes):
            return self.loaded.earlier
        rows = [kept.seats.first_row, *(row for exam in exams for row in self._saved_rows.get(exam, ()))]
        return read_seats(Grid(kept.seats.place, rows, ""), self.loaded.problem, is_whole=False)
