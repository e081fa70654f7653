"""A handout as an RFC 5545 calendar.

With a time zone, times are written in UTC. With none they are floating: the same on the clock anywhere.
"""

import hashlib
import re
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo, available_timezones

from examtable.output.handouts.handout import Handout
from importers.errors import InputError, did_you_mean, quoted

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
        identity = repr([term_id, *(f"{name} {row[name]}".casefold() for name in handout.identity)])
        what = (
            f"Invigilation: {row['exams']}"
            if "exams" in row
            else f"{row['exam']} {row.get('title', '')}".strip()
        )
        where = ", ".join(str(row[name]) for name in ("room", "building") if row.get(name))
        parts += (
            f"BEGIN:VEVENT\r\nUID:{hashlib.sha256(identity.encode()).hexdigest()[:32]}@examtable\r\n{stamp}",
            _times(day, start, end, zone),
            _line("SUMMARY", f"{what} ({row[handout.owner or '']})" if is_shared else what),
            _line("LOCATION", where),
            _line("DESCRIPTION", f"Seat {row['seat']}" if row.get("seat") else ""),
            "STATUS:TENTATIVE\r\n" * bool(handout.warning) + "END:VEVENT\r\n",
        )
    return "".join([*parts, "END:VCALENDAR\r\n"]).encode("utf-8", "replace")


@lru_cache(maxsize=4096)
def _times(day: date, start: time, end: time, zone: ZoneInfo | None) -> str:
    first, last = (
        datetime.combine(day, start, zone),
        datetime.combine(day + timedelta(end <= start), end, zone),
    )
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
