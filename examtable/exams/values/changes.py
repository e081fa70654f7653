"""What differs between two timetables."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Literal

from examtable.output.view import View
from importers.tables.table import Row, Table
from importers.tables.values import key
from importers.term.timetable import read_timetable, rows_by_exam
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable
from solvers.timetabling.words import day_and_time, spoken


@dataclass(frozen=True)
class Change:
    exam: str
    kind: Literal["time", "rooms", "new", "removed"]
    """`time` means that the exam moved to another period, whether or not its rooms changed too."""
    students: int
    before: str
    after: str

    def to_dict(self) -> dict[str, object]:
        return asdict(self)

    def __str__(self) -> str:
        if self.kind in ("new", "removed"):
            return f"{self.exam} is new: {self.after}" if self.kind == "new" else f"{self.exam} is removed"
        return f"{self.exam} ({self.students:,} sitting): from {self.before} to {self.after}"


def changes_since(earlier: Table, term: Term, timetable: Timetable) -> tuple[Change, ...]:
    """Moves in time first, then changes of room; within each, the largest exam first."""
    order = ("time", "rooms", "new", "removed")
    return tuple(
        sorted(_changes(earlier, term, timetable), key=lambda each: (order.index(each.kind), -each.students))
    )


def _changes(earlier: Table, term: Term, timetable: Timetable) -> Iterator[Change]:
    (rows, removed), previous = rows_by_exam(earlier, term), read_timetable(earlier, term, [], lenient=True)
    for number, (exam, own, size) in enumerate(zip(term.exams, rows, term.sizes, strict=True)):
        period, rooms = (
            timetable.periods[number],
            [term.rooms[each.room].name for each in timetable.bookings[number]],
        )
        after = _described("no period" if period is None else day_and_time(term, period), rooms)
        if not own:
            yield Change(exam.code, "new", size, "", after)
            continue
        was, old_rooms = previous.periods[number], [row.get("room") for row in own if row.get("room")]
        before = _described(_as_written(own[0]) if was is None else day_and_time(term, was), old_rooms)
        if was != period:
            yield Change(exam.code, "time", size, before, after)
        elif old_rooms and {*map(key, old_rooms)} != {*map(key, rooms)}:
            yield Change(exam.code, "rooms", size, before, after)
    yield from (Change(code, "removed", 0, "", "") for code in removed)


def _as_written(row: Row) -> str:
    if row.get("date") and row.get("start") is not None:
        return spoken(row.get("date"), row.get("start"))
    return f"period {row.get('period')}" if row.get("period") else "no period"


def _described(when: str, rooms: list[str]) -> str:
    return f"{when} in {', '.join(rooms)}" if rooms else when


def changes_view(changes: tuple[Change, ...]) -> View:
    rows = [[each.exam, each.kind, each.students, each.before, each.after] for each in changes]
    return View("changes", ["exam", "change", "students", "before", "after"], rows)  # type: ignore[arg-type]
