"""The tables of a network, and the headers that planners give their columns."""

from importers.frequencies.channels import channel_list, distance, separation
from importers.frequencies.measures import cost, degrees, length_reader
from importers.tables import values
from importers.tables.schema import Column, Schema

_NAME = Column(
    "transmitter",
    "transmitter id, transmitter name, tx, tx id, cell, cell id, cell name, sector id, link, "
    "link id, station,"
    "station id, station name, call sign, repeater, name, id, site id, site name, site, sender, "
    "émetteur, standort, emisora",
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
            "no of channels, number of carriers, no of trx, trx count, frequencies required, "
            "frequencies needed, qty, quantity, bedarf, kanäle",
            values.whole_number,
        ),
        Column("site", "site id, site name, mast, tower, location"),
        Column("sector", "sector no, sector number"),
        Column("coordinates", "coords, position, lat long, lat lon, gps"),
        Column("latitude", "lat, breite, latitud", lambda cell: degrees(cell, 90, "ns")),
        Column("longitude", "lon, long, lng, länge, longitud", lambda cell: degrees(cell, 180, "ew")),
        Column("x", "easting, east", by_header=length_reader),
        Column("y", "northing, north", by_header=length_reader),
        Column(
            "allowed",
            "allowed channels, permitted, permitted channels, available channels, band",
            channel_list,
        ),
        Column(
            "blocked",
            "blocked channels, forbidden, forbidden channels, excluded, excluded channels, do not use",
            channel_list,
        ),
        Column(
            "current",
            "current channel, current channels, existing channel, existing channels, old channel, channel",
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
            "serving cell, tx, transmitter a, transmitter 1, tx a, tx 1, cell a, cell 1, site a, "
            "site 1, from, source, first,"
            "victim, transmitter, cell, site",
            values.identifier,
            required=True,
        ),
        Column(
            "b",
            "interfering cell, neighbor cell, neighbour cell, rx, transmitter b, transmitter 2, "
            "tx b, tx 2, cell b, cell 2, site b, site 2, to, target, second,"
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
        Column("co_channel", "co, co-channel interference, co-channel cost", cost),
        Column("adjacent_channel", "adjacent, adj, adjacent-channel interference, adjacent cost", cost),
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
            by_header=length_reader,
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
