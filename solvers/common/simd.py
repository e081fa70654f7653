"""Vectors of 64 unsigned bytes, inside kernels.

These are generic LLVM vectors: one instruction each with AVX-512, two with AVX2, four with SSE or NEON.
Arithmetic wraps around. A comparison gives a mask, with 255 in the lanes where it holds and 0 elsewhere.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any, Protocol

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from solvers.common.arrays import Array
from solvers.common.spans import SpanType, locate, never_aliased

LANES = 64


class Bytes(Protocol):
    def __add__(self, other: Bytes) -> Bytes: ...
    def __sub__(self, other: Bytes) -> Bytes: ...
    def __and__(self, other: Bytes) -> Bytes: ...
    def __or__(self, other: Bytes) -> Bytes: ...
    def __lt__(self, other: Bytes) -> Bytes: ...


class _BytesType(types.Type):  # type: ignore[misc]
    pass


_BYTES = _BytesType("Bytes64")
_ROW = SpanType(types.uint8, 1)
_BYTE = ir.IntType(8)
_VECTOR = ir.VectorType(_BYTE, LANES)
_ZERO = ir.Constant(_VECTOR, None)


@register_model(_BytesType)
class _BytesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def _operator(function: Callable[[Any, Any], Any], emit: Callable[..., Any]) -> None:
    type_callable(function)(lambda _context: lambda a, b: _BYTES if a == b == _BYTES else None)
    lower_builtin(function, _BYTES, _BYTES)(lambda _c, builder, _s, arguments: emit(builder, *arguments))


def _code(result: Any, parameters: tuple[Any, ...], emit: Callable[..., Any]) -> Any:
    return result(*parameters), lambda _c, builder, _s, arguments: emit(builder, *arguments)


def _compare(relation: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.sext(builder.icmp_unsigned(relation, a, b), _VECTOR)


def _llvm(name: str, result: Any) -> Callable[..., Any]:
    def emit(builder: Any, *arguments: Any) -> Any:
        signature = ir.FunctionType(result, [argument.type for argument in arguments])
        declared = cgutils.get_or_insert_function(builder.module, signature, f"llvm.{name}.v{LANES}i8")
        return builder.call(declared, arguments)

    return emit


def _binary(emit: Callable[..., Any]) -> Callable[[Bytes, Bytes], Bytes]:
    operation: Callable[[Bytes, Bytes], Bytes] = intrinsic(
        lambda _context, a, b: _code(_BYTES, (_BYTES, _BYTES), emit)
    )
    return operation


def _address(context: Any, builder: Any, arguments: Any) -> Any:
    return builder.bitcast(
        locate(context, builder, arguments[0], [arguments[1]], LANES), _VECTOR.as_pointer()
    )


def _load(_context: Any, row: Any, start: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return never_aliased(builder.load(_address(context, builder, arguments), align=1), types.uint8)

    return _BYTES(_ROW, types.int64), emit


def _store(_context: Any, row: Any, start: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        never_aliased(
            builder.store(arguments[2], _address(context, builder, arguments), align=1), types.uint8
        )
        return context.get_dummy_value()

    return types.none(_ROW, types.int64, _BYTES), emit


def _splat(builder: Any, value: Any) -> Any:
    first = builder.insert_element(_ZERO, builder.trunc(value, _BYTE), ir.IntType(32)(0))
    return builder.shuffle_vector(first, _ZERO, ir.Constant(ir.VectorType(ir.IntType(32), LANES), None))


def _where(builder: Any, mask: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.icmp_signed("<", mask, _ZERO), a, b)


def _top_bits(builder: Any, mask: Any) -> Any:
    return builder.bitcast(builder.icmp_signed("<", mask, _ZERO), ir.IntType(64))


def _smallest(builder: Any, vector: Any) -> Any:
    return builder.zext(_llvm("vector.reduce.umin", _BYTE)(builder, vector), ir.IntType(64))


_operator(operator.add, ir.IRBuilder.add)
_operator(operator.sub, ir.IRBuilder.sub)
_operator(operator.and_, ir.IRBuilder.and_)
_operator(operator.or_, ir.IRBuilder.or_)
_operator(operator.lt, _compare("<"))

equal = _binary(_compare("=="))
minimum = _binary(_llvm("umin", _VECTOR))
maximum = _binary(_llvm("umax", _VECTOR))
add_saturating = _binary(_llvm("uadd.sat", _VECTOR))

load: Callable[[Array, int], Bytes] = intrinsic(_load)
"""The 64 bytes of a row from a position on. Rows are padded to whole vectors."""

store: Callable[[Array, int, Bytes], None] = intrinsic(_store)

splat: Callable[[int], Bytes] = intrinsic(lambda _context, value: _code(_BYTES, (types.int64,), _splat))
"""The lowest byte of a number, in every lane."""

where: Callable[[Bytes, Bytes, Bytes], Bytes] = intrinsic(
    lambda _context, mask, a, b: _code(_BYTES, (_BYTES, _BYTES, _BYTES), _where)
)
"""The second vector's lanes where the first has its top bit set, and the third's elsewhere."""

top_bits: Callable[[Bytes], int] = intrinsic(lambda _context, mask: _code(types.int64, (_BYTES,), _top_bits))
"""A mask as a word, one bit a lane."""

smallest: Callable[[Bytes], int] = intrinsic(lambda _context, value: _code(types.int64, (_BYTES,), _smallest))
"""The least lane."""
