"""Sets of small numbers as the bits of int64 words, inside kernels."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from solvers.common.arrays import Array
from solvers.common.jit import step


def _word_operation(emit: Callable[[Any, Any], Any]) -> Callable[[int], int]:
    def typer(_context: Any, _word: Any) -> Any:
        return types.int64(types.int64), lambda _c, builder, _s, arguments: emit(builder, arguments[0])

    operation: Callable[[int], int] = intrinsic(typer)
    return operation


lowest = _word_operation(lambda builder, word: builder.cttz(word, ir.Constant(ir.IntType(1), 0)))
"""The position of the lowest set bit."""

without_lowest = _word_operation(lambda builder, word: builder.and_(word, builder.sub(word, word.type(1))))
"""The word with its lowest set bit cleared. Signed `word - 1` would be undefined for the top bit."""

population = _word_operation(lambda builder, word: builder.ctpop(word))
"""The number of set bits."""


def words_for(size: int) -> int:
    return (size + 63) // 64


@step
def flip(words: Array, member: int) -> None:
    words[member >> 6] ^= 1 << (member & 63)
