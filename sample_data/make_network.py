"""Invents the sample network: `python -m sample_data.make_network`."""

import csv
import math
import random
from collections.abc import Iterable, Sequence
from itertools import permutations
from pathlib import Path

_FIRST = ("Alder", "Birch", "Cedar", "Elm", "Hazel", "Larch", "Maple", "Rowan")
_SECOND = ("Hill", "Ford", "Mill", "Cross", "Point")
_KM_PER_DEGREE = 111.2
"""The length of one degree of latitude."""
_LATITUDE = 48.0
"""The latitude of the network's center."""
_LONGITUDE = -20.0
"""Its longitude. The spot is in the open sea, so that this is nobody's real network."""


def write_network(folder: Path, seed: int = 3) -> None:
    draw, sites = random.Random(seed), list[tuple[float, float]]()
    while len(sites) < len(_FIRST) * len(_SECOND):
        spot = draw.gauss(0, 17), draw.gauss(0, 12)
        if abs(spot[0]) < 34 and abs(spot[1]) < 24 and all(math.dist(spot, other) > 5.5 for other in sites):
            sites.append(spot)
    names = [f"{first} {second}" for first in _FIRST for second in _SECOND]
    rows, aims = [], {}
    for name, (x, y) in zip(names, sites, strict=True):
        in_town = math.hypot(x, y) < 20
        longitude = _LONGITUDE + x / _KM_PER_DEGREE / math.cos(math.radians(_LATITUDE))
        for sector in range(3 if in_town else 2):
            angle = sector * math.tau / (3 if in_town else 2)
            aims[f"{name} {sector + 1}"] = x + 2 * math.sin(angle), y + 2 * math.cos(angle)
            demand, place = (
                draw.choice((1, 2, 2) if in_town else (1, 1, 2)),
                (_LATITUDE + y / _KM_PER_DEGREE, longitude),
            )
            rows.append(
                [f"{name} {sector + 1}", demand, name, *(round(each, 4) for each in place), "1..6" * (x > 26)]
            )
    pairs = [
        [a, b, round(co := (4 / max(4, apart)) ** 3 * draw.uniform(0.6, 1), 3), round(co / 10, 3)]
        for a, b in permutations(aims, 2)
        if a < b and a[:-1] != b[:-1] and (apart := math.dist(aims[a], aims[b])) < 19
    ]
    _write(folder / "transmitters.csv", "transmitter,demand,site,latitude,longitude,blocked", rows)
    _write(folder / "pairs.csv", "a,b,co_channel,adjacent_channel", pairs)
    _write(folder / "reuse.csv", "distance,separation", [[9, 1]])
    _write(
        folder / "settings.csv",
        "setting,value",
        [["channels", "1..30"], ["own separation", 3], ["site separation", 2]],
    )


def _write(path: Path, header: str, rows: Iterable[Sequence[object]]) -> None:
    path.parent.mkdir(exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([header.split(","), *rows])


if __name__ == "__main__":
    write_network(Path(__file__).parent / "network")
