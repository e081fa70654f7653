"""The first proper coloring of a job."""

from solvers.coloring.dsatur import dsatur
from solvers.coloring.job import Job
from solvers.coloring.recolor import make_proper, span
from solvers.common.arrays import Array


def initial_coloring(job: Job) -> Array:
    """DSATUR's coloring, or the job's own start if that has no more colors once it is made proper."""
    greedy = dsatur(job.graph)
    return greedy if job.start is None else min(make_proper(job.graph, job.start), greedy, key=span)
