"""Machine operations that numba does not offer. It vectorises only long loops, and a row of slots is short."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 8

_INDEX = ir.IntType(32)
_FLOATS, _INDICES = ir.VectorType(ir.FloatType(), LANES), ir.VectorType(_INDEX, LANES)


class _Floats:
    """An argument that is a contiguous array of float32, while the code of an intrinsic is generated."""

    def __init__(self, context: Any, builder: Any, kind: Any, array: Any) -> None:
        self._builder, self._data = builder, context.make_array(kind)(context, builder, array).data

    def _pointer(self, offsets: Iterable[Any]) -> Any:
        data = self._data
        for offset in offsets:
            data = self._builder.gep(data, [offset])
        return self._builder.bitcast(data, _FLOATS.as_pointer())

    def load(self, *offsets: Any) -> Any:
        return self._builder.load(self._pointer(offsets), align=4)

    def store(self, vector: Any, *offsets: Any) -> None:
        self._builder.store(vector, self._pointer(offsets), align=4)


class _Indexed(NamedTuple):
    """A vector of values, and one that says where each was found."""

    values: Any
    indices: Any


def _operands(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    """The arguments of an intrinsic, with each array ready for loads and stores."""
    return [
        _Floats(context, builder, kind, argument) if isinstance(kind, types.Array) else argument
        for kind, argument in zip(signature.args, arguments)
    ]


def _spread(builder: Any, value: Any) -> Any:
    empty = ir.VectorType(value.type, LANES)(None)
    return builder.shuffle_vector(builder.insert_element(empty, value, _INDEX(0)), empty, _INDICES(None))


def _lesser(builder: Any, one: _Indexed, other: _Indexed) -> _Indexed:
    """Lane by lane."""
    is_less = builder.fcmp_ordered("<", other.values, one.values)
    return _Indexed(
        builder.select(is_less, other.values, one.values), builder.select(is_less, other.indices, one.indices)
    )


def _add_scaled(_context: Any, target: Any, target_at: Any, source: Any, source_at: Any, factor: Any) -> Any:
    """target.flat[target_at:][:8] += factor * source[source_at:][:8]"""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        target, target_at, source, source_at, factor = _operands(context, builder, signature, arguments)
        scaled = builder.fmul(_spread(builder, factor), source.load(source_at))
        target.store(builder.fadd(target.load(target_at), scaled), target_at)

    return types.void(target, types.int64, source, types.int64, types.float32), generate


def _least_of_sum(
    _context: Any, row: Any, width: Any, one: Any, other: Any, at: Any, noise: Any, noise_at: Any, factor: Any
) -> Any:
    """row[:width] = one.flat[at:] + other.flat[at:] - factor * noise[noise_at:]. Returns where that is least."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        row, width, one, other, at, noise, noise_at, factor = _operands(context, builder, signature, arguments)
        factors, whole = _spread(builder, factor), width.type
        kept = [cgutils.alloca_once_value(builder, first) for first in (_FLOATS([math.inf] * LANES), _INDICES(None))]
        with cgutils.for_range_slice(builder, whole(0), width, whole(LANES)) as (offset, _):
            values = builder.fadd(one.load(at, offset), other.load(at, offset))
            values = builder.fsub(values, builder.fmul(factors, noise.load(noise_at, offset)))
            row.store(values, offset)
            indices = builder.add(_spread(builder, builder.trunc(offset, _INDEX)), _INDICES(list(range(LANES))))
            so_far = _Indexed._make(map(builder.load, kept))
            for vector, place in zip(_lesser(builder, so_far, _Indexed(values, indices)), kept):
                builder.store(vector, place)
        least = _Indexed._make(map(builder.load, kept))
        for distance in (4, 2, 1):
            order = _INDICES([lane ^ distance for lane in range(LANES)])
            swapped = _Indexed._make(builder.shuffle_vector(vector, vector, order) for vector in least)
            least = _lesser(builder, least, swapped)
        return builder.zext(builder.extract_element(least.indices, _INDEX(0)), whole)

    return types.int64(row, types.int64, one, other, types.int64, noise, types.int64, types.float32), generate


def _lowest_bit(_context: Any, word: Any) -> Any:
    """The position of the lowest set bit of a 64-bit word that is not 0."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        (word,) = arguments
        return builder.cttz(word, ir.IntType(1)(1))

    return types.uint64(types.uint64), generate


add_scaled: Any = intrinsic(_add_scaled)
least_of_sum: Any = intrinsic(_least_of_sum)
lowest_bit: Any = intrinsic(_lowest_bit)
