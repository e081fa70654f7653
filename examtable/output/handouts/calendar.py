"""A handout as an RFC 5545 calendar.

With a time zone, times are written in UTC. With none they are floating: the same on the clock anywhere.
"""

import hashlib
import re
from collections.abc import Mapping
from datetime import UTC, date, datetime, time
from functools import lru_cache
from zoneinfo import ZoneInfo, available_timezones

from examtable.output.handouts.handout import Handout, seat_words
from importers.errors import InputError, did_you_mean, quoted
from importers.grids import Cell

_LONGEST_LINE = 75
"""RFC 5545 allows so many bytes in a line."""
_EPOCH = datetime(2025, 1, 1, tzinfo=UTC)
"""SEQUENCE counts seconds from here, so that it fits in 32 bits."""
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029]")


def zone_named(name: str) -> ZoneInfo | None:
    known = {each.casefold(): each for each in available_timezones()} if name else {}
    if name and name.casefold() not in known:
        remedy = did_you_mean(name, known.values()) + "Give one such as Europe/London or America/Chicago."
        raise InputError("time zone", f"there is no {quoted(name)}.", remedy)
    return ZoneInfo(known[name.casefold()]) if name else None


def calendar(handout: Handout, term_id: str, zone: ZoneInfo | None, now: datetime) -> bytes:
    """An event's SEQUENCE is the time of the export, so that a later export replaces an earlier one."""
    stamp = f"DTSTAMP:{now:%Y%m%dT%H%M%SZ}\r\nSEQUENCE:{int((now - _EPOCH).total_seconds())}\r\n"
    parts = [
        "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//examtable//examtable//EN\r\n",
        _line("X-WR-CALNAME", handout.title),
    ]
    rows = [dict(zip(handout.events.headers, row, strict=True)) for row in handout.events.rows]
    is_shared = len({row.get(handout.owner or "") for row in rows}) > 1
    for row in rows:
        day, start, end = row.get("date"), row.get("start"), row.get("end")
        if not (isinstance(day, date) and isinstance(start, time) and isinstance(end, time)):
            continue
        last_day = later if isinstance(later := row.get("end_date"), date) else day
        known_by = (f"{name} {row[name]}".casefold() for name in handout.identity if row.get(name, "") != "")
        identity, what = repr([term_id, *known_by]), _summary(row)
        where = ", ".join(str(row[name]) for name in ("room", "building", "site", "mode") if row.get(name))
        parts += (
            f"BEGIN:VEVENT\r\nUID:{hashlib.sha256(identity.encode()).hexdigest()[:32]}@examtable\r\n{stamp}",
            _times(day, start, last_day, end, zone),
            _line("SUMMARY", f"{what} ({row[handout.owner or '']})" if is_shared else what),
            _line("LOCATION", where),
            _line("DESCRIPTION", _description(row)),
            "STATUS:TENTATIVE\r\n" * bool(handout.warning) + "END:VEVENT\r\n",
        )
    return "".join([*parts, "END:VCALENDAR\r\n"]).encode("utf-8", "replace")


def _summary(row: Mapping[str, Cell]) -> str:
    if "exams" in row:
        return f"Invigilation: {row['exams']}"
    sitting = f", sitting {row['sitting']}" if row.get("sitting") else ""
    return f"{row['exam']} {row.get('title', '')}".strip() + sitting


def _description(row: Mapping[str, Cell]) -> str:
    alternative = "Alternative sitting" if row.get("alternative") else ""
    return ". ".join(filter(None, [alternative, seat_words(row).capitalize(), str(row.get("work", ""))]))


@lru_cache(maxsize=4096)
def _times(day: date, start: time, last_day: date, end: time, zone: ZoneInfo | None) -> str:
    first, last = datetime.combine(day, start, zone), datetime.combine(last_day, end, zone)
    a, b = (
        f"{each.astimezone(UTC):%Y%m%dT%H%M%SZ}" if zone else f"{each:%Y%m%dT%H%M%S}"
        for each in (first, last)
    )
    return f"DTSTART:{a}\r\nDTEND:{b}\r\n"


@lru_cache(maxsize=4096)
def _line(name: str, text: str) -> str:
    """One property, escaped, and folded to lines without splitting a character. Empty if `text` is."""
    escaped = re.sub(r"([\\;,])", r"\\\1", text).replace("\r\n", "\n").replace("\n", "\\n")
    line, pieces = f"{name}:{_CONTROL.sub(' ', escaped)}".encode("utf-8", "replace"), []
    while line:
        piece = line[: _LONGEST_LINE - 1].decode("utf-8", "ignore")
        pieces.append(piece)
        line = line[len(piece.encode()) :]
    return "\r\n ".join(pieces) + "\r\n" if text else ""
