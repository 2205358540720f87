"""Where runs happen. An instance goes out by value and a result comes back, so no disk is shared."""

import multiprocessing
import os
import signal
import threading
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from typing import Any, Protocol

from attrs import asdict

from cpsched import api
from cpsched.core.errors import InputError
from cpsched.core.options import Options
from cpsched.core.result import Result

CONNECT_SECONDS = 10

_stop: Any = None  # in a local worker: the batch's stop flag


class Pool(Protocol):
    @property
    def capacity(self) -> int:
        """How many runs to have under way."""

    def submit(self, instance: Any, options: Options) -> Future[Result]: ...

    def halt(self) -> None:
        """End the runs under way; those that can, return their best so far."""


def _solve(instance: Any, options: Options) -> Result:
    return api.solve(instance, stop=_stop, **asdict(options))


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
        self.capacity = jobs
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


class ClusterPool:
    """Dask runs a task again when the worker that had it dies."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("--cluster needs Dask: in the cpsched checkout, run pip install '.[cluster]'") from None
        try:
            self._client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {address}: {error}", place="--cluster") from None
        self._executor = self._client.get_executor(pure=False)

    @property
    def capacity(self) -> int:
        try:
            return 2 + 2 * sum(self._client.nthreads().values())
        except OSError as error:
            raise InputError(f"the scheduler is gone ({error}); the same command resumes", place="--cluster") from None

    def submit(self, instance: Any, options: Options) -> Future[Result]:
        return self._executor.submit(_solve, instance, options)

    def halt(self) -> None:
        self._executor.shutdown(wait=False)

    def __enter__(self) -> "ClusterPool":
        return self

    def __exit__(self, *_error: object) -> None:
        self._client.close()
