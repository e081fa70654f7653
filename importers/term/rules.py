"""The rules table: each row as a rule, read as its declaration says, and how a row replaces a default."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from importers.errors import InputError, Place, did_you_mean
from importers.tables import values
from importers.tables.schema import squeeze
from importers.tables.table import Row, Table
from importers.term.rule_entries import READERS, Context
from solvers.timetabling import rules
from solvers.timetabling.declaration import Entry
from solvers.timetabling.rules import DECLARED, WRITTEN, Rule
from solvers.timetabling.term import Term

HEAVIEST = 1_000_000
"""The largest weight. Beyond it, the search's whole-number prices would lose the light rules."""
MOST_LIMITS = 31
"""Of different limits on a student's exams. The search keeps a student's limits as the bits of one number."""
_BY_KEY = {squeeze(name): name for name in WRITTEN}


def rule_of(row: Row) -> str:
    """The name of a row's rule, however it is spelled there."""
    typed = row.need("rule")
    if squeeze(typed) not in _BY_KEY:
        remedy = did_you_mean(typed, WRITTEN, cutoff=0) + "The manual's page on rules lists them all."
        raise row.error("rule", "is not a rule.", remedy)
    return _BY_KEY[squeeze(typed)]


def weight_of(row: Row) -> float | None:
    """None for a hard rule."""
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
        if (kind := DECLARED.get(rule_of(row))) is None:
            continue
        rule = _read_rule(kind, row, context)
        if kind.declaration.value is Entry.UNUSED and row.get("value") is not None:
            warnings.append(
                f'{row.place("value")}: "{rule.title}" does not use a value, so this has no effect.'
            )
        general = re.match(r"(?i)$|(the )?largest\s", row.get("applies_to", ""))
        subject = _subject(rule, bool(general)) or row.index
        if (earlier := found.pop(subject, None)) and earlier.source and earlier != rule:
            raise InputError(
                row.place(), f'"{rule.title}" is also set in {earlier.source}.', "Keep one of the two."
            )
        if general and isinstance(rule, rules.AtMost) and rule.to_last_end:
            # The office's own way to count a hardship takes the place of the usual one.
            usual = replace(rule, to_last_end=False).title
            found = {name: each for name, each in found.items() if name != usual or each.source}
        lacks = _lacking(rule, context.term)
        if lacks and rule.weight != 0:
            warnings.append(f'{row.place()}: "{rule.title}" has no effect, as the term has no {lacks}.')
        elif not lacks:
            found[subject] = rule
    return [rule for rule in found.values() if rule.weight != 0]


def _lacking(rule: Rule, term: Term) -> str:
    """Rooms or dates, if the rule means nothing without them and the term has none."""
    if rule.declaration.needs_dates and not term.dated:
        return "dates"
    names_sites = isinstance(rule, rules.MostStudents) and rule.sites is not None
    return "rooms" if (rule.declaration.needs_rooms or names_sites) and not term.rooms else ""


def check_limits(listed: Sequence[Rule], place: Place) -> None:
    """Refuses more kinds of limit than the search can hold.

    The search adds up the weights of a student's limits that come to the same. So each different combination
    that some student has can be a kind of its own.
    """
    spans: dict[tuple[int | None, int], list[tuple[object, ...]]] = defaultdict(list)
    for rule in (each for each in listed if isinstance(each, rules.AtMost)):
        for student in (None,) if rule.students is None else rule.students:
            spans[student, rule.limit].append((rule.span, rule.unit, rule.to_last_end, rule.weight))
    combinations = {(limit, *own): {span[:3] for span in own} for (_, limit), own in spans.items()}
    if sum(map(len, combinations.values())) > MOST_LIMITS:
        problem = 'there are too many different "at most" rules, counting the students\' max_per_day.'
        remedy = f"Keep to {MOST_LIMITS}. Groups with the same limit and weight count as one."
        raise InputError(place, problem, remedy)


def _read_rule(kind: type[Rule], row: Row, context: Context) -> Rule:
    subject = READERS[kind.declaration.applies_to](row, "applies_to", context)
    value = READERS[kind.declaration.value](row, "value", context)
    weight, usual = weight_of(row), kind.declaration.blank_weight
    return kind(**(subject | value), weight=usual if weight is None else weight, source=row.source)


def _subject(rule: Rule, general: bool) -> str | None:
    """What a rule sets, if it can be set just once. The row of a `general` one names nothing."""
    is_once = isinstance(rule, rules.Early) or not isinstance(rule, rules.ExamRule)
    return rule.title if general and is_once else None
