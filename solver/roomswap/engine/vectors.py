"""Vectors of 32 bytes and raw pointers, for kernels.

With these a kernel has no remainder loops and no aliasing checks, and tests many gains with one branch.
LLVM maps them to whatever vector unit the processor has. Integer lanes wrap around.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from roomswap.basics.arrays import Array

BYTES = 32


def aligned(values: Array, dtype: type) -> Array:
    """A copy that starts on a cache line. Whole numbers wrap around."""
    raw = np.empty(values.size * np.dtype(dtype).itemsize + 128, np.uint8)
    result: Array = raw[-raw.ctypes.data % 64 :][: len(raw) - 128].view(dtype).reshape(values.shape)
    result[...] = values
    return result


class Vector(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any) -> None:
        self.dtype, self.count = dtype, 8 * BYTES // dtype.bitwidth
        super().__init__(f"Vector({dtype})")


class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, vector: Vector) -> None:
        super().__init__(
            manager, vector, ir.VectorType(manager.lookup(vector.dtype).get_value_type(), vector.count)
        )


register_model(Vector)(_Model)


_primitive: Callable[[Callable[..., Any]], Any] = intrinsic


def _address(context: Any, builder: Any, pointer: Any, index: Any, vector: Vector) -> Any:
    return builder.bitcast(builder.gep(pointer, [index]), context.get_value_type(vector).as_pointer())


@_primitive
def pointer(_: Any, array: Any) -> Any:
    """A raw pointer to an array's data. Indexing it has no check for negative indices."""

    def code(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return context.make_array(array)(context, builder, values[0]).data

    return types.CPointer(array.dtype)(array), code


@_primitive
def shorts(_: Any, data: Any) -> Any:
    """A pointer to the same memory as 16-bit words."""
    kind = types.CPointer(types.uint16)
    return kind(data), lambda context, builder, _, values: builder.bitcast(
        values[0], context.get_value_type(kind)
    )


@_primitive
def lanes(_: Any, data: Any) -> Any:
    """How many of a pointer's items make a vector."""
    return types.intp(data), lambda context, *_: context.get_constant(types.intp, Vector(data.dtype).count)


@_primitive
def load(_: Any, data: Any, index: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, values[0], values[1], signature.return_type), align=1)

    return Vector(data.dtype)(data, types.intp), code


@_primitive
def store(_: Any, data: Any, index: Any, vector: Any) -> Any:
    def code(context: Any, builder: Any, _: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, values[0], values[1], vector), align=1)

    return types.void(data, types.intp, vector), code


@_primitive
def spread(_: Any, data: Any, value: Any) -> Any:
    """Broadcast a value to every lane of a vector of the pointer's item type."""
    vector = Vector(data.dtype)

    def code(context: Any, builder: Any, _: Any, values: Any) -> Any:
        empty = ir.Constant(context.get_value_type(vector), None)
        first = builder.insert_element(empty, values[1], ir.IntType(32)(0))
        return builder.shuffle_vector(
            first, empty, ir.Constant(ir.VectorType(ir.IntType(32), vector.count), None)
        )

    return vector(data, data.dtype), code


@_primitive
def above(_: Any, left: Any, right: Any) -> Any:
    """A bit for each lane in which left is the greater."""

    def code(_: Any, builder: Any, __: Any, values: Any) -> Any:
        compare = builder.fcmp_ordered if isinstance(left.dtype, types.Float) else builder.icmp_signed
        return builder.zext(builder.bitcast(compare(">", *values), ir.IntType(left.count)), ir.IntType(64))

    return types.int64(left, right), code


@_primitive
def lowest_bit(_: Any, bits: Any) -> Any:
    return types.int64(types.int64), lambda _, builder, __, values: builder.cttz(values[0], ir.IntType(1)(1))


@_primitive
def fresh(_: Any, data: Any) -> Any:
    """Read a pointer's first item atomically, since another thread may have just written it."""
    return data.dtype(data), lambda _, builder, __, values: builder.load_atomic(values[0], "monotonic", 8)


def _arithmetic(operation: Callable[..., Any], on_integers: Any, on_floats: Any) -> None:
    def code(_: Any, builder: Any, signature: Any, values: Any) -> Any:
        instruction = on_floats if isinstance(signature.return_type.dtype, types.Float) else on_integers
        return instruction(builder, *values)

    type_callable(operation)(lambda _: lambda a, b: a if isinstance(a, Vector) and a == b else None)
    lower_builtin(operation, Vector, Vector)(code)


_arithmetic(operator.add, ir.IRBuilder.add, ir.IRBuilder.fadd)
_arithmetic(operator.sub, ir.IRBuilder.sub, ir.IRBuilder.fsub)
_arithmetic(operator.mul, ir.IRBuilder.mul, ir.IRBuilder.fmul)
