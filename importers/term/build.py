"""Builds a term from its tables."""

from dataclasses import dataclass, replace

from importers import limits
from importers.tables.table import Table
from importers.term.alternatives import read_appointments
from importers.term.carrying import Classes, carried, enrolled
from importers.term.exams import check_windows, exam_rules, read_exams
from importers.term.locks import read_locks
from importers.term.merging import apply_merges
from importers.term.names import Names, rows_by_name
from importers.term.periods import numbered_periods, read_periods
from importers.term.rooms import closures, read_rooms, with_sites_as_buildings
from importers.term.rotation import with_late_exams
from importers.term.rule_entries import Context
from importers.term.rules import check_limits, read_rules
from importers.term.sittings import read_sittings
from importers.term.students import Students, personal_rules, read_arrangements
from solvers.timetabling.defaults import default_rules
from solvers.timetabling.term import Term


@dataclass(frozen=True)
class Built:
    term: Term
    tables: dict[str, Table]
    """The tables as they are saved. Reading these again gives the same term."""
    warnings: tuple[str, ...]
    codes: Names
    """Every code that a rule may name."""
    students: Students
    timetable: Table | None
    """The one that holds the locks."""

    def with_periods(self, table: Table, strict: bool = True) -> "Built":
        """The term with these periods, and its rules and appointments read for them.

        Unless `strict`, these may name times that the periods do not have.
        """
        warnings, tables, codes, students = list(self.warnings), dict(self.tables), self.codes, self.students
        longest = max(0 if exam.window else exam.minutes or 0 for exam in self.term.exams)
        periods, tables["periods"] = read_periods(table, longest, warnings)
        limits.within(
            len(periods) * len(self.term.exams), limits.EXAM_PERIODS, "exams times periods", table.place
        )
        term = replace(self.term, periods=periods)
        appointments = read_appointments(tables.get("alternatives"), term, codes, students, strict, warnings)
        term = replace(term, appointments=appointments)
        context = Context(term, codes, students, default_rules(term), strict)
        rules = [*read_rules(tables.get("rules"), context, warnings), *personal_rules(students, term)]
        check_limits(rules, tables.get("rules", table).place)
        rules += exam_rules(tables.get("exams"), term, codes, strict, warnings)
        rules += closures(tables.get("rooms"), term, warnings)
        rules += read_locks(self.timetable, term, strict)
        return replace(
            self,
            term=replace(term, rules=tuple(rules)),
            tables=tables,
            warnings=tuple(dict.fromkeys(warnings)),
        )


def build_term(tables: dict[str, Table], timetable: Table | None = None, classes: Classes = dict) -> Built:
    """`tables` holds the enrollments, and any of the others. `timetable` may hold locks.

    `classes` are the enrollments that the timetable was made for.
    """
    tables, warnings = dict(tables), [note for table in tables.values() for note in table.notes]
    listed = rows_by_name(tables.get("exams"), "exam")
    kept = [row.get("exam") for row in listed.values() if row.get("keep") == "yes"]
    ids, codes, sittings, tables["enrollments"] = read_sittings(tables["enrollments"], kept, warnings)
    if "rooms" in tables:
        tables["rooms"] = with_sites_as_buildings(tables["rooms"])
    exams, rooms = read_exams(codes, tables.get("exams"), warnings), read_rooms(tables.get("rooms"))
    term, names = apply_merges(Term(ids, sittings, exams, (), rooms), tables.get("rules"), listed, warnings)
    if "rules" in tables:
        tables["rules"] = with_late_exams(tables["rules"], names, warnings)
    check_windows(tables.get("exams"), term, names)
    students = Students(term, tables.get("students"))
    term = replace(term, arrangements=read_arrangements(students, term, warnings))
    if timetable is not None:
        timetable, term, notes = carried(
            timetable, term, lambda: classes() or enrolled(tables["enrollments"])
        )
        warnings += notes
    built = Built(term, tables, tuple(warnings), names, students, timetable)
    if tables.get("periods"):
        return built.with_periods(tables["periods"])
    trial = built.with_periods(numbered_periods(1), strict=False)  # To find the rules' errors now.
    return replace(built, term=replace(term, appointments=trial.term.appointments), warnings=trial.warnings)
