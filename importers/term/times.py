"""Times in a rule: period numbers, dates, ranges of either, weekdays, am and pm, and these combined."""

import re
from collections.abc import Callable, Sequence
from datetime import date, datetime

from importers.errors import InputError, did_you_mean, quoted
from importers.tables.calendar import WEEKDAYS, read_date, read_time
from importers.tables.table import Row
from importers.tables.values import BadValue, text
from solvers.timetabling.clock import Period

_HALVES = {"am": 0, "morning": 0, "mornings": 0, "pm": 1, "afternoon": 1, "afternoons": 1}
_HOUR = r"(\d\d?:\d\d(?::00)?(?:\s*[ap]m)?|\d\d?\s*[ap]m)"
_CLOCK = re.compile(rf"(?:^|[\st]){_HOUR}(?:\s*(?:-|\.\.|to)\s*{_HOUR})?$")
_EXAMPLES = "Write a period number, 2027-04-26, 2027-04-26..2027-04-28, Friday, am or Friday pm."


class NoSuchTime(BadValue):
    """A time that is well written, but is not in the calendar."""


def read_times(row: Row, column: str, periods: Sequence[Period], strict: bool) -> frozenset[int]:
    """The periods of any time in the list. Unless `strict`, a time may lie outside the calendar."""
    typed = text(row.get(column, ""))
    only_numbers = re.fullmatch(r"[\d\s,]+", typed)
    items = [
        item.strip() for item in re.split(r"[;\n,]" if only_numbers else r"[;\n]", typed) if item.strip()
    ]
    if not items:
        raise InputError(row.place(column), "no time is given.", _EXAMPLES)
    found: set[int] = set()
    for item in items:
        try:
            found |= _read(item.lower(), periods)
        except BadValue as bad:
            if strict or not isinstance(bad, NoSuchTime):
                raise InputError(row.place(column), f"{quoted(item)} {bad.problem}", bad.remedy) from None
    return frozenset(found)


def _read(item: str, periods: Sequence[Period]) -> set[int]:
    if match := re.fullmatch(r"(?:periods?\s*)?([0-9]{1,4})(?:\s*(?:\.\.|-|to)\s*([0-9]{1,4}))?", item):
        first, last = int(match[1]), int(match[2] or match[1])
        found = set(range(first - 1, min(last, len(periods))))
        if first < 1 or not found:
            raise NoSuchTime("is not one of the periods.", f"Give a number from 1 to {len(periods)}.")
        return found
    starts = [period.start for period in periods if period.start]
    if not starts:
        raise BadValue("is not a period number, and the periods have no dates.", "Give a number, or dates.")
    tests: list[Callable[[datetime], bool]] = []
    at = None
    if clock := _CLOCK.search(item):
        at, until, item = read_time(clock[1]), clock[2] and read_time(clock[2]), item[: clock.start()]
        tests.append(lambda start: start.time() == at or bool(at and until and at < start.time() < until))
    words = re.findall(r"[a-z]+", item)
    if halves := {_HALVES[word] for word in words if word in _HALVES}:
        tests.append(lambda start: start.hour // 12 in halves)
    item = re.sub(rf"\b({'|'.join(_HALVES)})\b", "", item).strip(" ,")
    if re.search(r"\d", item):
        days = _dates(item, starts)
        tests.append(lambda start: days[0] <= start.date() <= days[-1])
    elif item:
        weekdays = _weekdays(item)
        tests.append(lambda start: start.weekday() in weekdays)
    found = {number for number, start in enumerate(starts) if all(test(start) for test in tests)}
    if not found and (clock or re.search(r"\d", item)):
        day = days[0] if re.search(r"\d", item) else starts[0].date()
        nearest = min(starts, key=lambda start: abs(start - datetime.combine(day, at or start.time())))
        raise NoSuchTime(
            "is not when any period starts." if clock else "has no period.",
            f"The nearest is {nearest:%Y-%m-%d %H:%M}.",
        )
    return found


def _dates(item: str, starts: list[datetime]) -> list[date]:
    """A date with no year, or with day and month in either order, is read as the calendar allows."""
    dates = []
    for end in re.split(r"\.\.|\s(?:to|-|\N{EN DASH})\s", item, maxsplit=1):
        readings, error = set(), BadValue("is not a date.", _EXAMPLES)
        for spelled in (end, *(f"{end} {year}" for year in sorted({start.year for start in starts}))):
            for day_first in (True, False):
                try:
                    readings.add(read_date(spelled.strip(), day_first))
                except BadValue:
                    continue
        within = [day for day in readings if starts[0].date() <= day <= starts[-1].date()]
        if len(within) > 1:
            raise BadValue("could have the day or the month first.", "Write dates as 2027-04-26.")
        if not readings:
            raise error
        dates.append(min(readings, key=lambda day: (day not in within, abs(day - starts[0].date()))))
    return dates


def _weekdays(item: str) -> set[int]:
    days: set[int] = set()
    for part in item.split(","):
        ends = [_weekday(word.strip()) for word in re.split(r"\.\.|-|\sto\s", part, maxsplit=1)]
        days.update((ends[0] + step) % 7 for step in range((ends[-1] - ends[0]) % 7 + 1))
    return days


def _weekday(word: str) -> int:
    for number, name in enumerate(WEEKDAYS):
        if len(word) >= 3 and f"{name}s".startswith(word):
            return number
    raise BadValue("is not a time.", did_you_mean(word, [*map(str.title, WEEKDAYS), *_HALVES]) + _EXAMPLES)
