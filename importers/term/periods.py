"""The periods table: read, or made from a number or a calendar."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta

from importers import limits
from importers.errors import InputError, Place, quoted
from importers.grids import Cell
from importers.tables.calendar import read_date, read_time
from importers.tables.table import Row, Table
from importers.tables.values import BadValue, key
from importers.term.times import read_weekdays
from solvers.common.words import listing
from solvers.timetabling.clock import Period

USUAL_MINUTES = 120
_EARLIER_MINUTES = "(earlier minutes)"
"""A column that `in_place_of` adds: the length of the period that a row replaces."""


def numbered_periods(count: int) -> Table:
    if not 1 <= count <= limits.PERIODS:
        raise InputError("--periods", f"{count} periods cannot be planned.", f"Give 1 to {limits.PERIODS}.")
    return Table(Place("--periods"), {"period": [*range(1, count + 1)]}, range(1, count + 1))


def read_weekend(typed: str, place: Place | str = "--weekend") -> frozenset[int]:
    """The days of the week that a range of dates leaves out, with Monday as 0. A blank is the usual two."""
    try:
        days = (
            set() if key(typed) == "none" else read_weekdays((typed or "sat,sun").lower().replace(";", ","))
        )
    except BadValue:
        days = set(range(7))
    if len(days) == 7:
        raise InputError(
            place, f"{quoted(typed)} is not a weekend.", "Write it as Fri,Sat or Sun, or as none."
        )
    return frozenset(days)


def calendar_periods(days: str, times: str | Sequence[str | time], weekend: str = "") -> Table:
    """A period at each time on each day. A range of dates leaves out the weekend."""
    ranges = [_dates(part, read_weekend(weekend)) for part in days.replace(";", ",").split(",")]
    dates = sorted({day for _, own in ranges for day in own})
    left_out = sorted({day for ends, _ in ranges for day in ends}.difference(dates))
    note = (
        f"--days leaves out {listing(f'{day:%A} {day.day} {day:%B}' for day in left_out)}, as the weekend. "
        "For another weekend, give one such as --weekend Fri,Sat."
    )
    starts = set()
    for typed in times.replace(";", ",").split(",") if isinstance(times, str) else times:
        try:
            starts.add(read_time(typed))
        except BadValue as bad:
            raise InputError("--times", f"{quoted(typed)} {bad.problem}", bad.remedy) from None
    limits.within(len(dates) * len(starts), limits.PERIODS, "periods", "--days and --times")
    columns: dict[str, list[Cell]] = {
        "date": [day for day in dates for _ in starts],
        "start": [start for _ in dates for start in sorted(starts)],
    }
    notes = (note,) if left_out and not weekend else ()
    return Table(Place("--days and --times"), columns, range(1, len(dates) * len(starts) + 1), notes=notes)


def in_place_of(made: Table, earlier: Table) -> Table:
    """Periods from `calendar_periods`, with the lengths that the earlier ones had.

    Each takes that of the same date and time, or else the longest at that time of day.
    """
    lengths: dict[datetime | time, int] = {}
    for period in map(period_in, earlier):
        if period.start and period.minutes:
            for when in (period.start, period.start.time()):
                lengths[when] = max(period.minutes, lengths.get(when, 0))
    cells: list[Cell] = [lengths.get(_start(row), lengths.get(row.get("start"), "")) for row in made]
    return replace(made, columns=made.columns | {_EARLIER_MINUTES: cells})


def _dates(typed: str, weekend: frozenset[int]) -> tuple[list[date], list[date]]:
    """The dates that are written, and those that they stand for."""
    try:
        ends = [read_date(end) for end in typed.split("..", 1)]
    except BadValue as bad:
        remedy = "Write the days as 2027-04-26..2027-05-07."
        raise InputError("--days", f"{quoted(typed)} {bad.problem}", remedy) from None
    every_day = (ends[0] + timedelta(days=offset) for offset in range((ends[-1] - ends[0]).days + 1))
    dates = [day for day in every_day if day.weekday() not in weekend or len(ends) == 1]
    if not dates:
        remedy = (
            "Put the first day first. Name a day of the weekend by itself, after a comma, or give --weekend."
        )
        raise InputError("--days", f"{quoted(typed)} holds no weekday.", remedy)
    return ends, dates


def resized_periods(table: Table | None, changes: Iterable[int], weekend: str = "") -> dict[int, Table]:
    """For each change in the number of days, the periods table with that many more or fewer days.

    The result is keyed by the new number of days. An undated period counts as a day. An added day has the
    times of the last of the fullest days. It is on the weekend only if the term uses that day of the week.
    """
    if not table:
        raise InputError("what-if", "the term has no periods.", "Give --periods, or --days and --times.")
    if not table.has("date"):
        lengths = (len(table) + change for change in changes if len(table) + change > 0)
        return {n: table.select([min(row, len(table) - 1) for row in range(n)]) for n in lengths}
    rows: dict[date, list[int]] = {}
    for row in table:
        rows.setdefault(row.get("date"), []).append(row.index)
    fullest = max(reversed(rows.values()), key=len)
    weekdays = {day.weekday() for day in rows} | (set(range(7)) - read_weekend(weekend))
    later = (max(rows) + timedelta(days=ahead) for ahead in range(1, limits.PERIODS))
    days = [*rows, *(day for day in later if day.weekday() in weekdays)]
    tables = {}
    for length in (len(rows) + change for change in changes if len(rows) + change > 0):
        chosen = [(day, row) for day in days[:length] for row in rows.get(day, fullest)]
        resized = table.select([row for _, row in chosen])
        tables[length] = replace(resized, columns={**resized.columns, "date": [day for day, _ in chosen]})
    return tables


def read_periods(table: Table, longest_exam: int, warnings: list[str]) -> tuple[tuple[Period, ...], Table]:
    """The periods in time order, and the table again in that order, numbered, with every length given."""
    if len(table) > limits.PERIODS:
        raise InputError(table.place, f"there are {len(table):,} periods.", f"Keep to {limits.PERIODS:,}.")
    if not (table.has("date") or table.has("start")):
        periods = [period_in(row) for row in table]
    else:
        for column in ("date", "start"):
            if column not in table.columns:
                raise InputError(
                    table.place, f"there is no {column} column.", "Periods need a date and a start."
                )
        distinct = {(_start(row), _minutes(row)): row.index for row in reversed(list(table))}
        if len(distinct) < len(table):
            warnings.append(
                f"{table.place}: repeated periods count once ({len(table) - len(distinct)} dropped)."
            )
        table = table.select(
            [distinct[key] for key in sorted(distinct, key=lambda key: (key[0], key[1] or 0))]
        )
        periods = _with_lengths(table, longest_exam, warnings)
    unsaved = ("period", "end", _EARLIER_MINUTES)
    columns = {name: cells for name, cells in table.columns.items() if name not in unsaved}
    numbers: list[Cell] = [*range(1, len(periods) + 1)]
    tidy: dict[str, list[Cell]] = {
        "period": numbers,
        **{name: columns.get(name, [""] * len(periods)) for name in ("date", "start")},
        "minutes": [period.minutes or "" for period in periods],
    }
    labels = table.columns.get("period", [])
    if any(not str(label).isdigit() for label in labels if label):
        columns["period label"] = labels
    return tuple(periods), replace(table, columns=tidy | columns | tidy)


def period_in(row: Row) -> Period:
    """With no length unless the row gives one."""
    is_dated = row.get("date") is not None or row.get("start") is not None
    start, minutes = (_start(row), _minutes(row)) if is_dated else (None, row.get("minutes"))
    return Period(start, minutes, row.get("penalty", 0), row.get("name", ""))


def _start(row: Row) -> datetime:
    return datetime.combine(row.need("date"), row.need("start"))


def _minutes(row: Row) -> int | None:
    stated: int | None = row.get("minutes")
    if row.get("end") is None:
        return stated
    length = (datetime.combine(row.need("date"), row.get("end")) - _start(row)) // timedelta(minutes=1)
    if length <= 0:
        raise row.error("end", "is not after the start.", "Use the 24-hour clock, or add pm.")
    if stated not in (None, length):
        raise row.error(
            "end", f"is {length} minutes after the start, not {stated}.", "Correct one of the two."
        )
    return length


def _with_lengths(table: Table, longest_exam: int, warnings: list[str]) -> list[Period]:
    starts, assumed = [_start(row) for row in table], max(USUAL_MINUTES, longest_exam)
    gaps = [
        next(((later - start) // timedelta(minutes=1) for later in starts if later > start), None)
        for start in starts
    ]
    usual = [min(assumed, gap or assumed) for gap in gaps]
    kept = _kept_lengths(table, gaps, usual, longest_exam, warnings)
    periods = [
        replace(period_in(row), minutes=_minutes(row) or kept.get(row.index, usual[row.index]))
        for row in table
    ]
    if any(_minutes(row) is None and row.index not in kept for row in table):
        warnings.append(
            f"Periods with no length are taken to last {assumed} minutes, or until the next starts."
        )
    if early := next((row for row in table if row.get("start") < time(6)), None):
        warnings.append(
            f"{early.place()}: a period starts at {early.get('start'):%H:%M}. For the afternoon, add pm."
        )
    return periods


def _kept_lengths(
    table: Table, gaps: Sequence[int | None], usual: Sequence[int], longest_exam: int, warnings: list[str]
) -> dict[int, int]:
    """By row, the earlier lengths, cut short at the next start. None is kept if an exam would fit nowhere."""
    earlier = {row.index: row.get(_EARLIER_MINUTES) for row in table if row.get(_EARLIER_MINUTES)}
    kept = {at: min(minutes, gaps[at] or minutes) for at, minutes in earlier.items()}

    def in_words(lengths: dict[int, int]) -> str:
        pairs = sorted({(Row(table, at).get("start"), minutes) for at, minutes in lengths.items()})
        return listing((f"{minutes} minutes at {start:%H:%M}" for start, minutes in pairs), 6)

    if (
        max((kept.get(at, minutes) for at, minutes in enumerate(usual)), default=0)
        < longest_exam
        <= max(usual, default=0)
    ):
        warnings.append(
            f"Periods do not keep their earlier lengths ({in_words(earlier)}), as an exam of {longest_exam} "
            "minutes would fit in none. To choose their lengths, use the periods sheet or --periods."
        )
        return {}
    whole = {at: minutes for at, minutes in kept.items() if minutes == earlier[at]}
    if any(minutes != usual[at] for at, minutes in whole.items()):
        warnings.append(f"Periods keep their earlier lengths: {in_words(whole)}.")
    if cut := {at: minutes for at, minutes in kept.items() if at not in whole}:
        warnings.append(f"Some periods are shorter than before, to end as the next starts: {in_words(cut)}.")
    return kept
