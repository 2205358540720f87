"""Writing files atomically."""

import os
import secrets
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from cpsched.core.errors import InputError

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
