"""The students table: each student's arrangements, unavailable hours, daily limit and groups."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property

from importers.errors import InputError, did_you_mean, quoted
from importers.tables.schema import STUDENTS
from importers.tables.table import Row, Table
from importers.tables.values import key
from importers.term.allowances import read_allowance
from importers.term.names import Names, rows_by_name
from importers.term.rooms import read_needs, site_named, sites_of
from importers.term.times import read_hours
from solvers.common.words import listing
from solvers.timetabling.arrangements import NO_ARRANGEMENT, Arrangement
from solvers.timetabling.rules import AtMost, Rule, Unavailable
from solvers.timetabling.term import Term

_HIGHEST_DAILY_LIMIT = 20
_ARRANGEMENTS = [
    each.name for each in STUDENTS.columns if each.name not in ("student", "name", "group", "email")
]
_OF_ROOMS = ("max_in_room", "needs", "site")
"""The arrangements that are passed over in a term with no rooms."""


class Students:
    """Finds students by id or by group. Ids match even if one has lost its leading zeros."""

    def __init__(self, term: Term, table: Table | None) -> None:
        self._ids, self.table = term.students, table

    @cached_property
    def _numbers(self) -> dict[str, int]:
        exact = {key(student): number for number, student in enumerate(self._ids)}
        bare = Counter(name.lstrip("0") for name in exact)
        return {name.lstrip("0"): n for name, n in exact.items() if bare[name.lstrip("0")] == 1} | exact

    def number(self, student: str) -> int | None:
        """None for one who sits no exam."""
        return self._numbers.get(key(student), self._numbers.get(key(student).lstrip("0")))

    @cached_property
    def _listed(self) -> set[str]:
        return {key(str(each)).lstrip("0") for each in self.table.columns["student"]} if self.table else set()

    def is_known(self, student: str) -> bool:
        """One who is only in the students table is known too: they may have withdrawn."""
        return self.number(student) is not None or key(student).lstrip("0") in self._listed

    @cached_property
    def _groups(self) -> tuple[Names, dict[str, set[int | None]]]:
        """The groups' names, and their members by key."""
        names, members = Names("group"), dict[str, set[int | None]]()
        for row in self.table if self.table and self.table.has("group") else ():
            for group in filter(
                None, (each.strip(" .") for each in re.split(r"[;\n]", row.get("group", "")))
            ):
                if key(group) not in members:
                    names.add(group, None)
                members.setdefault(key(group), set()).add(self.number(row.need("student")))
        return names, members

    @property
    def groups(self) -> Names:
        return self._groups[0]

    def is_group(self, name: str) -> bool:
        return key(name).strip(".") in self._groups[1]

    def named_in(self, row: Row, column: str) -> tuple[frozenset[int], list[str]]:
        """The students of a list of ids and groups, and that list."""
        (groups, members), found = self._groups, set[int | None]()
        for name in (names := groups.split(row.get(column))):
            group = key(name).strip(".")
            if group not in members and not self.is_known(name):
                remedy = "Correct it, or write it under group in the students table."
                problem = f"{quoted(name)} is neither a student nor a group."
                raise InputError(row.place(column), problem, did_you_mean(name, groups.spellings) + remedy)
            found |= members.get(group, {self.number(name)})
        return frozenset(each for each in found if each is not None), names

    @cached_property
    def arranged(self) -> list[tuple[int | None, Row]]:
        """The rows that have an arrangement, each with its student's number."""
        if not self.table or not (columns := list(filter(self.table.has, _ARRANGEMENTS))):
            return []
        rows = rows_by_name(self.table, "student").values()
        given = (row for row in rows if any(row.get(column) is not None for column in columns))
        return [(self.number(row.get("student")), row) for row in given]


def read_arrangements(students: Students, term: Term, warnings: list[str]) -> dict[int, Arrangement]:
    if not (table := students.table):
        return {}
    if unknown := [quoted(row.get("student")) for number, row in students.arranged if number is None]:
        warnings.append(
            f"{table.place}: no exam is sat by {listing(unknown, 6)}, so their arrangements are not used."
        )
    if not term.rooms:
        warnings += (table.without_effect(column, "rooms") for column in _OF_ROOMS if table.has(column))
    sites = sites_of(term.rooms)
    found = {n: _arrangement(row, term, sites) for n, row in students.arranged if n is not None}
    return {student: own for student, own in found.items() if own != NO_ARRANGEMENT}


def _arrangement(row: Row, term: Term, sites: list[str]) -> Arrangement:
    if row.get("max_in_room") == 0:
        raise row.error("max_in_room", "is too few.", "It counts the student too: give 1 or more.")
    usual = (
        read_allowance(row, "extra_time"),
        read_allowance(row, "rest_breaks"),
        row.get("own_room") == "yes",
    )
    if not term.rooms:
        return Arrangement(*usual)
    site = site_named(row.get("site"), sites, row, "site") if row.get("site") else ""
    return Arrangement(*usual, row.get("max_in_room"), read_needs(row, term.rooms), site)


def personal_rules(students: Students, term: Term) -> Iterator[Rule]:
    """The rules for students' unavailable hours and daily limits. The hours may lie outside the term."""
    for student, row in students.arranged:
        if student is None:
            continue
        source = f"{term.students[student]}, {row.source}"
        if row.get("unavailable"):
            hours, exams = read_hours(row, "unavailable", term, strict=False), term.exams_of[student]
            yield Unavailable(exams=exams, hours=hours, student=student, source=source, column="unavailable")
        if (limit := row.get("max_per_day")) is not None:
            if not 1 <= limit <= _HIGHEST_DAILY_LIMIT:
                remedy = f"Give 1 to {_HIGHEST_DAILY_LIMIT}, or leave it blank."
                raise row.error("max_per_day", "is out of range.", remedy)
            whose = frozenset([student])
            yield AtMost(
                limit=limit, span=1, unit="days", students=whose, source=source, column="max_per_day"
            )
