"""Angles, lengths and costs, as planners type them."""

import math
import re

from importers.grids import Cell
from importers.tables import values
from importers.tables.schema import Reader
from importers.tables.values import BadValue, text

_KILOMETERS = {
    "km|kilomet(?:er|re)s?": 1,
    "m|met(?:er|re)s?": 0.001,
    "mi|miles?": 1.609344,
    "ft|feet": 0.0003048,
}
_PART = r"(\d{1,3}(?:\.\d+)?)"
_MINUTES_AND_SECONDS = rf"(?:{_PART}(?:['\u2032\u2019 m:] ?(?:{_PART}(?:[\"\u2033\u201d]|'')?)?)?)?"
_DEGREES = re.compile(rf"([-+nsew]?) ?{_PART}(?:[°º d:] ?{_MINUTES_AND_SECONDS})? ?([nsew]?)")


def degrees(cell: Cell, most: int, sides: str) -> float:
    if isinstance(cell, str) and re.fullmatch(r"-?\d(\.\d+)?[eE][-+]?\d\d?", cell.strip()):
        cell = float(cell)
    if isinstance(cell, str):
        cell = re.sub(r"(?i)^(\d{2,3})(\d\d)(\d\d(?:\.\d+)?) ?([nsew])$", r"\1 \2 \3\4", cell.strip())
    match = _DEGREES.fullmatch(
        " ".join(text(cell).lower().replace(",", ".").replace("\N{MINUS SIGN}", "-").split())
    )
    value = float(cell) if isinstance(cell, int | float) else math.nan
    if match and math.isnan(value) and set(match[1] + match[5]) <= set("+-" + sides):
        value = sum(float(part or 0) / 60**nth for nth, part in enumerate(match.groups()[1:4]))
        value *= -1 if set(match[1] + match[5]) & set("-sw") else 1
    if not -most <= value <= most:
        raise BadValue(f"is not an angle from -{most} to {most}.", "Write degrees, as in 51.507 or -0.128.")
    return value


def _unit(words: str) -> float | None:
    named = (
        size
        for names, size in _KILOMETERS.items()
        if re.search(rf"(?<![a-z])({names})(?![a-z])", words.lower())
    )
    return next(named, None)


def length_reader(header: str) -> Reader:
    """To km, from the unit that the cell or its header names. Eastings and northings are in meters."""
    usual = _unit(header) or (0.001 if re.search("(?i)easting|northing", header) else 1)

    def read(cell: Cell) -> float:
        typed = text(cell).replace("\N{MINUS SIGN}", "-")
        size = _unit(typed)
        length = values.number(
            re.sub("[a-zA-Z]+$", "", typed.removeprefix("-")) if size else typed.removeprefix("-")
        )
        return round(length * (size or usual) * (-1 if typed.startswith("-") else 1), 9)

    return read


def cost(cell: Cell) -> float:
    """A number, or a percentage: 5% is 0.05, as it is in a spreadsheet's own cell."""
    typed = text(cell)
    return values.number(typed[:-1]) / 100 if typed.endswith("%") else values.number(cell)
