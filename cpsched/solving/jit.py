"""Compiled kernels: how they are declared."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from cpsched.solving.cache import cache_folder

F = TypeVar("F", bound=Callable[..., Any])
Array = NDArray[Any]


def _compile(function: F, **options: Any) -> F:
    # Kernels never allocate. That lets reference counting be switched off, which they would pay for
    # at every call that passes arrays.
    options |= {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
    return cast(F, numba.njit(**options)(function))


def _cached(function: F, file: str) -> F:
    folder = cache_folder(Path(file).parent)
    config: Any = numba.config
    previous, config.CACHE_DIR = config.CACHE_DIR, str(folder or "")
    try:
        return _compile(function, cache=folder is not None)
    finally:
        config.CACHE_DIR = previous


def kernel(function: F) -> F:
    """A compiled function that Python calls. It is cached on disk with all that it calls."""
    return _cached(function, inspect.getfile(function))


def cached_beside(compiled: F, file: str) -> F:
    """A kernel once more, for other types of arguments. It is cached with the kernels of that file's package."""
    return _cached(getattr(compiled, "py_func", compiled), file)


def _widened(kind: Any) -> Any:
    kind = numba.types.unliteral(kind)
    return numba.int64 if isinstance(kind, numba.types.Integer) and kind != numba.uint64 else kind


def subkernel(function: F, **options: Any) -> F:
    """A compiled function that only other kernels call.

    Left alone, numba compiles it again for each constant and each width of integer that it is given.
    """
    compiled: Any = _compile(function, no_cpython_wrapper=True, **options)
    if hasattr(compiled, "get_call_template"):
        template = compiled.get_call_template
        compiled.get_call_template = lambda args, kwargs: template(tuple(map(_widened, args)), kwargs)
    return cast(F, compiled)


def inlined(function: F) -> F:
    """A subkernel for inner loops, where passing a tuple of arrays would cost more than the work."""
    return subkernel(function, forceinline=True)


def spliced(function: F) -> F:
    """A subkernel with one caller. numba optimises a callee anew at each level of calls above it, so
    splicing it into its caller saves compile time."""
    return _compile(function, inline="always")


def record(**fields: Any) -> np.dtype[Any]:
    """The type of a row in an array of records."""
    return np.dtype(list(fields.items()), align=True)
