"""Terms several times the size of a real one."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

_CROSSING = 0.05


def _rows(path: Path) -> list[list[str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.reader(file))[1:]


def _write(path: Path, header: str, rows: Iterable[Sequence[str]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([header.split(","), *rows])


def write_copies(term: Path, times: int, folder: Path, connected: bool = False) -> Path:
    """Disjoint copies of a term's enrollments.

    In a `connected` one, a twentieth of the enrollments go to the same exam in a random copy. It has all
    the copies' rooms, and the term's calendar with a further day.
    """
    folder.mkdir(parents=True, exist_ok=True)
    given, random = _rows(term / "enrollments.csv"), np.random.default_rng(0)
    rows = []
    for copy in range(times):
        crosses = random.random(len(given)) < _CROSSING * connected
        copies = np.where(crosses, random.integers(times, size=len(given)), copy).tolist()
        rows += [
            [f"{student}-{copy}", f"{exam}-{at}"] for (student, exam), at in zip(given, copies, strict=True)
        ]
    _write(folder / "enrollments.csv", "student,exam", rows)
    if connected:
        rooms = [
            [f"{room}-{copy}", seats] for copy in range(times) for room, seats in _rows(term / "rooms.csv")
        ]
        periods = _rows(term / "periods.csv")
        first, last = np.datetime64(periods[0][0]), np.datetime64(periods[-1][0])
        more = [[str(last + 2), *rest] for day, *rest in periods if day == str(first)]
        _write(folder / "rooms.csv", "room,seats", rooms)
        _write(folder / "periods.csv", "date,start,minutes", [*periods, *more])
    return folder
