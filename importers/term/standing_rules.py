"""The rows of an earlier term's rules table that still mean something in a new term."""

import re
from dataclasses import replace
from pathlib import Path

from importers.errors import InputError
from importers.tables.table import Row, Table
from importers.tables.values import key, text
from importers.term.build import Built, build_term
from importers.term.names import Names
from importers.term.rule_entries import Context
from importers.term.rules import read_rules, rule_of
from importers.term.standing_tables import with_cells
from importers.term.times import standing_and_dated
from solvers.timetabling import rules
from solvers.timetabling.declaration import Entry
from solvers.timetabling.defaults import default_rules

_TIMES = (Entry.TIMES, Entry.HOURS, Entry.LAST_EARLY_TIME)
_NEEDS_TWO = (Entry.SEVERAL_EXAMS, Entry.EXAMS_IN_ORDER)
_EXAMS = (Entry.EXAMS, Entry.EXAMS_OR_ALL, Entry.EXAMS_OR_LARGEST, *_NEEDS_TWO)
_ALL_OR_NOTHING = (rules.OnlyIn.name, rules.Early.name)
"""With fewer times, these would ask for more than the office did."""


def standing_rules(earlier: Built, workbook: Path, tables: dict[str, Table], left: list[str]) -> Table:
    """`tables` are the new term's others. Each row, or part of one, that is left out is added to `left`.

    A `rotate` row now looks back to `workbook`, which is the earlier term's.
    """
    table, new = replace(earlier.tables["rules"], notes=()), build_term(tables)
    context = Context(new.term, new.codes, new.students, default_rules(new.term), strict=True)
    kept = []
    for row in earlier.tables["rules"]:
        cells, lost = _restated(row, earlier, new, workbook)
        for column, cell in (cells or {}).items():
            table = with_cells(table, column, {row.index: cell})
        try:
            read_rules(table.select([row.index] if cells is not None else []), context, [])
        except InputError as error:
            cells, lost = None, [error.problem.rstrip(".")]
        written = ", ".join(text(row.get(name)) for name in ("rule", "applies_to", "value") if row.get(name))
        if cells is None:
            left.append(f'the rule "{written}" ({"; ".join(lost)})')
        else:
            kept.append(row.index)
            left += [f'part of the rule "{written}" ({"; ".join(lost)})'] * bool(lost)
    return table.select(kept)


def _restated(
    row: Row, earlier: Built, new: Built, workbook: Path
) -> tuple[dict[str, str] | None, list[str]]:
    """The cells to change, or None if nothing is left of the row; and what it loses, in words."""
    declared, cells, lost = rules.WRITTEN[rule_of(row)], dict[str, str](), list[str]()
    if declared.value is Entry.EARLIER_TERM:
        cells["value"] = str(workbook.resolve())
    if declared.value in _TIMES and (times := standing_and_dated(row, "value"))[1]:
        if not times[0] or declared.name in _ALL_OR_NOTHING:
            return None, ["it is dated"]
        cells["value"], lost = "; ".join(times[0]), [f"dated: {', '.join(times[1])}"]
    here, gone = _names(row, declared.applies_to, earlier, new)
    lost += [f"not in this term: {', '.join(gone)}"] * bool(gone)
    needed = 2 if declared.applies_to in _NEEDS_TWO or declared is rules.MERGE else 1
    if gone and (len(here) < needed or declared.name == rules.DirectlyBefore.name):
        return None, lost
    return cells | ({"applies_to": "; ".join(here)} if here else {}), lost


def _names(row: Row, entry: Entry, earlier: Built, new: Built) -> tuple[list[str], list[str]]:
    """Those under `applies_to` that the new term has, and those that it has not."""
    typed = row.get("applies_to", "")
    if entry in _EXAMS and not re.match(r"(?i)(the )?largest\s", typed):
        merged = {key(exam.code): exam.merged for exam in earlier.term.exams if exam.merged}
        listed = earlier.codes.split(typed)
        # A merged exam goes by any of its codes, and may not be merged this time.
        here = {
            name: [c for c in merged.get(key(name), [name]) if key(c) in new.codes.numbers] for name in listed
        }
        return [own[0] for own in here.values() if own], [name for name, own in here.items() if not own]
    if entry is Entry.STUDENTS_OR_ALL:
        listed = earlier.students.groups.split(typed)
        known = [name for name in listed if new.students.is_known(name) or new.students.is_group(name)]
    elif entry is Entry.INSTRUCTORS:
        listed = Names.of("instructor", earlier.term.instructors).split(typed)
        known = [name for name in listed if key(name) in map(key, new.term.instructors)]
    elif entry in (Entry.ROOMS, Entry.ROOMS_OR_ALL) and new.term.rooms:
        listed = Names.of("room", (room.name for room in earlier.term.rooms)).split(typed)
        known = [name for name in listed if any(key(name) == key(room.name) for room in new.term.rooms)]
    else:
        return [], []
    return known, [name for name in listed if name not in known]
