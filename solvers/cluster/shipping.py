"""Pickles that refer to a problem's arrays by number, so that each array travels to a worker once."""

import io
import pickle
import weakref
from collections.abc import Callable, Mapping
from itertools import count
from typing import Any

import numpy as np

from solvers.common.arrays import Array, zeros
from solvers.common.structs import Struct


def _aligned(content: bytes, dtype: str, shape: tuple[int, ...]) -> Array:
    array = zeros(shape, dtype)
    array.ravel()[:] = np.frombuffer(content, dtype)
    return array


def dumps(value: object, number_of: Callable[[object], int | None]) -> bytes:
    class Pickler(pickle.Pickler):
        def persistent_id(self, each: object) -> int | None:
            return number_of(each)

        def reducer_override(self, each: object) -> Any:
            if type(each) is np.ndarray and each.dtype.kind in "biuf" and each.ndim:
                return _aligned, (each.tobytes(), each.dtype.str, each.shape)
            return NotImplemented

    Pickler(content := io.BytesIO(), pickle.HIGHEST_PROTOCOL).dump(value)
    return content.getvalue()


def loads(content: bytes, shared: Mapping[int, object]) -> Any:
    class Unpickler(pickle.Unpickler):
        def persistent_load(self, number: int) -> object:
            return shared[number]

    return Unpickler(io.BytesIO(content)).load()


class Catalog:
    """Numbers the parts of problems, and forgets each when the search does."""

    def __init__(self) -> None:
        self.parts = weakref.WeakValueDictionary[int, Any]()
        """A part's own parts have lower numbers."""
        self._numbers: dict[int, int] = {}
        self._next = count()

    def number_of(self, part: object) -> int | None:
        number = self._numbers.get(id(part))
        return number if number is not None and self.parts.get(number) is part else None

    def add(self, part: object) -> None:
        if self.number_of(part) is None:
            fields = part.__getstate__() if isinstance(part, Struct) else getattr(part, "__dict__", {})
            for each in fields.values():
                if isinstance(each, np.ndarray | Struct):
                    self.add(each)
            self._numbers[id(part)] = number = next(self._next)
            self.parts[number] = part

    def packed(self, numbers: set[int]) -> list[tuple[int, bytes]]:
        def pack(number: int, part: object) -> bytes:
            return dumps(part, lambda each: None if each is part else self.number_of(each))

        return [
            (number, pack(number, part)) for number, part in sorted(self.parts.items()) if number in numbers
        ]
