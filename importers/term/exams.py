"""The exams table: each exam's details, and the rules that its needs and its fixed time make."""

from collections.abc import Iterator

from importers import limits
from importers.tables import values
from importers.tables.table import Row, Table
from importers.tables.values import key
from importers.term.names import Names, rows_by_name
from importers.term.rooms import read_needs
from importers.term.times import has_effect, read_times
from solvers.common.words import count, listing
from solvers.timetabling.rules import Needs, OnlyIn, Rule
from solvers.timetabling.term import Exam, Term


def read_exams(codes: list[str], table: Table | None, warnings: list[str]) -> tuple[Exam, ...]:
    rows = rows_by_name(table, "exam")
    exams, unlisted = [], []
    for code in codes:
        if row := rows.pop(key(code), None):
            exams.append(_exam(code, row))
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


def _exam(code: str, row: Row) -> Exam:
    if not 1 <= row.get("sittings", 1) <= limits.SITTINGS:
        raise row.error("sittings", "is out of range.", f"Give 1 to {limits.SITTINGS}, or leave it blank.")
    return Exam(
        code,
        row.get("title", ""),
        row.get("minutes"),
        row.get("department", ""),
        row.get("instructor", ""),
        mode=row.get("mode", "in person"),
        window=row.get("window") and values.window_minutes(row.get("window")),
        sittings=row.get("sittings", 1),
    )


def _planned(table: Table | None, codes: Names, *columns: str) -> Iterator[tuple[int, Row]]:
    """The rows of the exams that are in the timetable, if any row has one of these columns."""
    for row in rows_by_name(table, "exam").values() if table and any(map(table.has, columns)) else ():
        if (exam := codes.numbers.get(key(row.get("exam")))) is not None:
            yield exam, row


def check_windows(table: Table | None, term: Term, codes: Names) -> None:
    """Exams have been merged by now, so a row's window must suit the other codes' rows too."""
    for number, row in _planned(table, codes, "window"):
        exam = term.exams[number]
        if row.get("window") is None:
            continue
        if term.needs_room(number):
            remedy = "Write online or take-home under mode, or leave the window blank."
            raise row.error("window", f"is a window, but {exam.code} is held in a room.", remedy)
        if (exam.window or 0) < (exam.minutes or 0):
            problem = f"is shorter than the {exam.minutes} minutes of {exam.code}."
            raise row.error("window", problem, "Give a longer window, or fewer minutes.")
        if exam.sittings > 1:
            problem = f"lets students choose their time, so {exam.code} cannot have several sittings."
            raise row.error("window", problem, "Leave either the window or the sittings blank.")


def exam_rules(
    table: Table | None, term: Term, codes: Names, strict: bool, warnings: list[str]
) -> Iterator[Rule]:
    """Unless `strict`, a fixed time may be one that the periods do not have."""
    for exam, row in _planned(table, codes, "needs", "fixed", "window"):
        if term.needs_room(exam) and (needs := read_needs(row, term.rooms)):
            yield Needs(exams=(exam,), features=needs, source=row.source, column="needs")
        if has_effect(row, "fixed", term, warnings):
            periods = read_times(row, "fixed", term.periods, strict)
            yield OnlyIn(exams=(exam,), periods=periods, source=row.source, column="fixed")
        if row.get("window") and not term.dated:
            warnings.append(row.table.without_effect("window", "dates"))
