"""The students table: extra time, a room of one's own, unavailable times, and a limit for each day."""

import re
from collections.abc import Iterator

from importers.tables import values
from importers.tables.table import Row
from importers.term.times import read_times
from solvers.timetabling.arrangements import Allowance, Arrangement
from solvers.timetabling.rules import AtMost, Rule, Unavailable
from solvers.timetabling.term import Term

_HIGHEST_DAILY_LIMIT = 20


def read_arrangement(row: Row) -> Arrangement:
    percent, minutes = _extra_time(row)
    return Arrangement(Allowance(percent, minutes), own_room=row.get("own_room") == "yes")


def _extra_time(row: Row) -> tuple[float, int]:
    typed = row.get("extra_time", "0").lower().replace(",", ".").removeprefix("+").strip()
    number = re.fullmatch(
        r"([0-9]{1,3}(?:\.[0-9]+)?)\s*(%|percent|per cent|x)?|x\s*([0-9](?:\.[0-9]+)?)", typed
    )
    remedy = "Write it as 25% or 30 min."
    if typed in ("no", "none", "-"):
        return 0, 0
    if not number:
        try:
            return 0, values.minutes(typed)
        except values.BadValue:
            raise row.error("extra_time", "is not an amount of extra time.", remedy) from None
    amount = float(number[1] or number[3])
    if (number[3] or number[2] == "x") and amount >= 1:
        return round(100 * (amount - 1), 6), 0
    if number[2] and number[2] != "x":
        return amount, 0
    if amount > 1 or number[2] or number[3]:
        raise row.error("extra_time", "could be a percentage or minutes.", remedy)
    return round(100 * amount, 6), 0  # A spreadsheet stores 25% as 0.25.


def personal_rules(student: int, row: Row, term: Term) -> Iterator[Rule]:
    """The rules for one student's unavailable times and daily limit. The times may lie outside the term."""
    source = f"{term.students[student]}, {row.source}"
    if row.get("unavailable"):
        periods = read_times(row, "unavailable", term.periods, strict=False)
        yield Unavailable(
            exams=term.exams_of[student],
            hours=term.calendar.hours_of(periods),
            student=student,
            source=source,
        )
    if (limit := row.get("max_per_day")) is not None:
        if not 1 <= limit <= _HIGHEST_DAILY_LIMIT:
            raise row.error(
                "max_per_day", "is out of range.", f"Give 1 to {_HIGHEST_DAILY_LIMIT}, or leave it blank."
            )
        yield AtMost(limit=limit, span=1, unit="days", students=frozenset([student]), source=source)
