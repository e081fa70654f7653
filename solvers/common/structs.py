"""Named arrays and numbers that Python and kernels share.

A kernel receives a struct as one address. A named tuple would be copied field by field into every step,
which makes compilation several times slower.
"""

from __future__ import annotations

import hashlib
import inspect
from functools import cache
from typing import Any, ClassVar, Self, dataclass_transform

import numpy as np
from llvmlite import ir
from numba import from_dtype, types
from numba.core.imputils import lower_getattr_generic, lower_setattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import NativeValue, models, register_model, unbox

from solvers.common.arrays import Array, zeros
from solvers.common.spans import WORD, SpanType, make_span, never_aliased

_NUMBERS = {int: types.int64, bool: types.int64, float: types.float64}


class _Number:
    """A field that lives in the memory that kernels see."""

    def __init__(self, name: str, kind: type) -> None:
        self.name, self.kind = name, kind

    def __get__(self, struct: Struct | None, _owner: type) -> Any:
        return self if struct is None else self.kind(struct._cells[self.name][0])

    def __set__(self, struct: Struct, value: float) -> None:
        struct._cells[self.name][0] = value


@dataclass_transform(kw_only_default=True, eq_default=False)
class _Declared:
    """Makes type checkers treat subclasses as dataclasses."""

    _hints: ClassVar[dict[str, Any]]
    _defaults: ClassVar[dict[str, Any]]

    def __init_subclass__(cls) -> None:
        cls._hints = inspect.get_annotations(cls, eval_str=True)
        cls._defaults = {name: vars(cls)[name] for name in cls._hints if name in vars(cls)}
        for name, hint in cls._hints.items():
            if hint in _NUMBERS:
                setattr(cls, name, _Number(name, hint))


class Struct(_Declared):
    """Subclasses declare fields as a dataclass does: numbers, C-ordered arrays and other structs.

    Python and kernels may both assign to a number. An array is a span inside a kernel (see `spans`); its
    entries may change, but the field must keep the same array for life.
    """

    def __init__(self, **values: Any) -> None:
        values = self._defaults | values
        if wrong := values.keys() ^ self._hints.keys():
            raise TypeError(f"{type(self).__name__}: missing or unknown fields {sorted(wrong)}")
        words: list[int] = []
        fields = {}
        for name, hint in self._hints.items():
            kind, content = (_NUMBERS[hint], [0]) if hint in _NUMBERS else _describe(values[name])
            fields[name] = (kind, len(words))
            words += content
        self._memory = zeros(len(words), np.int64)
        self._memory[:] = words
        self._address = self._memory.ctypes.data
        self._numba_type_ = _struct_type(type(self).__name__, tuple(fields.items()))
        self._cells: dict[str, Array] = {
            name: self._memory[at : at + 1].view(kind.name)
            for name, (kind, at) in fields.items()
            if isinstance(kind, types.Number)
        }
        for name, value in values.items():
            setattr(self, name, value)

    def replace(self, **changes: Any) -> Self:
        """A struct with the same arrays and numbers, but for those given."""
        return type(self)(**(self.__getstate__() | changes))

    def copy(self) -> Self:
        """With arrays and structs of its own."""
        values = self.__getstate__()
        for name, value in values.items():
            if isinstance(value, np.ndarray):
                values[name] = zeros(value.shape, value.dtype)
                values[name][...] = value
            elif isinstance(value, Struct):
                values[name] = value.copy()
        return type(self)(**values)

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self._hints}

    def __setstate__(self, values: dict[str, Any]) -> None:
        Struct.__init__(self, **values)


def _describe(value: Any) -> tuple[Any, list[int]]:
    """The type of an array or struct inside a kernel, and the words that lead to it."""
    if isinstance(value, Struct):
        return value._numba_type_, [value._address]
    if not value.flags.c_contiguous:
        raise ValueError("a struct's arrays must be C-ordered")
    entry = types.uint8 if value.dtype == bool else from_dtype(value.dtype)
    return SpanType(entry, value.ndim), [value.ctypes.data, *value.shape]


class StructType(types.Type):  # type: ignore[misc]
    def __init__(self, name: str, fields: tuple[tuple[str, tuple[Any, int]], ...]) -> None:
        self.fields = dict(fields)
        super().__init__(f"{name}_{hashlib.sha256(repr(fields).encode()).hexdigest()[:12]}")


_struct_type = cache(StructType)


@register_model(StructType)
class _StructModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, struct: StructType) -> None:
        super().__init__(manager, struct, WORD.as_pointer())


@infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = StructType

    def generic_resolve(self, struct: StructType, name: str) -> Any:
        return struct.fields[name][0] if name in struct.fields else None


def _slot(builder: Any, struct: Any, at: int, content: Any) -> Any:
    return builder.bitcast(builder.gep(struct, [WORD(at)], inbounds=True), content.as_pointer())


def _constant(builder: Any, struct: Any, at: int, content: ir.Type) -> Any:
    word = builder.load(_slot(builder, struct, at, content))
    word.set_metadata("invariant.load", builder.module.add_metadata([]))
    return word


@lower_getattr_generic(StructType)  # type: ignore[untyped-decorator]
def _get_field(context: Any, builder: Any, struct_type: StructType, struct: Any, name: str) -> Any:
    kind, at = struct_type.fields[name]
    if isinstance(kind, SpanType):
        data = _constant(builder, struct, at, context.get_data_type(kind.dtype).as_pointer())
        shape = [_constant(builder, struct, at + 1 + axis, WORD) for axis in range(kind.ndim)]
        return make_span(context, builder, kind, data, shape)
    if isinstance(kind, StructType):
        return _constant(builder, struct, at, WORD.as_pointer())
    number = builder.load(_slot(builder, struct, at, context.get_value_type(kind)))
    return never_aliased(number, f"{struct_type}.{name}")


@lower_setattr_generic(StructType)  # type: ignore[untyped-decorator]
def _set_field(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    struct_type, given = signature.args
    kind, at = struct_type.fields[name]
    if not isinstance(kind, types.Number):
        raise TypeError(f"{name} is not one of the numbers of {struct_type}")
    number = context.cast(builder, arguments[1], given, kind)
    never_aliased(
        builder.store(number, _slot(builder, arguments[0], at, number.type)), f"{struct_type}.{name}"
    )


@unbox(StructType)  # type: ignore[untyped-decorator]
def _unbox(_struct_type: StructType, struct: Any, unboxer: Any) -> Any:
    address = unboxer.pyapi.object_getattr_string(struct, "_address")
    pointer = unboxer.builder.bitcast(unboxer.pyapi.long_as_voidptr(address), WORD.as_pointer())
    unboxer.pyapi.decref(address)
    return NativeValue(pointer)
