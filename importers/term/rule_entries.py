"""The `applies_to` and `value` cells of the rules table: a reader for each kind of `Entry`."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from importers.tables import values
from importers.tables.schema import squeeze
from importers.tables.table import Row
from importers.term.names import Names
from importers.term.times import read_hours, read_times
from solvers.timetabling import rules
from solvers.timetabling.declaration import Entry
from solvers.timetabling.term import Term

Fields: TypeAlias = dict[str, Any]
"""Some of the fields of a rule, by name."""


@dataclass(frozen=True)
class Context:
    """What a row's names and times are looked up in."""

    term: Term
    exams: Names
    defaults: tuple[rules.Rule, ...]
    strict: bool
    """Whether a time outside the calendar is an error."""

    def default(self, kind: type[rules.Rule]) -> Any:
        return next(rule for rule in self.defaults if isinstance(rule, kind))


def _blank(row: Row, column: str, context: Context) -> Fields:
    if row.get(column) is not None:
        remedy = "Leave this cell blank. A cost goes under weight."
        raise row.error(column, f'is not used by "{row.get("rule")}".', remedy)
    return {}


def _unused(row: Row, column: str, context: Context) -> Fields:
    return {}


def _exams(row: Row, column: str, context: Context) -> Fields:
    return {"exams": context.exams.read(row, column)}


def _exams_or_all(row: Row, column: str, context: Context) -> Fields:
    if row.get(column) is None:
        return {"exams": tuple(range(len(context.term.exams)))}
    return _exams(row, column, context)


def _exams_or_largest(row: Row, column: str, context: Context) -> Fields:
    typed = row.get(column, "")
    if match := re.fullmatch(r"(?i)(?:the )?largest\s+([0-9]{1,9})", typed):
        return {"exams": context.term.largest_first[: int(match[1])]}
    return _exams(row, column, context) if typed else {"exams": context.default(rules.Early).exams}


def _several_exams(row: Row, column: str, context: Context) -> Fields:
    fields = _exams(row, column, context)
    if len(context.exams.split(row.get(column))) < 2:
        raise row.error(column, "is just one exam.", "List two or more, separated by semicolons.")
    return fields


def _instructors(row: Row, column: str, context: Context) -> Fields:
    instructors = context.term.instructors
    named, taught = Names.of("instructor", instructors).read(row, column), list(instructors.values())
    return {"exams": tuple(sorted({exam for at in named for exam in taught[at]}))}


def _rooms(row: Row, column: str, context: Context) -> Fields:
    names = Names.of("room", (room.name for room in context.term.rooms))
    return {"rooms": frozenset(names.read(row, column) if context.term.rooms else ())}


def _times(row: Row, column: str, context: Context) -> Fields:
    return {"periods": read_times(row, column, context.term.periods, context.strict)}


def _hours(row: Row, column: str, context: Context) -> Fields:
    return {"hours": read_hours(row, column, context.term, context.strict)}


def _last_early_time(row: Row, column: str, context: Context) -> Fields:
    periods = () if row.get(column) is None else _times(row, column, context)["periods"]
    return {"last": max(periods, default=context.default(rules.Early).last)}


def _parsed(row: Row, column: str, parse: Callable[[Any], int]) -> int:
    try:
        return parse(row.need(column))
    except values.BadValue as bad:
        raise row.error(column, bad.problem, bad.remedy) from None


def _number(row: Row, column: str, context: Context) -> Fields:
    if not (number := _parsed(row, column, values.whole_number)):
        raise row.error(column, "is too few.", "Give 1 or more.")
    return {"limit": number}


def _minutes(row: Row, column: str, context: Context) -> Fields:
    """A single digit is minutes here, although as the length of an exam it would be hours."""
    is_digit = re.fullmatch("[0-9]", row.need(column))
    return {"minutes": _parsed(row, column, int if is_digit else values.minutes)}


def _limit_in_span(row: Row, column: str, context: Context) -> Fields:
    exams = r"([1-9][0-9]?)\s*(?:exams?\s*)?(?:in|per|within|a|/)"
    pattern = rf"(?i){exams}\s*(?:an?\s+|any\s+)?([1-9][0-9]{{0,2}})?\s*(h|hrs?|hours?|d|days?)"
    if not (match := re.fullmatch(pattern, row.need(column))):
        raise row.error(column, "is not a limit.", 'Write it as "2 in 24 hours" or "3 in 5 days".')
    unit = "hours" if match[3][0] in "hH" else "days"
    return {"limit": int(match[1]), "span": int(match[2] or 1), "unit": unit}


def _distances(row: Row, column: str, context: Context) -> Fields:
    if (typed := row.get(column)) is None:
        usual = context.default(rules.Spread)
        return {"steps": usual.steps, "unit": usual.unit}
    match = re.fullmatch(r"(?i)((?:[0-9]{1,3}[\s;,]+)+)(day|period)s?", typed)
    if not match:
        remedy = 'Write a distance, as in "5 periods" or "2 days", or a cost for each, as in "4; 2; 1 days".'
        raise row.error(column, "is not a spread.", remedy)
    steps = tuple(map(int, re.findall(r"\d+", match[1])))
    unit = "days" if match[2].lower() == "day" else "periods"
    return {"steps": (1,) * steps[0] if len(steps) == 1 else steps, "unit": unit}


def _not_back_to_back(row: Row, column: str, context: Context) -> Fields:
    if squeeze(row.get(column, "")) not in ("", "notbacktoback"):
        raise row.error(column, "is not understood.", 'Leave it blank, or write "not back to back".')
    return {"apart_only": bool(row.get(column))}


READERS: dict[Entry, Callable[[Row, str, Context], Fields]] = {
    Entry.BLANK: _blank,
    Entry.UNUSED: _unused,
    Entry.EXAMS: _exams,
    Entry.EXAMS_OR_ALL: _exams_or_all,
    Entry.EXAMS_OR_LARGEST: _exams_or_largest,
    Entry.SEVERAL_EXAMS: _several_exams,
    Entry.EXAMS_IN_ORDER: _several_exams,
    Entry.INSTRUCTORS: _instructors,
    Entry.ROOMS: _rooms,
    Entry.TIMES: _times,
    Entry.HOURS: _hours,
    Entry.STUDENTS_OR_ALL: _blank,
    Entry.SITES_OR_ANYWHERE: _blank,
    Entry.LAST_EARLY_TIME: _last_early_time,
    Entry.NUMBER: _number,
    Entry.MINUTES: _minutes,
    Entry.LIMIT_IN_SPAN: _limit_in_span,
    Entry.DISTANCES: _distances,
    Entry.NOT_BACK_TO_BACK: _not_back_to_back,
}
