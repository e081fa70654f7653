"""The rules table: each row as a rule, read as its declaration says, and how a row replaces a default."""

import re

from importers.errors import InputError, did_you_mean
from importers.tables import values
from importers.tables.schema import squeeze
from importers.tables.table import Row, Table
from importers.term.rule_entries import READERS, Context
from solvers.timetabling import rules
from solvers.timetabling.rules import DECLARED, WRITTEN, Rule

HEAVIEST = 1_000_000
"""The largest weight. Beyond it, the search's whole-number prices would lose the light rules."""
MOST_LIMITS = 10
"""Of different `at most` rules. The search keeps a student's limits as the bits of one number."""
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
        general = re.match(r"(?i)$|(the )?largest\s", row.get("applies_to", ""))
        subject = _subject(rule, bool(general)) or row.index
        if (earlier := found.pop(subject, None)) and earlier.source and earlier != rule:
            raise InputError(
                row.place(), f'"{rule.title}" is also set in {earlier.source}.', "Keep one of the two."
            )
        lacks = "rooms" if kind.declaration.needs_rooms and not context.term.rooms else ""
        lacks = "dates" if kind.declaration.needs_dates and not context.term.dated else lacks
        if lacks and rule.weight != 0:
            warnings.append(f'{row.place()}: "{rule.title}" has no effect, as the term has no {lacks}.')
        elif not lacks:
            found[subject] = rule
    kept = [rule for rule in found.values() if rule.weight != 0]
    if table and sum(isinstance(rule, rules.AtMost) for rule in kept) > MOST_LIMITS:
        raise InputError(table.place, 'there are too many "at most" rules.', f"Keep to {MOST_LIMITS}.")
    return kept


def _read_rule(kind: type[Rule], row: Row, context: Context) -> Rule:
    subject = READERS[kind.declaration.applies_to](row, "applies_to", context)
    value = READERS[kind.declaration.value](row, "value", context)
    return kind(**subject, **value, weight=weight_of(row), source=row.source)


def _subject(rule: Rule, general: bool) -> str | None:
    """What a rule sets, if it can be set just once. The row of a `general` one names nothing."""
    is_once = isinstance(rule, rules.Early) or not isinstance(rule, rules.ExamRule)
    return rule.title if general and is_once else None
