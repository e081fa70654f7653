"""Titles, departments, lengths, instructors and names that stand beside the enrollments."""

from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import replace
from typing import TypeAlias

from importers.enrollments.candidates import name_columns
from importers.enrollments.column import Column
from importers.enrollments.reading import Entries, Reading, cells_of
from importers.enrollments.sheet import Sheet
from importers.errors import Place
from importers.grids import Cell
from importers.tables import values
from importers.tables.schema import EXAMS
from importers.tables.table import Table
from importers.vocabulary import Role

Details: TypeAlias = dict[str, dict[str, Cell]]
"""By the tidy name of a column, then by the student or exam."""
_OF_EXAMS = {
    Role.TITLE: "title",
    Role.DEPARTMENT: "department",
    Role.MINUTES: "minutes",
    Role.INSTRUCTOR: "instructor",
}


def find_details(sheet: Sheet, reading: Reading, entries: Entries) -> tuple[Details, Details]:
    """The details of the exams, and those of the students, in the columns that the reading does not use."""
    sample, of_exams, of_students = sheet.sample(), Details(), Details()
    used = {column.number for column in (*reading.student, *reading.exam)}
    if reading.layout in ("long", "by-exam"):
        for column in (column for column in sample.columns if column.number not in used):
            is_title = column.meaning.role in (Role.EXAM, Role.SUBJECT) and column.student_likelihood > 0.3
            name = (
                "title"
                if is_title and not column.values[0].isdecimal()
                else _OF_EXAMS.get(column.meaning.role)
            )
            if (
                name
                and name not in of_exams
                and (found := _by_owner(sheet, [column], entries.exams, entries, name))
            ):
                of_exams[name] = found
    names = [column for column in name_columns(sample) if column.number not in used]
    if names and reading.student and reading.layout not in ("by-exam", "cohorts"):
        of_students["name"] = _by_owner(sheet, names, entries.students, entries, "name")
    return of_exams, of_students


def _by_owner(
    sheet: Sheet, columns: list[Column], owners: list[str], entries: Entries, name: str
) -> dict[str, Cell]:
    """The value that the columns give each exam or student in `owners`.

    The result is empty if over a quarter of them have several values: the column then describes something
    else, as a student's department does beside an exam.
    """
    by_row = dict(zip(sheet.numbers, cells_of(sheet, columns, " "), strict=True))
    seen: dict[str, Counter[str]] = defaultdict(Counter)
    for owner, row in zip(owners, entries.rows, strict=True):
        if cell := by_row.get(row):
            seen[owner][cell] += 1
    if name == "instructor":
        return {owner: "; ".join(cells) for owner, cells in seen.items()}
    if name == "minutes":
        return _lengths(columns[0], seen, entries)
    if sum(len(cells) > 1 for cells in seen.values()) > len(seen) / 4:
        return {}
    return {owner: cells.most_common(1)[0][0] for owner, cells in seen.items()}


def _lengths(column: Column, seen: dict[str, Counter[str]], entries: Entries) -> dict[str, Cell]:
    """The most common length of each exam: a longer one may be a student's extra time."""
    read = next(each for each in EXAMS.columns if each.name == "minutes").reader(
        column.header, column.distinct
    )
    lengths: dict[str, Cell] = {}
    for exam, cells in seen.items():
        with suppress(values.BadValue):
            lengths[exam] = read(cells.most_common(1)[0][0])
    if doubtful := [exam for exam, cells in seen.items() if exam not in lengths or len(cells) > 1]:
        entries.notes.append(
            f'"{column.name}" is not one readable length for {doubtful[0]}: check the exams sheet.'
        )
    return lengths


def with_details(table: Table | None, details: Details, owner: str, place: Place) -> Table | None:
    """The table of exams or students, with its blanks filled in. A cell that has a value keeps it."""
    if not any(details.values()):
        return table
    table = table or Table(place, {owner: []}, [], {owner: owner})
    columns = {name: list(cells) for name, cells in table.columns.items()}
    rows: dict[str, list[int]] = defaultdict(list)
    for at, name in enumerate(columns[owner]):
        rows[values.key(str(name))].append(at)
    for name in dict.fromkeys(name for found in details.values() for name in found):
        if values.key(name) not in rows:
            rows[values.key(name)].append(len(columns[owner]))
            columns[owner].append(name)
    size = len(columns[owner])
    for column in {*columns, *details}:
        columns.setdefault(column, [])
        columns[column] += [""] * (size - len(columns[column]))
    for column, found in details.items():
        for name, value in found.items():
            for at in rows[values.key(name)]:
                columns[column][at] = columns[column][at] or value
    headers = {**{column: column for column in details}, **table.headers}
    return replace(
        table, columns=columns, row_numbers=[*table.row_numbers, *[0] * (size - len(table))], headers=headers
    )
