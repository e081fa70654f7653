"""Starts a term from the one before it."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from examtable.common.facade import inside
from examtable.common.reading import garbage_collection_paused
from examtable.exams.actions.reading import PERSONAL, made_periods, read_tables, read_term
from examtable.exams.public import Term
from examtable.exams.values.seating import settings_of
from examtable.exams.values.term import LoadedTerm
from importers.enrollments import Choices
from importers.enrollments.remembered import as_keywords, as_options
from importers.errors import InputError, Place
from importers.grids import Cell
from importers.tables.schema import ENROLLMENTS, RULES, TERM_TABLES, TIMETABLE
from importers.tables.sheets import Source
from importers.tables.table import Table
from importers.tables.values import key
from importers.term import standing_tables
from importers.term.build import build_term
from importers.term.kept import CALENDAR, READING, WEEKEND, Kept
from importers.term.periods import in_place_of, read_weekend
from importers.term.replaced import dropped_rows
from importers.term.rules import rule_of
from importers.term.sources import Found, find_tables
from importers.term.standing_rules import standing_rules
from importers.term.timetable import read_timetable
from solvers.common.words import count, listing
from solvers.timetabling.rules import Rotate

_OWNERS = {"rooms": "room", "invigilators": "name", "exams": "exam", "students": "student"}
"""The tables that carry over besides the rules, each with the column that names its rows."""
_ROTATE_WEIGHT = 20
"""What `rotate=True` charges for an exam that is late again: as much as two back-to-backs usually cost."""


def next_term(
    workbook: str | PathLike[str], enrollments: Source, *, rotate: bool = False, **options: Any
) -> Term:
    """A term to solve, with new enrollments and the rooms, standing rules and people of an earlier workbook.

    `options` are those of `read_term`. They must give `days` or `periods`; `times` are the earlier ones
    unless given. A table that they name replaces the earlier one. `Term.left_behind` lists what was not
    carried over.

    `rotate` adds the rule that spares the exams which were late in the earlier term.
    """
    return Term(_following(Path(workbook), enrollments, options, rotate, is_resit=False))


def resit(
    workbook: str | PathLike[str], enrollments: Source, *, rotate: bool = False, **options: Any
) -> Term:
    """As `next_term`, for those who sit the same exams again. Each exam is as long as it was."""
    return Term(_following(Path(workbook), enrollments, options, rotate, is_resit=True))


@garbage_collection_paused()
def _following(
    workbook: Path, source: Source, options: dict[str, Any], rotate: bool, is_resit: bool
) -> LoadedTerm:
    old = inside(read_term(workbook))
    if not old.found.saved or not old.problem.periods:
        remedy = "Name the earlier term's workbook first, and the new enrollments second."
        raise InputError(str(workbook), "this is not a workbook that solve wrote.", remedy)
    options = {name: value for name, value in options.items() if value is not None}
    weekend = options.pop("weekend", "")
    weekend = weekend if isinstance(weekend, str) else ",".join(weekend) or "none"
    read_weekend(weekend)
    kept = Kept(None, settings_of(old)).with_weekend(weekend)
    periods = _periods(old, options, kept.settings[WEEKEND])
    left, notes = list[str](), list[str]()
    has_rules_file = RULES.name in options
    found, tables, reading = _read(source, options, old, left, notes)
    if periods:
        tables["periods"] = periods
    elif "periods" not in tables and old.problem.dated:
        raise InputError(
            "--days", "it is missing.", "Give the new dates, as in --days 2027-12-06..2027-12-17."
        )
    tables.setdefault("periods", old.tables["periods"])
    for name in (name for name in _OWNERS if name in old.tables and name not in found.grids):
        tables[name] = _carried(old, name, tables, is_resit, left)
    if "rules" in old.tables and "rules" not in tables:
        tables["rules"] = standing_rules(old.built, workbook, tables, left)
    elif "rules" in old.tables and has_rules_file:
        notes += dropped_rows(standing_rules(old.built, workbook, tables, []), tables["rules"], RULES)
    if rotate:
        tables["rules"] = _with_rotate(tables.get("rules"), workbook)
    built = build_term({name: table for name, table in tables.items() if table})
    notes += [f"Not read: {listing(found.unused, most=6)}."] * bool(found.unused)
    first = built.term.periods[0].start
    own_id = ("resits" if is_resit else "exams") + (f" from {first:%Y-%m-%d}" if first else "")
    own_id = (
        f"{own_id}, after the {kept.settings[CALENDAR]}"
        if kept.settings[CALENDAR].startswith(own_id)
        else own_id
    )
    return LoadedTerm(
        replace(built, warnings=(*built.warnings, *notes)),
        replace(found, files=[*found.files, workbook], workbook=None, version=None),
        kept=Kept(None, {**kept.settings, CALENDAR: own_id, READING: reading}),
        follows=workbook,
        left_behind=(*left, *standing_tables.never_carried(old.problem, old.tables, old.kept.roster)),
    )


def _periods(old: LoadedTerm, options: dict[str, Any], weekend: str) -> Table | None:
    """Takes their options out of `options`, unless they are in a file. Earlier times keep their lengths."""
    days, times = options.pop("days", None), options.pop("times", None)
    ordered = sorted(old.problem.periods, key=lambda period: period.minutes or 0)
    lengths = {period.start.time(): period.minutes or 0 for period in ordered if period.start}
    made = made_periods(options.get("periods"), days, times or (sorted(lengths) if days else None), weekend)
    if made is None:
        return None
    options.pop("periods", None)
    if not days:
        return made
    if times:
        return in_place_of(made, old.tables["periods"])
    return standing_tables.with_cells(made, "minutes", {row.index: lengths[row.get("start")] for row in made})


def _read(
    source: Source, options: dict[str, Any], old: LoadedTerm, left: list[str], notes: list[str]
) -> tuple[Found, dict[str, Table], str]:
    """The new term's own tables, and the options that they were read with: the earlier ones, if they fit."""
    files = {schema: options.pop(schema.name) for schema in TERM_TABLES if schema.name in options}
    given = {name: value for name, value in options.items() if value}
    saved = as_keywords(old.kept.settings[READING], f'{old.workbook}, sheet "about"')
    saved = {name: value for name, value in saved.items() if name not in given}
    # A filter that keeps some values, as Term=202710 does, might pick the earlier term's rows again.
    left += (f"the filter --where {each}" for each in saved.get("where", ()) if "!=" not in each)
    saved["where"] = [each for each in saved.get("where", ()) if "!=" in each]

    def read(encoding: str | None = None, **keywords: Any) -> tuple[Found, dict[str, Table], str]:
        found, choices = find_tables(source, encoding), Choices.of(**keywords)
        if found.saved:
            found.grids = {name: grid for name, grid in found.grids.items() if name == ENROLLMENTS.name}
        for schema, own in files.items():
            found.add(own, schema)
        return found, read_tables(found, choices, PERSONAL), as_options(choices, encoding)

    def spelled(encoding: str | None = None, **keywords: Any) -> str:
        return as_options(Choices.of(**keywords), encoding)

    for earlier in (saved, saved | {"sheet": ()}) if spelled(**saved) else ():
        with suppress(InputError):
            result = read(**earlier | given)
            notes += [f"The enrollments were read as before, with {spelled(**earlier)}."] * bool(
                spelled(**earlier)
            )
            return result
    left += [f"{spelled(**saved)}, which the new enrollments do not fit"] * bool(spelled(**saved))
    return read(**given)


def _carried(old: LoadedTerm, name: str, tables: dict[str, Table], is_resit: bool, left: list[str]) -> Table:
    """One of the earlier tables, without its dates, and without the exams and students who are gone."""
    table, owner = old.tables[name], _OWNERS[name]
    if name not in ("exams", "students"):
        return standing_tables.without_dates(table, owner, left)
    if name == "exams" and is_resit:
        table = _with_lengths(table, old)
    table, gone = standing_tables.still_enrolled(table, tables["enrollments"], owner)
    arranged = {row.get(owner) for _, row in old.built.students.arranged} if name == "students" else set()
    if absent := len(arranged.intersection(gone.columns[owner])):
        left.append(f"the arrangements of {count(absent, 'student')} with no exam this time")
    table = standing_tables.without_dates(table, owner, left)
    return standing_tables.with_fresh_details(table, tables.get(name), owner, overrule=not is_resit)


def _with_lengths(exams: Table, old: LoadedTerm) -> Table:
    """An exam with no length of its own lasted its whole period, or as long as the one it was merged with."""
    term, placed = old.problem, old.found.read(TIMETABLE)
    periods = read_timetable(placed, term, [], lenient=True).periods if placed else ()
    lengths = {
        key(code): exam.minutes or term.periods[period or 0].minutes or ""
        for exam, period in zip(term.exams, periods, strict=False)
        for code in exam.merged or [exam.code]
    }
    blank = (row for row in exams if row.get("minutes") is None)
    return standing_tables.with_cells(
        exams, "minutes", {row.index: lengths.get(key(row.get("exam")), "") for row in blank}
    )


def _with_rotate(rules: Table | None, workbook: Path) -> Table:
    rules = rules or Table(Place("--rotate"), {}, [])
    if any(rule_of(row) == Rotate.name for row in rules):
        return rules
    row: dict[str, Cell] = {"rule": Rotate.name, "value": str(workbook.resolve()), "weight": _ROTATE_WEIGHT}
    columns = {
        name: [*rules.columns.get(name, [""] * len(rules)), row.get(name, "")]
        for name in {**rules.columns, **row}
    }
    return replace(
        rules, columns=columns, row_numbers=[*rules.row_numbers, max(rules.row_numbers, default=1) + 1]
    )
