"""The separations that follow from where transmitters stand."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

import numpy as np

from importers import limits
from importers.errors import InputError, Place, quoted
from importers.frequencies.channels import gaps_in
from importers.grids import Cell, Grid
from importers.tables.table import Table
from importers.tables.values import key
from solvers.common.arrays import Array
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
        if not (match := re.fullmatch(r"([\d.]+)(?:km)?(?:[=:](\d+))?", key(part))):
            remedy = "Give distances and separations as in 30=1,10=2, or a file of them."
            raise InputError("--reuse", f"{quoted(typed)} is neither a list of distances nor a file.", remedy)
        rows.append([match[1], match[2] or nth])
    return Grid(Place("--reuse"), [["distance", "separation"], *rows], "option")


def positions(table: Table) -> tuple[list[tuple[float, float] | None], Array]:
    """For a map, and as points whose distances apart can be compared; NaN where a row has none.

    A row with none is where the rest of its site is.
    """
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
        far = row.need("distance")
        chord = 2 * np.sin(min(far / _EARTH_RADIUS, np.pi) / 2) if on_globe else far
        reach, source = chord * (1 - 1e-12), f"closer than {far:g}{' km' * on_globe}"
        close = (int(tree.count_neighbors(tree, reach)) - len(points)) // 2
        limits.within(close, limits.PAIRS, "pairs of transmitters this close", row.place("distance"))
        for a, b in sorted(tree.query_pairs(reach) - done):
            done.add((a, b))
            yield Separation(a, b, gaps_in(row.get("separation")), None, source)


def by_site(transmitters: Sequence[Transmitter], gap: int, place: Place) -> Iterator[Separation]:
    sites = defaultdict(list)
    for number, transmitter in enumerate(transmitters):
        if transmitter.site and gap:
            sites[key(transmitter.site)].append(number)
    pairs = sum(len(own) * (len(own) - 1) // 2 for own in sites.values())
    limits.within(pairs, limits.PAIRS, "pairs of transmitters that share a site", place)
    for own in sites.values():
        yield from (Separation(a, b, gaps_in(gap), None, "same site") for a, b in combinations(own, 2))
