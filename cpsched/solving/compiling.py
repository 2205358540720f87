"""Loading kernels from the cache, and compiling them when they are not there.

The compiler is a process of its own. It finishes even if the run's time limit comes first, as otherwise
someone who always gives short limits would never get the kernels. It holds a lock on its folder, which the
system releases if it is killed, so there is one compiler for each folder.
"""

import inspect
import os
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from cpsched.core.errors import log
from cpsched.solving import cache
from cpsched.solving.run import Run, Stopped

WarmUp = Callable[[], None]  # touches every kernel of a package
StandIn = Callable[[Callable[[], bool]], object]

# For kernels of many branches and short loops. They run as fast with it, and compile a quarter sooner.
LIGHT_OPTIMISATION = {"NUMBA_OPT": "1", "NUMBA_LOOP_VECTORIZE": "0"}
ATTEMPTS = 3  # compilers that one run starts, before it does the work itself
POLL_SECONDS = 0.1

_loaded: set[WarmUp] = set()


def _folder(warm_up: WarmUp) -> Path | None:
    return cache.cache_folder(Path(inspect.getfile(warm_up)).parent)


def fill_cache(warm_up: WarmUp) -> None:
    """What the compiler's process does."""
    if folder := _folder(warm_up):
        with FileLock(folder / "compiling.lock"):
            with suppress(OSError):
                os.write(1, b"\n")  # tells its starter that the lock is taken
            if not cache.is_whole(folder):
                cache.discard(folder)
                warm_up()
                cache.seal(folder)


def _start_unless_running(folder: Path, warm_up: WarmUp, branchy: bool) -> bool:
    """Returns whether it tried. Starters take turns, and each waits until its compiler has the lock."""
    code = (
        f"import sys; sys.path[:] = {[str(path) for path in sys.path]!r}; from {__name__} import fill_cache; "
        f"from {warm_up.__module__} import {warm_up.__name__}; fill_cache({warm_up.__name__})"
    )
    try:
        with FileLock(folder / "starting.lock", timeout=0):
            with FileLock(folder / "compiling.lock", timeout=0):
                if cache.is_whole(folder):
                    return False
            environment, quiet = os.environ | (LIGHT_OPTIMISATION if branchy else {}), subprocess.DEVNULL
            command = [sys.executable, "-c", code]
            compiler = subprocess.Popen(command, stdin=quiet, stdout=subprocess.PIPE, stderr=quiet, env=environment)
            assert compiler.stdout
            with compiler.stdout:
                compiler.stdout.read(1)
            threading.Thread(target=compiler.wait, daemon=True).start()
    except Timeout:
        return False
    except (OSError, TypeError, NotImplementedError):
        pass
    return True


def _await_cache(folder: Path, warm_up: WarmUp, branchy: bool, stop: threading.Event) -> None:
    attempts = 0
    while not cache.is_whole(folder) and attempts < ATTEMPTS:
        attempts += _start_unless_running(folder, warm_up, branchy)
        if stop.wait(POLL_SECONDS):
            return


def compile_ahead(warm_up: WarmUp, *, branchy: bool = False) -> None:
    """Wait until the kernels are in the cache, without loading them."""
    if folder := _folder(warm_up):
        _await_cache(folder, warm_up, branchy, threading.Event())


def _warm(warm_up: WarmUp, folder: Path | None) -> None:
    try:
        warm_up()
    except Exception:  # numba raises nearly anything for a cache that was damaged just now
        if folder:
            cache.discard(folder)
        warm_up()
    _loaded.add(warm_up)


def load_kernels(run: Run[Any], warm_up: WarmUp, stand_in: StandIn | None = None, *, branchy: bool = False) -> None:
    """If the kernels have to be compiled, say so, and let `stand_in(compiled)` look for a schedule without them."""
    if warm_up in _loaded:
        return
    run.phase, folder = "loading kernels", _folder(warm_up)
    if folder and cache.is_whole(folder):
        _warm(warm_up, folder)
        return
    run.phase, compiled = "compiling kernels", threading.Event()

    def wait_for(folder: Path) -> None:
        try:
            _await_cache(folder, warm_up, branchy, run.stop)
        finally:
            compiled.set()

    if folder:
        log.info("compiling the search kernels: this happens once, and can take 20 s")
        threading.Thread(target=wait_for, args=(folder,), daemon=True).start()
    else:
        log.warning("compiling the search kernels at every run: set NUMBA_CACHE_DIR to a folder that can be written")
        compiled.set()
    if stand_in and not run.repeatable:
        with suppress(Stopped):
            stand_in(compiled.is_set)
    while not (compiled.wait(POLL_SECONDS) or run.over or run.explanation):
        pass
    if run.explanation:
        raise Stopped
    run.checkpoint()
    _warm(warm_up, folder)


def kernels_ready(run: Run[Any], warm_up: WarmUp) -> bool:
    """For kernels that are not worth a wait: load them, or else have them compiled for the next run."""
    folder = _folder(warm_up)
    if warm_up in _loaded or run.repeatable or (folder and cache.is_whole(folder)):
        load_kernels(run, warm_up)
    elif folder:
        threading.Thread(target=_start_unless_running, args=(folder, warm_up, False), daemon=True).start()
    return warm_up in _loaded
