"""The bytes of a file, unpacked and held to a limit."""

import gzip
import zlib
from collections.abc import Iterator
from pathlib import Path

from cpsched.core import limits
from cpsched.core.errors import InputError


def suffix(path: Path) -> str:
    """The suffix in lower case, looking through `.gz`."""
    return Path(path.name.lower().removesuffix(".gz")).suffix


def chunks(path: Path, limit: int) -> Iterator[bytes]:
    """The file's content piece by piece, unpacked if it is gzip."""
    too_large = InputError(f"the content is larger than the limit of {limit // limits.MIB} MiB", str(path))
    try:
        if path.stat().st_size > limit:
            raise too_large
        with path.open("rb") as raw:
            stream = gzip.GzipFile(fileobj=raw) if raw.peek(2)[:2] == b"\x1f\x8b" else raw
            while chunk := stream.read(limits.MIB):
                limit -= len(chunk)
                if limit < 0:
                    raise too_large
                yield chunk
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged or cut off ({error})", str(path)) from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", str(path)) from None
