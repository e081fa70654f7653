"""The UIS crossover of CISM (Dorne and Hao 1998): unions of independent sets.

Each parent's classes are first made conflict-free, by greedily dropping vertices. Each class is then united
with the class of the other parent that it overlaps most.
"""

import numpy as np

from solvers.coloring.graph import Graph
from solvers.coloring.recolor import UNCOLORED
from solvers.common.arrays import Array
from solvers.common.jit import kernel, step
from solvers.common.rng import new_stream, wins_tie
from solvers.common.structs import Struct


class _Crossover(Struct):
    start: Array
    neighbor: Array
    sets: Array  # (2, vertices) each parent, with enough vertices `UNCOLORED` to leave independent sets
    children: Array  # (2, vertices)
    conflicts: Array  # (vertices,) scratch
    conflicting: Array  # (vertices,) scratch
    shared: Array  # (colors, colors) vertices in a set of the first parent and one of the second
    heir: Array  # (colors,) the color that takes in each set of the other parent
    stream: Array


def unite(graph: Graph, first: Array, second: Array, colors: int, random: np.random.Generator) -> Array:
    """Two children. Each independent set of one parent takes in the other's set that it overlaps most.

    A vertex in two unions takes the later color, and one in none keeps its parent's.
    """
    parents = np.stack([first, second]).astype(np.int32)
    crossover = _Crossover(
        start=graph.start,
        neighbor=graph.neighbor,
        sets=parents.copy(),
        children=parents,
        conflicts=np.zeros(graph.size, np.int32),
        conflicting=np.zeros(graph.size, np.int32),
        shared=np.zeros((colors, colors), np.int32),
        heir=np.zeros(colors, np.int32),
        stream=new_stream(random),
    )
    _unite(crossover)
    return crossover.children


@step
def _drop_conflicts(crossover: _Crossover, sets: Array) -> None:
    """Take out the vertex with the most conflicts until there is none."""
    count = 0
    for vertex in range(len(sets)):
        conflicts = 0
        for edge in range(crossover.start[vertex], crossover.start[vertex + 1]):
            conflicts += sets[crossover.neighbor[edge]] == sets[vertex]
        crossover.conflicts[vertex], crossover.conflicting[count] = conflicts, vertex
        count += conflicts > 0
    while True:
        worst, most, ties = -1, 1, 0
        for position in range(count):
            vertex = crossover.conflicting[position]
            if crossover.conflicts[vertex] >= most:
                most, ties = (
                    crossover.conflicts[vertex],
                    1 if crossover.conflicts[vertex] > most else ties + 1,
                )
                if wins_tie(crossover.stream, ties):
                    worst = vertex
        if worst < 0:
            return
        for edge in range(crossover.start[worst], crossover.start[worst + 1]):
            crossover.conflicts[crossover.neighbor[edge]] -= sets[crossover.neighbor[edge]] == sets[worst]
        sets[worst], crossover.conflicts[worst] = UNCOLORED, 0


@step
def _choose_unions(crossover: _Crossover, parent: int) -> None:
    """For each class of this parent, find the other parent's class that it takes in."""
    colors = len(crossover.heir)
    for other in range(colors):
        crossover.heir[other] = UNCOLORED
    for color in range(colors):
        chosen = most = ties = 0
        for other in range(colors):
            shared = crossover.shared[other, color] if parent else crossover.shared[color, other]
            if shared >= most and shared:
                most, ties = shared, 1 if shared > most else ties + 1
                if wins_tie(crossover.stream, ties):
                    chosen = other
        if most:
            crossover.heir[chosen] = color


@kernel
def _unite(crossover: _Crossover) -> None:
    sets = crossover.sets
    for parent in range(2):
        _drop_conflicts(crossover, sets[parent])
    for vertex in range(sets.shape[1]):
        if sets[0, vertex] != UNCOLORED and sets[1, vertex] != UNCOLORED:
            crossover.shared[sets[0, vertex], sets[1, vertex]] += 1
    for parent in range(2):
        _choose_unions(crossover, parent)
        for vertex in range(sets.shape[1]):
            other = sets[1 - parent, vertex]
            if other != UNCOLORED and crossover.heir[other] > sets[parent, vertex]:
                crossover.children[parent, vertex] = crossover.heir[other]
