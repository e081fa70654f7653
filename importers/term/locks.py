"""The locked column of a timetable: exams that keep their period, their rooms, or both."""

from collections.abc import Iterator

from importers.tables.table import Table
from importers.term.timetable import read_timetable, rows_by_exam
from solvers.timetabling.rules import Locked
from solvers.timetabling.term import Term


def read_locks(table: Table | None, term: Term, strict: bool) -> Iterator[Locked]:
    """One row of a split exam is enough. Unless `strict`, a period or room that is gone ends the lock."""
    if table is None or not table.has("locked"):
        return
    rows = rows_by_exam(table, term)[0]
    locked = {
        exam: marks for exam, own in enumerate(rows) if (marks := {row.get("locked") for row in own} - {None})
    }
    chosen = table.select([row.index for exam in locked for row in rows[exam]])
    timetable = read_timetable(chosen, term, [], lenient=not strict)
    for exam, marks in locked.items():
        yield Locked(
            exams=(exam,),
            period=timetable.periods[exam] if marks != {"rooms"} else None,
            bookings=(timetable.bookings[exam] or None) if marks != {"period"} else None,
            source=rows[exam][0].source,
        )
