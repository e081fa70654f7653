"""The rules table: a reader for each rule, and how a row replaces a default."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from importers.errors import InputError, did_you_mean
from importers.tables import values
from importers.tables.schema import squeeze
from importers.tables.table import Row, Table
from importers.term.names import Names
from importers.term.times import read_times
from solvers.timetabling import rules
from solvers.timetabling.rules import Rule
from solvers.timetabling.term import Term

HEAVIEST = 1_000_000
MOST_LIMITS = 10
"""Of different `at most` rules."""


@dataclass(frozen=True)
class Context:
    term: Term
    exams: Names
    defaults: tuple[Rule, ...]
    strict: bool
    """Whether a time outside the calendar is an error."""


@dataclass(frozen=True)
class _Line:
    """One row, in its term."""

    row: Row
    context: Context

    def exams(self, blank_is_all: bool = False, least: int = 1) -> tuple[int, ...]:
        if blank_is_all and self.row.get("applies_to") is None:
            return tuple(range(len(self.context.term.exams)))
        exams = self.context.exams.read(self.row, "applies_to")
        if len(self.context.exams.split(self.row.get("applies_to"))) < least:
            raise self.row.error(
                "applies_to", "is just one exam.", "List two or more, separated by semicolons."
            )
        return exams

    def rooms(self, column: str) -> frozenset[int]:
        if not self.context.term.rooms:
            return frozenset()
        return frozenset(
            Names.of("room", (room.name for room in self.context.term.rooms)).read(self.row, column)
        )

    def times(self) -> frozenset[int]:
        return read_times(self.row, "value", self.context.term.periods, self.context.strict)

    def value(self, reader: Callable[[Any], int]) -> int:
        try:
            return reader(self.row.need("value"))
        except values.BadValue as bad:
            raise self.row.error("value", bad.problem, bad.remedy) from None

    def default(self, kind: type[Rule]) -> Any:
        return next(rule for rule in self.context.defaults if isinstance(rule, kind))

    def blank(self, column: str) -> None:
        if self.row.get(column) is not None:
            remedy = "Leave this cell blank. A cost goes under weight."
            raise self.row.error(column, f'is not used by "{self.row.get("rule")}".', remedy)


def _for_all(kind: Callable[[], Rule], line: _Line) -> Rule:
    line.blank("applies_to")
    line.blank("value")
    return kind()


def _among(kind: type[rules.ExamRule], line: _Line) -> Rule:
    line.blank("value")
    return kind(exams=line.exams(least=2))


def _early(line: _Line) -> Rule:
    usual, subject = line.default(rules.Early), line.row.get("applies_to", "")
    if match := re.fullmatch(r"(?i)(?:the )?largest\s+([0-9]{1,9})", subject):
        exams = line.context.term.largest_first[: int(match[1])]
    else:
        exams = line.exams() if subject else usual.exams
    last = usual.last if line.row.get("value") is None else max(line.times(), default=usual.last)
    return rules.Early(exams=exams, last=last)


def _unavailable(line: _Line) -> Rule:
    instructors = line.context.term.instructors
    named, own = Names.of("instructor", instructors).read(line.row, "applies_to"), list(instructors.values())
    return rules.Unavailable(
        exams=tuple(sorted({exam for at in named for exam in own[at]})), periods=line.times()
    )


def _two_in_a_day(line: _Line) -> Rule:
    line.blank("applies_to")
    if squeeze(line.row.get("value", "")) not in ("", "notbacktoback"):
        raise line.row.error("value", "is not understood.", 'Leave it blank, or write "not back to back".')
    return rules.TwoInADay(apart_only=bool(line.row.get("value")))


def _spread(line: _Line) -> Rule:
    line.blank("applies_to")
    if (typed := line.row.get("value")) is None:
        return replace(line.default(rules.Spread), weight=None)  # type: ignore[no-any-return]
    match = re.fullmatch(r"(?i)((?:[0-9]{1,3}[\s;,]+)+)(day|period)s?", typed)
    if not match:
        remedy = 'Write a distance, as in "5 periods" or "2 days", or a cost for each, as in "4; 2; 1 days".'
        raise line.row.error("value", "is not a spread.", remedy)
    steps = tuple(map(int, re.findall(r"\d+", match[1])))
    flat = len(steps) == 1
    return rules.Spread(
        steps=(1,) * steps[0] if flat else steps, unit="days" if match[2].lower() == "day" else "periods"
    )


def _at_most(line: _Line) -> Rule:
    line.blank("applies_to")
    exams = r"([1-9][0-9]?)\s*(?:exams?\s*)?(?:in|per|within|a|/)"
    pattern = rf"(?i){exams}\s*(?:an?\s+|any\s+)?([1-9][0-9]{{0,2}})?\s*(h|hrs?|hours?|d|days?)"
    if not (match := re.fullmatch(pattern, line.row.need("value"))):
        raise line.row.error("value", "is not a limit.", 'Write it as "2 in 24 hours" or "3 in 5 days".')
    return rules.AtMost(
        limit=int(match[1]), span=int(match[2] or 1), unit="hours" if match[3][0] in "hH" else "days"
    )


def _set_up(line: _Line) -> Rule:
    line.blank("applies_to")
    return rules.SetUp(
        minutes=line.value(lambda cell: int(cell) if re.fullmatch("[0-9]", cell) else values.minutes(cell))
    )


def _at_least_one(cell: str) -> int:
    if not (number := values.whole_number(cell)):
        raise values.BadValue("is too few.", "Give 1 or more.")
    return number


READERS: dict[str, Callable[[_Line], Rule]] = {
    "only in": lambda line: rules.OnlyIn(exams=line.exams(), periods=line.times()),
    "not in": lambda line: rules.NotIn(exams=line.exams(), periods=line.times()),
    "same time": partial(_among, rules.SameTime),
    "different time": partial(_among, rules.DifferentTime),
    "same day": partial(_among, rules.SameDay),
    "different day": partial(_among, rules.DifferentDay),
    "before": partial(_among, rules.Before),
    "directly before": partial(_among, rules.DirectlyBefore),
    "early": _early,
    "in room": lambda line: rules.InRoom(exams=line.exams(), rooms=line.rooms("value")),
    "own room": lambda line: rules.OwnRoom(exams=line.exams(blank_is_all=True)),
    "max rooms": lambda line: rules.MaxRooms(
        exams=line.exams(blank_is_all=True), limit=line.value(_at_least_one)
    ),
    "room closed": lambda line: rules.RoomClosed(rooms=line.rooms("applies_to"), periods=line.times()),
    "set-up time": _set_up,
    "unavailable": _unavailable,
    "instructor clash": partial(_for_all, rules.InstructorClash),
    "back to back": partial(_for_all, rules.BackToBack),
    "two in a day": _two_in_a_day,
    "evening then morning": partial(_for_all, rules.EveningThenMorning),
    "spread": _spread,
    "at most": _at_most,
    "mixed durations": partial(_for_all, rules.MixedDurations),
    "split": partial(_for_all, rules.Split),
    "one building": partial(_for_all, rules.OneBuilding),
}
RULE_NAMES = (*READERS, "merge", "no exam")
_BY_KEY = {squeeze(name): name for name in RULE_NAMES}
_ROOM_RULES = (rules.InRoom, rules.OwnRoom, rules.MaxRooms, rules.RoomClosed, rules.SetUp)
_DATED_RULES = (rules.BackToBack, rules.TwoInADay, rules.EveningThenMorning, rules.AtMost, rules.SetUp)


def rule_of(row: Row) -> str:
    typed = row.need("rule")
    if squeeze(typed) not in _BY_KEY:
        remedy = did_you_mean(typed, RULE_NAMES, cutoff=0) + "The manual's page on rules lists them all."
        raise row.error("rule", "is not a rule.", remedy)
    return _BY_KEY[squeeze(typed)]


def weight_of(row: Row) -> float | None:
    if str(row.get("weight", "hard")).lower() == "hard":
        return None
    try:
        weight = values.number(row.get("weight"))
    except values.BadValue:
        weight = HEAVIEST + 1
    if weight > HEAVIEST:
        raise row.error(
            "weight", "is not a weight.", f"Give 0 to {HEAVIEST:,}, or leave it blank for a hard rule."
        )
    return weight


def read_rules(table: Table | None, context: Context, warnings: list[str]) -> list[Rule]:
    """The defaults, less those that a row replaces, and then a rule for each row."""
    found: dict[object, Rule] = {_subject(rule, True): rule for rule in context.defaults}
    for row in table or ():
        if (reader := READERS.get(rule_of(row))) is None:
            continue
        rule = replace(reader(_Line(row, context)), weight=weight_of(row), source=row.source)
        general = re.match(r"(?i)$|(the )?largest\s", row.get("applies_to", ""))
        subject = _subject(rule, bool(general)) or row.index
        if (earlier := found.pop(subject, None)) and earlier.source and earlier != rule:
            raise InputError(
                row.place(), f'"{rule.title}" is also set in {earlier.source}.', "Keep one of the two."
            )
        lacks = "rooms" if isinstance(rule, _ROOM_RULES) and not context.term.rooms else ""
        lacks = "dates" if isinstance(rule, _DATED_RULES) and not context.term.dated else lacks
        if lacks and rule.weight != 0:
            warnings.append(f'{row.place()}: "{rule.title}" has no effect, as the term has no {lacks}.')
        elif not lacks:
            found[subject] = rule
    kept = [rule for rule in found.values() if rule.weight != 0]
    if table and sum(isinstance(rule, rules.AtMost) for rule in kept) > MOST_LIMITS:
        raise InputError(table.place, 'there are too many "at most" rules.', f"Keep to {MOST_LIMITS}.")
    return kept


def _subject(rule: Rule, general: bool) -> object:
    """What a rule sets, if it can be set just once; otherwise None."""
    if isinstance(rule, rules.Early):
        return rule.name if general else None
    return None if isinstance(rule, rules.ExamRule | rules.RoomClosed) else rule.title
