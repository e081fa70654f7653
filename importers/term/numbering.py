"""Keeps each period number meaning the same date and time, when periods come and go.

Periods are always numbered in time order. So when the periods table of a saved workbook is edited or
replaced, the numbers in its other tables are rewritten before those are read.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cached_property

from importers.grids import Cell, Grid
from importers.grids.grid import Deferred
from importers.tables.table import Row, Table
from importers.tables.values import text
from importers.term.periods import USUAL_MINUTES, period_in, read_periods
from importers.term.record import Record
from importers.term.rules import rule_of
from importers.term.times import REMOVED, items_of, numbers_in
from solvers.common.words import listing
from solvers.timetabling.clock import Period
from solvers.timetabling.declaration import Entry
from solvers.timetabling.rules import WRITTEN
from solvers.timetabling.words import spoken

_COLUMNS = (
    ("exams", "fixed", Entry.TIMES),
    ("students", "unavailable", Entry.HOURS),
    ("rooms", "unavailable", Entry.HOURS),
    ("invigilators", "unavailable", Entry.HOURS),
    ("invigilators", "available", Entry.HOURS),
)
"""The columns of times, by table. The rules table's `value` is one too, for some rules."""
_TIMES = (Entry.TIMES, Entry.HOURS, Entry.LAST_EARLY_TIME)


def numbered_cells(tables: Mapping[str, Table]) -> Iterator[tuple[str, Row, str, Entry]]:
    """Each cell of times that has a period number: its table's name, row and column, and how it is read."""
    rules = tables.get("rules", ())
    cells = [("rules", row, "value", WRITTEN[rule_of(row)].value) for row in rules if row.get("value")]
    for name, column, entry in _COLUMNS:
        if name in tables and column in tables[name].headers and tables[name].has(column):
            cells += ((name, row, column, entry) for row in tables[name] if row.get(column))
    for name, row, column, entry in cells:
        if entry in _TIMES and any(map(numbers_in, items_of(row, column))):
            yield name, row, column, entry


class Numbering:
    """What the period numbers of a saved workbook stand for, among today's periods.

    A number that was saved means the period that it meant then. One that has been typed since means the row
    of the periods sheet that has that number.
    """

    def __init__(self, sheet: Table, today: Table, record: Record | None, timetable: Table | None) -> None:
        """`sheet` is the workbook's periods table, and `today` is that or the one that replaces it."""
        self._today, self._record = read_periods(today, 0, [])[0], record
        self._is_dated = self._today[0].start is not None
        self._rows, self._is_replaced = [period_in(row) for row in sheet], today is not sheet
        self._labels: dict[int, list[int]] = {}
        for row in (row for row in sheet if _number(row.get("period", ""))):
            self._labels.setdefault(int(row.get("period")), []).append(row.index)
        self._saved = record.periods if record else _numbers_used(timetable, self._labels)

    @cached_property
    def is_needed(self) -> bool:
        """Not if every number stands as it is, nor if the term has wholly other dates, or has lost
        or got them.
        """
        if self._is_dated != (self._rows[0].start is not None):
            return False
        before = {each.start for each in (*self._saved.values(), *self._rows * self._is_replaced)}
        if self._is_dated and before and before.isdisjoint(each.start for each in self._today):
            return False
        numbers = {*self._labels, *self._saved}
        return any(self.number(n, is_typed) != n for n in numbers for is_typed in (False, True))

    def number(self, number: int, is_typed: bool) -> int | None:
        """Today's number, or None if the period is gone. One that never meant a period stays as it is."""
        if number not in self._saved and number not in self._labels:
            return None if self._was_deleted(number) else number
        if not self._is_dated:
            at = self._labels[number][0] if number in self._labels else None if self._labels else number - 1
            return at + 1 if at is not None and at < len(self._today) else None
        meant = self._meant(number, is_typed)
        alike = self._by_start.get(meant.start, []) if meant else []
        exact = (at for at in alike if meant and self._today[at].minutes == meant.minutes)
        return next(exact, alike[-1]) + 1 if alike else None

    def _was_deleted(self, number: int) -> bool:
        """With no record, a gap in the sheet's numbers shows it."""
        return self._record is None and min(self._labels, default=number) < number < max(
            self._labels, default=0
        )

    @cached_property
    def _by_start(self) -> dict[datetime | None, list[int]]:
        found: dict[datetime | None, list[int]] = {}
        for at, period in enumerate(self._today):
            found.setdefault(period.start, []).append(at)
        return found

    @cached_property
    def _saved_starts(self) -> set[datetime | None]:
        return {each.start for each in self._saved.values()}

    def _meant(self, number: int, is_typed: bool) -> Period | None:
        """A period whose start was only retyped, on the same day, is still that period."""
        saved, rows = self._saved.get(number), [self._rows[at] for at in self._labels.get(number, ())]
        if saved is None or not rows:
            return saved or next(iter(rows), None)
        if unmoved := [each for each in rows if each.start == saved.start]:
            return unmoved[0]
        is_retimed = rows[0].date == saved.date and rows[0].start not in self._saved_starts
        return rows[0] if is_typed or (is_retimed and saved.start not in self._by_start) else saved

    def in_tables(
        self, tables: dict[str, Table], fresh: Collection[str], notes: list[str]
    ) -> dict[str, Table]:
        """The tables with today's numbers. Those that are `fresh` came from other files than the workbook."""
        columns: dict[tuple[str, str], list[Cell]] = {}
        rewritten = []
        for name, row, column, entry in numbered_cells(tables):
            was = text(row.get(column))
            if name in fresh and self._is_replaced:
                notes.append(f"{row.table.place}: its period numbers count the new periods, in time order.")
                continue
            is_typed = name in fresh or bool(self._record and (name, was) not in self._record.times)
            items = items_of(row, column)
            now = [each for item in items for each in self._rewritten(item, entry, is_typed)]
            if now != items:
                columns.setdefault((name, column), list(tables[name].columns[column]))[row.index] = "; ".join(
                    now
                )
                rewritten.append(f'"{was}" is now "{"; ".join(now)}" ({row.source})')
        for (name, column), cells in columns.items():
            tables = tables | {name: replace(tables[name], columns=tables[name].columns | {column: cells})}
        notes += self._shifts()
        if rewritten:
            notes.append(f"So that period numbers keep meaning the same times, {listing(rewritten, 6)}.")
        return tables

    def _shifts(self) -> list[str]:
        """A note on the periods that have another number."""
        runs: list[list[int]] = []
        for old in sorted({*self._labels, *self._saved}):
            if (new := self.number(old, is_typed=False)) is None or new == old:
                continue
            if runs and (runs[-1][1] + 1, runs[-1][2]) == (old, new - old):
                runs[-1][1] = old
            else:
                runs.append([old, old, new - old])
        said = (
            f"{_range(a, b)} {'is' if a == b else 'are'} now {_range(a + step, b + step)}"
            for a, b, step in runs
        )
        return [f"Periods are numbered in time order, so {listing(said, 6)}."] * bool(runs)

    def _rewritten(self, item: str, entry: Entry, is_typed: bool) -> list[str]:
        """One item of a list of times.

        A period that is gone is written as its date, and marked as removed.
        """
        known = {*self._labels, *self._saved}
        written = numbers_in(item)
        numbers = [each for each in written if each <= max(known)] or written[:1]
        found = {each: self.number(each, is_typed) for each in numbers}
        if all(old == new for old, new in found.items()):
            return [item]
        if entry is Entry.LAST_EARLY_TIME and not any(found.values()):
            earlier = (self.number(each, is_typed) for each in range(numbers[0], 0, -1))
            return [str(next(filter(None, earlier), 1))]
        runs: list[list[int]] = []
        for number in sorted(set(filter(None, found.values()))):
            runs += [[]] * (not runs or runs[-1][-1] + 1 != number)
            runs[-1].append(number)
        gone = (self._removed(old, entry, is_typed) for old, new in found.items() if new is None)
        return [*(_range(run[0], run[-1]) for run in runs), *gone]

    def _removed(self, number: int, entry: Entry, is_typed: bool) -> str:
        period = self._meant(number, is_typed)
        if period is None or period.start is None:
            return f"{number} {REMOVED}"
        end = period.start + timedelta(minutes=period.minutes or USUAL_MINUTES)
        until = f"-{end:%H:%M}" if entry is Entry.HOURS and end.date() == period.date else ""
        return f"{period.start:%Y-%m-%d %H:%M}{until} {REMOVED}"

    def in_timetable(self, table: Table, notes: list[str]) -> Table:
        """A row whose period is gone keeps only its date and start, and its lock ends."""
        if not {"period", "saved period"} <= table.columns.keys():
            return table
        columns = {
            name: list(table.columns[name])
            for name in ("period", "saved period", "locked")
            if name in table.columns
        }
        unlocked = []
        for row in table:
            typed, saved = _number(row.get("period", "")), row.get("saved period")
            if saved:
                columns["saved period"][row.index] = self.number(saved, is_typed=False) or 0
            if not typed:
                continue
            now = self.number(typed, is_typed=typed != saved)
            is_left = now is None and typed == saved
            columns["period"][row.index] = str(
                now or ("" if is_left and self._is_dated else f"{typed} {REMOVED}")
            )
            if is_left and row.get("locked") and _start(row) not in self._by_start.keys() - {None}:
                columns["locked"][row.index] = ""
                start = _start(row)
                unlocked.append(
                    f"{row.get('exam')} ({spoken(start.date(), start.time()) if start else typed})"
                )
        if unlocked:
            notes.append(f"A lock ends when its period is gone: {listing(unlocked, 6)}.")
        return replace(table, columns=table.columns | columns)

    def in_sheet(self, grid: Grid) -> Grid:
        """The seats or the roster, which have period numbers only in an undated term."""
        at = next((at for at, title in enumerate(grid.first_row) if title in ("period", "when")), None)
        if self._is_dated or at is None:
            return grid

        def cell(was: Cell) -> Cell:
            words, _, number = text(was).rpartition(" ")
            now = _number(number) and self.number(int(number), is_typed=False)
            return was if now == 0 else f"{words} {now or REMOVED}".strip()

        return replace(
            grid,
            rows=Deferred(
                lambda: [[*row[:at], *map(cell, row[at : at + 1]), *row[at + 1 :]] for row in grid.rows]
            ),
        )


def _number(typed: str) -> int:
    """0 for anything but a period's number."""
    return int(typed) if typed.isdecimal() and len(typed) < 10 else 0


def _range(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}..{last}"


def _start(row: Row) -> datetime | None:
    is_dated = row.get("date") and row.get("start") is not None
    return datetime.combine(row.get("date"), row.get("start")) if is_dated else None


def _numbers_used(timetable: Table | None, labels: Collection[int]) -> dict[int, Period]:
    """With no record, the timetable still shows when a deleted period was, if it had an exam."""
    rows = (row for row in timetable or () if row.get("saved period", 0) not in {0, *labels})
    return {row.get("saved period"): Period(_start(row)) for row in rows}


def doubtful_numbers(tables: Mapping[str, Table], earlier: Table, periods: tuple[Period, ...]) -> list[str]:
    """A note, if tables from outside a workbook have numbers that meant other times in an earlier
    timetable.
    """
    starts = {_number(row.get("period", "")): _start(row) for row in earlier}
    shifted = {
        n for n, start in starts.items() if start and 0 < n <= len(periods) and periods[n - 1].start != start
    }
    sources = [
        row.source
        for _, row, column, _ in (numbered_cells(tables) if shifted else ())
        if any(number >= min(shifted) for item in items_of(row, column) for number in numbers_in(item))
    ]
    if not sources:
        return []
    return [
        f"From {min(shifted)} on, period numbers may mean other times than in {earlier.place}. "
        f"Check those in {listing(sources, 6)}, or write dates."
    ]
