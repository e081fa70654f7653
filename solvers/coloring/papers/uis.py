"""The crossover of CISM: unions of independent sets."""

import numpy as np

from solvers.coloring.graph import Graph
from solvers.coloring.recolor import UNCOLORED
from solvers.common.arrays import Array
from solvers.common.jit import kernel, step
from solvers.common.rng import below, new_stream
from solvers.common.structs import Struct


class _Couple(Struct):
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
    couple = _Couple(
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
    _unite(couple)
    return couple.children


@step
def _drop_conflicts(couple: _Couple, sets: Array) -> None:
    """Take out the vertex with the most conflicts until there is none."""
    count = 0
    for vertex in range(len(sets)):
        conflicts = 0
        for edge in range(couple.start[vertex], couple.start[vertex + 1]):
            conflicts += sets[couple.neighbor[edge]] == sets[vertex]
        couple.conflicts[vertex], couple.conflicting[count] = conflicts, vertex
        count += conflicts > 0
    while True:
        worst, most, ties = -1, 1, 0
        for position in range(count):
            vertex = couple.conflicting[position]
            if couple.conflicts[vertex] >= most:
                most, ties = couple.conflicts[vertex], 1 if couple.conflicts[vertex] > most else ties + 1
                if below(couple.stream, ties) == 0:
                    worst = vertex
        if worst < 0:
            return
        for edge in range(couple.start[worst], couple.start[worst + 1]):
            couple.conflicts[couple.neighbor[edge]] -= sets[couple.neighbor[edge]] == sets[worst]
        sets[worst], couple.conflicts[worst] = UNCOLORED, 0


@step
def _choose_unions(couple: _Couple, parent: int) -> None:
    colors = len(couple.heir)
    for other in range(colors):
        couple.heir[other] = UNCOLORED
    for color in range(colors):
        chosen = most = ties = 0
        for other in range(colors):
            shared = couple.shared[other, color] if parent else couple.shared[color, other]
            if shared >= most and shared:
                most, ties = shared, 1 if shared > most else ties + 1
                if below(couple.stream, ties) == 0:
                    chosen = other
        if most:
            couple.heir[chosen] = color


@kernel
def _unite(couple: _Couple) -> None:
    sets = couple.sets
    for parent in range(2):
        _drop_conflicts(couple, sets[parent])
    for vertex in range(sets.shape[1]):
        if sets[0, vertex] != UNCOLORED and sets[1, vertex] != UNCOLORED:
            couple.shared[sets[0, vertex], sets[1, vertex]] += 1
    for parent in range(2):
        _choose_unions(couple, parent)
        for vertex in range(sets.shape[1]):
            other = sets[1 - parent, vertex]
            if other != UNCOLORED and couple.heir[other] > sets[parent, vertex]:
                couple.children[parent, vertex] = couple.heir[other]
