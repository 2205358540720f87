"""Loading kernels from the cache, and compiling them when they are not there."""

import inspect
import os
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

from numba.core import event

from cpsched.core.errors import log
from cpsched.core.jit import cache_folder
from cpsched.core.run import Run, Stopped

StandIn = Callable[[Callable[[], bool]], object]

# For kernels of many branches and short loops. They run as fast with it, and compile a quarter sooner.
LIGHT_OPTIMISATION = {"NUMBA_OPT": "1", "NUMBA_LOOP_VECTORIZE": "0"}


class _NotCached(Exception):
    pass


class _RefuseToCompile(event.Listener):
    def __init__(self) -> None:
        self._thread = threading.get_ident()

    def on_start(self, _event: object) -> None:
        if threading.get_ident() == self._thread:
            raise _NotCached

    def on_end(self, _event: object) -> None:
        pass


def _compile_apart(warm_up: Callable[[], None], settings: Mapping[str, str], done: threading.Event) -> None:
    """Fill the cache from another process. It finishes even if this run's time limit comes first, as
    otherwise someone who always gives short limits would never get the kernels."""
    code = f"import sys; sys.path[:] = {sys.path!r}; from {warm_up.__module__} import {warm_up.__name__} as f; f()"
    quiet = subprocess.DEVNULL
    try:
        subprocess.run(
            [sys.executable, "-c", code], stdin=quiet, stdout=quiet, stderr=quiet, env={**os.environ, **settings}
        )
    except (OSError, TypeError):
        pass  # they are then compiled in this process
    finally:
        done.set()


def load_kernels(
    run: Run, warm_up: Callable[[], None], stand_in: StandIn | None = None, *, branchy: bool = False
) -> None:
    """Call `warm_up`, which touches every kernel.

    If they have to be compiled, say so, and let `stand_in(compiled)` look for a schedule without them.
    """
    run.phase = "loading kernels"
    try:
        with event.install_listener("numba:compile", _RefuseToCompile()):
            return warm_up()
    except _NotCached:
        run.phase = "compiling kernels"
    compiled = threading.Event()
    if cache_folder(Path(inspect.getfile(warm_up)).parent):
        log.info("compiling the search kernels: this happens once, and takes up to 15 s")
        threading.Thread(
            target=_compile_apart, args=(warm_up, LIGHT_OPTIMISATION if branchy else {}, compiled), daemon=True
        ).start()
    else:
        log.warning("compiling the search kernels at every run: set NUMBA_CACHE_DIR to a folder that can be written")
        compiled.set()
    if stand_in and not run.repeatable:
        with suppress(Stopped):
            stand_in(compiled.is_set)
    while not (compiled.wait(0.05) or run.halted or run.explanation):
        pass
    if run.explanation:
        raise Stopped
    run.checkpoint()
    warm_up()
