"""A file, read and parsed at most once however many readers look at it."""

import re
from functools import cached_property
from pathlib import Path

from cpsched.core import limits
from cpsched.core.errors import InputError
from cpsched.core.files import PathLike
from cpsched.reading.account import Account
from cpsched.reading.files import decoding, unpacking
from cpsched.reading.files.delimited import read_delimited
from cpsched.reading.files.document import Node, parse_json
from cpsched.reading.files.sheets import Sheet
from cpsched.reading.files.workbooks import is_workbook, read_workbook

TABLE_SUFFIXES = (".csv", ".tsv", *unpacking.WORKBOOK_SUFFIXES)
NOT_READ = (".numbers",)
SETTINGS_NAME = "cpsched.toml"  # in a folder; beside a file, it follows the name of that


class File:
    def __init__(self, path: PathLike, encoding: str | None, account: Account) -> None:
        self.path, self.name, self.account = Path(path), str(path), account
        self.encoding = encoding and decoding.require_encoding(encoding)
        try:
            self.path.stat()
        except (OSError, ValueError) as error:
            raise self.error(f"cannot be read: {getattr(error, 'strerror', error)}") from None
        self.suffix = unpacking.suffix(self.path)
        if self.suffix in NOT_READ:
            raise self.error("this kind of spreadsheet is not read; save it as XLSX or CSV")

    def error(self, cause: str, place: str = "") -> InputError:
        return InputError(cause, self.name, place)

    @cached_property
    def head(self) -> str:
        """The start of the text, without leading white space: it tells JSON and XML from the rest."""
        if self.path.is_dir():
            return ""
        head = next(unpacking.chunks(self.path, limits.STREAM_BYTES), b"")
        return head.decode(decoding.marked_encoding(head) or "latin-1", "ignore").lstrip("\ufeff \t\r\n")[:100_000]

    @property
    def is_json(self) -> bool:
        return not self.is_tables and (self.suffix == ".json" or self.head[:1] == "{")

    @property
    def is_xml(self) -> bool:
        return not self.is_tables and (self.suffix == ".xml" or self.head[:1] == "<")

    @property
    def xml_root(self) -> str:
        first = re.search(r"<([A-Za-z][\w.:-]*)", re.sub(r"(?s)<!--.*?-->", "", self.head)) if self.is_xml else None
        return first[1] if first else ""

    @property
    def is_tables(self) -> bool:
        return self.suffix in TABLE_SUFFIXES or self.path.is_dir()

    @cached_property
    def data(self) -> bytes:
        return b"".join(unpacking.chunks(self.path, limits.FILE_BYTES))

    @cached_property
    def text(self) -> str:
        return decoding.decode(self.data, self.path, self.encoding, self.account)

    @cached_property
    def json(self) -> Node:
        if not self.text.strip():
            raise self.error("the file is empty")
        return parse_json(self.text, self.name)

    def read_sheets(self) -> list[Sheet]:
        """Those with any content."""
        if self.suffix in (".xlsx", ".xlsm") or is_workbook(self.data):
            sheets = read_workbook(self.data, self.name, self.account)
        elif self.suffix in unpacking.WORKBOOK_SUFFIXES and self.head[:1] == "<":
            raise self.error("this is a web page or XML under a workbook's name; open it, and save it as XLSX or CSV")
        else:
            sheets = [read_delimited(self.text, self.name, unpacking.unpacked_name(self.path).stem)]
        return [sheet for sheet in sheets if sheet.rows]
