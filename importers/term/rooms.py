"""The rooms table, and the cells of other tables that ask for a room's features or site."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from importers import limits
from importers.errors import InputError, did_you_mean, quoted
from importers.tables.schema import squeeze
from importers.tables.table import Row, Table
from importers.tables.values import key
from importers.term.names import rows_by_name
from importers.term.times import has_effect, read_hours
from solvers.common.words import count, listing
from solvers.timetabling.rules import RoomClosed
from solvers.timetabling.term import Room, Term


def with_sites_as_buildings(table: Table) -> Table:
    """A table with a column headed "site", and none for buildings, means its sites to be the
    buildings too.
    """
    header = squeeze(re.sub(r"[(\[].*", "", table.headers.get("site", "")))
    if header != "site" or "building" in table.columns:
        return table
    return replace(table, columns={**table.columns, "building": table.columns["site"]})


def read_rooms(table: Table | None) -> tuple[Room, ...]:
    if not table:
        return ()
    limits.within(len(table), limits.ROOMS, "rooms", table.place)
    sites: dict[str, str] = {}
    rooms = tuple(
        Room(
            row.get("room"),
            row.need("seats"),
            row.get("building", ""),
            row.get("penalty", 0),
            _features(row, "features"),
            sites.setdefault(_site_key(row.get("site", "")), row.get("site", "")),
            row.get("reserved") == "yes",
            *_grid(row),
        )
        for row in rows_by_name(table, "room").values()
    )
    if not any(room.seats for room in rooms):
        raise InputError(table.place, "no room has a seat.", "Give each room's number of exam seats.")
    return rooms


def _grid(row: Row) -> tuple[int, int]:
    rows, columns = row.get("rows", 0), row.get("columns", 0)
    if bool(rows) != bool(columns):
        given, missing = ("rows", "columns") if rows else ("columns", "rows")
        problem = f"the room has {given}, but no {missing}."
        raise InputError(row.place(missing), problem, "Give both, or leave both blank.")
    if 0 < rows * columns < row.get("seats"):
        problem = f"{count(rows, 'row')} of {columns:,} cannot hold {count(row.get('seats'), 'seat')}."
        remedy = f"Give more rows or columns, or at most {count(rows * columns, 'seat')}."
        raise InputError(row.place("rows"), problem, remedy)
    return rows, columns


def closures(table: Table | None, term: Term, warnings: list[str]) -> Iterator[RoomClosed]:
    """The rules for the rooms' unavailable hours, which may lie outside the term."""
    rows = rows_by_name(table, "room").values() if table and table.has("unavailable") else ()
    for room, row in enumerate(rows):
        if has_effect(row, "unavailable", term, warnings):
            hours = read_hours(row, "unavailable", term, strict=False)
            yield RoomClosed(rooms=frozenset([room]), hours=hours, source=row.source, column="unavailable")


def _features(row: Row, column: str) -> frozenset[str]:
    listed = re.split("[;,]", row.get(column, ""))
    return frozenset(filter(None, (" ".join(each.casefold().split()) for each in listed)))


def read_needs(row: Row, rooms: Sequence[Room]) -> frozenset[str]:
    """The features that an exam or a student needs. Some room has each of them."""
    needs = _features(row, "needs")
    for feature in sorted(each for each in needs if not any(each in room.features for room in rooms)):
        offered = {each for room in rooms for each in room.features}
        remedy = did_you_mean(feature, offered) + "Correct it, or add it to a room's features."
        raise InputError(row.place("needs"), f"no room has {quoted(feature)}.", remedy)
    return needs


def _site_key(name: str) -> str:
    return key(name).rstrip(".")


def sites_of(rooms: Sequence[Room]) -> list[str]:
    return list(dict.fromkeys(room.site for room in rooms if room.site))


def site_named(name: str, sites: Sequence[str], row: Row, column: str) -> str:
    """As the rooms spell it."""
    for site in sites:
        if _site_key(site) == _site_key(name):
            return site
    remedy = f"{did_you_mean(name, sites)}Choose from {listing(sites, 6)}, or give" if sites else "Give"
    problem = f"no room is at the site {quoted(name)}."
    raise InputError(row.place(column), problem, f"{remedy} some rooms that site in the rooms table.")
