"""Machine operations that numba does not offer. It vectorises only long loops, and a row of slots is short."""

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 16  # floats in a vector
WORDS = 8  # and words of 64 bits

_INDEX = ir.IntType(32)
_WHOLE = ir.IntType(64)
_FLOATS, _INDICES = ir.VectorType(ir.FloatType(), LANES), ir.VectorType(_INDEX, LANES)
_PAIR, _PAIRS = ir.VectorType(ir.FloatType(), 2), ir.VectorType(ir.FloatType(), 2 * LANES)
_BITS = ir.VectorType(_WHOLE, WORDS)


class _Memory:
    """An argument that is a contiguous array, while the code of an intrinsic is generated. Offsets are added up."""

    def __init__(self, context: Any, builder: Any, kind: Any, array: Any) -> None:
        self._builder, self._data = builder, context.make_array(kind)(context, builder, array).data

    def _pointer(self, kind: Any, offsets: Iterable[Any]) -> Any:
        data = self._data
        for offset in offsets:
            data = self._builder.gep(data, [offset])
        return self._builder.bitcast(data, kind.as_pointer())

    def load(self, kind: Any, *offsets: Any) -> Any:
        return self._builder.load(self._pointer(kind, offsets), align=4)

    def store(self, value: Any, *offsets: Any) -> None:
        self._builder.store(value, self._pointer(value.type, offsets), align=4)


class _Indexed(NamedTuple):
    """A vector of values, and one that says where each was found."""

    values: Any
    indices: Any


def _operands(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    """The arguments of an intrinsic, with each array ready for loads and stores."""
    return [
        _Memory(context, builder, kind, argument) if isinstance(kind, types.Array) else argument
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


def _add_scaled_difference(
    _context: Any, table: Any, at: Any, source: Any, plus: Any, minus: Any, rows: Any, pairs: Any, first: Any, end: Any
) -> Any:
    """For each k from first to end, on one vector:

    table.flat[rows[k] + at:] += pairs[k, 0] * (source.flat[plus + at:] - source.flat[minus + at:])
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        table, at, source, plus, minus, rows, pairs, first, end = _operands(context, builder, signature, arguments)
        difference = builder.fsub(source.load(_FLOATS, plus, at), source.load(_FLOATS, minus, at))
        with cgutils.for_range(builder, end, first) as loop:
            row = builder.zext(rows.load(_INDEX, loop.index), _WHOLE)
            factor = _spread(builder, pairs.load(ir.FloatType(), loop.index, loop.index))
            scaled = builder.fmul(factor, difference, flags=["contract"])
            table.store(builder.fadd(table.load(_FLOATS, at, row), scaled, flags=["contract"]), at, row)

    whole = types.int64
    return types.void(table, whole, source, whole, whole, rows, pairs, whole, whole), generate


def _move_pair(_context: Any, table: Any, old: Any, new: Any, rows: Any, pairs: Any, first: Any, end: Any) -> Any:
    """In a flat table of pairs, for each k from first to end: take pairs[k] from rows[k] + old to rows[k] + new."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        table, old, new, rows, pairs, first, end = _operands(context, builder, signature, arguments)
        with cgutils.for_range(builder, end, first) as loop:
            row = builder.zext(rows.load(_INDEX, loop.index), _WHOLE)
            pair = pairs.load(_PAIR, loop.index, loop.index)
            for column, apply in ((old, builder.fsub), (new, builder.fadd)):
                place = (column, column, row, row)
                table.store(apply(table.load(_PAIR, *place), pair), *place)

    whole = types.int64
    return types.void(table, whole, whole, rows, pairs, whole, whole), generate


def _least(builder: Any, width: Any, values_at: Callable[[Any], Any]) -> Any:
    """Where a row is least. `values_at` gives the vector at an offset."""
    kept = [cgutils.alloca_once_value(builder, first) for first in (_FLOATS([math.inf] * LANES), _INDICES(None))]
    with cgutils.for_range_slice(builder, _WHOLE(0), width, _WHOLE(LANES)) as (offset, _):
        indices = builder.add(_spread(builder, builder.trunc(offset, _INDEX)), _INDICES(list(range(LANES))))
        so_far = _Indexed._make(map(builder.load, kept))
        for vector, place in zip(_lesser(builder, so_far, _Indexed(values_at(offset), indices)), kept):
            builder.store(vector, place)
    least = _Indexed._make(map(builder.load, kept))
    for distance in (8, 4, 2, 1):
        order = _INDICES([lane ^ distance for lane in range(LANES)])
        swapped = _Indexed._make(builder.shuffle_vector(vector, vector, order) for vector in least)
        least = _lesser(builder, least, swapped)
    return builder.zext(builder.extract_element(least.indices, _INDEX(0)), _WHOLE)


def _least_of_sum(
    _context: Any, row: Any, width: Any, one: Any, pairs: Any, at: Any, noise: Any, noise_at: Any, factor: Any
) -> Any:
    """row[:width] = one.flat[at:] + pairs[at:, 1] - factor * noise[noise_at:]. Returns where that is least."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        row, width, one, pairs, at, noise, noise_at, factor = _operands(context, builder, signature, arguments)

        def values_at(offset: Any) -> Any:
            both = pairs.load(_PAIRS, at, at, offset, offset)
            seconds = builder.shuffle_vector(both, both, _INDICES(list(range(1, 2 * LANES, 2))))
            values = builder.fadd(one.load(_FLOATS, at, offset), seconds)
            values = builder.fsub(values, builder.fmul(_spread(builder, factor), noise.load(_FLOATS, noise_at, offset)))
            row.store(values, offset)
            return values

        return _least(builder, width, values_at)

    return types.int64(row, types.int64, one, pairs, types.int64, noise, types.int64, types.float32), generate


def _least_of(_context: Any, row: Any, width: Any) -> Any:
    """Where row[:width] is least."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        row, width = _operands(context, builder, signature, arguments)
        return _least(builder, width, lambda offset: row.load(_FLOATS, offset))

    return types.int64(row, types.int64), generate


def _clear_words(_context: Any, words: Any, count: Any) -> Any:
    """words[:count] = 0"""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        words, count = _operands(context, builder, signature, arguments)
        with cgutils.for_range_slice(builder, _WHOLE(0), count, _WHOLE(WORDS)) as (offset, _):
            words.store(_BITS(None), offset)

    return types.void(words, types.int64), generate


def _merge_words(_context: Any, words: Any, source: Any, at: Any, count: Any) -> Any:
    """words[:count] |= source.flat[at:]"""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        words, source, at, count = _operands(context, builder, signature, arguments)
        with cgutils.for_range_slice(builder, _WHOLE(0), count, _WHOLE(WORDS)) as (offset, _):
            words.store(builder.or_(words.load(_BITS, offset), source.load(_BITS, at, offset)), offset)

    return types.void(words, source, types.int64, types.int64), generate


add_scaled_difference: Any = intrinsic(_add_scaled_difference)
move_pair: Any = intrinsic(_move_pair)
least_of_sum: Any = intrinsic(_least_of_sum)
least_of: Any = intrinsic(_least_of)
clear_words: Any = intrinsic(_clear_words)
merge_words: Any = intrinsic(_merge_words)
