"""Notes on what was typed into a saved workbook and has no effect, so that nothing is dropped in silence."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence, Set
from contextlib import suppress
from itertools import islice

from importers.errors import quoted
from importers.grids import Cell, Grid
from importers.tables.calendar import read_time
from importers.tables.table import Row, Table
from importers.tables.values import BadValue, key, text
from importers.term.lineage import exam_numbers
from importers.term.record import WATCHED, Record, digest, digests_by_exam, steady
from importers.term.timetable import EARLIER_CODE, period_typed, surviving_period
from solvers.common.words import listing
from solvers.timetabling.clock import DAY
from solvers.timetabling.term import Exam, Term

_LENGTH = "An exam's end follows from its start and its minutes in the exams sheet. Change those."
_DETAIL = "It differs from the exams table, which decides. Change it there."
_APART = "Students are seated apart by their arrangements in the students sheet. Change those."
_DERIVED = {
    "end": _LENGTH,
    "end_date": _LENGTH,
    "building": "The building is that of the room. Type another room, or change the rooms sheet.",
    "own room": _APART,
    "apart": _APART,
    "title": _DETAIL,
    "department": _DETAIL,
    "instructor": _DETAIL,
    "period name": "To move an exam, type the name under period. To rename a period, use the periods sheet.",
}
"""The timetable's columns that only show what other sheets say, each with what to do instead."""
_SEATS = (
    "A student can have a free seat in their room, or change rooms with another student of their exam. "
    "For any other room or time, add a row to the alternatives sheet."
)


def retyped_timetable(table: Table, term: Term, record: Record | None) -> list[str]:
    """A note for each column in which something was typed in vain. `table` has today's codes and numbers."""
    exams, found = exam_numbers(term), defaultdict[tuple[str, str], list[Row]](list)
    counted = Counter[int | None]()
    for row in table:
        counted[exams.get(key(row.get("exam", "")))] += row.get("students", 0)
    for row in table:
        if (exam := exams.get(key(row.get("exam", "")))) is None:
            continue
        if record:
            saved = record.timetable.get(key(row.get(EARLIER_CODE, row.get("exam"))), set())
            shown = (name for name in WATCHED if name in table.columns and (saved or row.get(name)))
            typed = {name for name in shown if (name, steady(row.get(name, ""))) not in saved}
            typed -= {"students"} if row.get(EARLIER_CODE, row.get("exam")) != row.get("exam") else set()
        else:
            typed = _checkable(row, term.exams[exam])
        if "students" in typed and term.needs_room(exam) and counted[exam] > term.sizes[exam]:
            found[
                "students", "The exam has fewer students than its rows count. Add any to the enrollments."
            ].append(row)
        for column_and_remedy in _in_vain(row, typed, term, exam):
            found[column_and_remedy].append(row)
    notes = []
    for (column, remedy), rows in found.items():
        what = quoted(text(rows[0].get(column))) if rows[0].get(column) is not None else "a blank"
        others = listing(dict.fromkeys(str(row.number) for row in rows[1:]), 6)
        also = f" Nor has what is in row{'s' * (len(rows) > 2)} {others}." * bool(others)
        notes.append(f"{rows[0].place(column)}: {what} has no effect.{also} {remedy}")
    return notes


def _checkable(row: Row, exam: Exam) -> set[str]:
    """With no record of what was saved, the columns that can be held against the other sheets."""
    is_usual = exam.minutes and "yes" not in (row.get("own room"), row.get("apart"))
    names = "building", "title", "department", "instructor", *["end"] * bool(is_usual)
    return {name for name in names if row.get("saved period") and row.get(name) is not None}


def _in_vain(row: Row, typed: set[str], term: Term, exam: int) -> Iterator[tuple[str, str]]:
    """Those of a row's cells that have no effect, with remedies.

    `typed` are the columns that may have changed.
    """
    rooms = {key(room.name): room for room in term.rooms} if typed else {}
    room, period = rooms.get(key(row.get("room", ""))), surviving_period(row, term)
    for column in (name for name in _DERIVED if name in typed and name in row.table.columns):
        true = {"building": room.building if room else ""}.get(
            column, getattr(term.exams[exam], column, None)
        )
        is_merged = column != "building" and row.get(EARLIER_CODE, row.get("exam")) != row.get("exam")
        is_true = (
            _has_usual_end(row, term.exams[exam]) if column == "end" else text(row.get(column, "")) == true
        )
        yield from [(column, _DERIVED[column])] * (not is_true and not is_merged)
    if "room" in typed and row.get("room") and not (room and term.needs_room(exam)):
        yield "room", "It is not one of the rooms." if term.needs_room(exam) else "The exam has no room."
    if "students" in typed and not (term.needs_room(exam) and row.get("room")):
        yield (
            "students",
            "With no room, it only counts the exam's rows in the enrollments sheet. Change those.",
        )
    if row.get("locked") == "rooms" and not term.needs_room(exam):
        yield "locked", "The exam has no room to lock."
    number = period_typed(row, term)
    if number not in (None, str(row.get("saved period"))) and not _is_period(number, term):
        yield "period", f"Give a number from 1 to {len(term.periods)}, or a name that just one period has."
    for column in typed & {"date", "start"}:
        start = None if period is None else term.periods[period].start
        if row.get(column) is None:
            yield from [(column, "To take away an exam's time, clear its period too.")] * (period is not None)
        elif start is None:
            yield column, "No period starts then. Add one to the periods sheet."
        elif row.get(column) not in (start.date(), start.time()):
            yield column, "The row's period decides. Type either the period, or the date and the start."


def _is_period(number: str | None, term: Term) -> bool:
    return bool(number and number.isdecimal() and len(number) < 10 and 0 < int(number) <= len(term.periods))


def _has_usual_end(row: Row, exam: Exam) -> bool:
    """As it has if the end was retyped along with the start. Of an exam with no length, nothing is known."""
    with suppress(BadValue):
        if (start := row.get("start")) is not None and (minutes := exam.window or exam.minutes):
            end = read_time(row.get("end", ""))
            return bool((60 * (end.hour - start.hour) + end.minute - start.minute - minutes) % DAY == 0)
    return False


def retyped_reports(record: Record) -> list[str]:
    """A note for each report sheet that is not as it was saved."""
    return [
        f"{grid.place}: it has been edited, which has no effect. It is a report, and the next save writes it "
        "anew. Make changes in the timetable or the input sheets, and keep notes in a sheet of your own."
        for saved, grid in record.reports.values()
        if digest(grid.rows) != saved
    ]


def retyped_exams(seats: Grid, record: Record) -> set[str]:
    """The keys of the exams whose rows in the seats sheet are not as they were saved."""
    now = {key(code): own for code, own in digests_by_exam(islice(seats.rows, 1, None)).items()}
    return {code for code in {*now, *record.seats} if now.get(code) != record.seats.get(code)}


def retyped_seats(
    seats: Grid, exams: Set[str], headers: Sequence[str], rows: Iterable[Sequence[Cell]]
) -> list[str]:
    """A note on the cells of these exams in the seats sheet that differ from the `rows` of the real seats."""
    real = {
        (key(text(row[0])), code): dict(zip(headers, row, strict=True))
        for row in rows
        if (code := key(text(row[1]))) in exams
    }
    titles, differing, listed = list(map(text, seats.first_row)), [], set()
    for number, row in enumerate(islice(seats.rows, 1, None), 2):
        if len(row) < 2 or key(text(row[1])) not in exams:
            continue
        who, code = text(row[0]), text(row[1])
        listed.add((key(who), key(code)))
        if (own := real.get((key(who), key(code)))) is None:
            differing.append(f"{who} does not sit {code} (row {number})")
            continue
        for title, cell in zip(titles[2:], row[2:], strict=False):
            if key(steady(cell)) != key(steady(true := own.get(title, ""))):
                has = f"{title} {text(true)}" if true != "" else f"no {title}"
                differing.append(f"{who} has {has} for {code}, not {quoted(text(cell))} (row {number})")
                break
    unlisted = (own for pair, own in real.items() if pair not in listed)
    differing += (f"{own['student']} still sits {own['exam']}" for own in unlisted)
    if not differing:
        return []
    return [f"{seats.place}: not all that was typed could be used: {listing(differing, 6)}. {_SEATS}"]
