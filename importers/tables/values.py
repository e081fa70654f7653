"""Text, numbers and lengths of time, as people type them."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable
from datetime import datetime, time, timedelta

from importers import limits
from importers.grids import Cell

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))
_HOURS = r"(?:h|hrs?|hours?|std|heures?|horas?)\.?"
"""The ways to write "hours" after a number."""
_MINUTES = r"(?:m|mn|mins?|minutes?|minuten|minutos?|')\.?"
"""The ways to write "minutes" after a number."""
_DOUBTFUL = re.compile(r"[\n\r+#]")
_LONGEST_MINUTES = 24 * 60
_UNITS = {_MINUTES: 1, _HOURS: 60, "d|days?": 24 * 60, "w|weeks?": 7 * 24 * 60}
"""The minutes in each unit of a window, by the ways to write it."""
_MODES = {
    "in person": "inperson oncampus onsite facetoface f2f inclass inroom hall written paper offline",
    "online": "online remote virtual distance",
    "take-home": "takehome takeaway athome",
}
"""The ways to write each mode, without spaces or hyphens."""


class BadValue(ValueError):
    """Raised with what is wrong and the remedy, by code that does not know where the cell is."""

    def __init__(self, problem: str, remedy: str) -> None:
        super().__init__(problem, remedy)
        self.problem, self.remedy = problem, remedy


def text(cell: Cell) -> str:
    """A cell as it was typed, less the spaces around it. The number 7.0 is "7"."""
    if isinstance(cell, str):
        return (
            cell.strip()
            if cell.isascii()
            else unicodedata.normalize("NFC", cell).translate(_INVISIBLE).strip()
        )
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, datetime) and cell.time() == time():
        return str(cell.date())
    if isinstance(cell, time) and not cell.second:
        return f"{cell:%H:%M}"
    return str(cell)


def identifier(cell: Cell) -> str:
    """An id or a code."""
    typed = text(cell)
    if not _DOUBTFUL.search(typed):
        return typed
    if "\n" in typed or "\r" in typed:
        raise BadValue("runs over several lines.", "Give each its own row, or close an open quotation mark.")
    if re.fullmatch(r"\d[.,]\d+[eE]\+\d+", typed):
        raise BadValue(
            "is an id that Excel has rounded.", "Export it again with the column formatted as text."
        )
    if re.fullmatch(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!)", typed):
        raise BadValue("is a formula's error.", "Type the right value, or delete the row.")
    return typed


def key(name: str) -> str:
    """What two spellings of one id or code have in common: neither case nor spaces count."""
    return "".join((name if name.isascii() else unicodedata.normalize("NFKC", name)).casefold().split())


def number(cell: Cell) -> float:
    """A number of at least 0, with a decimal point or comma."""
    typed = text(cell)
    try:
        value = float(typed.replace(",", "."))
    except ValueError:
        value = math.nan
    if not 0 <= value <= 1e9:
        raise BadValue("is not a number from 0 to a billion.", "Write one such as 5 or 2.5.")
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", typed):
        raise BadValue("can be read in two ways.", "Write it with no separator, or with a decimal point.")
    return int(value) if value.is_integer() else value


def _without_exponent(typed: str) -> str:
    return text(float(typed)) if re.fullmatch(r"\d(\.\d+)?[eE]\+?0?\d", typed) else typed


def whole_number(cell: Cell) -> int:
    typed = _without_exponent(text(cell))
    if isinstance(cell, str) and re.fullmatch(r"[1-9]\d{0,2}([,.'\s]\d{3})+", typed):
        typed = re.sub(r"\D", "", typed)
    digits = re.fullmatch(r"\+?(\d{1,9})(?:[.,]0+)?", typed)
    if not digits:
        raise BadValue("is not a whole number of 0 or more.", "Write one in digits, such as 120.")
    return int(digits[1])


def minutes(cell: Cell, unit: int = 1) -> int:
    """A length of time. A bare number counts in `unit` minutes."""
    typed = _without_exponent(text(cell)).lower().replace(",", ".")
    amount = r"(\d{1,6}(?:\.\d+)?)"
    if isinstance(cell, timedelta):
        length = cell.total_seconds() / 60
    elif match := re.fullmatch(r"(\d{1,2}):([0-5]\d)(?::00)?", typed):
        length = 60 * int(match[1]) + int(match[2])
    elif match := re.fullmatch(rf"{amount}\s*{_HOURS}\s*(?:(\d\d?)\s*(?:{_MINUTES})?)?", typed):
        length = 60 * float(match[1]) + int(match[2] or 0)
    elif match := re.fullmatch(rf"{amount}\s*{_MINUTES}", typed):
        length = float(match[1])
    elif re.fullmatch(amount, typed):
        length = unit * float(typed)
        if 0 < length < 10:
            raise BadValue("is too short to be minutes.", f"If it is hours, write {typed}h.")
    else:
        raise BadValue("is not a length of time.", "Write it as 90, 1:30 or 1.5h.")
    if not 1 <= length <= _LONGEST_MINUTES:
        raise BadValue("is not between a minute and a day.", "Write a length such as 90, or leave it blank.")
    return round(length)


def are_hours(cells: Iterable[Cell]) -> bool:
    """Whether a column's bare numbers are all too small to be minutes. 1.30 could be either 78 or 90."""
    bare = [typed for cell in cells if re.fullmatch(r"\d+([.,]\d+)?", typed := text(cell))]
    return bool(bare) and all(re.fullmatch(r"[0-8]([.,](0+|50?|25|75))?", typed) for typed in bare)


def hours(cell: Cell) -> int:
    """Like `minutes`, under a header that says hours."""
    return minutes(cell, unit=60)


def window_minutes(cell: Cell, unit: int | None = None) -> int:
    """How long an exam is open, which may be days. A bare number needs a `unit`, in minutes."""
    typed = text(cell).lower().replace(",", ".")
    amount = re.fullmatch(r"(\d{1,6}(?:\.\d+)?)[\s-]*(\D*)", typed)
    named = [size for spelling, size in _UNITS.items() if amount and re.fullmatch(spelling, amount[2])]
    if isinstance(cell, timedelta):
        length = cell.total_seconds() / 60
    elif amount and named:
        length = float(amount[1]) * named[0]
    elif amount and unit and not amount[2]:
        length = float(amount[1]) * unit
    elif match := re.fullmatch(rf"(\d{{1,4}})(?::|\s*{_HOURS}\s*)([0-5]\d)(?::00|\s*{_MINUTES})?", typed):
        length = 60 * int(match[1]) + int(match[2])
    else:
        raise BadValue("is not a length of time with its unit.", "Write it as 24 h, 90 min or 3 days.")
    if not 1 <= length <= limits.WINDOW_DAYS * _LONGEST_MINUTES:
        raise BadValue(f"is not between a minute and {limits.WINDOW_DAYS} days.", "Write one such as 24 h.")
    return round(length)


def window_reader(header: str) -> Callable[[Cell], str]:
    """Gives each window with its unit, which a bare number takes from the header."""
    words = re.findall("[a-z]+", header.lower())
    unit = next((size for each, size in _UNITS.items() for word in words if re.fullmatch(each, word)), None)

    def read(cell: Cell) -> str:
        length = window_minutes(cell, unit)
        return f"{length} min" if length % 60 else f"{length // 60} h"

    return read


def mode(cell: Cell) -> str:
    typed = re.sub(r"[\W_]", "", text(cell).lower())
    for name, spellings in _MODES.items():
        if typed in spellings.split():
            return name
    remedy = (
        "Write in person, online or take-home. If the column means something else, give it another header."
    )
    raise BadValue("is not a mode.", remedy)


def yes_or_no(cell: Cell) -> str:
    typed = text(cell).lower()
    if typed in ("yes", "y", "x", "true", "1", "\N{CHECK MARK}", "ja", "oui", "si", "sí"):
        return "yes"
    if typed in ("no", "n", "false", "0", "-", "nein", "non"):
        return ""
    raise BadValue("is neither yes nor no.", "Write yes, or leave it blank.")


def lock(cell: Cell) -> str:
    """What is locked: "period", "rooms", "both", or nothing."""
    named = {"period": "period", "time": "period", "room": "rooms", "rooms": "rooms", "both": "both"}
    try:
        return named.get(text(cell).lower()) or (yes_or_no(cell) and "both")
    except BadValue:
        raise BadValue("is not a lock.", "Write period, rooms or both, or leave it blank.") from None
