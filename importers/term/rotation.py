"""The rule `rotate`: looks up which exams were late in an earlier term, once, and writes them in its row.

The row's value goes from `spring.xlsx` to `spring.xlsx, late: ART; BIO`, so a saved workbook needs no other
file.
"""

from dataclasses import replace
from pathlib import Path

from importers.tables.schema import PERIODS, TIMETABLE
from importers.tables.table import Row, Table
from importers.tables.values import key
from importers.term.names import Names
from importers.term.periods import read_periods
from importers.term.rule_entries import LATE
from importers.term.rules import rule_of, weight_of
from importers.term.sources import find_tables
from importers.term.timetable import read_timetable
from solvers.timetabling.defaults import last_early_period
from solvers.timetabling.rules import Rotate
from solvers.timetabling.term import Exam, Term


def with_late_exams(rules: Table, codes: Names, warnings: list[str]) -> Table:
    """The rules table, with each `rotate` row that names only a file completed. `codes` are this term's."""
    for row in (row for row in rules if rule_of(row) == Rotate.name and weight_of(row) != 0):
        if LATE in row.need("value"):
            continue
        path = _workbook_named(row)
        late = [code for code in _late_exams(path, row) if codes.numbers.get(key(code)) is not None]
        if not late:
            warnings.append(
                f'{row.place()}: "rotate" has no effect, as no exam here was late in {path.name}.'
            )
        cells = list(rules.columns["value"])
        cells[row.index] = f"{path.name}, {LATE} {'; '.join(late)}".strip()
        rules = replace(rules, columns={**rules.columns, "value": cells})
    return rules


def _workbook_named(row: Row) -> Path:
    """It is looked for beside the file of the rules, and then in the current folder."""
    for path in (Path(row.table.place.file).parent / row.get("value"), Path(row.get("value"))):
        try:
            if path.is_file():
                return path
        except OSError:  # The text is too long for a path.
            break
    raise row.error("value", "is not a file.", "Name the earlier term's workbook, with its folder.")


def _late_exams(path: Path, row: Row) -> list[str]:
    """The codes of those that began in the last third of its periods. Its enrollments need not be read."""
    found = find_tables(path)
    timetable, periods = (found.read(each) if found.saved else None for each in (TIMETABLE, PERIODS))
    if not (timetable and periods):
        raise row.error("value", "holds no timetable.", "Name a workbook that solve wrote.")
    codes = {key(each.need("exam")): each.get("exam") for each in timetable}.values()
    term = Term((), (), tuple(map(Exam, codes)), read_periods(periods, 0, [])[0], ())
    placed, last = read_timetable(timetable, term, [], lenient=True), last_early_period(len(term.periods))
    late = (code for code, period in zip(codes, placed.periods, strict=True) if (period or 0) > last)
    return list(dict.fromkeys(each for code in late for each in (code, *code.split(" + "))))
