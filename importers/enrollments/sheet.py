"""A grid divided into a header and rows of data, without its titles, totals and comments."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import islice
from pathlib import PurePath

from importers.enrollments.column import Column
from importers.enrollments.header import HEADER_WITHIN, find_body
from importers.enrollments.patterns import (
    has_digit,
    tokens,
)
from importers.errors import InputError, Place, did_you_mean, quoted
from importers.grids import Cell, Grid
from importers.grids.xlsx_parts import column_number
from importers.tables.noise import Skipped, reason_to_skip
from importers.tables.values import key, text

_ID = re.compile(r"[A-Za-z]*[0-9][!-~]*|[A-Za-z.]+@\S+")
_SAMPLE_RUNS = 8
"""A large sheet's sample is this many runs of consecutive rows, evenly spaced."""
_ROWS_IN_A_RUN = 250
"""Rows are sampled in runs, so that headings stay with the rows below them."""


@dataclass(frozen=True, eq=False)
class Sheet:
    grid: Grid
    header: list[str]
    """Empty if there is none."""
    above: list[tuple[int, Sequence[Cell]]]
    """The rows before the body, the header among them, with their numbers."""
    numbers: list[int]
    rows: list[Sequence[Cell]]
    skipped: Skipped = field(default_factory=Skipped)
    _columns: dict[int, Column] = field(default_factory=dict)

    @classmethod
    def of(cls, grid: Grid) -> Sheet:
        grid = _split_on_spaces(grid)
        filled = ((number, row) for number, row in enumerate(grid.rows, 1) if any(map(text, row)))
        top = list(islice(filled, 4 * HEADER_WITHIN))
        texts = [[text(cell) for cell in row] for _, row in top]
        start, has_header = find_body(texts)
        header, first = texts[start - 1] if has_header else [], top[start - 1][0] if start else 0
        sheet = cls(grid, header, top[:start], [], [])
        for number, row in enumerate(grid.rows[first:], first + 1):
            if (
                not (row and _begins_data(row[0], header))
                and (reason := reason_to_skip(row, header)) is not None
            ):
                sheet.skipped.add(reason, number)
                continue
            sheet.numbers.append(number)
            sheet.rows.append(row)
        return sheet

    @property
    def place(self) -> Place:
        return self.grid.place

    @property
    def name(self) -> str:
        """The sheet's name; or the file's, where the sheet has none or one such as "Sheet1"."""
        own = self.place.sheet or ""
        usual = re.fullmatch(r"(?i)((sheet|tabelle|feuil|hoja|sayfa|foglio|planilha|blad|лист) ?\d*)?", own)
        return PurePath(self.place.file).stem if usual else own

    def keeping(self, positions: Sequence[int]) -> Sheet:
        numbers, rows = [self.numbers[at] for at in positions], [self.rows[at] for at in positions]
        return replace(self, numbers=numbers, rows=rows, _columns={})

    def sample(self) -> Sheet:
        """Runs of rows from all over, so that the order of a large file does not mislead."""
        if (size := len(self.rows)) <= _SAMPLE_RUNS * _ROWS_IN_A_RUN:
            return replace(self, skipped=Skipped())
        starts = (run * (size - _ROWS_IN_A_RUN) // (_SAMPLE_RUNS - 1) for run in range(_SAMPLE_RUNS))
        return replace(
            self.keeping([start + at for start in starts for at in range(_ROWS_IN_A_RUN)]), skipped=Skipped()
        )

    def column(self, number: int) -> Column:
        if number not in self._columns:
            raw = [row[number] if number < len(row) else "" for row in self.rows]
            header = self.header[number] if number < len(self.header) else ""
            self._columns[number] = Column(number, header, list(map(cache(text), raw)))
        return self._columns[number]

    @cached_property
    def columns(self) -> list[Column]:
        """The columns that are not empty."""
        used = {number for row in self.rows for number, cell in enumerate(row) if cell != ""}
        return [column for number in sorted(used) if (column := self.column(number)).values]

    def named(self, name: str, option: str) -> int:
        """The column that the user means by a header, a number or letters."""
        headers, width = [key(header) for header in self.header], max(map(len, [self.header, *self.rows]))
        if key(name) in headers:
            return headers.index(key(name))
        if match := re.fullmatch(r"(?:column *)?([0-9]{1,5})|([a-z]{1,2})", name.strip().lower()):
            number = int(match[1]) - 1 if match[1] else column_number(match[2])
            if 0 <= number < width:
                return number
        choices = ", ".join(map(quoted, filter(None, self.header[:12])))
        remedy = (
            did_you_mean(name, self.header)
            + f"Give {f'one of {choices}, or ' * bool(choices)}a number from 1."
        )
        raise InputError(self.place, f"{option} names {quoted(name)}, and there is no such column.", remedy)


def _begins_data(cell: Cell, header: Sequence[str]) -> bool:
    """A quick test, which most rows pass: an id or a code begins no total and no comment."""
    if isinstance(cell, str):
        return bool(_ID.fullmatch(cell)) and cell not in header
    return text(cell) not in header and bool(text(cell))


def _split_on_spaces(grid: Grid) -> Grid:
    """Splits a text file whose columns are separated by spaces alone. Any other grid stays as it is."""
    lines = [row for row in grid.rows[:200] if row]
    single = [text(row[0]) for row in lines if len(row) == 1]
    if grid.place.sheet is not None or len(single) < 0.7 * len(lines) or not single:
        return grid
    aligned = sum("  " in line for line in single) > 0.8 * len(single)
    if not aligned and sum(sum(map(has_digit, tokens(line))) > 1 for line in single) < 0.5 * len(single):
        return grid
    joined = (",".join(map(str, row)).strip() for row in grid.rows)
    rows = [
        re.split(r"\s{2,}", line) if aligned else line.split() if line.count(" ") < 2 else tokens(line)
        for line in joined
    ]
    if aligned and len({len(row) for row in rows[:200] if row != [""]}) > 3:
        rows = [tokens(" ".join(row)) for row in rows]
    return replace(grid, rows=rows, container=grid.container.rpartition(" with ")[0] + " with spaces")
