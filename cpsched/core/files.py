"""Writing files atomically, and under another name where the one that was asked for cannot be had."""

import os
import secrets
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, count
from pathlib import Path

from cpsched.core.errors import InputError, log

PathLike = str | os.PathLike[str]


def _scratch_beside(path: Path) -> Path:
    return path.with_name(f".cpsched-{secrets.token_hex(6)}.tmp")


def require_writable(path: Path, inputs: Iterable[Path] = ()) -> None:
    """Refuse an output path that cannot be written, or that would replace an input."""
    try:
        if path.exists():
            if not path.is_file():
                raise InputError("cannot be written: it is not a regular file", str(path))
            if any(other.exists() and path.samefile(other) for other in inputs):
                raise InputError("is an input, so it cannot be the output; choose another name", str(path))
            if not os.access(path, os.W_OK):
                raise InputError("cannot be written: it is read-only", str(path))
        probe = _scratch_beside(Path(os.path.realpath(path)))
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", str(path)) from None


def write_atomically(path: Path, data: bytes) -> None:
    """Replace the file in one step: a reader sees the old content or the new, never a part."""
    require_writable(path)
    target = Path(os.path.realpath(path))
    scratch = _scratch_beside(target)
    try:
        with scratch.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", str(path)) from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def _spare_names(path: Path, is_taken: bool = False) -> Iterator[Path]:
    """One that is free beside the file, and one in the temporary folder, which may lie on another disk."""
    for folder in (path.parent, Path(tempfile.gettempdir())):
        names = chain([folder / path.name], (folder / f"{path.stem}-{number}{path.suffix}" for number in count(2)))
        yield next(name for name in names if not (os.path.lexists(name) or (is_taken and name == path)))


def free_name(path: Path) -> Path:
    """This one, or else one like it that nothing has."""
    return next(_spare_names(path))


def keep_copy(path: Path) -> Path:
    copy = free_name(path.with_stem(f"{path.stem}-before"))
    write_atomically(copy, path.read_bytes())
    return copy


class Destination:
    """Where a result goes, perhaps again and again. Windows lets nobody replace a file that Excel has open."""

    def __init__(self, path: Path) -> None:
        self._wanted = self.path = path

    def write(self, data: bytes) -> Path:
        try:
            write_atomically(self._wanted, data)
        except InputError as refusal:
            self._write_elsewhere(data, refusal)
        else:
            self._drop_spare()
        return self.path

    def _write_elsewhere(self, data: bytes, refusal: InputError) -> None:
        in_use = [self.path] if self.path != self._wanted else []
        for spare in (*in_use, *_spare_names(self._wanted, is_taken=True)):
            with suppress(InputError):
                write_atomically(spare, data)
                if spare != self.path:
                    log.warning("%s; is it open in another program? Saved as %s instead", refusal, spare)
                self.path = spare
                return
        raise refusal

    def _drop_spare(self) -> None:
        if self.path != self._wanted:
            log.warning("%s could be written after all, so %s is not needed", self._wanted, self.path)
            with suppress(OSError):
                self.path.unlink()
            self.path = self._wanted
