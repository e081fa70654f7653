"""The partition distance: the fewest vertices that must change class to turn one coloring into another.

It is the number of vertices less the heaviest matching of one coloring's classes to the other's, which the
Hungarian method finds.
"""

import numpy as np

from solvers.common.arrays import Array
from solvers.common.jit import kernel, step
from solvers.common.structs import Struct

_FAR = 1 << 60
"""Larger than any slack."""


class Matcher(Struct):
    """Scratch for matching the classes of two colorings."""

    shared: Array  # (colors, colors) vertices in a class of each; all 0 between calls
    most: Array  # (colors,) the largest entry of each row
    favorite: Array  # (colors,) its column
    row_of: Array  # (colors + 1,) the row matched to each column, or -1; the last column is a dummy
    row_price: Array
    column_price: Array
    slack: Array
    came_from: Array
    reached: Array


def new_matcher(colors: int) -> Matcher:
    rows = ("most", "favorite", "row_of", "row_price", "column_price", "slack", "came_from", "reached")
    return Matcher(
        shared=np.zeros((colors, colors), np.int32), **{name: np.zeros(colors + 1, np.int64) for name in rows}
    )


class _Comparison(Struct):
    matcher: Matcher
    coloring: Array
    others: Array
    distances: Array


def distances(coloring: Array, others: Array) -> Array:
    """The exact distance to each row of `others`. O(vertices + colors**3) each."""
    comparison = _Comparison(
        matcher=new_matcher(int(max(coloring.max(initial=0), others.max(initial=0))) + 1),
        coloring=np.ascontiguousarray(coloring, np.int32),
        others=np.ascontiguousarray(others, np.int32),
        distances=np.zeros(len(others), np.int64),
    )
    _compare(comparison)
    return comparison.distances


@kernel
def _compare(job: _Comparison) -> None:
    for row in range(len(job.others)):
        job.distances[row] = distance_within(job.matcher, job.coloring, job.others[row], len(job.coloring))


@step
def _augment(matcher: Matcher, row: int) -> None:
    """One step of the Hungarian method: match a row along the cheapest alternating path."""
    colors = column = len(matcher.shared)
    matcher.row_of[column] = row
    for other in range(colors + 1):
        matcher.slack[other], matcher.reached[other] = _FAR, 0
    while matcher.row_of[column] >= 0:
        matcher.reached[column] = 1
        row, least, nearest = matcher.row_of[column], _FAR, 0
        for other in range(colors):
            if not matcher.reached[other]:
                slack = matcher.row_price[row] + matcher.column_price[other] - matcher.shared[row, other]
                if slack < matcher.slack[other]:
                    matcher.slack[other], matcher.came_from[other] = slack, column
                if matcher.slack[other] < least:
                    least, nearest = matcher.slack[other], other
        for other in range(colors + 1):
            if matcher.reached[other]:
                matcher.row_price[matcher.row_of[other]] -= least
                matcher.column_price[other] += least
            else:
                matcher.slack[other] -= least
        column = nearest
    while column != colors:
        matcher.row_of[column] = matcher.row_of[matcher.came_from[column]]
        column = matcher.came_from[column]


@step
def _best_matching(matcher: Matcher) -> int:
    """Each row takes its favorite column, and only those that find it taken need a path."""
    colors, total = len(matcher.shared), 0
    for color in range(colors):
        matcher.row_of[color], matcher.column_price[color] = -1, 0
        matcher.row_price[color] = matcher.most[color]
    for row in range(colors):
        if matcher.most[row] and matcher.row_of[matcher.favorite[row]] < 0:
            matcher.row_of[matcher.favorite[row]], matcher.most[row] = row, 0
    for row in range(colors):
        if matcher.most[row]:
            _augment(matcher, row)
    for column in range(colors):
        if matcher.row_of[column] >= 0:
            total += matcher.shared[matcher.row_of[column], column]
    return total


@kernel
def distance_within(matcher: Matcher, a: Array, b: Array, limit: int) -> int:
    """The distance if it is at most `limit`, and else some number above that. `a` may be padded.

    No matching beats the sum of the rows' largest entries, which settles a far pair in O(vertices).
    """
    size, kept = len(b), 0
    for color in range(len(matcher.shared)):
        matcher.most[color] = 0
    for vertex in range(size):
        row, column = a[vertex], b[vertex]
        matcher.shared[row, column] += 1
        if matcher.shared[row, column] > matcher.most[row]:
            matcher.most[row], matcher.favorite[row] = matcher.shared[row, column], column
            kept += 1
    if size - kept <= limit:
        kept = _best_matching(matcher)
    for vertex in range(size):
        matcher.shared[a[vertex], b[vertex]] = 0
    return size - kept
