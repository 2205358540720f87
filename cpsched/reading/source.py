"""An input path, read and parsed at most once however many readers look at it."""

from functools import cached_property
from pathlib import Path

from cpsched.core import files, limits
from cpsched.core.errors import InputError
from cpsched.reading import decoding, unpacking
from cpsched.reading.document import Node, parse_json
from cpsched.reading.sheets import read_delimited, read_workbook
from cpsched.reading.tables import Sheet

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm")


class Source:
    def __init__(self, path: files.PathLike, encoding: str | None = None, date_order: str | None = None) -> None:
        self.date_order = date_order
        self.path = Path(path)
        self.name = str(path)
        self.suffix = unpacking.suffix(self.path)
        self.encoding = encoding and decoding.require_encoding(encoding)
        self.opened = [self.path]  # this file, and every other that was read on its behalf
        try:
            self.path.stat()
        except (OSError, ValueError) as error:
            raise self.error(f"cannot be read: {getattr(error, 'strerror', error)}") from None
        if self.suffix in (".xls", ".ods", ".numbers"):
            raise self.error("this kind of spreadsheet is not read; save it as XLSX or CSV")

    def error(self, cause: str, place: str = "") -> InputError:
        return InputError(cause, self.name, place)

    def open(self, path: files.PathLike) -> "Source":
        """Another file that belongs to the same input."""
        other = Source(path, self.encoding, self.date_order)
        other.opened = self.opened
        self.opened.append(other.path)
        return other

    @cached_property
    def first_character(self) -> str:
        """The first that is not white space: it tells JSON and XML from the rest."""
        if self.path.is_dir():
            return ""
        head = next(unpacking.chunks(self.path, limits.STREAM_BYTES), b"")
        return head.decode(decoding.marked_encoding(head) or "latin-1", "ignore").lstrip("\ufeff \t\r\n")[:1]

    @property
    def is_json(self) -> bool:
        return not self.is_tables and (self.suffix == ".json" or self.first_character == "{")

    @property
    def is_xml(self) -> bool:
        return not self.is_tables and (self.suffix == ".xml" or self.first_character == "<")

    @property
    def is_tables(self) -> bool:
        return self.suffix in TABLE_SUFFIXES or self.path.is_dir()

    @cached_property
    def data(self) -> bytes:
        return b"".join(unpacking.chunks(self.path, limits.FILE_BYTES))

    @cached_property
    def text(self) -> str:
        return decoding.decode(self.data, self.path, self.encoding)

    @cached_property
    def json(self) -> Node:
        if not self.text.strip():
            raise self.error("the file is empty")
        return parse_json(self.text, self.name)

    @cached_property
    def sheets(self) -> list[Sheet]:
        """The tables in a CSV file, a workbook, or a folder of those."""
        if self.path.is_dir():
            paths = [p for p in sorted(self.path.glob("*")) if unpacking.suffix(p) in TABLE_SUFFIXES and p.is_file()]
            return [sheet for p in paths if p.name[0] not in ".~" for sheet in self.open(p).sheets]
        if self.suffix in (".xlsx", ".xlsm") or self.data.startswith(b"PK\x03\x04"):
            return read_workbook(self.data, self.name)
        return [read_delimited(self.text, self.name, self.path.stem)]
