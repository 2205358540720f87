"""What a batch asks of the place where its runs happen, and the pool of local processes."""

import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from typing import Any, Protocol

from cpsched import api
from cpsched.core.options import Options
from cpsched.core.result import Result

WINDOWS_JOBS = 61  # the most that a process pool takes there

_stop: Any = None  # in a local worker: the batch's stop flag


class Pool(Protocol):
    @property
    def capacity(self) -> int:
        """How many runs to have under way."""

    def submit(self, instance: Any, options: Options) -> Future[Result]: ...

    def halt(self) -> None:
        """End the runs under way; those that can, return their best so far."""


def _solve(instance: Any, options: Options) -> Result:
    return api.solve_with(instance, options, stop=_stop)


def _start_worker(stop: Any) -> None:
    global _stop
    _stop = stop
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the whole group; the parent decides

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()


class LocalPool:
    def __init__(self, jobs: int) -> None:
        self.capacity = min(jobs, WINDOWS_JOBS) if sys.platform == "win32" else jobs
        self._context = multiprocessing.get_context("spawn")
        self._start()

    def _start(self) -> None:
        self._stop = self._context.Event()
        self._executor = ProcessPoolExecutor(self.capacity, self._context, _start_worker, (self._stop,))

    def submit(self, instance: Any, options: Options) -> Future[Result]:
        try:
            return self._executor.submit(_solve, instance, options)
        except BrokenExecutor:  # a worker was killed, and took the pool with it
            self._start()
            return self._executor.submit(_solve, instance, options)

    def halt(self) -> None:
        self._stop.set()

    def __enter__(self) -> "LocalPool":
        return self

    def __exit__(self, *_error: object) -> None:
        for worker in multiprocessing.active_children():
            worker.terminate()
        self._executor.shutdown(cancel_futures=True)
