"""Compiled kernels: how they are declared, and where they are cached."""

import hashlib
import inspect
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

F = TypeVar("F", bound=Callable[..., Any])
Array = NDArray[Any]


@cache
def cache_folder(package: Path) -> str | None:
    """A writable folder named for the kernels' source.

    numba notices a change to a kernel's own file only, not to the kernels that it calls. A folder for
    each version of the source rules out stale code, and keeps the installation itself read-only.
    """
    sources = [*sorted(package.glob("*.py")), Path(__file__), Path(__file__).with_name("rng.py")]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    user = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
    owner = os.getuid() if hasattr(os, "getuid") else 0
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    for base in (Path(chosen or user, "cpsched"), Path(tempfile.gettempdir(), f"cpsched-{owner}")):
        try:
            base.mkdir(mode=0o700, parents=True, exist_ok=True)
            if base.stat().st_uid == owner:  # compiled code is run, so nobody else may supply it
                (base / digest).mkdir(exist_ok=True)
                tempfile.TemporaryFile(dir=base / digest).close()
                return str(base / digest)
        except OSError:
            continue
    return None


def _compile(function: F, **options: Any) -> F:
    # Kernels never allocate. That lets reference counting be switched off, which they would pay for
    # at every call that passes arrays.
    options |= {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
    return cast(F, numba.njit(**options)(function))


def kernel(function: F) -> F:
    """A compiled function that Python calls. It is cached on disk with all that it calls."""
    folder = cache_folder(Path(inspect.getfile(function)).parent)
    config: Any = numba.config
    previous, config.CACHE_DIR = config.CACHE_DIR, folder or ""
    try:
        return _compile(function, cache=folder is not None)
    finally:
        config.CACHE_DIR = previous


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
