"""Finds where a sheet's titles end and its data begins, and whether it has a header."""

from __future__ import annotations

import re
from collections import Counter

from importers.enrollments.patterns import (
    has_digit,
    mark,
    shape,
    split_list,
    student_likelihood,
    tokens,
)
from importers.tables.noise import reason_to_skip
from importers.vocabulary import Role, meaning

HEADER_WITHIN = 50
"""The header is looked for among this many rows from the top, not counting blank ones."""


def find_body(rows: list[list[str]]) -> tuple[int, bool]:
    """The first row of data, and whether the row before it is a header."""
    filled = [sum(map(bool, row)) for row in rows]
    wide = sum(count > 1 for count in filled) > len(rows) / 2
    scores = [
        _header_score(row) if count > wide else 0
        for row, count in zip(rows[:HEADER_WITHIN], filled, strict=False)
    ]
    titles = next((at for at, count in enumerate(filled[:HEADER_WITHIN]) if count > 2), None)
    if titles is not None and scores[titles] < 2 and _heads_lists_of_names(rows[titles], rows[titles + 1 :]):
        return titles + 1, True
    if any(scores):
        return scores.index(max(scores)) + 1, True
    start = next(
        (at for at, row in enumerate(rows[:HEADER_WITHIN]) if _is_data(row, rows[at + 1 :], wide)), 0
    )
    return start, start > 0 and filled[start - 1] > wide


def _header_score(row: list[str]) -> float:
    """How much a row looks like a header. One with a student's id in it scores 0, whatever words it has."""
    meanings = [meaning(cell) for cell in row if cell and not re.search(r"\d{3}", cell) and len(cell) < 60]
    if reason_to_skip(row, ()) or any(has_digit(cell) and student_likelihood(cell) >= 0.7 for cell in row):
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
    """Whether the row holds exams' titles, with a list of students' names under each.

    The titles are then found nowhere else, while a name comes up in several columns and once in each.
    """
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
    chance = student_likelihood(value)
    return (0.5, "9" in shape(value)) if chance in (0.35, 0.5) or value.isdecimal() else (chance, True)
