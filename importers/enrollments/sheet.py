"""A grid as a header and a body, less the noise around and within it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import islice
from pathlib import PurePath

from importers.enrollments.looks import (
    has_digit,
    mark,
    mean_studentness,
    shape,
    split_list,
    studentness,
    tokens,
)
from importers.errors import InputError, Place, did_you_mean, quoted
from importers.grids import Cell, Grid
from importers.grids.merges import column_number
from importers.tables.noise import Skipped, noise_of
from importers.tables.values import key, text
from importers.vocabulary import Meaning, Role, meaning

_HEADER_WITHIN = 50
_ID = re.compile(r"[A-Za-z]*[0-9][!-~]*|[A-Za-z.]+@\S+")
_SAMPLE_RUNS, _SAMPLE_RUN = 8, 250


@dataclass(frozen=True, eq=False)
class Column:
    number: int
    """From 0."""
    header: str
    cells: list[str]

    @property
    def name(self) -> str:
        return self.header or f"column {self.number + 1}"

    @cached_property
    def meaning(self) -> Meaning:
        """A header that is itself a code, such as EXAM101, means nothing."""
        is_code = studentness(self.header) <= 0.1 and re.search(r"\d{3}", self.header)
        return Meaning(Role.UNKNOWN) if is_code else meaning(self.header)

    @cached_property
    def values(self) -> list[str]:
        return list(filter(None, self.cells))

    @cached_property
    def distinct(self) -> list[str]:
        return list(dict.fromkeys(self.values))

    @property
    def is_unique(self) -> bool:
        return len(self.distinct) >= 0.9 * len(self.values)

    @cached_property
    def is_marks(self) -> bool:
        return all(mark(value) is not None for value in self.distinct)

    @cached_property
    def is_counter(self) -> bool:
        """Whether it numbers the rows."""
        numbers = [
            int(value)
            for value in self.values[:100]
            if value.isdecimal() and value[0] != "0" and len(value) < 9
        ]
        return len(numbers) > 2 and numbers == list(range(1, len(self.values[:100]) + 1))

    @cached_property
    def is_wordy_list(self) -> bool:
        """Whether it holds lists of titles or names: the pieces come up again in other company."""
        lists = [pieces for value in self.distinct if len(pieces := split_list(value, True)) > 1]
        seen = Counter(piece for value in self.distinct for piece in set(split_list(value, True)))
        again = [all(seen[piece] > 1 for piece in pieces) for pieces in lists]
        return len(lists) >= 0.2 * len(self.distinct) and sum(again) > 0.6 * len(lists)

    @cached_property
    def has_lists(self) -> bool:
        return any(len(split_list(value)) > 1 for value in self.distinct)

    @cached_property
    def items(self) -> list[str]:
        """Its different values, with lists taken apart."""
        return list(dict.fromkeys(item for value in self.distinct[:500] for item in split_list(value)))

    @cached_property
    def studentness(self) -> float:
        return mean_studentness(self.items)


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
        top = list(islice(filled, 4 * _HEADER_WITHIN))
        texts = [[text(cell) for cell in row] for _, row in top]
        start, has_header = _find_body(texts)
        header, first = texts[start - 1] if has_header else [], top[start - 1][0] if start else 0
        sheet = cls(grid, header, top[:start], [], [])
        for number, row in enumerate(grid.rows[first:], first + 1):
            if not (row and _begins_data(row[0], header)) and (reason := noise_of(row, header)) is not None:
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
        """Its own, or its file's if it has none that says anything."""
        own = self.place.sheet or ""
        usual = re.fullmatch(r"(?i)((sheet|tabelle|feuil|hoja|sayfa|foglio|planilha|blad|лист) ?\d*)?", own)
        return PurePath(self.place.file).stem if usual else own

    def keeping(self, positions: Sequence[int]) -> Sheet:
        numbers, rows = [self.numbers[at] for at in positions], [self.rows[at] for at in positions]
        return replace(self, numbers=numbers, rows=rows, _columns={})

    def sample(self) -> Sheet:
        """Runs of rows from all over, so that the order of a large file does not mislead."""
        if (size := len(self.rows)) <= _SAMPLE_RUNS * _SAMPLE_RUN:
            return replace(self, skipped=Skipped())
        starts = (run * (size - _SAMPLE_RUN) // (_SAMPLE_RUNS - 1) for run in range(_SAMPLE_RUNS))
        return replace(
            self.keeping([start + at for start in starts for at in range(_SAMPLE_RUN)]), skipped=Skipped()
        )

    def column(self, number: int) -> Column:
        if number not in self._columns:
            raw = [row[number] if number < len(row) else "" for row in self.rows]
            header = self.header[number] if number < len(self.header) else ""
            self._columns[number] = Column(number, header, list(map(cache(text), raw)))
        return self._columns[number]

    @cached_property
    def columns(self) -> list[Column]:
        """Those with a value."""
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
    """Text whose columns are set apart by spaces alone."""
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


def _find_body(rows: list[list[str]]) -> tuple[int, bool]:
    """The first row of data, and whether the row before it is a header."""
    filled = [sum(map(bool, row)) for row in rows]
    wide = sum(count > 1 for count in filled) > len(rows) / 2
    scores = [
        _header_score(row) if count > wide else 0
        for row, count in zip(rows[:_HEADER_WITHIN], filled, strict=False)
    ]
    titles = next((at for at, count in enumerate(filled[:_HEADER_WITHIN]) if count > 2), None)
    if titles is not None and scores[titles] < 2 and _heads_lists_of_names(rows[titles], rows[titles + 1 :]):
        return titles + 1, True
    if any(scores):
        return scores.index(max(scores)) + 1, True
    start = next(
        (at for at, row in enumerate(rows[:_HEADER_WITHIN]) if _is_data(row, rows[at + 1 :], wide)), 0
    )
    return start, start > 0 and filled[start - 1] > wide


def _header_score(row: list[str]) -> float:
    """A row with an id in it is data, whatever words it has."""
    meanings = [meaning(cell) for cell in row if cell and not re.search(r"\d{3}", cell) and len(cell) < 60]
    if noise_of(row, ()) or any(has_digit(cell) and studentness(cell) >= 0.7 for cell in row):
        return 0
    known = [each for each in meanings if each.role is not Role.UNKNOWN]
    if len(known) < min(3, sum(map(bool, row)) / 2) and not any(
        each.as_student >= 2 or each.as_exam >= 2 for each in known
    ):
        return 0
    strongest = max((each.as_student for each in known), default=0) + max(
        (each.as_exam for each in known), default=0
    )
    return strongest + len(known) / 2


def _heads_lists_of_names(row: list[str], below: list[list[str]]) -> bool:
    """Whether its cells are found nowhere else, while those below come up again, each in other columns."""
    cells = [(at, cell) for other in below for at, cell in enumerate(other) if cell]
    different = {cell for _, cell in cells}
    in_lists = len(set(cells)) > max(0.95 * len(cells), 1.5 * len(different)) and not any(
        map(has_digit, different)
    )
    return in_lists and different.isdisjoint(row) and max(at for at, _ in cells) < len(row)


def _is_data(row: list[str], below: list[list[str]], wide: bool) -> bool:
    """Whether most of a row's cells are of a kind that is found further down their columns."""
    votes = []
    for at, cell in enumerate(row):
        others = [other[at] for other in below[:40] if at < len(other) and other[at]]
        if cell and others:
            if all(mark(other) is not None for other in others[1:] or others):
                votes.append(mark(cell) is not None)
            else:
                first = split_list(cell)[:1] or (cell,)
                kinds = Counter(_kind(item) for other in others for item in split_list(other)[:1])
                votes.append(kinds[_kind(first[0])] >= 0.15 * kinds.total())
    if wide and sum(map(bool, row)) == 1:
        alone = "".join(row)
        return all(votes) and bool(votes) and has_digit(alone) and len(tokens(alone)) < 3
    return sum(votes) > len(votes) / 2 or not votes


def _kind(value: str) -> tuple[float, bool]:
    chance = studentness(value)
    return (0.5, "9" in shape(value)) if chance in (0.35, 0.5) or value.isdecimal() else (chance, True)
