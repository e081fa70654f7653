"""A term's conflict graph."""

from itertools import chain

import numpy as np
from scipy import sparse

from solvers.coloring.graph import Graph
from solvers.common.arrays import offsets
from solvers.timetabling.term import Term


def conflict_graph(term: Term) -> Graph:
    """A vertex for each exam, and an edge between two exams that weighs their students in common.

    A windowed exam has no edges, since its students choose their own time.
    """
    exams = np.fromiter(chain.from_iterable(term.timed_exams_of), np.int32)
    starts = offsets([len(own) for own in term.timed_exams_of])
    shape = (len(term.students), len(term.exams))
    sits = sparse.csr_array((np.ones(len(exams), np.int32), exams, starts), shape=shape)
    return Graph.from_matrix(sits.T @ sits)
