"""An archive of spheres in the space of colorings: all those within a radius of a center."""

import numpy as np

from solvers.coloring.distance import Matcher, distance_within, new_matcher
from solvers.common.arrays import Array
from solvers.common.jit import step
from solvers.common.structs import Struct

_MOST_ENTRIES = 1 << 25
"""Centers times vertices. At two bytes each, an archive takes up to 64 MB."""


class Archive(Struct):
    centers: Array  # (capacity, vertices) once it is full, the oldest gives way
    radius: int
    matcher: Matcher
    recorded: int = 0
    measured: int = 0  # distances computed


def new_archive(size: int, colors: int, radius: float) -> Archive:
    """An empty archive of spheres whose `radius` is a share of the vertices."""
    centers = np.zeros((max(2, _MOST_ENTRIES // size), size), np.int16 if colors < 2**15 else np.int32)
    return Archive(centers=centers, radius=max(1, int(radius * size)), matcher=new_matcher(colors))


@step
def copy_coloring(source: Array, target: Array) -> None:
    for vertex in range(len(target)):
        target[vertex] = source[vertex]


@step
def measure(archive: Archive, coloring: Array, center: Array, limit: int) -> int:
    """The distance to a center, exact up to `limit`. It is counted in `measured`."""
    archive.measured += 1
    return distance_within(archive.matcher, coloring, center, limit)


@step
def already_visited(archive: Archive, coloring: Array) -> bool:
    """Whether the coloring is in a recorded sphere. The latest are the likeliest, and are tried first."""
    capacity = len(archive.centers)
    for age in range(min(archive.recorded, capacity)):
        center = archive.centers[(archive.recorded - 1 - age) % capacity]
        if measure(archive, coloring, center, archive.radius) <= archive.radius:
            return True
    return False


@step
def record(archive: Archive, coloring: Array) -> int:
    """Add a sphere around the coloring, and return the row of its center."""
    row = archive.recorded % len(archive.centers)
    copy_coloring(coloring, archive.centers[row])
    archive.recorded += 1
    return row
