"""One issue of a timetable: all that it tells people. It holds names, so it needs no term to be read."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from importers.errors import Place
from importers.grids import Cell, Grid
from importers.tables.read import read_table
from importers.tables.schema import TIMETABLE
from importers.tables.table import Table
from importers.term.lineage import Enrollment
from importers.term.published import SavedIssue, packed
from solvers.timetabling.clock import datetime_of


class Slot(NamedTuple):
    """What many students' sittings of one exam have in common: all but the seat."""

    event: str
    """The name of the exam in the ids of their calendar events. It stays as it first was."""
    period: int
    """From 1, in a term with no dates. Otherwise 0, as numbers change whenever a period comes or goes."""
    start: int
    end: int
    """Both are minutes on the clock, or 0 where there is no date or the end is not known."""
    room: str
    is_alternative: bool
    mode: str = ""
    work: str = ""
    """The time that they have within a window, in words."""
    grid: tuple[int, ...] = ()
    """The room's seats, rows and columns, if it has rows."""

    @property
    def is_timed(self) -> bool:
        return bool(self.period or self.start)


class ListedExam(NamedTuple):
    identity: str
    title: str
    department: str
    instructor: str


class Watch(NamedTuple):
    """An invigilator's duty. Its times are as a `Slot`'s."""

    id: str
    person: str
    period: int
    start: int
    end: int
    room: str
    exams: str
    """Their codes, in words."""


class Event(NamedTuple):
    """Enough of a calendar event to cancel it."""

    audience: str
    owner: str
    """The student, room, department or person whose calendar has it. Blank in the public one."""
    name: str
    """An exam's identity, or a duty's id."""
    part: str
    """Tells an exam's later and alternative sittings from its first."""
    summary: str
    start: int
    end: int

    @property
    def known_by(self) -> tuple[str, str, str, str]:
        """The same for an event wherever and whenever it is."""
        return self.audience, self.owner.casefold(), self.name.casefold(), self.part


@dataclass(frozen=True)
class Issue:
    exams: dict[str, ListedExam]
    """By code."""
    sittings: dict[Enrollment, tuple[Slot, int]]
    """Each with its seat, or 0."""
    duties: Sequence[Watch] | None
    """None if they are not known."""
    is_partial: bool = False
    """Whether it was read from a workbook's sheets, which have no mode, work or grid, and no
    unplaced exam.
    """
    cancelled: Sequence[Event] = ()
    """The events of earlier issues that this one does not have."""

    def says_the_same_as(self, other: Issue) -> bool:
        return (self.exams, self.sittings, self.duties) == (other.exams, other.sittings, other.duties)

    def classes(self) -> dict[Enrollment, str]:
        return {pair: slot.room for pair, (slot, _) in self.sittings.items()}

    def public_sessions(self) -> dict[str, dict[tuple[int, int], Counter[str]]]:
        """By exam, and in order of period and start, the students in each room."""
        found: dict[str, dict[tuple[int, int], Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
        sizes = Counter((code, slot) for (_, code), (slot, _) in self.sittings.items())
        for (code, slot), students in sorted(
            sizes.items(), key=lambda each: (each[0][1].period, each[0][1].start)
        ):
            if slot.is_timed and not slot.is_alternative:
                found[code][slot.period, slot.start][slot.room] += students
        return dict(found)

    def timetable(self) -> Table:
        """As if it were read from a file."""
        rows: list[list[Cell]] = [["exam", "sitting", "period", "date", "start", "room", "students"]]
        sessions = self.public_sessions()
        for code in self.exams:
            rows += [[code]] * (code not in sessions)
            for nth, ((period, start), rooms) in enumerate(sessions.get(code, {}).items(), 1):
                when: list[Cell] = (
                    [datetime_of(start).date(), datetime_of(start).time()] if start else ["", ""]
                )
                rows += ([code, nth, period or "", *when, room, students] for room, students in rooms.items())
        return read_table(Grid(Place("what was published"), rows, ""), TIMETABLE, tidy=True)

    def pack(self) -> str:
        """Slots are listed once, and sittings as columns, which compress well."""
        slots: dict[tuple[str, Slot], int] = {}
        numbers = [
            slots.setdefault((code, slot), len(slots)) for (_, code), (slot, _) in self.sittings.items()
        ]
        return packed(
            {
                "exams": self.exams,
                "slots": list(slots),
                "student": [student for student, _ in self.sittings],
                "slot": numbers,
                "seat": [seat for _, seat in self.sittings.values()],
                "duties": self.duties,
                "partial": self.is_partial,
                "cancelled": self.cancelled,
            }
        )

    @classmethod
    def saved_as(cls, saved: SavedIssue) -> Issue:
        record: Any = saved.unpacked()
        try:
            codes = [code for code, _ in record["slots"]]
            slots = [Slot._make([*cells[:-1], tuple(cells[-1])]) for _, cells in record["slots"]]
            columns = zip(record["student"], record["slot"], record["seat"], strict=True)
            return cls(
                {code: ListedExam._make(cells) for code, cells in record["exams"].items()},
                {(student, codes[slot]): (slots[slot], seat) for student, slot, seat in columns},
                None if record["duties"] is None else [*map(Watch._make, record["duties"])],
                record["partial"],
                [*map(Event._make, record["cancelled"])],
            )
        except (LookupError, TypeError, ValueError):
            raise saved.damaged() from None
