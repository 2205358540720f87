"""Runs on a Dask cluster. An instance goes out by value and a result comes back, so no disk is shared."""

import math
import secrets
import threading
import time
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from typing import Any

import cpsched
from cpsched import api
from cpsched.core.errors import InputError, log
from cpsched.core.late import distributed
from cpsched.core.options import Options
from cpsched.core.result import Result

CONNECT_SECONDS = 10
LOOK_SECONDS = 1.0  # between looks at the workers, and a worker's looks at the batch
REMIND_SECONDS = 60.0

# Only built-in functions reach a worker that lacks cpsched.
_VERSION = "__import__('importlib.util').util.find_spec('cpsched') and __import__('cpsched').__version__"


def _solve(instance: Any, options: Options, batch: str) -> Result[Any]:
    """On a worker. The run ends when the batch is halted, or when Dask no longer wants the task."""
    worker, stop = distributed.get_worker(), threading.Event()
    task = worker.state.tasks[worker.get_current_task()]
    halted = distributed.Event(batch, client=distributed.get_client())  # only this thread can find the client

    def watch() -> None:
        with suppress(OSError, RuntimeError, CancelledError):  # the scheduler is gone
            while not (stop.wait(LOOK_SECONDS / 4) or task.state == "cancelled" or halted.is_set()):
                pass
        stop.set()

    threading.Thread(target=watch, daemon=True).start()
    try:
        return api.solve_with(instance, options, stop=stop)
    finally:
        stop.set()


class ClusterPool:
    """Dask runs a task again when the worker that had it dies."""

    def __init__(self, address: str) -> None:
        try:
            self._client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except ImportError:
            raise InputError("--cluster needs Dask: in the cpsched checkout, run pip install '.[cluster]'") from None
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {address}: {error}", place="--cluster") from None
        self._address, self._name = address, f"cpsched-{secrets.token_hex(8)}"
        self._executor = self._client.get_executor(pure=False)
        self._vetted: set[str] = set()
        self._threads, self._looked, self._said = 0, -math.inf, -math.inf

    def _vet(self, workers: set[str]) -> None:
        versions = self._client.run(eval, _VERSION, {}, workers=list(workers), on_error="return")
        for worker, version in versions.items():
            if isinstance(version, OSError | KeyError):
                continue  # it has just left
            if version != cpsched.__version__:
                has = f"has cpsched {version}" if isinstance(version, str) else "cannot import cpsched"
                advice = f"install version {cpsched.__version__} there, and the same command resumes"
                raise InputError(f"the worker {worker} {has}; {advice}", place="--cluster")
            self._vetted.add(worker)

    def _look(self) -> None:
        try:
            threads = self._client.nthreads()
            if new := threads.keys() - self._vetted:
                self._vet(new)
        except OSError as error:
            raise InputError(f"the scheduler is gone ({error}); the same command resumes", place="--cluster") from None
        self._threads, self._looked = sum(threads.values()), time.monotonic()
        if not threads and self._looked - self._said > REMIND_SECONDS:
            self._said = self._looked
            log.warning("waiting for workers: the cluster has none; start one with `dask worker %s`", self._address)

    @property
    def capacity(self) -> int:
        if time.monotonic() - self._looked > LOOK_SECONDS or not self._threads:
            self._look()
        return 2 + 2 * self._threads

    def submit(self, instance: Any, options: Options) -> Future[Result[Any]]:
        return self._executor.submit(_solve, instance, options, self._name)

    def halt(self) -> None:
        with suppress(OSError):
            distributed.Event(self._name, client=self._client).set()

    def __enter__(self) -> "ClusterPool":
        return self

    def __exit__(self, *_error: object) -> None:
        self._client.close()
