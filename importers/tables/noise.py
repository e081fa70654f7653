"""Rows that are not data: blank ones, ruled lines, comments, repeats of the header, and totals."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from importers.grids import Cell
from importers.tables.values import text
from importers.vocabulary import is_total
from solvers.common.words import count, listing

BLANK = "blank"
"""The reason to skip a row that is empty, or only a ruled line."""
REPEATED_HEADER = "a repeat of the header"
"""The reason to skip a header that a report prints again on each page."""
TOTAL = "a total"
"""The reason to skip a total, a subtotal or a report's footer."""


def reason_to_skip(row: Sequence[Cell], header: Sequence[str]) -> str | None:
    """Why a row is not data, if it is not."""
    cells = list(filter(None, map(text, row)))
    if not cells or (
        not cells[0][0].isalnum() and all(re.fullmatch(r"[-=_`~+: ]+|```\w+", cell) for cell in cells)
    ):
        return BLANK
    if cells[0] in header:
        same = sum(bool(own) and own == text(cell) for own, cell in zip(header, row, strict=False))
        is_second_line = same > 2 and not any(map(str.isdigit, "".join(cells[:3])))
        if is_second_line or cells == list(filter(None, header)):
            return REPEATED_HEADER
    if cells[0].startswith(("# ", "//")):
        return "a comment"
    figures_only = all(re.fullmatch(r"[\d.,: %]+( [a-z]+)?", cell) for cell in cells[1:])
    return TOTAL if figures_only and is_total(cells[0]) else None


@dataclass
class Skipped:
    """Row numbers, by the reason. Blank rows are not worth a mention."""

    rows: dict[str, list[int]] = field(default_factory=dict)

    def add(self, reason: str, row: int) -> None:
        if reason != BLANK:
            self.rows.setdefault(reason, []).append(row)

    def described(self) -> Iterator[str]:
        for reason, rows in self.rows.items():
            numbers = [str(row) for row in sorted(set(rows))]
            which = f"{'rows' if len(numbers) > 1 else 'row'} {listing(numbers, most=8)}"
            yield f"skipped {count(len(numbers), 'row')} ({reason}): {which}."
