"""Random numbers inside kernels. The state is an array of one word, so each thread has its own."""

import numpy as np

from cpsched.solving.jit import Array, inlined


def new_state(generator: np.random.Generator) -> Array:
    return generator.integers(1, 2**63, size=1).astype(np.uint64)


@inlined
def _next(state: Array) -> np.uint64:
    """The upper half of a 64-bit linear congruential generator."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return state[0] >> np.uint64(32)


@inlined
def below(state: Array, limit: int) -> int:
    return np.int64((_next(state) * np.uint64(limit)) >> np.uint64(32))  # type: ignore[return-value]


@inlined
def uniform(state: Array) -> float:
    """Above 0 and below 1."""
    return (float(_next(state)) + 0.5) / 4294967296.0
