"""Gives a handout's calendar events their ids, and adds those that are cancelled."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, time

from examtable.exams.values.issue import Event, Issue
from examtable.exams.values.published.events import events_of
from examtable.output.handouts.handout import Handout
from examtable.output.view import View
from importers.grids import Cell
from solvers.timetabling.clock import datetime_of, minute_of

_OWNERS = {"students": "student", "rooms": "room", "departments": "department", "instructors": "instructor"}
"""The word for each audience's owner in an event's id."""


def with_ids(
    handout: Handout, audience: str, calendar_id: str, now: Issue, earlier: Sequence[Issue]
) -> Handout:
    """Its events get the columns `uid` and `cancelled`. All that the `earlier` issues had, and `now` lacks,
    is cancelled.

    The calendar of `changes` has students' and invigilators' events, and only their latest cancellations.
    """
    view, owner = handout.events, handout.owner or ""
    rows = [dict(zip(view.headers, row, strict=True)) for row in view.rows]
    listed = list(_events(rows, audience, owner, now))
    if audience == "changes":
        audiences = ("students", "invigilators")
        live, told = (
            events_of(now, audiences),
            (each for issue in earlier for each in events_of(issue, audiences)),
        )
    else:
        live = (event for _, event in listed)
        told = (each for issue in earlier for each in (*issue.cancelled, *events_of(issue, [audience])))
        told = (each for each in told if each.audience == audience)
    known = {each.known_by for each in live} if earlier else set()
    gone = {each.known_by: each for each in told if each.known_by not in known}.values()
    headers = list(dict.fromkeys([*view.headers, *filter(None, [owner]), "date", "start", "end", "end_date"]))
    cells: list[list[Cell]] = [
        [*(row.get(name, "") for name in headers), _uid(calendar_id, event), ""] for row, event in listed
    ]
    for event in gone:
        first, last = datetime_of(event.start), datetime_of(event.end or event.start)
        row: dict[str, Cell] = {owner: event.owner, "date": first.date(), "start": first.time()}
        row |= {"end": last.time(), "end_date": last.date()}
        cells.append([*(row.get(name, "") for name in headers), _uid(calendar_id, event), event.summary])
    return replace(handout, events=View(view.name, [*headers, "uid", "cancelled"], cells))


def _events(
    rows: Iterable[dict[str, Cell]], audience: str, owner: str, now: Issue
) -> Iterator[tuple[Mapping[str, Cell], Event]]:
    """Each row that has a time, with what its event is known by."""
    duties = {(each.person, each.start, each.room): each.id for each in now.duties or ()}
    for row in rows:
        day, start, whose = row.get("date"), row.get("start"), str(row.get(owner, ""))
        if not (isinstance(day, date) and isinstance(start, time)):
            continue
        if row.get("exams"):
            minute = minute_of(datetime.combine(day, start))
            kind, name = "invigilators", duties[whose, minute, str(row.get("room", ""))]
        elif owner == "student":
            kind, name = "students", now.sittings[whose, str(row["exam"])][0].event
        else:
            kind, name = audience, now.exams[str(row["exam"])].identity
        yield row, Event(kind, whose, name, str(row.get("part", "")), "", 0, 0)


def _uid(calendar_id: str, event: Event) -> str:
    """People's calendars hold these, so how they are made must never change."""
    if event.audience == "invigilators":
        return event.name
    parts = (_OWNERS.get(event.audience), event.owner), ("exam", event.name), ("part", event.part)
    known_by = [f"{word} {value}".casefold() for word, value in parts if value]
    return hashlib.sha256(repr([calendar_id, *known_by]).encode()).hexdigest()[:32]
