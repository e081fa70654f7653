"""The tables of a network, and the headers that planners give their columns."""

import math
import re

from importers.frequencies.channels import channel_list, distance, separation
from importers.grids import Cell
from importers.tables import values
from importers.tables.schema import Column, Schema
from importers.tables.values import BadValue, text

_PART = r"(\d{1,3}(?:\.\d+)?)"
_MINUTES_AND_SECONDS = rf"(?:{_PART}(?:['\u2032\u2019 m:] ?(?:{_PART}(?:[\"\u2033\u201d]|'')?)?)?)?"
_DEGREES = re.compile(rf"([-+nsew]?) ?{_PART}(?:[°º d:] ?{_MINUTES_AND_SECONDS})? ?([nsew]?)")


def _degrees(cell: Cell, most: int, sides: str) -> float:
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


def _coordinate(cell: Cell) -> float:
    typed = text(cell).replace("\N{MINUS SIGN}", "-")
    return -values.number(typed[1:]) if typed.startswith("-") else values.number(typed)


def _kilometers(cell: Cell) -> float:
    return values.number(text(cell).lower().removesuffix("km"))


_NAME = Column(
    "transmitter",
    "transmitter id, transmitter name, tx, tx id, cell, cell id, cell name, sector id, link, "
    "link id, station,"
    "station id, station name, call sign, repeater, name, id, site id, site name, site, sender, émetteur",
    values.identifier,
    required=True,
)
_CHANNELS = "channels, frequency, frequencies, arfcn, arfcns, assigned channel, assigned channels"

TRANSMITTERS = Schema(
    "transmitters",
    "transmitter, sites, cells, stations, links",
    (
        _NAME,
        Column(
            "demand",
            "carriers, trx, trxs, channels needed, channels required, required channels, number of channels,"
            "no of channels, number of carriers, no of trx, trx count",
            values.whole_number,
        ),
        Column("site", "site id, site name, mast, tower, location"),
        Column("latitude", "lat, breite, latitud", lambda cell: _degrees(cell, 90, "ns")),
        Column("longitude", "lon, long, lng, länge, longitud", lambda cell: _degrees(cell, 180, "ew")),
        Column("x", "easting, east", _coordinate),
        Column("y", "northing, north", _coordinate),
        Column(
            "allowed",
            "allowed channels, permitted, permitted channels, available channels, band",
            channel_list,
        ),
        Column(
            "blocked",
            "blocked channels, forbidden, forbidden channels, excluded, excluded channels",
            channel_list,
        ),
        Column(
            "current",
            "current channel, current channels, existing channel, existing channels, old channel",
            channel_list,
        ),
        Column("locked", "lock, fixed, pinned, frozen", values.yes_or_no),
        Column("own_separation", "co-cell separation, self separation, separation", distance),
        Column("retune_cost", "retuning cost, change cost", values.number),
    ),
)
PAIRS = Schema(
    "pairs",
    "pair, separations, constraints, interference, relations, neighbors, neighbours, matrix, "
    "separation matrix",
    (
        Column(
            "a",
            "transmitter a, transmitter 1, tx a, tx 1, cell a, cell 1, site a, site 1, from, source, first,"
            "victim, transmitter, cell, site",
            values.identifier,
            required=True,
        ),
        Column(
            "b",
            "transmitter b, transmitter 2, tx b, tx 2, cell b, cell 2, site b, site 2, to, target, second,"
            "interferer, neighbor, neighbour, other",
            values.identifier,
            required=True,
        ),
        Column(
            "separation",
            "min separation, minimum separation, channel separation, min channel separation, sep, "
            "min sep, gap,"
            "min gap, spacing, min spacing, channels apart",
            separation,
        ),
        Column("co_channel", "co, co-channel interference, co-channel cost", values.number),
        Column(
            "adjacent_channel", "adjacent, adj, adjacent-channel interference, adjacent cost", values.number
        ),
        Column("duplex", "duplex distance, duplex spacing, exact separation, exactly", distance),
        Column("weight", "penalty, cost", values.number),
    ),
)
REUSE = Schema(
    "reuse",
    "reuse distances, reuse distance, distances",
    (
        Column(
            "distance",
            "km, distance km, reuse distance, within, within km, closer than",
            _kilometers,
            required=True,
        ),
        Column(
            "separation", "min separation, channel separation, gap, channels apart", distance, required=True
        ),
    ),
)
SETTINGS = Schema(
    "settings",
    "setting, options",
    (Column("setting", "option, name", required=True), Column("value", "", lambda cell: cell, required=True)),
)
PLAN = Schema(
    "plan",
    "frequency plan, channel plan, assignment",
    (_NAME, Column("channel", _CHANNELS, channel_list, required=True)),
)
NETWORK_TABLES = (TRANSMITTERS, PAIRS, REUSE, SETTINGS)
