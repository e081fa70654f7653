"""Builds a term from its tables."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from importers import limits
from importers.errors import InputError, did_you_mean, quoted
from importers.tables.table import Row, Table
from importers.tables.values import key
from importers.term.locks import read_locks
from importers.term.merging import apply_merges
from importers.term.names import Names
from importers.term.periods import numbered_periods, read_periods
from importers.term.rule_entries import Context
from importers.term.rules import read_rules
from importers.term.sittings import read_sittings
from importers.term.students import personal_rules, read_arrangement
from solvers.common.words import count, listing
from solvers.timetabling.arrangements import Arrangement
from solvers.timetabling.defaults import default_rules
from solvers.timetabling.rules import Needs
from solvers.timetabling.term import Exam, Room, Term

_ARRANGEMENTS = ("extra_time", "own_room", "unavailable", "max_per_day")


@dataclass(frozen=True)
class Built:
    term: Term
    tables: dict[str, Table]
    """The tables as they are saved. Reading these again gives the same term."""
    warnings: tuple[str, ...]
    codes: Names
    """Every code that a rule may name."""
    timetable: Table | None
    """The one that holds the locks."""

    def with_periods(self, table: Table, strict: bool = True) -> "Built":
        """The term with these periods, and its rules read for them.

        Unless `strict`, a rule may name times that these periods do not have.
        """
        warnings, tables = list(self.warnings), dict(self.tables)
        longest = max(exam.minutes or 0 for exam in self.term.exams)
        periods, tables["periods"] = read_periods(table, longest, warnings)
        limits.within(
            len(periods) * len(self.term.exams), limits.EXAM_PERIODS, "exams times periods", table.place
        )
        term = replace(self.term, periods=periods)
        defaults = default_rules(term)
        rules = read_rules(tables.get("rules"), Context(term, self.codes, defaults, strict), warnings)
        for student, row in _student_rows(tables.get("students"), term).items():
            rules += personal_rules(student, row, term)
        rules += _needs(tables.get("exams"), term, self.codes)
        rules += read_locks(self.timetable, term, strict)
        return replace(
            self,
            term=replace(term, rules=tuple(rules)),
            tables=tables,
            warnings=tuple(dict.fromkeys(warnings)),
        )


def build_term(tables: dict[str, Table], timetable: Table | None = None) -> Built:
    """`tables` holds the enrollments, and any of the others. `timetable` may hold locks."""
    tables, warnings = dict(tables), [note for table in tables.values() for note in table.notes]
    listed = _by_key(tables.get("exams"), "exam")
    kept = [row.get("exam") for row in listed.values() if row.get("keep") == "yes"]
    students, codes, sittings, tables["enrollments"] = read_sittings(tables["enrollments"], kept, warnings)
    exams = _exams(codes, tables.get("exams"), warnings)
    if "rooms" in tables:
        limits.within(len(tables["rooms"]), limits.ROOMS, "rooms", tables["rooms"].place)
    rooms = tuple(
        Room(
            row.get("room"),
            row.need("seats"),
            row.get("building", ""),
            row.get("penalty", 0),
            _features(row, "features"),
        )
        for row in _by_key(tables.get("rooms"), "room").values()
    )
    if rooms and not any(room.seats for room in rooms):
        raise InputError(
            tables["rooms"].place, "no room has a seat.", "Give each room's number of exam seats."
        )
    known = [row.get("exam") for row in listed.values()]
    term, names = apply_merges(Term(students, sittings, exams, (), rooms), tables.get("rules"), known)
    rows = _student_rows(tables.get("students"), term, warnings)
    arrangements = {
        student: own for student, row in rows.items() if (own := read_arrangement(row)) != Arrangement()
    }
    built = Built(replace(term, arrangements=arrangements), tables, tuple(warnings), names, timetable)
    if tables.get("periods"):
        return built.with_periods(tables["periods"])
    trial = built.with_periods(numbered_periods(1), strict=False)  # To find the rules' errors now.
    return replace(built, warnings=trial.warnings)


def _student_rows(table: Table | None, term: Term, warnings: list[str] | None = None) -> dict[int, Row]:
    """The row of each student who has arrangements. Ids match even if one has lost its leading zeros."""
    if not table or not any(map(table.has, _ARRANGEMENTS)):
        return {}
    exact = {key(student): number for number, student in enumerate(term.students)}
    bare = Counter(name.lstrip("0") for name in exact)
    numbers = {name.lstrip("0"): number for name, number in exact.items() if bare[name.lstrip("0")] == 1}
    found, unknown = {}, []
    for name, row in _by_key(table, "student").items():
        if any(row.get(column) is not None for column in _ARRANGEMENTS):
            if (number := exact.get(name, numbers.get(name.lstrip("0")))) is None:
                unknown.append(quoted(row.get("student")))
            else:
                found[number] = row
    if unknown and warnings is not None:
        warnings.append(
            f"{table.place}: no exam is sat by {listing(unknown, 6)}, so their arrangements are not used."
        )
    return found


def _features(row: Row, column: str) -> frozenset[str]:
    return frozenset(
        filter(None, (" ".join(each.casefold().split()) for each in re.split("[;,]", row.get(column, ""))))
    )


def _needs(table: Table | None, term: Term, codes: Names) -> Iterator[Needs]:
    offered = frozenset[str]().union(*(room.features for room in term.rooms))
    for row in table if table and term.rooms and table.has("needs") else ():
        exam, needs = codes.numbers.get(key(row.need("exam"))), _features(row, "needs")
        if exam is not None and needs:
            for feature in sorted(needs - offered):
                remedy = did_you_mean(feature, offered) + "Correct it, or add it to a room's features."
                raise InputError(row.place("needs"), f"no room has {quoted(feature)}.", remedy)
            yield Needs(exams=(exam,), features=needs, source=row.source)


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
