"""Notices when an exam that states no length gets another one from its period."""

from contextlib import suppress
from datetime import time

from importers.tables.calendar import read_time
from importers.tables.table import Row, Table
from importers.tables.values import BadValue
from importers.term.timetable import rows_by_exam
from solvers.common.words import count, listing
from solvers.timetabling.clock import DAY
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable


def changed_lengths(earlier: Table | None, term: Term, timetable: Timetable) -> list[str]:
    """A warning, if such exams last otherwise in the timetable than the earlier table's ends say."""
    if (
        earlier is None
        or not term.dated
        or "end" not in earlier.columns
        or all(e.minutes for e in term.exams)
    ):
        return []
    changed = []
    for number, (exam, rows) in enumerate(zip(term.exams, rows_by_exam(earlier, term)[0], strict=True)):
        period = timetable.periods[number]
        if exam.minutes is None and period is not None and number not in term.windowed:
            lengths = (_length(row) for row in rows if not _has_new_start(row, term, period))
            was, now = min(filter(None, lengths), default=None), term.minutes(number, period)
            changed += [f"{exam.code} from {was} to {now} minutes"] * (was not in (None, now))
    if not changed:
        return []
    return [
        "An exam that states no length lasts as long as its period. That has changed the length of "
        f"{count(len(changed), 'exam')}: {listing(changed, 6)}. To keep a length, give it under minutes "
        "in the exams table."
    ]


def _has_new_start(row: Row, term: Term, period: int) -> bool:
    """Whether the exam was moved by typing this row's start, which leaves its end as it was."""
    start = term.periods[period].start
    is_moved = row.get("period") == str(row.get("saved period")) != str(period + 1)
    return (
        is_moved and start is not None and (row.get("date"), row.get("start")) == (start.date(), start.time())
    )


def _length(row: Row) -> int | None:
    """None for students seated apart, whose end may be later."""
    start: time | None = row.get("start")
    if start is None or "yes" in (row.get("own room"), row.get("apart")):
        return None
    with suppress(BadValue):
        end = read_time(row.get("end", ""))
        return (60 * (end.hour - start.hour) + end.minute - start.minute) % DAY or DAY
    return None
