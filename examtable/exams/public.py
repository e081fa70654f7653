"""The public faces of a term and a timetable."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from examtable.common.facade import ValueFacade
from examtable.exams.values.changes import Change
from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.term import LoadedTerm
from solvers.common.status import Status

if TYPE_CHECKING:
    import pandas as pd


class Term(ValueFacade[LoadedTerm]):
    """Enrollments, exams, periods, rooms and rules, as `read_term` found them."""

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was passed over, assumed or looks wrong."""
        return self._inside.warnings

    @property
    def left_behind(self) -> tuple[str, ...]:
        """After `next_term` or `resit`: the earlier term's dates, locks and so on, which it does not have."""
        return self._inside.left_behind

    @property
    def students(self) -> tuple[str, ...]:
        return self._inside.students

    @property
    def exams(self) -> tuple[str, ...]:
        """The codes of the exams that have students."""
        return self._inside.exams

    def frame(self, table: str = "enrollments") -> pd.DataFrame:
        """An input table with tidy headers, such as enrollments, exams, periods, rooms or alternatives."""
        return self._inside.frame(table)

    def to_dict(self) -> dict[str, Any]:
        """What `examtable inspect --json` prints."""
        return self._inside.to_dict()


class Result(ValueFacade[ScoredTimetable]):
    """What `solve` and `check` return. Every figure comes from the plain checker."""

    @property
    def term(self) -> Term:
        return Term(self._inside.term)

    @property
    def status(self) -> Status:
        return self._inside.status

    @property
    def valid(self) -> bool:
        """Whether every hard rule holds."""
        return self._inside.valid

    @property
    def verdict(self) -> str:
        """The status, in a sentence for a registrar."""
        return self._inside.verdict

    @property
    def explanations(self) -> tuple[str, ...]:
        """Proved causes, then what might help, then each hard rule that this timetable breaks."""
        return self._inside.explanations

    @property
    def remarks(self) -> tuple[str, ...]:
        """Instructors with two exams at once, and the weighted rules about named exams that are not kept."""
        return self._inside.remarks

    @property
    def clashes(self) -> int:
        """Each student and pair of their exams that overlap counts once."""
        return self._inside.clashes

    @property
    def cost(self) -> float:
        """The weights of all violations of soft rules, summed."""
        return self._inside.cost

    @property
    def cost_bound(self) -> float:
        """No valid timetable in these periods costs less."""
        return self._inside.cost_bound

    @property
    def gap(self) -> float | None:
        """The share of a valid timetable's cost that lies above `cost_bound`: at most this could be saved."""
        return self._inside.gap

    @property
    def period_bound(self) -> int | None:
        """No valid timetable has fewer periods. Given where `solve` chose their number."""
        return self._inside.period_bound

    @property
    def last_issue(self) -> int | None:
        """The number of the last publication that its workbook records."""
        issues = self._inside.term.kept.published
        return issues[-1].number if issues else None

    @property
    def verified(self) -> bool:
        """Whether CP-SAT was asked for `cost_bound`."""
        return self._inside.verified

    @property
    def changes(self) -> tuple[Change, ...] | None:
        """What differs from the previous timetable, if `solve` was given one."""
        return self._inside.changes

    @property
    def students_disturbed(self) -> int | None:
        """With `changes`: those who have another time, room or seat for an exam that they had before.

        `to_dict` also has how many have each of the three.
        """
        return self._inside.disturbed.get("students_disturbed")

    @property
    def disturbance(self) -> str | None:
        """With `changes`: how many students are disturbed, and whether that is proved least, in words."""
        return self._inside.disturbance

    @property
    def proved_least(self) -> bool:
        """Whether it is proved that no valid timetable disturbs fewer students."""
        return self._inside.is_least

    @property
    def choice(self) -> str | None:
        """How alternative sittings for a few students would save moving an exam, where they would."""
        return self._inside.late.choice if self._inside.late else None

    def frame(self, table: str = "timetable") -> pd.DataFrame:
        """A report: timetable, conflicts, room use, costs, seats, roster, alternative sittings, changes."""
        return self._inside.frame(table)

    def to_dict(self) -> dict[str, Any]:
        """What `solve --json` and `check --json` print."""
        return self._inside.to_dict()
