"""Bytes in and out: bounded reading, decoding, and atomic writing."""

import codecs
import gzip
import os
import re
import secrets
import shutil
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from cpsched.core import limits
from cpsched.core.errors import InputError, log

PathLike = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "cp950"]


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


def marked_encoding(data: bytes) -> str | None:
    """The Unicode encoding shown by a byte-order mark, or by the zero bytes of UTF-16."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    for encoding, zeros in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if zeros.count(0) > len(head) // 4:
            return encoding
    return None


def require_encoding(name: str) -> str:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {name!r}; try one such as cp1252 or utf-8") from None
    return name


def guess_code_page(data: bytes, path: Path) -> str:
    """The likeliest encoding of text that is not valid UTF-8. The guess of a code page is never silent."""
    text = data.decode("utf-8", "replace")
    if len(text) - len(text.encode("ascii", "ignore")) > 4 * text.count("\ufffd"):
        return "utf-8"  # damaged, so decoding will refuse it; a code page would garble all its other accents
    encoding = "cp1252"
    if re.search(rb"[\x80-\xff]{4}", data):  # Latin scripts hardly ever run to four accents
        from charset_normalizer import from_bytes

        words = [word for word in re.findall(rb"[\x40-\xff]+", data[: limits.MIB]) if not word.isascii()]
        match = from_bytes(b" ".join(words), cp_isolation=_OTHER_SCRIPTS).best()
        encoding = match.encoding if match else encoding
    elif re.search(rb"[\x81\x8d\x8f\x90\x9d]|[A-Za-z][\xb3\xb9\xbf][a-z]", data):
        encoding = "cp1250"  # holes in cp1252, or symbols in the middle of a word
    log.warning("%s: not Unicode, so read as %s; if names look wrong, give --encoding", path, encoding)
    return encoding


def decode(data: bytes, path: Path, code_page: str | None) -> str:
    """Text with plain line ends. `code_page` applies only to a file that is not Unicode."""
    encoding = marked_encoding(data)
    if encoding is None:
        try:
            data.decode(encoding := "utf-8")
        except UnicodeDecodeError:
            encoding = code_page or guess_code_page(data, path)
    try:
        text = data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        cause = f"not valid {encoding} text; save it as UTF-8, or name its code page with --encoding"
        raise InputError(cause, str(path), f"line {line}") from None
    if "\0" in text:
        raise InputError("this is not a text file", str(path))
    return re.sub(r"\r+\n?", "\n", text).lstrip("\ufeff").rstrip("\x1a")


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
