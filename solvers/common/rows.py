"""Passes over short rows of 32-bit numbers, 16 at a time, inside kernels. Rows are padded to whole vectors.

LLVM's own vectorizer unrolls a loop so far that a row of 48 entries never enters the vector part.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from solvers.common.arrays import Array
from solvers.common.jit import step
from solvers.common.spans import SpanType, locate, never_aliased

WIDTH = 16
_INTEGERS = SpanType(types.int32, 1)
_FLOATS = SpanType(types.float32, 1)


class _Code:
    """Emits operations on the vectors at one position of several rows."""

    def __init__(self, context: Any, builder: Any, at: Any) -> None:
        self.context, self.builder, self.at = context, builder, at

    def _address(self, row: Any) -> Any:
        first = locate(self.context, self.builder, row, [self.at], WIDTH)
        entry = self.context.get_data_type(self._kind(row))
        return self.builder.bitcast(first, ir.VectorType(entry, WIDTH).as_pointer())

    @staticmethod
    def _kind(row: Any) -> Any:
        return types.float32 if isinstance(row.type.elements[0].pointee, ir.FloatType) else types.int32

    def load(self, row: Any) -> Any:
        return never_aliased(self.builder.load(self._address(row), align=4), self._kind(row))

    def store(self, row: Any, vector: Any) -> Any:
        never_aliased(self.builder.store(vector, self._address(row), align=4), self._kind(row))
        return self.context.get_dummy_value()

    def splat(self, value: Any) -> Any:
        narrow = self.builder.trunc if isinstance(value.type, ir.IntType) else self.builder.fptrunc
        value = narrow(value, ir.IntType(32) if isinstance(value.type, ir.IntType) else ir.FloatType())
        blank = ir.Constant(ir.VectorType(value.type, WIDTH), None)
        first = self.builder.insert_element(blank, value, ir.IntType(32)(0))
        return self.builder.shuffle_vector(
            first, blank, ir.Constant(ir.VectorType(ir.IntType(32), WIDTH), None)
        )

    def floats(self, row: Any) -> Any:
        return self.builder.sitofp(self.load(row), ir.VectorType(ir.FloatType(), WIDTH))


def _operation(signature: Any, emit: Callable[..., Any]) -> Any:
    """`emit` takes a `_Code` for the first argument, which is the position, and the other arguments."""
    return signature, lambda context, builder, _, given: emit(_Code(context, builder, given[0]), *given[1:])


def _type_add_difference(_context: Any, at: Any, row: Any, factor: Any, plus: Any, minus: Any) -> Any:
    def emit(code: _Code, row: Any, factor: Any, plus: Any, minus: Any) -> Any:
        change = code.builder.mul(code.splat(factor), code.builder.sub(code.load(plus), code.load(minus)))
        return code.store(row, code.builder.add(code.load(row), change))

    return _operation(types.none(types.int64, _INTEGERS, types.int64, _INTEGERS, _INTEGERS), emit)


def _type_combine(_context: Any, at: Any, out: Any, base: Any, zero: Any, a: Any, b: Any, offset: Any) -> Any:
    def emit(code: _Code, out: Any, base: Any, zero: Any, a: Any, b: Any, offset: Any) -> Any:
        build = code.builder
        start = build.sitofp(
            build.sub(code.load(base), code.splat(zero)), ir.VectorType(ir.FloatType(), WIDTH)
        )
        product = build.fmul(code.floats(a), build.fadd(code.floats(b), code.splat(offset)))
        return code.store(out, build.fadd(start, product))

    parameters = types.int64, _FLOATS, _INTEGERS, types.int64, _INTEGERS, _INTEGERS, types.float64
    return _operation(types.none(*parameters), emit)


def _type_at_most(_context: Any, at: Any, row: Any, limit: Any) -> Any:
    def emit(code: _Code, row: Any, limit: Any) -> Any:
        holds = code.builder.fcmp_ordered("<=", code.load(row), code.splat(limit))
        return code.builder.zext(code.builder.bitcast(holds, ir.IntType(WIDTH)), ir.IntType(64))

    return _operation(types.int64(types.int64, _FLOATS, types.float64), emit)


_add_difference = intrinsic(_type_add_difference)
_combine = intrinsic(_type_combine)
at_most: Callable[[int, Array, float], int] = intrinsic(_type_at_most)
"""A bit for each of 16 floats, from a position on, that is at most the limit."""


@step
def add_difference(row: Array, factor: int, plus: Array, minus: Array) -> None:
    """row += factor * (plus - minus)"""
    for at in range(0, len(row), WIDTH):
        _add_difference(at, row, factor, plus, minus)


@step
def combine(out: Array, base: Array, zero: int, a: Array, b: Array, offset: float) -> None:
    """out = base - zero + a * (b + offset), as floats."""
    for at in range(0, len(out), WIDTH):
        _combine(at, out, base, zero, a, b, offset)
