"""Times in a rule: period numbers and names, dates, ranges, weekdays, am and pm, and these combined.

`read_times` chooses periods by their start. `read_hours` takes the same words as stretches of the clock.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date, datetime
from typing import TypeVar

from importers.errors import InputError, did_you_mean, quoted
from importers.tables.calendar import WEEKDAYS, read_date, read_time
from importers.tables.table import Row
from importers.tables.values import BadValue, key, text
from solvers.timetabling.clock import DAY, Hours, Period
from solvers.timetabling.term import Term

Found = TypeVar("Found")
_HALVES = {"am": 0, "morning": 0, "mornings": 0, "pm": 1, "afternoon": 1, "afternoons": 1}
_HOUR = r"(\d\d?:\d\d(?::00)?(?:\s*[ap]m)?|\d\d?\s*[ap]m)"
_UNTIL = r"\s*(?:-|\N{EN DASH}|\.\.|to)\s*"
_CLOCK = re.compile(rf"(?:^|[\st]){_HOUR}(?:{_UNTIL}{_HOUR})?$")
_FROM_DAY_TO_DAY = re.compile(rf"(\S.*?)(?:\s|(?<=\d)t){_HOUR}{_UNTIL}(\S.*?)(?:\s|(?<=\d)t){_HOUR}")
"""As in "Friday 18:00 - Saturday 20:00"."""
_PERIOD_NUMBERS = re.compile(r"(?:periods?\s*)?([0-9]{1,4})(?:\s*(?:\.\.|-|to)\s*([0-9]{1,4}))?")
REMOVED = "(removed)"
"""Follows a time whose period has been taken away. Such a time may lie outside the calendar."""
_DAYS_AFTER = 2
"""How far past its period's date a sitting can run, with extra time and without a window."""
_EXAMPLES = "Write a period number, 2027-04-26, 2027-04-26..2027-04-28, Friday, am or Friday 12:00-14:00."


class NoSuchTime(BadValue):
    """A time that is well written, but is not in the calendar."""


def read_times(row: Row, column: str, periods: Sequence[Period], strict: bool) -> frozenset[int]:
    """The periods that start at any time in the list. Unless `strict`, one may lie outside the calendar."""
    return frozenset(_each(row, column, lambda item: _read(item, periods), strict))


def read_hours(row: Row, column: str, term: Term, strict: bool) -> Hours:
    """The stretches of the clock that the list names, in order. Those that touch are joined.

    A period's number, or a start with no end, stands for that period. Hours that recur are given for every
    day on which the term can have a sitting. Unless `strict`, a time may lie outside the calendar.
    """
    joined: list[tuple[int, int]] = []
    for first, last in sorted(_each(row, column, lambda item: _hours(item, term, strict), strict)):
        if joined and first <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(last, joined[-1][1])
        else:
            joined.append((first, last))
    return tuple(joined)


def has_effect(row: Row, column: str, term: Term, warnings: list[str]) -> bool:
    """Whether a cell has times that apply.

    In a term with no dates only numbers and names do, and a note says so.
    """
    if row.get(column) is None:
        return False
    if term.dated or all(
        numbers_in(item) or _named(item, term.periods) or item.endswith(REMOVED)
        for item in items_of(row, column)
    ):
        return True
    warnings.append(row.table.without_effect(column, "dates"))
    return False


def standing_and_dated(row: Row, column: str) -> tuple[list[str], list[str]]:
    """A cell's times that mean the same in any term, as "Friday pm" does, and its dates and periods."""
    items = items_of(row, column) if row.get(column) is not None else []
    dated = [item for item in items if re.search(r"\d", re.sub(_HOUR, "", item.lower()))]
    return [item for item in items if item not in dated], dated


def numbers_in(item: str) -> range:
    """The period numbers that one item of a list names, if it is a number or a range of them."""
    match = _PERIOD_NUMBERS.fullmatch(item.lower())
    return range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)


def _named(item: str, periods: Sequence[Period]) -> set[int]:
    """The periods with this name, or from one name to another. A number is never a name."""
    names = [key(period.name) for period in periods]
    if numbers_in(item) or not any(names):
        return set()
    ends = [key(item)] if key(item) in names else [key(end) for end in item.split("..", 1)]
    first, last = ([at for at, name in enumerate(names) if name == end != ""] for end in (ends[0], ends[-1]))
    return set(first if len(ends) == 1 else range(first[0], last[-1] + 1) if first and last else ())


def items_of(row: Row, column: str) -> list[str]:
    """The items of a cell's list of times."""
    typed = text(row.get(column, ""))
    separators = r"[;\n,]" if re.fullmatch(r"[\d\s,]+", typed) else r"[;\n]"
    if items := [item.strip() for item in re.split(separators, typed) if item.strip()]:
        return items
    raise InputError(row.place(column), "no time is given.", _EXAMPLES)


def _each(row: Row, column: str, read: Callable[[str], Iterable[Found]], strict: bool) -> Iterator[Found]:
    for item in items_of(row, column):
        time = item.removesuffix(REMOVED).strip()
        try:
            # The number of a period that is gone now belongs to another.
            yield from () if time != item and numbers_in(time) else read(_spelled_out(time.lower()))
        except BadValue as bad:
            if (strict and time == item) or not isinstance(bad, NoSuchTime):
                raise InputError(row.place(column), f"{quoted(item)} {bad.problem}", bad.remedy) from None


def _spelled_out(item: str) -> str:
    """A spreadsheet may give a date and a start as one number, whose fraction is the time of day."""
    if serial := re.fullmatch(r"([3-7][0-9]{4})[.,]([0-9]+)", item):
        fraction = float(f"0.{serial[2]}")
        return f"{read_date(serial[1])} {read_time(fraction):%H:%M}" if fraction else serial[1]
    return item


def _hours(item: str, term: Term, strict: bool) -> Iterable[tuple[int, int]]:
    if _PERIOD_NUMBERS.fullmatch(item) or _named(item, term.periods) or not term.dated:
        return term.calendar.hours_of(_read(item, term.periods))
    if match := _FROM_DAY_TO_DAY.fullmatch(item):
        return _from_day_to_day(match, term)
    clock = _CLOCK.search(item)
    rest = item[: clock.start()] if clock else item
    halves = {_HALVES[word] for word in re.findall(r"[a-z]+", rest) if word in _HALVES}
    days = _days(_without_halves(rest), term)
    if clock is None:
        within = [(half * DAY // 2, (half + 1) * DAY // 2) for half in halves] or [(0, DAY)]
    elif clock[2]:
        within = [_range(clock[1], clock[2])]
    else:
        try:
            return term.calendar.hours_of(_read(item, term.periods))
        except NoSuchTime as bad:
            if strict:
                raise NoSuchTime(bad.problem, f"{bad.remedy} Or give an end, as in 12:00-14:00.") from None
        within = [(_minute(clock[1]), _minute(clock[1]) + 1)]
    return [(day * DAY + first, day * DAY + last) for day in days for first, last in within]


def _minute(typed: str) -> int:
    """From midnight."""
    if typed.startswith("24:00"):
        return DAY
    time = read_time(typed)
    return 60 * time.hour + time.minute


def _range(start: str, end: str) -> tuple[int, int]:
    """An end before the start is on the next day. In "1:00-3:00 pm", the start is after noon too."""
    first, last = _minute(start), _minute(end)
    if end.endswith("pm") and not start.endswith("m") and start[0] != "0" and first + DAY // 2 < last:
        first += DAY // 2
    if first == last:
        raise BadValue("ends when it starts.", "Give a later end, or name the whole day.")
    if first > last and first < 13 * 60 and not end.endswith("m") and end[0] != "0":
        raise BadValue("ends before it starts.", "Use the 24-hour clock, as in 12:00-14:00.")
    return first, last + DAY * (last < first)


def _from_day_to_day(match: re.Match[str], term: Term) -> list[tuple[int, int]]:
    start, end = _minute(match[2]), _minute(match[4])
    if re.search(r"\d", match[1]):
        starts = [period.start for period in term.periods if period.start]
        first, last = (_dates(each, starts)[0].toordinal() * DAY for each in (match[1], match[3]))
        if last + end <= first + start:
            raise BadValue("ends before it starts.", "Put the earlier time first.")
        return [(first + start, last + end)]
    opens, closes = _weekday(match[1].strip(" ,")), _weekday(match[3].strip(" ,"))
    length = ((closes - opens) * DAY + end - start) % (7 * DAY)
    days = {day - (date.fromordinal(day).weekday() - opens) % 7 for day in _days("", term)}
    return [(day * DAY + start, day * DAY + start + length) for day in days]


def _days(item: str, term: Term) -> list[int]:
    """Those that it names, or all for a blank, among the days that a sitting can touch. They are ordinals."""
    longest = max((term.exams[exam].window or 0 for exam in term.windowed), default=0)
    held = {start // DAY for start in term.calendar.moments}
    held.update(each.day for each in term.appointments.values() if each.day)
    # The day before counts too, as its hours can run over midnight.
    days = sorted({day + step for day in held for step in range(-1, longest // DAY + _DAYS_AFTER + 1)})
    if not re.search(r"\d", item):
        weekdays = read_weekdays(item) if item else range(7)
        return [day for day in days if date.fromordinal(day).weekday() in weekdays]
    starts = [period.start for period in term.periods if period.start]
    ends = [each.toordinal() for each in _dates(item, starts)]
    if ends[0] > ends[-1]:
        raise BadValue("ends before it starts.", "Put the first day first.")
    if ends[-1] < days[0] or ends[0] > days[-1]:
        nearest = starts[0 if ends[-1] < days[0] else -1]
        raise NoSuchTime("has no period.", f"The nearest is {nearest:%Y-%m-%d %H:%M}.")
    return [day for day in days if ends[0] <= day <= ends[-1]]


def _without_halves(item: str) -> str:
    return re.sub(rf"\b({'|'.join(_HALVES)})\b", "", item).strip(" ,")


def _read(item: str, periods: Sequence[Period]) -> set[int]:
    if match := _PERIOD_NUMBERS.fullmatch(item):
        first, last = int(match[1]), int(match[2] or match[1])
        found = set(range(first - 1, min(last, len(periods))))
        if first < 1 or not found:
            raise NoSuchTime("is not one of the periods.", f"Give a number from 1 to {len(periods)}.")
        return found
    if named := _named(item, periods):
        return named
    starts = [period.start for period in periods if period.start]
    if not starts:
        remedy = did_you_mean(item, (period.name for period in periods)) + "Give a number, or dates."
        raise BadValue("is not a period number, and the periods have no dates.", remedy)
    tests: list[Callable[[datetime], bool]] = []
    at = None
    if clock := _CLOCK.search(item):
        at, until, item = read_time(clock[1]), clock[2] and read_time(clock[2]), item[: clock.start()]
        tests.append(lambda start: start.time() == at or bool(at and until and at < start.time() < until))
    words = re.findall(r"[a-z]+", item)
    if halves := {_HALVES[word] for word in words if word in _HALVES}:
        tests.append(lambda start: start.hour // 12 in halves)
    item = _without_halves(item)
    if re.search(r"\d", item):
        days = _dates(item, starts)
        tests.append(lambda start: days[0] <= start.date() <= days[-1])
    elif item:
        weekdays = read_weekdays(item)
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


def read_weekdays(item: str) -> set[int]:
    """Of names and ranges in lower case, with commas between. Monday is 0."""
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
