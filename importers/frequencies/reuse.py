"""The separations that follow from where transmitters stand."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np

from importers import limits
from importers.errors import InputError, Place, quoted
from importers.frequencies.channels import gaps_in
from importers.frequencies.measures import degrees
from importers.grids import Cell, Grid
from importers.tables.table import Table
from importers.tables.values import key
from solvers.common.arrays import Array
from solvers.common.words import listing
from solvers.frequencies.network import Separation, Transmitter

_EARTH_RADIUS = 6371.0088  # km, the mean


def reuse_grid(typed: str | Mapping[float, int]) -> Grid:
    """From "30=1,10=2": closer than 30 needs a separation of 1, and closer than 10 one of 2.

    A distance by itself has its place in the list as its separation.
    """
    rows: list[list[Cell]] = []
    if isinstance(typed, Mapping):
        rows = [[far, gap] for far, gap in typed.items()]
    for nth, part in enumerate(re.split(r"[,;]", typed) if isinstance(typed, str) else (), 1):
        if not (match := re.fullmatch(r"([\d.]+(?:km|mi|m)?)(?:[=:](\d+))?", key(part))):
            remedy = "Give distances and separations as in 30=1,10=2, or a file of them."
            raise InputError("--reuse", f"{quoted(typed)} is neither a list of distances nor a file.", remedy)
        rows.append([match[1], match[2] or nth])
    return Grid(Place("--reuse"), [["distance", "separation"], *rows], "option")


def _with_split_coordinates(table: Table) -> Table:
    """One column may hold both, the latitude first."""
    if not table.has("coordinates") or table.has("latitude"):
        return table
    split: dict[str, list[Cell]] = {"latitude": [""] * len(table), "longitude": [""] * len(table)}
    for row in (row for row in table if row.get("coordinates")):
        typed = row.get("coordinates").strip("()")
        try:
            north, east = re.split(r"(?<=[NSns]),? *|, *|;" if re.search("[NSns,;]", typed) else " +", typed)
            split["latitude"][row.index], split["longitude"][row.index] = (
                degrees(north, 90, "ns"),
                degrees(east, 180, "ew"),
            )
        except ValueError:
            raise row.error(
                "coordinates", "is not a latitude and a longitude.", "Write it as 46.52, 7.31."
            ) from None
    return replace(table, columns=table.columns | split)


def positions(table: Table) -> tuple[list[tuple[float, float] | None], Array]:
    """Each transmitter's position on a flat map, or None; and points for measuring distances, or NaN.

    A row with no coordinates takes those of its site.
    """
    table = _with_split_coordinates(table)
    on_globe = table.has("latitude") or table.has("longitude")
    names = ("longitude", "latitude") if on_globe else ("x", "y")
    points, of_site = np.full((len(table), 2), np.nan), dict[str, Array]()
    for row in table:
        if any(row.get(name) is not None for name in names):
            points[row.index] = [row.need(name) for name in names]
            of_site.setdefault(key(row.get("site", "")), points[row.index])
    for row in table:
        if row.get("site") and np.isnan(points[row.index, 0]):
            points[row.index] = of_site.get(key(row.get("site")), np.nan)
    flat, known = points, ~np.isnan(points[:, 0])
    if on_globe:
        east, north = np.radians(points.T)
        east_of_first = (east - east[known][0] + np.pi) % (2 * np.pi) - np.pi
        flat = _EARTH_RADIUS * np.stack([east_of_first * np.cos(north[known].mean()), north], axis=1)
        points = np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], axis=1)
    return [
        (x, y) if is_known else None for (x, y), is_known in zip(flat.tolist(), known, strict=True)
    ], points


def by_distance(transmitters: Table, points: Array, reuse: Table) -> Iterator[Separation]:
    from scipy.spatial import KDTree  # It is slow to import.

    for lost in np.flatnonzero(np.isnan(points[:, 0]))[:1]:
        remedy = "Give it a latitude and longitude, or x and y; or leave out the reuse distances."
        place = transmitters.place.at(transmitters.row_numbers[lost])
        raise InputError(place, "this transmitter has no coordinates, which reuse distances need.", remedy)
    tree, on_globe, done = KDTree(points), points.shape[1] == 3, set[tuple[int, int]]()
    for row in sorted(reuse, key=lambda row: -row.need("separation")):
        if (far := row.need("distance")) < 0:
            raise row.error("distance", "is below 0.", "Give a distance in km.")
        chord = 2 * np.sin(min(far / _EARTH_RADIUS, np.pi) / 2) if on_globe else far
        reach, source = chord * (1 - 1e-12), f"closer than {far:g} km"
        close = (int(tree.count_neighbors(tree, reach)) - len(points)) // 2
        limits.within(close, limits.PAIRS, "pairs of transmitters this close", row.place("distance"))
        for a, b in sorted(tree.query_pairs(reach) - done):
            done.add((a, b))
            yield Separation(a, b, gaps_in(row.get("separation")), None, source)


def coordinate_warnings(transmitters: Sequence[Transmitter], reuse: Table) -> Iterator[str]:
    """Warnings of likely mistakes in coordinates or units, which would leave transmitters unconstrained."""
    from scipy.spatial import KDTree

    rows = [(row.get("distance"), row.get("separation")) for row in reuse]
    for (near, less), (far, more) in pairwise(sorted(rows)):
        if less < more:
            yield (
                f"{reuse.place}: {far:g} km asks for more separation than {near:g} km does. "
                "Each is distance=separation."
            )
    places, farthest = {each.position: each.name for each in transmitters}, max(rows)[0]
    if len(places) > 1:
        nearest = KDTree(list(places)).query(list(places), k=2)[0][:, 1]
        if nearest.min() >= farthest:
            yield (
                f"No two sites are within {farthest:g} km: the nearest are {nearest.min():,.4g} km apart. "
                "Check the units."
            )
        elif len(places) > 2 and np.ptp(list(places), axis=0).max() < farthest / 10:  # type: ignore[arg-type]
            yield f"All the sites are within a tenth of {farthest:g} km of each other. Check the units."
        elif lone := [
            name
            for name, far in zip(places.values(), nearest, strict=True)
            if far > max(500, 20 * np.median(nearest))
        ]:
            yield f"Check the coordinates of {listing(lone, 6)}: no other site is within 500 km."


def by_site(transmitters: Sequence[Transmitter], gap: int, place: Place) -> Iterator[Separation]:
    sites = defaultdict(list)
    for number, transmitter in enumerate(transmitters):
        if transmitter.site and gap:
            sites[key(transmitter.site)].append(number)
    pairs = sum(len(own) * (len(own) - 1) // 2 for own in sites.values())
    limits.within(pairs, limits.PAIRS, "pairs of transmitters that share a site", place)
    for own in sites.values():
        yield from (Separation(a, b, gaps_in(gap), None, "same site") for a, b in combinations(own, 2))
