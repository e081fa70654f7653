"""Array types and allocation for kernels."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike, NDArray

Array: TypeAlias = NDArray[Any]

CACHE_LINE = 64


def zeros(shape: int | tuple[int, ...], dtype: DTypeLike) -> Array:
    """A zeroed array on cache lines of its own, so that vector loads align and threads do not collide."""
    size = (shape if isinstance(shape, int) else math.prod(shape)) * np.dtype(dtype).itemsize
    raw = np.zeros(size + 2 * CACHE_LINE, np.uint8)
    offset = -raw.ctypes.data % CACHE_LINE
    return raw[offset : offset + size].view(dtype).reshape(shape)


def offsets(lengths: Array | list[int]) -> Array:
    """Where each of several runs starts when they are laid end to end; the last entry is the total."""
    return np.concatenate([[0], np.cumsum(lengths)]).astype(np.int64)
