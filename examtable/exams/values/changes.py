"""What differs between two timetables."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass
from itertools import chain
from typing import Literal

from examtable.output.view import View
from importers.tables.table import Row, Table
from importers.tables.values import key
from importers.term.timetable import EARLIER_CODE, SUPERSEDED, read_timetable, rows_by_exam, surviving_period
from solvers.timetabling.seats import Earlier, Told
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable
from solvers.timetabling.words import at_minute, day_and_time, spoken


@dataclass(frozen=True)
class Change:
    exam: str
    kind: Literal["time", "rooms", "code", "new", "removed"]
    """`time` means that the exam moved to another period, whether or not its rooms changed too.

    `code` means that it was merged, divided or given a new code, and kept its time and rooms.
    """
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
    return _in_order(_changes(earlier, term, timetable))


def _in_order(changes: Iterable[Change]) -> tuple[Change, ...]:
    order = ("time", "rooms", "code", "new", "removed")
    return tuple(sorted(changes, key=lambda each: (order.index(each.kind), -each.students)))


def with_edits_by_hand(
    changes: Iterable[Change], saved: Earlier, edited: Earlier, term: Term, timetable: Timetable
) -> tuple[Change, ...]:
    """`changes` are from an `edited` timetable. The exams that were edited are compared with the `saved`."""
    found, now = {each.exam: each for each in changes}, _sessions(term, timetable)
    for exam, told in saved.items():
        code, before = term.exams[exam].code, _places(told)
        has_lost_room = code not in found and any(each.seat and each.room is None for each in told.values())
        if not before or (before == _places(edited.get(exam, {})) and not has_lost_room):
            continue
        were = {
            start: [term.rooms[room].name for room in sorted(each for each in rooms if each is not None)]
            for start, rooms in sorted(before.items())
        }
        was = "; ".join(_described(_at(term, start), rooms) for start, rooms in were.items())
        after = _all_described(term, now[exam]) or "no period"
        if were.keys() != {term.calendar.starts[period] for period in now[exam]}:
            found[code] = Change(code, "time", term.sizes[exam], was, after)
        elif set(chain(*were.values())) != set(chain(*now[exam].values())):
            found[code] = Change(code, "rooms", term.sizes[exam], was, after)
        elif code in found and found[code].kind != "code":
            del found[code]
    return _in_order(found.values())


def _places(told: Mapping[int, Told]) -> dict[int, set[int | None]]:
    """An exam's rooms, by the start of each public session."""
    found = defaultdict(set)
    for each in (each for each in told.values() if not each.alternative):
        found[each.start].add(each.room)
    return found


def _at(term: Term, start: int) -> str:
    if start in term.calendar.starts:
        return day_and_time(term, term.calendar.starts.index(start))
    return at_minute(term, start) if term.dated else "a period that is gone"


def _changes(earlier: Table, term: Term, timetable: Timetable) -> Iterator[Change]:
    """`earlier` has been carried over to today's codes. A merged exam is compared with each of its parts."""
    rows, removed = rows_by_exam(earlier, term, superseded=True)
    previous = read_timetable(earlier, term, [], lenient=True)
    now, before = _sessions(term, timetable), _sessions(term, previous)
    for number, (exam, own, size) in enumerate(zip(term.exams, rows, term.sizes, strict=True)):
        after = _all_described(term, now[number]) or "no period"
        if not own:
            yield Change(exam.code, "new", size, "", after)
            continue
        parts: dict[str, list[Row]] = defaultdict(list)
        for row in own:
            parts[row.get(EARLIER_CODE, exam.code)].append(row)
        is_recoded = [*map(key, parts)] != [key(exam.code)]
        was = "; ".join(
            f"{code}, " * is_recoded + _as_it_was(term, part, before[number]) for code, part in parts.items()
        )
        left = {surviving_period(row, term) for row in own if row.get(SUPERSEDED)} - now[number].keys()
        old_rooms = {key(row.get("room")) for row in own if row.get("room")}
        if left or before[number].keys() != now[number].keys():
            yield Change(exam.code, "time", size, was, after)
        elif old_rooms and old_rooms != {key(room) for each in now[number].values() for room in each}:
            yield Change(exam.code, "rooms", size, was, after)
        elif is_recoded:
            yield Change(exam.code, "code", size, was, after)
    yield from (Change(code, "removed", 0, "", "") for code in removed)


def _as_it_was(term: Term, rows: list[Row], sessions: dict[int, list[str]]) -> str:
    """The times and rooms of one earlier code. `sessions` are those that today's exam took over."""
    if rows[0].get(SUPERSEDED):
        sessions = {period: [] for period in [surviving_period(rows[0], term)] if period is not None}
    if len(sessions) > 1:
        return _all_described(term, sessions)
    times = [day_and_time(term, period) for period in sessions] or [_as_written(rows[0])]
    return _described(times[0], [row.get("room") for row in rows if row.get("room")])


def _sessions(term: Term, timetable: Timetable) -> list[dict[int, list[str]]]:
    """For each exam, the names of its rooms by the period of each public session."""
    first = zip(range(len(term.exams)), timetable.periods, timetable.bookings, strict=True)
    found: list[dict[int, list[str]]] = [{} for _ in term.exams]
    for exam, period, bookings in (*first, *((*each[:2], each.bookings) for each in timetable.later)):
        if period is not None:
            found[exam][period] = [term.rooms[each.room].name for each in bookings]
    return found


def _all_described(term: Term, sessions: dict[int, list[str]]) -> str:
    return "; ".join(_described(day_and_time(term, period), rooms) for period, rooms in sessions.items())


def _as_written(row: Row) -> str:
    if row.get("date") and row.get("start") is not None:
        return spoken(row.get("date"), row.get("start"))
    return f"period {row.get('period')}" if row.get("period") else "no period"


def _described(when: str, rooms: list[str]) -> str:
    return f"{when} in {', '.join(rooms)}" if rooms else when


def changes_view(changes: tuple[Change, ...]) -> View:
    rows = [[each.exam, each.kind, each.students, each.before, each.after] for each in changes]
    return View("changes", ["exam", "change", "students", "before", "after"], rows)  # type: ignore[arg-type]
