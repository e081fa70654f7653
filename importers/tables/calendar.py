"""Dates and times of day, as people type them."""

import re
from collections.abc import Callable, Iterable
from datetime import date, datetime, time, timedelta

from importers.grids import Cell
from importers.tables.values import BadValue, text
from importers.vocabulary import plain

_MONTHS = plain(
    "january february march april may june july august september october november december "
    "januar februar märz april mai juni juli august september oktober november dezember "
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre "
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre "
    "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro "
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre "
    "ocak şubat mart nisan mayis haziran temmuz ağustos eylül ekim kasim aralik"
).split()
WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday".split()  # noqa: SIM905
_EXCEL_EPOCH = date(1899, 12, 30)
_CLOCK_SUFFIX = re.compile(r"[t\s,]+\d{1,2}:\d\d(:\d\d(\.\d+)?)?\s*([ap]m|z|[+-]\d\d:?\d\d)?$")
_DAY_AND_MONTH = re.compile(r"(\d{1,2})[-/. ]+(\d{1,2})[-/. ]+(\d{4}|\d\d)")


def _bare(cell: Cell) -> str:
    """A date without its weekday and time of day."""
    typed = _CLOCK_SUFFIX.sub("", text(cell).lower())
    return re.sub(r"\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b", "", typed).strip(" ,.()")


def date_reader(column: Iterable[Cell]) -> Callable[[Cell], date]:
    """Reads the dates of a column, with day and month in the order that the column itself proves."""
    pairs = [match for cell in set(column) if (match := _DAY_AND_MONTH.fullmatch(_bare(cell)))]
    day_first = any(int(match[1]) > 12 for match in pairs)
    month_first = any(int(match[2]) > 12 for match in pairs)
    return lambda cell: read_date(cell, day_first if day_first != month_first else None)


def read_date(cell: Cell, day_first: bool | None = None) -> date:
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    typed = _bare(cell)
    if re.fullmatch(r"[3-7]\d{4}", typed):
        return _EXCEL_EPOCH + timedelta(days=int(typed))
    if match := re.fullmatch(r"(\d{4})\D+(\d\d?)\D+(\d\d?)日?|(\d{4})(\d\d)(\d\d)", typed):
        year, month, day = (int(part) for part in match.groups() if part)
    elif match := _DAY_AND_MONTH.fullmatch(typed):
        first, second, year = map(int, match.groups())
        if day_first is None and first != second and max(first, second) <= 12:
            raise BadValue("could have the day or the month first.", "Write dates as 2027-04-26.")
        month, day = (second, first) if day_first or first > 12 else (first, second)
    else:
        year, month, day = _with_month_name(typed)
    try:
        if year >= 2200 or 100 <= year < 1900:
            raise ValueError
        return date(year if year >= 100 else year + (1900 if year >= 70 else 2000), month, day)
    except ValueError:
        raise BadValue("is not a date.", "Write it as 2027-04-26.") from None


def _with_month_name(typed: str) -> tuple[int, int, int]:
    words, numbers = re.findall(r"[^\W\d]{3,}", plain(typed)), re.findall(r"\d{1,4}", typed)
    months = list({at % 12 + 1 for at, name in enumerate(_MONTHS) for word in words if name.startswith(word)})
    if len(months) != 1 or len(numbers) != 2:
        raise BadValue("is not a date with a year.", "Write it as 2027-04-26.")
    year, day = numbers if len(numbers[0]) == 4 else numbers[::-1]
    return int(year), months[0], int(day)


def read_time(cell: Cell) -> time:
    if isinstance(cell, datetime):
        cell = cell.time()
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
    elif isinstance(cell, float) and 0 < cell < 1:
        cell = timedelta(days=cell)
    elif isinstance(cell, float) and not cell.is_integer():
        raise BadValue("could be decimal hours, or hours and minutes.", "Write it as 09:30.")
    if isinstance(cell, timedelta):
        return (datetime.min + timedelta(minutes=round(cell.total_seconds() / 60) % 1440)).time()
    typed = re.sub(r"^\d{4}-\d\d-\d\d[t ]", "", text(cell).lower()).replace("noon", "12:00")
    match = re.fullmatch(r"(\d\d?)(?:[:.h]?(\d\d)(?::00(?:\.0+)?)?)?\s*(?:([ap])\.?m\.?|h|uhr)?", typed)
    if match:
        hour, minute = int(match[1]), int(match[2] or 0)
        if match[3] and hour <= 12:
            hour = hour % 12 + 12 * (match[3] == "p")
        if hour < 24 and minute < 60:
            return time(hour, minute)
    raise BadValue("is not a time of day.", "Write it as 09:00 or 2:30 pm.")
