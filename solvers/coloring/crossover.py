"""Builds a child from whole color classes of its parents.

With two parents that take turns, this is GPX (Galinier and Hao 1999). With more, it is MACOL's AMPaX.
"""

import numpy as np

from solvers.coloring.recolor import UNCOLORED
from solvers.common.arrays import Array
from solvers.common.jit import kernel, stage
from solvers.common.rng import new_stream, wins_tie
from solvers.common.structs import Struct


class _Crossover(Struct):
    parents: Array  # (parents, vertices)
    members: Array  # (parents, vertices) each parent's vertices, class by class
    start: Array  # (parents, colors + 1) where each class begins in `members`
    left: Array  # (parents, colors) the vertices of each class that the child does not have yet
    free_at: Array  # (parents,) the step from which a parent may give again
    child: Array  # (vertices,)
    stream: Array


def inherit_classes(
    parents: Array, colors: int, rest: int, random: np.random.Generator, first: int | None = None
) -> Array:
    """Each color of the child is the largest class that remains in any parent that is not resting.

    A parent rests for `rest` steps after it gives a class. `first` names the parent that must begin. Vertices
    left over at the end are `UNCOLORED`. O(parents * (vertices + colors**2)).
    """
    count, size = parents.shape
    crossover = _Crossover(
        parents=np.ascontiguousarray(parents, np.int32),
        members=np.empty((count, size), np.int32),
        start=np.zeros((count, colors + 1), np.int32),
        left=np.zeros((count, colors), np.int32),
        free_at=np.array([first not in (None, parent) for parent in range(count)], np.int64),
        child=np.full(size, UNCOLORED, np.int32),
        stream=new_stream(random),
    )
    _inherit(crossover, rest)
    return crossover.child


@stage
def _list_classes(crossover: _Crossover, parent: int) -> None:
    coloring, start, left = crossover.parents[parent], crossover.start[parent], crossover.left[parent]
    for vertex in range(len(coloring)):
        start[coloring[vertex] + 1] += 1
    for color in range(len(left)):
        start[color + 1] += start[color]
    for vertex in range(len(coloring)):
        color = coloring[vertex]
        crossover.members[parent, start[color] + left[color]] = vertex
        left[color] += 1


@stage
def _largest_class(crossover: _Crossover, now: int) -> tuple[int, int]:
    giver = given = largest = ties = 0
    for parent in range(len(crossover.left)):
        for color in range(crossover.left.shape[1] if crossover.free_at[parent] <= now else 0):
            size = crossover.left[parent, color]
            if size >= largest:
                largest, ties = size, 1 if size > largest else ties + 1
                if wins_tie(crossover.stream, ties):
                    giver, given = parent, color
    return giver, given


@kernel
def _inherit(crossover: _Crossover, rest: int) -> None:
    parents, colors = crossover.left.shape
    for parent in range(parents):
        _list_classes(crossover, parent)
    for color in range(colors):
        giver, given = _largest_class(crossover, color)
        crossover.free_at[giver] = color + rest + 1
        for at in range(crossover.start[giver, given], crossover.start[giver, given + 1]):
            vertex = crossover.members[giver, at]
            if crossover.child[vertex] == UNCOLORED:
                crossover.child[vertex] = color
                for parent in range(parents):
                    crossover.left[parent, crossover.parents[parent, vertex]] -= 1
