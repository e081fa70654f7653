"""Extra time and rest breaks, as people write them: 25%, 30 min, 10 min per hour, and sums of these."""

import re

from importers.tables import values
from importers.tables.table import Row
from importers.tables.values import BadValue
from solvers.timetabling.arrangements import NO_ALLOWANCE, Allowance

_REMEDY = "Write it as 25%, 30 min or 10 min per hour, or a sum such as 25% + 10 min."
_PLUS = re.compile(r"\+|;|&|,\s|\s(?:and|plus)\s")
_SHARE = re.compile(r"([0-9]{1,3}(?:\.[0-9]+)?)\s*(%|percent|per cent|x)?|x\s*([0-9](?:\.[0-9]+)?)")
_RATE = re.compile(r"(.+?)\s*(?:/|\s(?:per|an|a|each|every)\s)\s*(.+)")
_MOST_PERCENT = 1000


def read_allowance(row: Row, column: str) -> Allowance:
    typed = row.get(column, "no").lower().removeprefix("+")
    if typed in ("no", "none", "-"):
        return NO_ALLOWANCE
    try:
        parts = [_part(each.strip().replace(",", ".")) for each in _PLUS.split(typed)]
    except BadValue as bad:
        raise row.error(column, bad.problem, bad.remedy) from None
    total = Allowance(sum(each.percent for each in parts), sum(each.minutes for each in parts))
    if total.percent > _MOST_PERCENT:
        raise row.error(column, "is over ten times the exam's length.", _REMEDY)
    return total


def _part(typed: str) -> Allowance:
    if share := _SHARE.fullmatch(typed):
        return Allowance(_percent(share))
    try:
        if not (rate := _RATE.fullmatch(typed)):
            return Allowance(minutes=values.minutes(typed))
        added = int(rate[1]) if re.fullmatch("[0-9]{1,3}", rate[1]) else values.minutes(rate[1])
        every = rate[2].replace("half hour", "30 min")
        return Allowance(100 * added / values.minutes(every if every[0].isdecimal() else f"1 {every}"))
    except BadValue:
        raise BadValue("is not an amount of extra time.", _REMEDY) from None


def _percent(share: re.Match[str]) -> float:
    amount, is_factor = float(share[1] or share[3]), bool(share[3] or share[2] == "x")
    if is_factor and amount >= 1:
        return round(100 * (amount - 1), 6)
    if share[2] and not is_factor:
        return amount
    if amount > 1 or is_factor:
        raise BadValue("could be a percentage or minutes.", _REMEDY)
    return round(100 * amount, 6)  # A spreadsheet stores 25% as 0.25.
