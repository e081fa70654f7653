"""Notices moves by hand that a search did not start from."""

from collections import defaultdict

from importers.tables.table import Row, Table
from importers.tables.values import key
from importers.term.record import Record, steady
from importers.term.timetable import EARLIER_CODE, rows_by_exam, surviving_period
from solvers.common.words import count, listing
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable


def unused_moves(own: Table | None, record: Record | None, term: Term, timetable: Timetable) -> list[str]:
    """A note on the exams with a time or a room typed in the workbook's `own` timetable that they lack."""
    if own is None or "saved period" not in own.columns:
        return []
    periods, rooms = defaultdict[int, set[int | None]](set), defaultdict[int, set[str]](set)
    first = zip(range(len(term.exams)), timetable.periods, timetable.bookings, strict=False)
    later = ((each.exam, each.period, each.bookings) for each in timetable.later)
    for exam, period, bookings in (*first, *later):
        periods[exam].add(period)
        rooms[exam].update(key(term.rooms[each.room].name) for each in bookings)
    unused = [
        term.exams[exam].code
        for exam, rows in enumerate(rows_by_exam(own, term)[0])
        if {_typed_period(row, term) for row in rows} - {None} - periods[exam]
        or (term.needs_room(exam) and {_typed_room(row, record) for row in rows} - {""} - rooms[exam])
    ]
    if not unused:
        return []
    return [
        f"{own.place}: the time or room typed for {count(len(unused), 'exam')} is not used, as the search "
        f"did not start from this timetable: {listing(unused, 6)}. To keep such a move, give --from "
        f"{own.place.file}, or lock the exam in the locked column."
    ]


def _typed_period(row: Row, term: Term) -> int | None:
    period = surviving_period(row, term)
    return None if period is None or period + 1 == row.get("saved period") else period


def _typed_room(row: Row, record: Record | None) -> str:
    """Its key, or a blank if the exam was saved in that room, or there is no record to tell by."""
    if record is None:
        return ""
    saved = record.timetable.get(key(row.get(EARLIER_CODE, row.get("exam"))), set())
    return "" if ("room", steady(row.get("room", ""))) in saved else key(row.get("room", ""))
