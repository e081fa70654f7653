"""`.sol` files. With rooms: a `period, room` line for each exam. Without: `exam period` lines. All from 0."""

from pathlib import Path

from importers.benchmarks import lines_of, numbers
from importers.errors import InputError, Place
from importers.grids import Cell, Grid, read_bytes
from solvers.timetabling.rules import MaxRooms, Split
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable


def read_solution(path: Path, term: Term) -> Grid:
    """As a timetable's grid, with the rows numbered as the lines are."""
    lines = list(lines_of(read_bytes(path), str(path)))
    if term.rooms and len(lines) != len(term.exams):
        problem = f"it has {len(lines):,} lines, but the term has {len(term.exams):,} exams."
        raise InputError(str(path), problem, "Give a period and a room for each exam, in order.")
    by_number = {exam.code.lstrip("0"): exam.code for exam in term.exams if exam.code.isdecimal()}
    rows: list[list[Cell]] = [["exam", "period", "room"] if term.rooms else ["exam", "period"]]
    for exam, (place, words) in enumerate(lines):
        if term.rooms:
            period, room = numbers(words, place, "12, 3", 2)
            if room >= len(term.rooms):
                raise InputError(place, f"there is no room {room}.", f"Give 0 to {len(term.rooms) - 1}.")
            rows.append([term.exams[exam].code, period + 1, term.rooms[room].name])
        else:
            (period,), code = numbers(words[-1:], place, "0001 12"), " ".join(words[:-1])
            rows.append([by_number.get(code.lstrip("0"), code), period + 1])
        if period >= len(term.periods) > 0:
            raise InputError(place, f"there is no period {period}.", f"Give 0 to {len(term.periods) - 1}.")
    return Grid(Place(str(path)), rows, "solution")


def check_solution_fits(term: Term, path: Path) -> None:
    """The format has one room for each exam, so the term's rules must promise that."""
    single = {
        exam
        for rule in term.rules
        if rule.hard and (isinstance(rule, Split) or (isinstance(rule, MaxRooms) and rule.limit == 1))
        for exam in (rule.exams if isinstance(rule, MaxRooms) else range(len(term.exams)))
    }
    if term.moves_students:
        problem = ".sol has one time for each exam, and these may have several sittings."
        raise InputError(str(path), problem, "Write .xlsx.")
    if len(term.rooms) > 1 and (len(single) < len(term.exams) or term.arrangements):
        raise InputError(
            str(path), ".sol has one room for each exam, and these may take more.", "Write .csv or .xlsx."
        )


def write_solution(term: Term, timetable: Timetable, path: Path) -> bytes:
    lines = []
    for exam, period, bookings in zip(term.exams, timetable.periods, timetable.bookings, strict=True):
        if period is None or len(bookings) > 1:
            problem = f"{exam.code} has {'no period' if period is None else 'several rooms'}."
            raise InputError(str(path), problem, "A .sol file cannot say that: write .csv or .xlsx.")
        room = bookings[0].room if bookings else 0  # The format has no way to leave an exam unseated.
        lines.append(f"{period}, {room}\n" if term.rooms else f"{exam.code} {period}\n")
    return "".join(lines).encode("utf-8", "replace")
