"""The seats sheet as it was saved. The last issue may know what has been typed over."""

from collections.abc import Iterator
from contextlib import suppress

from examtable.exams.values.issue import Issue
from importers.errors import InputError
from importers.grids import Cell, Grid
from importers.tables.values import key
from importers.term.kept import Kept
from importers.term.saved_seats import SeatRow, as_saved
from solvers.timetabling.clock import datetime_of
from solvers.timetabling.term import Term


def saved_seats(kept: Kept, term: Term) -> Grid | None:
    """None if nothing has been typed into it."""
    if not (kept.seats and kept.has_seats and kept.retyped and kept.record):
        return None
    published: list[SeatRow] = []
    with suppress(InputError):  # A damaged record is reported where it is needed.
        published += _published_rows(kept) if kept.published else ()
    return as_saved(kept.seats, kept.retyped, kept.record, published, term)


def _published_rows(kept: Kept) -> Iterator[SeatRow]:
    """Of the exams whose rows have been edited."""
    for (student, code), (slot, seat) in Issue.saved_as(kept.published[-1]).sittings.items():
        if key(code) in kept.retyped and slot.is_timed:
            when: list[Cell] = [slot.period, "", "", "", ""]
            if slot.start:
                start, end = datetime_of(slot.start), datetime_of(slot.end or slot.start)
                when = [
                    "",
                    start.date(),
                    start.time(),
                    end.time(),
                    end.date() if end.date() > start.date() else "",
                ]
            yield SeatRow._make([student, code, *when, slot.room, seat or "", "yes" * slot.is_alternative])
