"""Builds a term from its tables."""

from dataclasses import dataclass, replace

from importers.errors import InputError, Place, quoted
from importers.tables.table import Row, Table
from importers.tables.values import key
from importers.term.periods import read_periods
from solvers.timetabling.rules import default_rules
from solvers.timetabling.term import Exam, Room, Term
from solvers.timetabling.words import count, listing


@dataclass(frozen=True)
class Built:
    term: Term
    tables: dict[str, Table]
    """The tables as they are saved. Reading these again gives the same term."""
    warnings: tuple[str, ...]


def build_term(tables: dict[str, Table]) -> Built:
    """`tables` holds the enrollments, and any of the others."""
    tables, warnings = dict(tables), list[str]()
    students, codes, sittings, tables["enrollments"] = _enrollments(tables["enrollments"], warnings)
    exams = _exams(codes, tables.get("exams"), warnings)
    rooms = tuple(
        Room(row.get("room"), row.need("seats"), row.get("building", ""), row.get("penalty", 0))
        for row in _by_key(tables.get("rooms"), "room").values()
    )
    if rooms and not any(room.seats for room in rooms):
        raise InputError(
            tables["rooms"].place, "no room has a seat.", "Give each room's number of exam seats."
        )
    warnings += _not_applied(tables)
    term = Term(students, sittings, exams, (), rooms)
    if tables.get("periods"):
        term, tables["periods"] = with_periods(term, tables["periods"], warnings)
    return Built(term, tables, tuple(warnings))


def with_periods(term: Term, table: Table, warnings: list[str]) -> tuple[Term, Table]:
    """The term with these periods and the rules that suit them, and their table as it is saved."""
    periods, table = read_periods(table, max(exam.minutes or 0 for exam in term.exams), warnings)
    term = replace(term, periods=periods)
    return replace(term, rules=default_rules(len(term.exams), len(periods), term.dated)), table


def _enrollments(
    table: Table, warnings: list[str]
) -> tuple[tuple[str, ...], list[str], tuple[tuple[int, ...], ...], Table]:
    """The students, the exams' codes, each student's exams, and the table with each enrollment once."""
    spelled = {name: _one_spelling(table, name, warnings) for name in ("student", "exam")}
    first_row: dict[tuple[str, str], int] = {}
    no_exam = []
    for index, (student, exam) in enumerate(zip(spelled["student"], spelled["exam"], strict=True)):
        if student and exam:
            first_row.setdefault((student, exam), index)
        elif exam:
            Row(table, index).need("student")
        else:
            no_exam.append(str(table.row_numbers[index]))
    if not first_row:
        raise InputError(table.place, "there are no enrollments.", "Add a row for each student and exam.")
    if no_exam:
        warnings.append(
            f"{table.place}: skipped {count(len(no_exam), 'row')} with no exam: {listing(no_exam)}."
        )
    if repeats := len(table) - len(first_row) - len(no_exam):
        warnings.append(f"{table.place}: {count(repeats, 'repeated row')} counted once.")

    codes = sorted({exam for _, exam in first_row})
    number = {code: position for position, code in enumerate(codes)}
    sittings: dict[str, list[int]] = {}
    for student, exam in first_row:
        sittings.setdefault(student, []).append(number[exam])
    students = tuple(sorted(sittings))
    tidy = replace(table, columns={**table.columns, **{name: [*cells] for name, cells in spelled.items()}})
    tidy = tidy.select(list(first_row.values()))
    return students, codes, tuple(tuple(sorted(sittings[student])) for student in students), tidy


def _one_spelling(table: Table, column: str, warnings: list[str]) -> list[str]:
    """The column, with ids that differ only in case or spaces spelled as they first appear."""
    cells = [str(cell) for cell in table.columns[column]]
    first: dict[str, str] = {}
    spelling = {cell: first.setdefault(key(cell), cell) for cell in dict.fromkeys(cells)}
    if others := [f"{quoted(cell)} as {quoted(usual)}" for cell, usual in spelling.items() if cell != usual]:
        warnings.append(f"{table.place}: read the {column} {listing(others, most=5)}.")
    return [spelling[cell] for cell in cells]


def _by_key(table: Table | None, column: str) -> dict[str, Row]:
    """A table's rows by their name. A row may be repeated, but not contradicted."""
    rows: dict[str, Row] = {}
    for row in table or ():
        first = rows.setdefault(key(row.need(column)), row)
        for other in row.table.headers.keys() - {column} if first is not row else ():
            if row.get(other) != first.get(other):
                problem = f"is also in row {first.number}, with a different {row.table.headers[other]}."
                raise row.error(column, problem, f"Keep one row for each {column}.")
    return rows


def _exams(codes: list[str], table: Table | None, warnings: list[str]) -> tuple[Exam, ...]:
    rows = _by_key(table, "exam")
    exams, unlisted = [], []
    for code in codes:
        if row := rows.pop(key(code), None):
            details = {name: row.get(name, "") for name in ("title", "department", "instructor")}
            exams.append(Exam(code, minutes=row.get("minutes"), **details))
        else:
            exams.append(Exam(code))
            unlisted.append(code)
    if table and unlisted:
        warnings.append(
            f"{table.place} does not list {count(len(unlisted), 'exam')}, taken to last a whole period: "
            f"{listing(unlisted, most=6)}."
        )
    if table and rows:
        unused = listing((row.get("exam") for row in rows.values()), most=6)
        warnings.append(
            f"{table.place} lists {count(len(rows), 'exam')} with no students, left out: {unused}."
        )
    return tuple(exams)


def _not_applied(tables: dict[str, Table]) -> list[str]:
    places: list[Place] = [tables[name].place for name in ("rules", "students") if tables.get(name)]
    if "exams" in tables and tables["exams"].has("needs"):
        places.append(replace(tables["exams"].place, column=tables["exams"].headers["needs"]))
    return [
        f"{place}: NOT APPLIED. This version keeps it in the workbook, but does not obey it."
        for place in places
    ]
