"""A random generator whose whole state is one array (SplitMix64), for use inside kernels."""

import numpy as np

from solvers.common.arrays import Array, zeros
from solvers.common.jit import step


def new_stream(source: np.random.Generator) -> Array:
    stream = zeros(1, np.int64)
    stream[0] = source.integers(2**63)
    return stream


@step
def _next32(stream: Array) -> int:
    z = np.uint64(stream[0]) + np.uint64(0x9E3779B97F4A7C15)
    stream[0] = np.int64(z)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return int(np.int64(z >> np.uint64(32)))


@step
def below(stream: Array, limit: int) -> int:
    """A whole number from 0 up to, but not including, a limit of at most 2**31."""
    return (_next32(stream) * limit) >> 32


@step
def other_than(stream: Array, limit: int, excluded: int) -> int:
    """Like `below`, but never `excluded`. The limit is at least 2."""
    drawn = below(stream, limit - 1)
    return drawn + (drawn >= excluded)


@step
def uniform(stream: Array) -> float:
    """A number strictly between 0 and 1."""
    return (_next32(stream) + 0.5) / 4294967296.0


@step
def wins_tie(stream: Array, ties: int) -> bool:
    """Whether the latest of so many equally good candidates replaces the one chosen so far.

    Asked of each candidate in turn, it leaves all equally likely to be chosen (reservoir sampling).
    """
    return below(stream, ties) == 0
