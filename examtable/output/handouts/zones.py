"""Time zones: this computer's, and the one that a user means by a name."""

import re
import warnings
from datetime import datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

import tzlocal
from tzlocal.windows_tz import win_tz

from importers.errors import InputError, did_you_mean, quoted

_ABBREVIATIONS = {
    "America/New_York": "EST EDT ET Eastern",
    "America/Chicago": "CST CDT CT Central",
    "America/Denver": "MST MDT MT Mountain",
    "America/Los_Angeles": "PST PDT PT Pacific",
    "America/Halifax": "AST ADT Atlantic",
    "America/Anchorage": "AKST AKDT",
    "Europe/London": "GMT BST",
    "Europe/Lisbon": "WEST",
    "Europe/Berlin": "CEST MEZ MESZ",
    "Europe/Athens": "EEST",
    "Europe/Moscow": "MSK",
    "Africa/Lagos": "WAT",
    "Africa/Maputo": "CAT",
    "Africa/Nairobi": "EAT",
    "Africa/Johannesburg": "SAST",
    "Asia/Kolkata": "IST",
    "Asia/Karachi": "PKT",
    "Asia/Singapore": "SGT",
    "Asia/Hong_Kong": "HKT",
    "Asia/Tokyo": "JST",
    "Asia/Seoul": "KST",
    "Australia/Perth": "AWST",
    "Australia/Sydney": "AEST AEDT",
    "Pacific/Auckland": "NZST NZDT",
}
"""By the place that people most often mean. Many have other meanings too, so none is taken on trust."""
_PLACES = {name.casefold(): place for place, names in _ABBREVIATIONS.items() for name in names.split()}
_OFFSET = re.compile(r"(?:gmt|utc)?\s*([+-])\s*(\d\d?)(?::?(\d\d))?")
"""As in GMT+3 or +05:30."""
_MOST_SUGGESTIONS = 10
"""Of the places that have an offset."""
_EXAMPLE = "Give one such as Europe/London or America/Chicago."


@cache
def _known() -> dict[str, str]:
    """The usual name of each zone, by its name or its name in Windows, in lower case."""
    names = {name.casefold(): name for name in available_timezones() - {"localtime", "Factory"}}
    return {windows.casefold(): name for windows, name in win_tz.items()} | names


def local_zone() -> str:
    """The name of this computer's. Blank if it does not say."""
    try:
        with warnings.catch_warnings(action="ignore"):
            name = tzlocal.get_localzone_name()
    except (LookupError, OSError, ValueError):
        return ""
    return _known().get((name or "").casefold(), "")


def zone_named(name: str, when: datetime) -> tuple[ZoneInfo, list[str]]:
    """The zone, and a warning if the user may mean another. Offsets are those at `when`."""
    typed = " ".join(name.replace("\N{MINUS SIGN}", "-").casefold().split())
    if typed not in _known():
        raise InputError("time zone", f"there is no {quoted(name)}.", _suggestion(name, typed, when))
    zone = ZoneInfo(_known()[typed])
    if place := _PLACES.get(typed):
        return zone, [
            f"{zone.key} has no daylight saving time. If your clocks change, give a place: {place}."
        ]
    if re.fullmatch(r"etc/gmt[+-][1-9]\d?", typed):
        return zone, [f"{zone.key} is UTC{when.replace(tzinfo=zone):%z}: its sign is reversed. {_EXAMPLE}"]
    return zone, []


def _suggestion(name: str, typed: str, when: datetime) -> str:
    if place := _PLACES.get(typed.removesuffix(" time")) or _known().get(
        typed.replace("daylight", "standard")
    ):
        return f"Did you mean {quoted(place)}? Give the name of a place, which says when the clocks change."
    if match := _OFFSET.fullmatch(typed):
        offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0)) * int(f"{match[1]}1")
        chief = sorted(
            {each for each in win_tz.values() if each.casefold() in _known() and "Etc/" not in each}
        )
        places = [each for each in chief if ZoneInfo(each).utcoffset(when) == offset]
        places.sort(key=lambda each: each not in _ABBREVIATIONS)
        if places:
            listed = ", ".join(places[:_MOST_SUGGESTIONS])
            return f"Give the name of a place. These have that offset on {when:%Y-%m-%d}: {listed}."
        return _EXAMPLE
    names = sorted(set(_known().values()))
    cities = [each for each in names if each.casefold().endswith("/" + typed.replace(" ", "_"))]
    return (f"Did you mean {quoted(cities[0])}? " if cities else did_you_mean(name, names, 0.75)) + _EXAMPLE
