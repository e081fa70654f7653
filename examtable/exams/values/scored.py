"""A timetable with its scores."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING, Any

from examtable.exams.values.alternatives import alternative_sittings, alternatives_view
from examtable.exams.values.changes import Change, changes_since, changes_view
from examtable.exams.values.late_change import LateChange, disturbed_figures, disturbed_in_words
from examtable.exams.values.roster import Duty, Roster, roster_of
from examtable.exams.values.roster.views import roster_view
from examtable.exams.values.seating import enrollments_grid, seats_of, seats_view, settings_of
from examtable.exams.values.term import LoadedTerm
from examtable.exams.values.views import conflicts_view, costs_view, room_use_view, timetable_view
from examtable.output.view import View
from importers.errors import Place
from importers.grids import Grid
from importers.tables.read import read_table
from importers.tables.schema import TIMETABLE
from importers.tables.table import Table
from importers.term.carrying import carried
from importers.term.kept import SEATS_SHEET, Kept
from importers.term.roster_sheet import HIDDEN, ROSTER_SHEET, KeptRoster
from importers.term.told import told_by
from solvers.common.status import Status
from solvers.common.words import count, listing
from solvers.timetabling.check import Hardship, Problem, Report, check
from solvers.timetabling.check.seats import seat_violations
from solvers.timetabling.late_change.disturbance import disturbance
from solvers.timetabling.seats import Sitting
from solvers.timetabling.timetable import Timetable
from solvers.timetabling.words import at_minute, exam_codes, student_ids, when

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class ScoredTimetable:
    """The inside of a `Result`: a timetable, what a search proved, and what the checker finds."""

    term: LoadedTerm
    timetable: Timetable
    """Complete: with the students of its later sessions, its named students and its alternatives."""
    causes: tuple[str, ...] = ()
    """Proved reasons why no timetable can be valid."""
    cost_bound: float = 0
    """No valid timetable in these periods costs less."""
    period_bound: int | None = None
    """No valid timetable has fewer periods. Given where `solve` chose their number."""
    changes: tuple[Change, ...] | None = None
    """What differs from the previous timetable, if `solve` was given one."""
    verified: bool = False
    """Whether CP-SAT was asked for `cost_bound`."""
    searched: bool = False
    """Whether a search made it, so that more time might give a better one."""
    advice: tuple[str, ...] = ()
    """What might make it valid. Unlike a cause, it proves nothing."""
    late: LateChange | None = None
    """Given with `changes`: what students were told before."""

    @cached_property
    def disturbed(self) -> dict[str, int]:
        """How many students a late change disturbs, by the keys of `DISTURBED`.

        Empty for any other result.
        """
        return disturbed_figures(disturbance(self.seats, self.late.told)) if self.late else {}

    @property
    def is_least(self) -> bool:
        """Whether it is proved that no valid timetable disturbs fewer students."""
        if not self.late or self.late.is_edited:
            return False
        return self.valid and (self.late.is_least or not self.disturbed["students_disturbed"])

    @property
    def disturbance(self) -> str | None:
        """`disturbed` and `is_least`, in words."""
        is_least = self.is_least if self.valid and self.searched else None
        return disturbed_in_words(self.disturbed, is_least) if self.late else None

    @property
    def gap(self) -> float | None:
        """The share of a valid timetable's cost that lies above `cost_bound`: at most this could be saved."""
        return max(0.0, 1 - self.cost_bound / self.cost if self.cost else 0) if self.valid else None

    @property
    def remarks(self) -> tuple[str, ...]:
        """Instructors with two exams at once, and the weighted rules about named exams that are not kept."""
        return tuple(remark.message for remark in self.report.remarks)

    @cached_property
    def report(self) -> Report:
        """Where students are told apart, the very seats of a valid timetable are checked too."""
        term = self.term.problem
        report = check(term, self.timetable)
        if report.valid and term.has_individuals:
            return replace(report, violations=tuple(seat_violations(term, self.timetable, self.seats)))
        return report

    @cached_property
    def seats(self) -> list[Sitting]:
        """By student, and then in time order."""
        return seats_of(self.term, self.timetable)

    @cached_property
    def invigilation(self) -> Roster | None:
        """The roster, with its faults. None if the term lists no invigilators."""
        return roster_of(self.term, self.seats) if self.term.tables.get("invigilators") else None

    @property
    def roster(self) -> tuple[Duty, ...]:
        """The invigilators' duties, in time order. Empty if the term lists no invigilators."""
        return self.invigilation.duties if self.invigilation else ()

    def roster_view(self) -> View:
        return roster_view(self.term.problem, self.invigilation, self.term.kept.roster)

    def _roster_to_keep(self) -> KeptRoster:
        if not self.invigilation:
            return KeptRoster()
        view = self.roster_view()
        return KeptRoster(Grid(Place(ROSTER_SHEET), [view.headers, *view.rows], ""))

    @property
    def saves_seats(self) -> bool:
        """Whether the sittings say more than the timetable's own table does."""
        return bool(self.term.problem.rooms or self.timetable.later or self.timetable.alternatives)

    def seats_view(self) -> View:
        return seats_view(self.term.problem, self.seats if self.saves_seats else ())

    def to_keep(self) -> Kept:
        """The seats and export settings that saving this timetable would put in its workbook."""
        view = self.seats_view()
        seats = Grid(Place(SEATS_SHEET), [view.headers, *view.rows], "")
        return Kept(
            seats,
            settings_of(self.term),
            roster=self._roster_to_keep(),
            published=self.term.kept.published,
            enrollments=enrollments_grid(self.term.problem),
        )

    def with_kept(self, kept: Kept) -> ScoredTimetable:
        """The same timetable, with these earlier seats and export settings."""
        return replace(self, term=replace(self.term, kept=kept))

    def as_table(self) -> Table:
        """The timetable as if it were read from a file, so that it can be matched against another term."""
        view = View.named("timetable", self.views).without_blank_columns("exam", "period")
        return read_table(Grid(Place("the earlier timetable"), [view.headers, *view.rows], ""), TIMETABLE)

    def since(self, earlier: ScoredTimetable) -> ScoredTimetable:
        """The same, with its `changes` from an earlier timetable, and the students whom they disturb."""
        term, kept = self.term.problem, earlier.to_keep()
        table = carried(earlier.as_table(), term, kept.classes)[0]
        told = told_by(table, term, kept.earlier_seats(term), kept.classes, None)
        return replace(self, changes=changes_since(table, term, self.timetable), late=LateChange(told))

    def changes_from(self, earlier: ScoredTimetable) -> tuple[Change, ...]:
        table = carried(earlier.as_table(), self.term.problem, lambda: earlier.to_keep().classes())[0]
        return changes_since(table, self.term.problem, self.timetable)

    def forget_reports(self) -> None:
        """Drop the cached reports. They are large, and the undo history holds many timetables."""
        for name in ("report", "views", "seats", "invigilation", "explanations"):
            self.__dict__.pop(name, None)

    @property
    def valid(self) -> bool:
        """Whether every hard rule holds."""
        return self.report.valid

    @property
    def status(self) -> Status:
        if not self.valid:
            return Status.INFEASIBLE if self.causes else Status.UNKNOWN
        fewest_periods = self.period_bound in (None, len(self.term.problem.periods))
        is_cheapest = self.cost <= self.cost_bound + 1e-6 and not self.report.has_needless_alternatives
        return Status.OPTIMAL if fewest_periods and is_cheapest else Status.FEASIBLE

    @property
    def cost(self) -> float:
        """The weights of all violations of soft rules, summed."""
        return self.report.cost

    @property
    def clashes(self) -> int:
        """Each student and pair of their exams that overlap counts once."""
        return self.report.clashes

    @cached_property
    def explanations(self) -> tuple[str, ...]:
        """Proved causes, then what might help, then each hard rule that this timetable breaks."""
        if self.valid:
            return ()
        clashes = (each for each in self.report.hardships if each.problem is Problem.CLASH)
        return (
            *self.causes,
            *self.advice,
            *(violation.message for violation in self.report.violations),
            *map(self._described, sorted(clashes, key=lambda clash: -len(clash.students))),
        )

    def _described(self, clash: Hardship) -> str:
        term, start = self.term.problem, clash.starts[1]
        period = self.timetable.periods[clash.exams[1]] or 0
        is_published = term.calendar.starts[period] == start
        time = f"in {when(term, period)}" if is_published else f"at {at_minute(term, start)}"
        return f"{exam_codes(term, clash.exams)} clash {time} for {student_ids(term, clash.students)}."

    def frame(self, table: str = "timetable") -> pd.DataFrame:
        """One of the workbook's reports. The seats also have `when`, which is their start in words."""
        if table == ROSTER_SHEET:
            return self.roster_view().without(*HIDDEN[1:]).frame()
        if table != SEATS_SHEET:
            return View.named(table, self.views).frame()
        frame, spoken = self.seats_view().frame(), cache(partial(at_minute, self.term.problem))
        sessions = (each.session for each in self.seats) if self.saves_seats else ()
        frame.insert(2, "when", [spoken(each.start) for each in sessions if each])
        return frame

    @cached_property
    def views(self) -> list[View]:
        term, timetable = self.term.problem, self.timetable
        return [
            timetable_view(term, timetable),
            conflicts_view(term, self.report),
            room_use_view(term, timetable),
            costs_view(self.report),
            alternatives_view(term, timetable),
            *([] if self.changes is None else [changes_view(self.changes)]),
        ]

    def to_dict(self) -> dict[str, Any]:
        """What `solve --json` and `check --json` print."""
        report, since = self.report, dict[str, Any]()
        codes, alternatives = self.term.exams, alternative_sittings(self.term.problem, self.timetable)
        if self.changes is not None:
            moves = [change for change in self.changes if change.kind == "time"]
            since = {
                "moved": len(moves),
                "rooms_changed": sum(change.kind == "rooms" for change in self.changes),
                **self.disturbed,
                "proved_least": self.is_least,
                "choice": self.late and self.late.choice,
                "changes": [change.to_dict() for change in self.changes],
            }
        return {
            "status": str(self.status),
            "cost": self.cost,
            "cost_bound": self.cost_bound,
            "gap": self.gap and round(self.gap, 6),
            "clashes": self.clashes,
            "periods": len(self.term.problem.periods),
            "periods_used": report.periods_used,
            "period_bound": self.period_bound,
            "students_with_a_clash": report.students_with(Problem.CLASH),
            "students_three_in_24h": report.students_with(Problem.THREE_IN_24H),
            "students_back_to_back": report.students_with(Problem.BACK_TO_BACK),
            "students_two_in_a_day": report.students_with(Problem.TWO_IN_A_DAY),
            "split_exams": report.split_exams,
            "alternative_sittings": report.alternative_sittings,
            "students_supervised": len({each.student for each in alternatives if each.supervised}),
            "exams_with_several_sittings": [
                *dict.fromkeys(codes[each.exam] for each in self.timetable.later)
            ],
            "other_violations": len(report.violations),
            "instructor_clashes": report.instructor_clashes,
            "remarks": list(self.remarks),
            "costs": {charge.name: round(charge.cost, 6) for charge in report.charges},
            "explanations": list(self.explanations),
            "warnings": list(self.term.warnings),
            "roster": self.invigilation and self.invigilation.to_dict(),
            **since,
        }

    @property
    def verdict(self) -> str:
        """The status, in a sentence for a registrar."""
        if self.valid:
            seats = ", and every student has a seat" if self.term.problem.rooms else ""
            better = "costs less" if self.late else "does better"
            proof = f" It is proved that no timetable {better}." if self.status is Status.OPTIMAL else ""
            return f"No student has a clash{seats}.{proof}"
        clashes, others = self.clashes, len(self.report.violations)
        faults = [count(clashes, "clash", "clashes")] * bool(clashes)
        faults += [count(others, "other broken rule" if clashes else "broken rule")] * bool(others)
        proof = " No timetable can keep every rule." if self.causes else ""
        hope = (
            self.late.unrepaired
            if self.late
            else "A valid one may exist: more time may find it, or the cause."
        )
        proof = proof or f" {hope}" * self.searched
        return f"Not ready to publish: this timetable has {listing(faults)}.{proof}"

    def __repr__(self) -> str:
        return f"<Result: {self.status}, cost {self.cost:,}, {count(self.clashes, 'clash', 'clashes')}>"
