"""The first proper coloring of a job."""

from solvers.coloring.dsatur import dsatur
from solvers.coloring.job import Job
from solvers.coloring.recolor import make_proper, span
from solvers.common.arrays import Array


def opening(job: Job) -> Array:
    """DSATUR's, unless the job's own start does as well once it is rid of conflicts."""
    greedy = dsatur(job.graph)
    return greedy if job.start is None else min(make_proper(job.graph, job.start), greedy, key=span)
