"""Ctrl-C and SIGTERM while a command runs."""

import _thread
import math
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

SIGNALS = (signal.SIGINT, signal.SIGTERM)


class Interrupts:
    """A signal sets `stop`. Inside `abortable`, where there is nothing to save yet, it raises as well."""

    def __init__(self) -> None:
        self.stop = threading.Event()
        self._raises = False

    def _handle(self, _number: int, _frame: object) -> None:
        self.stop.set()
        if self._raises:
            self._raises = False
            raise KeyboardInterrupt

    def __enter__(self) -> "Interrupts":
        on_main = threading.current_thread() is threading.main_thread()
        self._previous = {number: signal.signal(number, self._handle) for number in SIGNALS if on_main}
        return self

    def __exit__(self, *_error: object) -> None:
        for number, handler in self._previous.items():
            signal.signal(number, handler)

    @contextmanager
    def abortable(self, seconds: float = math.inf) -> Iterator[None]:
        """The block also ends, as if interrupted, after this long."""
        timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), _thread.interrupt_main)
        timer.daemon = True
        self._raises = True
        try:
            if self._previous:
                timer.start()
            yield
        finally:
            self._raises = False
            timer.cancel()
