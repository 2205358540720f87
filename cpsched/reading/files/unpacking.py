"""The bytes of a file, unpacked and held to a limit."""

import bz2
import gzip
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from io import BufferedReader
from pathlib import Path
from typing import Any

from cpsched.core import limits
from cpsched.core.errors import InputError

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")

_PACKED = re.compile(r"\.(gz|xz|bz2|zip)$", re.IGNORECASE)
_WORKBOOK_MARKS = {"[Content_Types].xml", "META-INF/manifest.xml"}


def unpacked_name(path: Path) -> Path:
    return Path(_PACKED.sub("", path.name))


def _members(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    return [m for m in archive.infolist() if not m.is_dir() and not re.search(r"(^|/)(\.|__MACOSX)", m.filename)]


def suffix(path: Path) -> str:
    """The suffix in lower case, looking through `.gz`, `.xz`, `.bz2` and a zip of one file."""
    if path.suffix.lower() == ".zip" and path.is_file() and zipfile.is_zipfile(path):
        try:
            with zipfile.ZipFile(path) as archive:
                (member,) = _members(archive)
                return Path(member.filename).suffix.lower()
        except (ValueError, OSError, zipfile.BadZipFile, NotImplementedError):
            pass  # reading it says what is wrong
    return unpacked_name(path).suffix.lower()


def _opened(raw: BufferedReader, path: Path) -> Any:
    head = raw.peek(10)[:10]
    if head.startswith(b"\x1f\x8b"):
        return gzip.GzipFile(fileobj=raw)
    if head.startswith(b"\xfd7zXZ\0"):
        return lzma.LZMAFile(raw)
    if re.match(rb"BZh\d1AY&SY", head):
        return bz2.BZ2File(raw)
    if head.startswith(b"PK\x03\x04") and path.suffix.lower() not in WORKBOOK_SUFFIXES:
        archive = zipfile.ZipFile(raw)
        if _WORKBOOK_MARKS.isdisjoint(archive.namelist()):
            if len(members := _members(archive)) != 1:
                raise InputError(
                    f"this zip holds {len(members)} files; unpack it, and give the one to read or their folder",
                    str(path),
                )
            return archive.open(members[0])
        raw.seek(0)
    return raw


def chunks(path: Path, limit: int) -> Iterator[bytes]:
    """The file's content piece by piece."""
    too_large = limits.too_large(limit, path)
    try:
        if path.stat().st_size > limit:
            raise too_large
        with path.open("rb") as raw:
            stream = _opened(raw, path)
            while chunk := stream.read(limits.MIB):
                limit -= len(chunk)
                if limit < 0:
                    raise too_large
                yield chunk
    except (OSError, EOFError, RuntimeError, UnicodeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile) as error:
        if reason := getattr(error, "strerror", None):
            raise InputError(f"cannot be read: {reason}", str(path)) from None
        raise InputError(f"the packed data is damaged or cut off ({error})", str(path)) from None
