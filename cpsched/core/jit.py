"""Compiled kernels: how they are declared, where they are cached, and what happens on a first run."""

import hashlib
import inspect
import os
import tempfile
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numpy.typing import NDArray

from cpsched.core.errors import log
from cpsched.core.run import Run

F = TypeVar("F", bound=Callable[..., Any])
Array = NDArray[Any]


@cache
def _cache_folder(package: Path) -> str | None:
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
    folder = _cache_folder(Path(inspect.getfile(function)).parent)
    config: Any = numba.config
    previous, config.CACHE_DIR = config.CACHE_DIR, folder or ""
    try:
        return _compile(function, cache=folder is not None)
    finally:
        config.CACHE_DIR = previous


def subkernel(function: F) -> F:
    """A compiled function that only other kernels call."""
    return _compile(function, no_cpython_wrapper=True)


def inlined(function: F) -> F:
    """A subkernel for inner loops, where passing a tuple of arrays would cost more than the work."""
    return _compile(function, no_cpython_wrapper=True, forceinline=True)


def record(**fields: Any) -> np.dtype[Any]:
    """The type of a row in an array of records."""
    return np.dtype(list(fields.items()), align=True)


class _CompileAlarm(event.Listener):
    def __init__(self, alarm: threading.Event) -> None:
        self._alarm = alarm

    def on_start(self, _event: object) -> None:
        self._alarm.set()

    def on_end(self, _event: object) -> None:
        pass


def load_kernels(run: Run, warm_up: Callable[[], object], meanwhile: Callable[[Callable[[], bool]], object] | None = None) -> None:
    """Call `warm_up`, which touches every kernel.

    If they have to be compiled, say so, and let `meanwhile(loaded)` look for a schedule without them.
    """
    woken, loaded = threading.Event(), threading.Event()
    run.phase = "loading kernels"

    def load() -> None:
        try:
            with event.install_listener("numba:compile", _CompileAlarm(woken)):
                warm_up()
        finally:
            loaded.set()
            woken.set()

    def stand_in() -> None:
        woken.wait()
        if not loaded.is_set():
            run.phase = "compiling kernels"
            log.info("compiling the search kernels: this happens once, and takes about 10 s")
            if meanwhile and not run.repeatable:
                meanwhile(loaded.is_set)

    run.in_parallel([load, stand_in])
    run.checkpoint()
