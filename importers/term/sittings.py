"""A table of enrollments as each student's exams."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import count as count_from
from itertools import pairwise
from typing import Any

import numpy as np

from importers import limits
from importers.errors import InputError, quoted
from importers.grids import Cell
from importers.tables.table import Row, Table
from importers.tables.values import key
from solvers.common.arrays import Array
from solvers.common.words import count, listing

_COLUMNS = "Check that the right columns are read as the students and the exams."


def read_sittings(
    table: Table, kept: list[str], warnings: list[str]
) -> tuple[tuple[str, ...], list[str], tuple[tuple[int, ...], ...], Table]:
    """The students, the exams' codes, each student's exams, and the table with each enrollment once.

    `kept` are exams to plan even if they have no students.
    """
    (students, who), (sat, what) = (_numbered(table, name, warnings) for name in ("student", "exam"))
    for index in np.flatnonzero((who < 0) & (what >= 0))[:1].tolist():
        Row(table, index).need("student")
    no_exam, rows = (
        [str(table.row_numbers[index]) for index in np.flatnonzero(what < 0).tolist()],
        np.flatnonzero(what >= 0),
    )
    if not len(rows):
        raise InputError(table.place, "there are no enrollments.", "Add a row for each student and exam.")
    codes = sorted({key(code): code for code in (*kept, *sat)}.values())
    what[rows] = np.array([bisect_left(codes, code) for code in sat])[what[rows]]
    pairs, first = np.unique(who[rows] * len(codes) + what[rows], return_index=True)
    if no_exam:
        warnings.append(
            f"{table.place}: skipped {count(len(no_exam), 'row')} with no exam: {listing(no_exam)}."
        )
    if repeats := len(rows) - len(pairs):
        warnings.append(f"{table.place}: {count(repeats, 'repeated row')} counted once.")

    sitting, begins = np.unique(pairs // len(codes), return_index=True)
    loads = np.diff(begins, append=len(pairs))
    limits.within(len(codes), limits.EXAMS, "exams", table.place, _COLUMNS)
    busiest = f"exams for the student {quoted(students[sitting[loads.argmax()]])}"
    limits.within(
        int(loads.max()),
        limits.EXAMS_OF_A_STUDENT,
        busiest,
        table.place,
        "If that is no real student, delete their rows.",
    )
    limits.within(
        int(loads @ (loads - 1)) // 2,
        limits.PAIRS_OF_EXAMS,
        "pairs of one student's exams",
        table.place,
        _COLUMNS,
    )
    exams = _picked(range(len(codes)), pairs % len(codes))
    sittings = tuple(tuple(exams[a:b]) for a, b in pairwise([*begins.tolist(), len(exams)]))
    tidy = replace(
        table, columns={**table.columns, "student": _picked(students, who), "exam": _picked(codes, what)}
    )
    tidy = tidy.select(np.sort(rows[first]).tolist()) if len(pairs) < len(table) else tidy
    return tuple(_picked(students, sitting)), codes, sittings, tidy


def _picked(values: Iterable[Any], positions: Array) -> list[Any]:
    """The values at these positions. Repeats share one object, to save memory."""
    return list(np.array([*values], object)[positions])


def _numbered(table: Table, column: str, warnings: list[str]) -> tuple[list[str], Array]:
    """Its ids in order, and each row's place among them; -1 for a blank.

    Ids that differ only in case or spaces are spelled as they most often are.
    """
    cells, seen, usual = (
        table.columns[column],
        defaultdict[Cell, int](count_from(0).__next__),
        dict[str, int](),
    )
    numbers = np.fromiter(map(seen.__getitem__, cells), np.int64, len(cells))
    typed = list(map(str, seen))
    keys, spelling = list(map(key, typed)), np.arange(len(typed))
    if len(set(keys)) < len(keys):
        by_use = np.argsort(-np.bincount(numbers), kind="stable").tolist()
        spelling[by_use] = [usual.setdefault(keys[at], at) for at in by_use]
        others = [
            f"{quoted(typed[at])} as {quoted(typed[spelling[at]])}" for at in by_use if spelling[at] != at
        ]
        warnings.append(f"{table.place}: read the {column} {listing(others, most=5)}.")
    kept = sorted(filter(typed.__getitem__, np.unique(spelling).tolist()), key=typed.__getitem__)
    place = np.full(len(typed), -1)
    place[kept] = np.arange(len(kept))
    return [typed[at] for at in kept], place[spelling][numbers]
