"""The one error that bad input raises, and the logger that carries warnings."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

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
