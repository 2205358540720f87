"""Two machine operations that numba does not offer."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

LANES = 8


def _add_scaled(_context: Any, target: Any, target_at: Any, source: Any, source_at: Any, factor: Any) -> Any:
    """target.flat[target_at:][:8] += factor * source[source_at:][:8], on float32, as one vector operation.

    The compiler vectorises only long loops, and a row of slots is short.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        vector, index = ir.VectorType(ir.FloatType(), LANES), ir.IntType(32)

        def pointer(at: int) -> Any:
            data = context.make_array(signature.args[at])(context, builder, arguments[at]).data
            return builder.bitcast(builder.gep(data, [arguments[at + 1]]), vector.as_pointer())

        first = builder.insert_element(vector(None), arguments[4], index(0))
        factors = builder.shuffle_vector(first, vector(None), ir.VectorType(index, LANES)(None))
        scaled = builder.fmul(factors, builder.load(pointer(2), align=4))
        builder.store(builder.fadd(builder.load(pointer(0), align=4), scaled), pointer(0), align=4)

    return types.void(target, types.int64, source, types.int64, types.float32), generate


def _lowest_bit(_context: Any, word: Any) -> Any:
    """The position of the lowest set bit of a 64-bit word that is not 0."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(1))

    return types.uint64(types.uint64), generate


add_scaled: Any = intrinsic(_add_scaled)
lowest_bit: Any = intrinsic(_lowest_bit)
