"""Machine operations that numba does not offer. It vectorises only long loops, and a row of slots is short."""

import math
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 8

_INDEX = ir.IntType(32)
_FLOATS, _INDICES = ir.VectorType(ir.FloatType(), LANES), ir.VectorType(_INDEX, LANES)


class _Call:
    """The arguments of an intrinsic, while its code is generated."""

    def __init__(self, context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        self._context, self._builder, self._types, self._arguments = context, builder, signature.args, arguments

    def pointer(self, array: int, *offsets: Any) -> Any:
        """To a vector in the argument of this number, which is a contiguous array of float32."""
        data = self._context.make_array(self._types[array])(self._context, self._builder, self._arguments[array]).data
        for offset in offsets:
            data = self._builder.gep(data, [offset])
        return self._builder.bitcast(data, _FLOATS.as_pointer())

    def load(self, array: int, *offsets: Any) -> Any:
        return self._builder.load(self.pointer(array, *offsets), align=4)


def _spread(builder: Any, value: Any) -> Any:
    empty = ir.VectorType(value.type, LANES)(None)
    return builder.shuffle_vector(builder.insert_element(empty, value, _INDEX(0)), empty, _INDICES(None))


def _lesser(builder: Any, one: tuple[Any, Any], other: tuple[Any, Any]) -> tuple[Any, Any]:
    """Of two vectors of values with their indices, lane by lane."""
    is_less = builder.fcmp_ordered("<", other[0], one[0])
    return builder.select(is_less, other[0], one[0]), builder.select(is_less, other[1], one[1])


def _add_scaled(_context: Any, target: Any, target_at: Any, source: Any, source_at: Any, factor: Any) -> Any:
    """target.flat[target_at:][:8] += factor * source[source_at:][:8]"""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        call = _Call(context, builder, signature, arguments)
        scaled = builder.fmul(_spread(builder, arguments[4]), call.load(2, arguments[3]))
        builder.store(builder.fadd(call.load(0, arguments[1]), scaled), call.pointer(0, arguments[1]), align=4)

    return types.void(target, types.int64, source, types.int64, types.float32), generate


def _least_of_sum(
    _context: Any, row: Any, width: Any, one: Any, other: Any, at: Any, noise: Any, noise_at: Any, factor: Any
) -> Any:
    """row[:width] = one.flat[at:] + other.flat[at:] - factor * noise[noise_at:]. Returns where that is least."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        call, factors = _Call(context, builder, signature, arguments), _spread(builder, arguments[7])
        kept = [cgutils.alloca_once_value(builder, first) for first in (_FLOATS([math.inf] * LANES), _INDICES(None))]
        whole = arguments[1].type
        with cgutils.for_range_slice(builder, whole(0), arguments[1], whole(LANES)) as (offset, _):
            values = builder.fadd(call.load(2, arguments[4], offset), call.load(3, arguments[4], offset))
            values = builder.fsub(values, builder.fmul(factors, call.load(5, arguments[6], offset)))
            builder.store(values, call.pointer(0, offset), align=4)
            indices = builder.add(_spread(builder, builder.trunc(offset, _INDEX)), _INDICES(list(range(LANES))))
            so_far = builder.load(kept[0]), builder.load(kept[1])
            for vector, place in zip(_lesser(builder, so_far, (values, indices)), kept):
                builder.store(vector, place)
        least = builder.load(kept[0]), builder.load(kept[1])
        for distance in (4, 2, 1):
            order = _INDICES([lane ^ distance for lane in range(LANES)])
            values, indices = (builder.shuffle_vector(vector, vector, order) for vector in least)
            least = _lesser(builder, least, (values, indices))
        return builder.zext(builder.extract_element(least[1], _INDEX(0)), whole)

    return types.int64(row, types.int64, one, other, types.int64, noise, types.int64, types.float32), generate


def _lowest_bit(_context: Any, word: Any) -> Any:
    """The position of the lowest set bit of a 64-bit word that is not 0."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(1))

    return types.uint64(types.uint64), generate


add_scaled: Any = intrinsic(_add_scaled)
least_of_sum: Any = intrinsic(_least_of_sum)
lowest_bit: Any = intrinsic(_lowest_bit)
