"""The temperatures of a long sweep of annealing."""

import numpy as np

from solvers.common.arrays import Array


def fitted(temperatures: Array, costs: Array, steps: int) -> Array:
    """A sweep that lingers where a trial sweep saw the cost fall, and hurries over the rest."""
    level = np.log(np.minimum.accumulate(costs) + max(1, 0.03 * costs.max()))
    fall = np.convolve(np.pad(-np.diff(level), 2, mode="edge"), [1, 2, 3, 2, 1], "valid")
    time = np.concatenate([[0], np.cumsum(np.sqrt(fall) + 1e-9)])
    return np.exp(np.interp(np.linspace(0, time[-1], steps), time, np.log(temperatures)))
