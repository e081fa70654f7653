"""What an array of a `Struct` is inside a kernel: an address and a shape.

A span can be indexed by whole numbers from 0, and has `len` and `shape`; fewer indices than dimensions give
a row. There are no slices and no negative indices. Entries are read as 64-bit numbers, so arithmetic never
depends on how narrowly they are stored. Indices are checked where `NUMBA_BOUNDSCHECK=1` is set.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import config, types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin, make_attribute_wrapper, models, register_model

WORD = ir.IntType(64)


class SpanType(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any, ndim: int) -> None:
        self.dtype, self.ndim = dtype, ndim
        super().__init__(f"span({dtype}, {ndim})")

    @property
    def entry(self) -> Any:
        return types.float64 if isinstance(self.dtype, types.Float) else types.int64


@register_model(SpanType)
class _SpanModel(models.StructModel):  # type: ignore[misc]
    def __init__(self, manager: Any, span: SpanType) -> None:
        members = [("data", types.CPointer(span.dtype)), ("shape", types.UniTuple(types.int64, span.ndim))]
        super().__init__(manager, span, members)


make_attribute_wrapper(SpanType, "shape", "shape")


def make_span(context: Any, builder: Any, span: SpanType, data: Any, shape: list[Any]) -> Any:
    value = builder.insert_value(context.get_value_type(span)(ir.Undefined), data, 0)
    return builder.insert_value(value, cgutils.pack_array(builder, shape), 1)


def never_aliased(access: Any, kind: object) -> Any:
    """Tell LLVM that a load or store touches nothing that is accessed as another kind."""
    node = access.module.add_metadata([str(kind), access.module.add_metadata(["examtable"]), WORD(0)])
    access.set_metadata("tbaa", access.module.add_metadata([node, node, WORD(0)]))
    return access


def locate(context: Any, builder: Any, span: Any, indices: list[Any], width: int = 1) -> Any:
    """The address of `width` entries, from the one that the indices name."""
    offset = WORD(0)
    for axis, length in enumerate(cgutils.unpack_tuple(builder, builder.extract_value(span, 1))):
        offset = builder.mul(offset, length, flags=["nsw"])
        if axis < len(indices):
            offset = builder.add(offset, indices[axis], flags=["nsw"])
            if config.BOUNDSCHECK:
                last = builder.add(indices[axis], WORD(width - 1))
                outside = (builder.icmp_unsigned(">=", index, length) for index in (indices[axis], last))
                with cgutils.if_unlikely(builder, builder.or_(*outside)):
                    context.call_conv.return_user_exc(builder, IndexError, ("span index out of range",))
    return builder.gep(builder.extract_value(span, 0), [offset], inbounds=True)


def _index_type(span: Any, index: Any) -> Any:
    """The type that an index is converted to, or None if it cannot index the span."""
    parts = index if isinstance(index, types.BaseTuple) else [index]
    if not isinstance(span, SpanType) or len(parts) > span.ndim:
        return None
    if not all(isinstance(part, types.Integer | types.Boolean) for part in parts):
        return None
    return types.UniTuple(types.int64, len(parts)) if parts is index else types.int64


def _indices(builder: Any, index: Any) -> list[Any]:
    return [index] if index.type == WORD else list(cgutils.unpack_tuple(builder, index))


@infer_global(operator.getitem)
class _GetItem(AbstractTemplate):  # type: ignore[misc]
    def generic(self, arguments: Any, _keywords: Any) -> Any:
        span, index = arguments[0], _index_type(*arguments)
        if index is None:
            return None
        left = span.ndim - getattr(index, "count", 1)
        return (SpanType(span.dtype, left) if left else span.entry)(span, index)


@infer_global(operator.setitem)
class _SetItem(AbstractTemplate):  # type: ignore[misc]
    def generic(self, arguments: Any, _keywords: Any) -> Any:
        span, index = arguments[0], _index_type(*arguments[:2])
        if index is None or getattr(index, "count", 1) != span.ndim:
            return None
        return types.none(span, index, span.entry)


@lower_builtin(operator.getitem, SpanType, types.Any)  # type: ignore[untyped-decorator]
def _get(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    span, result, indices = signature.args[0], signature.return_type, _indices(builder, arguments[1])
    address = locate(context, builder, arguments[0], indices)
    if isinstance(result, SpanType):
        shape = cgutils.unpack_tuple(builder, builder.extract_value(arguments[0], 1))
        return make_span(context, builder, result, address, shape[len(indices) :])
    return context.cast(builder, never_aliased(builder.load(address), span.dtype), span.dtype, result)


@lower_builtin(operator.setitem, SpanType, types.Any, types.Any)  # type: ignore[untyped-decorator]
def _set(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    span = signature.args[0]
    address = locate(context, builder, arguments[0], _indices(builder, arguments[1]))
    never_aliased(
        builder.store(context.cast(builder, arguments[2], span.entry, span.dtype), address), span.dtype
    )
    return context.get_dummy_value()


@infer_global(len)
class _Len(AbstractTemplate):  # type: ignore[misc]
    def generic(self, arguments: Any, _keywords: Any) -> Any:
        return types.int64(arguments[0]) if isinstance(arguments[0], SpanType) else None


lower_builtin(len, SpanType)(lambda _c, builder, _s, arguments: builder.extract_value(arguments[0], [1, 0]))
