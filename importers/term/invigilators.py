"""The invigilators table, with what the rules and the seats say of the same people."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from importers.errors import InputError, quoted
from importers.tables.table import Row, Table
from importers.tables.values import key, text
from importers.term.build import Built
from importers.term.names import Names, rows_by_name
from importers.term.rooms import site_named, sites_of
from importers.term.times import has_effect, read_hours
from solvers.timetabling.clock import Hours
from solvers.timetabling.roster.model import Invigilator, OwnExam
from solvers.timetabling.rules import Unavailable
from solvers.timetabling.seats import Sitting
from solvers.timetabling.term import Term


def invigilator_rows(table: Table | None) -> list[Row]:
    rows: dict[str, Row] = {}
    for row in table or ():
        if (first := rows.setdefault(key(row.need("name")), row)) is not row:
            problem = f"this name is also in row {first.number}."
            raise InputError(row.place("name"), problem, "Tell the two apart.")
    return list(rows.values())


def read_invigilators(built: Built, seats: Sequence[Sitting], notes: list[str]) -> tuple[Invigilator, ...]:
    term, rows = built.term, invigilator_rows(built.tables.get("invigilators"))
    students = [_student(row, built, notes) for row in rows]
    exams, away = _own_exams(term, seats, set(students)), _instructors_rules(built)
    people = []
    for row, student in zip(rows, students, strict=True):
        rules = away[key(row.get("name"))]
        barred = [stretch for rule in rules if rule.hard for stretch in rule.hours]
        people.append(
            Invigilator(
                row.get("name"),
                (*(_hours(row, "unavailable", term, notes) or ()), *barred),
                _available(row, term, notes),
                row.get("max_duties"),
                row.get("department", ""),
                _site(row, term, notes),
                "chief" in row.get("role", "").casefold(),
                tuple(exams[student]),
                tuple(stretch for rule in rules if rule.weight for stretch in rule.hours),
            )
        )
    return tuple(people)


def fewest_by_room(rooms: Table | None) -> dict[int, int]:
    """By the position of each room whose `invigilators` cell is filled in."""
    rows = enumerate(rows_by_name(rooms, "room").values())
    return {room: row.get("invigilators") for room, row in rows if row.get("invigilators") is not None}


def _hours(row: Row, column: str, term: Term, notes: list[str]) -> Hours | None:
    return read_hours(row, column, term, strict=False) if has_effect(row, column, term, notes) else None


def _available(row: Row, term: Term, notes: list[str]) -> Hours | None:
    """A column of that name often says just yes or no."""
    typed = key(row.get("available", ""))
    return None if typed == "yes" else () if typed == "no" else _hours(row, "available", term, notes)


def _site(row: Row, term: Term, notes: list[str]) -> str:
    if row.get("site") is None:
        return ""
    if not (sites := sites_of(term.rooms)):
        notes.append(row.table.without_effect("site", "sites"))
        return ""
    return site_named(row.get("site"), sites, row, "site")


def _student(row: Row, built: Built, notes: list[str]) -> int | None:
    """With no `student` cell, someone whose name is a student's id is that student."""
    typed = row.get("student") or row.get("name")
    if built.students.is_known(typed):
        return built.students.number(typed)
    if row.get("student"):
        notes.append(
            f"{row.place('student')}: {quoted(typed)} sits no exam, so it bars no duty. "
            "If they do sit one, write the id as the enrollments have it."
        )
    return None


def _own_exams(
    term: Term, seats: Sequence[Sitting], students: set[int | None]
) -> Mapping[int | None, list[OwnExam]]:
    """An exam with a window is sat whenever its student likes, so it takes up none of their hours."""
    found: dict[int | None, list[OwnExam]] = defaultdict(list)
    for each in seats if students - {None} else ():
        if each.student in students and each.session and each.exam not in term.windowed:
            site = "" if each.room is None else term.rooms[each.room].site
            found[each.student].append(
                OwnExam(term.exams[each.exam].code, each.session.start, each.end, site)
            )
    return found


def _instructors_rules(built: Built) -> Mapping[str, list[Unavailable]]:
    """By the key of each name. A rule knows only its instructors' exams, so their names come from its row."""
    found = defaultdict(list)
    names = Names.of("instructor", built.term.instructors)
    for row, rule in _rows_and_rules(built):
        for name in names.split(text(row.get("applies_to", ""))):
            found[key(name)].append(rule)
    return found


def _rows_and_rules(built: Built) -> Iterator[tuple[Row, Unavailable]]:
    rules = {rule.source: rule for rule in built.term.rules_like(Unavailable) if rule.student is None}
    return ((row, rules[row.source]) for row in built.tables.get("rules", ()) if row.source in rules)
