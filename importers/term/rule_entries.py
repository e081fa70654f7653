"""The `applies_to` and `value` cells of the rules table: a reader for each kind of `Entry`."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from importers.errors import InputError, did_you_mean, quoted
from importers.tables import values
from importers.tables.schema import squeeze
from importers.tables.table import Row
from importers.term.names import Names
from importers.term.rooms import site_named, sites_of
from importers.term.students import Students
from importers.term.times import read_hours, read_times
from solvers.common.words import listing
from solvers.timetabling import rules
from solvers.timetabling.declaration import Entry
from solvers.timetabling.term import Term

Fields: TypeAlias = dict[str, Any]
"""Some of the fields of a rule, by name."""
LATE = "late:"
"""In the value of a `rotate` row, the exams that were late in the earlier term follow this."""


@dataclass(frozen=True)
class Context:
    """What a row's names and times are looked up in."""

    term: Term
    exams: Names
    students: Students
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


def _rooms_or_all(row: Row, column: str, context: Context) -> Fields:
    if row.get(column) is None:
        return {"rooms": frozenset(range(len(context.term.rooms)))}
    return _rooms(row, column, context)


def _sites_or_anywhere(row: Row, column: str, context: Context) -> Fields:
    """In a term with no rooms, the sites that it names are an empty set."""
    if row.get(column) is None:
        return {"sites": None}
    sites = sites_of(context.term.rooms)
    named = Names.of("site", sites).split(row.get(column)) if context.term.rooms else ()
    return {"sites": frozenset(site_named(name, sites, row, column) for name in named)}


def _sites(row: Row, column: str, context: Context) -> Fields:
    sites = _sites_or_anywhere(row, column, context)["sites"] or frozenset(sites_of(context.term.rooms))
    if context.term.rooms and len(sites) < 2:
        if row.get(column):
            raise row.error(column, "is just one site.", "List two or more, separated by semicolons.")
        remedy = "Give each room its site in the rooms table, or take this row out."
        raise InputError(row.place(), "the rooms are not on two sites or more.", remedy)
    return {"sites": sites}


def _students_or_all(row: Row, column: str, context: Context) -> Fields:
    if row.get(column) is None:
        return {}
    students, names = context.students.named_in(row, column)
    return {"students": students, "whom": listing(names, 3)}


def _times(row: Row, column: str, context: Context) -> Fields:
    return {"periods": read_times(row, column, context.term.periods, context.strict)}


def _hours(row: Row, column: str, context: Context) -> Fields:
    return {"hours": read_hours(row, column, context.term, context.strict)}


def _last_early_time(row: Row, column: str, context: Context) -> Fields:
    periods = () if row.get(column) is None else _times(row, column, context)["periods"]
    return {"last": max(periods, default=context.default(rules.Early).last)}


def _earlier_term(row: Row, column: str, context: Context) -> Fields:
    """`rotation.py` has put the late exams in the cell by now. Some may since have lost their students."""
    listed = context.exams.split(row.need(column).partition(LATE)[2])
    late = {context.exams.numbers.get(values.key(code)) for code in listed}
    named = _exams_or_all(row, "applies_to", context)["exams"]
    return {"exams": tuple(exam for exam in named if exam in late), "last": context.default(rules.Early).last}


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
    exams = r"([1-9][0-9]?)\s*(?:exams?\s*)?(in|per|within|a|/)"
    pattern = rf"{exams}\s*(?:an?\s+|any\s+)?([1-9][0-9]{{0,2}})?\s*(h|hrs?|hours?|d|days?|weeks?)"
    if not (match := re.fullmatch(pattern, row.need(column).lower())):
        remedy = 'Write it as "2 in 24 hours", "2 within 24 hours", "3 in 5 days" or "2 per week".'
        raise row.error(column, "is not a limit.", remedy)
    limit, span, unit = int(match[1]), int(match[3] or 1), match[4][0]
    if unit == "h":
        return {"limit": limit, "span": span, "unit": "hours", "to_last_end": match[2] == "within"}
    return {"limit": limit, "span": 7 * span if unit == "w" else span, "unit": "days"}


def _share_or_number(row: Row, column: str, context: Context) -> Fields:
    remedy = "Write a share below 100%, as in 10%, or a whole number of seats."
    match = re.fullmatch(
        r"(?i)([0-9]{1,6}(?:[.,][0-9]+)?)\s*(?:(%|percent|per cent)|seats?)?", row.need(column)
    )
    amount = float(match[1].replace(",", ".")) if match else 0.0
    if match and not match[2] and amount.is_integer():
        return {"seats": int(amount)}
    percent = amount if match and match[2] else round(100 * amount, 6)  # A spreadsheet stores 10% as 0.1.
    if not match or percent >= 100:
        raise row.error(column, "is not a number of spare seats.", remedy)
    return {"percent": percent}


def _remedies(row: Row, column: str, context: Context) -> Fields:
    known = {squeeze(each): each for each in rules.Remedy} | {"clashes": rules.Remedy.CLASH}
    listed = [each.strip() for each in re.split(r"[;,\n]", row.get(column, "")) if each.strip()]
    for typed in (each for each in listed if squeeze(each) not in known):
        remedy = did_you_mean(typed, rules.Remedy) + f"Write any of: {'; '.join(rules.Remedy)}."
        problem = f"{quoted(typed)} is not what an alternative sitting can remedy."
        raise InputError(row.place(column), problem, remedy)
    return {"remedies": frozenset(known[squeeze(each)] for each in listed) or frozenset(rules.Remedy)}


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
    Entry.ROOMS_OR_ALL: _rooms_or_all,
    Entry.SITES: _sites,
    Entry.SITES_OR_ANYWHERE: _sites_or_anywhere,
    Entry.STUDENTS_OR_ALL: _students_or_all,
    Entry.SHARE_OR_NUMBER: _share_or_number,
    Entry.REMEDIES: _remedies,
    Entry.LAST_EARLY_TIME: _last_early_time,
    Entry.EARLIER_TERM: _earlier_term,
    Entry.NUMBER: _number,
    Entry.MINUTES: _minutes,
    Entry.LIMIT_IN_SPAN: _limit_in_span,
    Entry.DISTANCES: _distances,
    Entry.NOT_BACK_TO_BACK: _not_back_to_back,
}
