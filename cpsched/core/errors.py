"""The one error that bad input raises, and the logger that carries warnings."""

import logging
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

log = logging.getLogger("cpsched")
log.addHandler(logging.NullHandler())


class InputError(ValueError):
    """Bad input or usage. The message reads `file: place: cause`."""

    def __init__(self, cause: str, file: str = "", place: str = "") -> None:
        super().__init__(cause, file, place)
        self.cause, self.file, self.place = cause, file, place

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.place, self.cause) if part)

    def at(self, file: str, place: str = "") -> "InputError":
        """The same error with a file and a place, unless it has its own."""
        return self if self.file else InputError(self.cause, file, self.place or place)


@contextmanager
def blame(file: object, place: str = "") -> Iterator[None]:
    """Say where an input error raised inside the block comes from."""
    try:
        yield
    except InputError as error:
        raise error.at(str(file), place) from None


def fault_report(error: BaseException) -> str:
    """An error of our own, with where it was raised."""
    frames = traceback.extract_tb(error.__traceback__)[-4:]
    return f"{error!r} at " + " > ".join(f"{Path(frame.filename).name}:{frame.lineno}" for frame in frames)


class _Listener(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.heard: list[str] = []
        self._thread = threading.get_ident()

    def emit(self, record: logging.LogRecord) -> None:
        if record.thread == self._thread and record.getMessage() not in self.heard:
            self.heard.append(record.getMessage())


@contextmanager
def warnings_heard() -> Iterator[list[str]]:
    """Those that this thread gives inside the block."""
    listener = _Listener()
    log.addHandler(listener)
    try:
        yield listener.heard
    finally:
        log.removeHandler(listener)
