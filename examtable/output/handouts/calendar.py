"""A handout as an RFC 5545 calendar.

Times are written in UTC, which every calendar program reads alike.
"""

import re
from collections.abc import Mapping
from datetime import UTC, date, datetime, time
from functools import lru_cache
from zoneinfo import ZoneInfo

from examtable.output.handouts.handout import Handout, seat_words
from importers.grids import Cell

_LONGEST_LINE = 75
"""RFC 5545 allows so many bytes in a line."""
_EPOCH = datetime(2025, 1, 1, tzinfo=UTC)
"""SEQUENCE counts seconds from here, so that it fits in 32 bits."""
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029]")
_UTC = (
    "BEGIN:VTIMEZONE\r\nTZID:UTC\r\nBEGIN:STANDARD\r\nDTSTART:19700101T000000\r\n"
    "TZOFFSETFROM:+0000\r\nTZOFFSETTO:+0000\r\nEND:STANDARD\r\nEND:VTIMEZONE\r\n"
)
"""RFC 5545 wants a component in every calendar, so one with no events gets this."""


def calendar(handout: Handout, zone: ZoneInfo, issue: int, now: datetime) -> bytes:
    """Each of the handout's events has a `uid`, and a summary under `cancelled` if it is.

    SEQUENCE is the issue's number plus the time of the export. So a later issue replaces an earlier one, and
    so does a later export of the same issue.
    """
    stamp = (
        f"DTSTAMP:{now:%Y%m%dT%H%M%SZ}\r\nSEQUENCE:{issue + max(0, int((now - _EPOCH).total_seconds()))}\r\n"
    )
    rows = [dict(zip(handout.events.headers, row, strict=True)) for row in handout.events.rows]
    is_shared = len({row.get(handout.owner or "") for row in rows}) > 1
    live, events = {row["uid"] for row in rows if not row["cancelled"]}, list[str]()
    for row in rows:
        day, start, end = row.get("date"), row.get("start"), row.get("end")
        if not (isinstance(day, date) and isinstance(start, time) and isinstance(end, time)):
            continue
        if row["cancelled"] and row["uid"] in live:  # A duty has passed to someone else in this calendar.
            continue
        last_day = later if isinstance(later := row.get("end_date"), date) else day
        what = f"Cancelled: {row['cancelled']}" if row["cancelled"] else _summary(row)
        where = ", ".join(str(row[name]) for name in ("room", "building", "site", "mode") if row.get(name))
        events += (
            "BEGIN:VEVENT\r\n" + _line("UID", f"{row['uid']}@examtable") + stamp,
            _times(day, start, last_day, end, zone),
            _line("SUMMARY", f"{what} ({row[handout.owner or '']})" if is_shared else what),
            _line("LOCATION", where),
            _line("DESCRIPTION", _description(row)),
            _line("STATUS", "CANCELLED" if row["cancelled"] else "TENTATIVE" * bool(handout.warning)),
            "END:VEVENT\r\n",
        )
    head = "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//examtable//examtable//EN\r\n"
    head += _line("X-WR-CALNAME", handout.title) + _line("X-WR-TIMEZONE", zone.key)
    return "".join([head, *(events or [_UTC]), "END:VCALENDAR\r\n"]).encode("utf-8", "replace")


def _summary(row: Mapping[str, Cell]) -> str:
    if row.get("exams"):
        return f"Invigilation: {row['exams']}"
    sitting = f", sitting {row['sitting']}" if row.get("sitting") else ""
    return f"{row['exam']} {row.get('title', '')}".strip() + sitting


def _description(row: Mapping[str, Cell]) -> str:
    alternative = "Alternative sitting" if row.get("alternative") else ""
    return ". ".join(filter(None, [alternative, seat_words(row).capitalize(), str(row.get("work", ""))]))


@lru_cache(maxsize=4096)
def _times(day: date, start: time, last_day: date, end: time, zone: ZoneInfo) -> str:
    first, last = datetime.combine(day, start, zone), datetime.combine(last_day, end, zone)
    a, b = (f"{each.astimezone(UTC):%Y%m%dT%H%M%SZ}" for each in (first, last))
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
