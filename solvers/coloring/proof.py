"""Asks CP-SAT whether a graph can be colored with so many colors.

The model has a Boolean for each vertex and color, and allows each color at most once in each of some cliques
that cover the edges. A large clique's colors are fixed and the others ordered, to break symmetry.
"""

from collections.abc import Iterator

import numpy as np
from ortools.sat.python import cp_model

from solvers.coloring.clique import clique_for
from solvers.coloring.graph import Graph
from solvers.coloring.job import Job
from solvers.common.arrays import Array
from solvers.common.cpsat import run_cpsat
from solvers.common.status import Status


def decide(job: Job, colors: int) -> Array | Status:
    """A coloring, or else `INFEASIBLE` (proved) or `UNKNOWN`."""
    graph, budget = job.graph, job.budget
    clique = clique_for(job, colors + 1)
    if len(clique) > colors:
        return Status.INFEASIBLE
    model = cp_model.CpModel()
    has = [[model.new_bool_var("") for _ in range(colors)] for _ in range(graph.size)]
    for own in has:
        model.add_exactly_one(own)
    for members in _cover_edges(graph):
        if budget.exhausted:
            return Status.UNKNOWN
        for color in range(colors):
            model.add_at_most_one(has[vertex][color] for vertex in members)
    for color, vertex in enumerate(clique):
        model.add(has[vertex][color] == 1)
    _break_symmetry(model, [has[vertex][len(clique) :] for vertex in np.argsort(-graph.degree)])
    answer = run_cpsat(model, budget, job.workers, job.random, linearization_level=0, symmetry_level=0)
    if not answer.status.valid:
        return answer.status
    return np.array([[answer.solver.value(each) for each in own].index(1) for own in has], np.int32)


def _cover_edges(graph: Graph) -> Iterator[list[int]]:
    """Maximal cliques that hold every edge between them. They give a tighter model than edges do."""
    neighbors = [set(graph.neighbors(vertex).tolist()) for vertex in range(graph.size)]
    uncovered = [set(own) for own in neighbors]
    for vertex in range(graph.size):
        while uncovered[vertex]:
            members, candidates = [vertex], neighbors[vertex]
            while candidates:
                members.append(min(candidates & uncovered[vertex] or candidates))
                candidates = candidates & neighbors[members[-1]]
            for member in members:
                uncovered[member].difference_update(members)
            yield members


def _break_symmetry(model: cp_model.CpModel, rows: list[list[cp_model.IntVar]]) -> None:
    """The colors that the clique leaves are interchangeable, so they must first appear in order."""
    for color in range(1, len(rows[0])):
        seen = model.new_constant(0)  # Whether a row above has the color before.
        for row in rows:
            model.add_implication(row[color], seen)
            before, seen = seen, model.new_bool_var("")
            model.add_bool_or(before, row[color - 1], ~seen)
