"""The file that remembers an input's options. For TV, it can hold the venue's settings too, or name a file of them."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from attrs import field, frozen

from cpsched.core.errors import InputError
from cpsched.core.files import PathLike, write_atomically
from cpsched.core.late import tomlkit
from cpsched.core.words import fold, listing
from cpsched.problems import PROBLEMS
from cpsched.reading.account import Account
from cpsched.reading.files.document import Node, parse_toml
from cpsched.reading.files.file import SETTINGS_NAME, File
from cpsched.reading.files.unpacking import unpacked_name
from cpsched.reading.tables.names import nearest
from cpsched.settings.declared import SETTINGS, Kind
from cpsched.settings.values import overlaid, read_value, relative, written_value

BENEATH = "settings"  # the key that names a further file, whose values this one's overrule
_VENUE_KEYS = [key for problem in PROBLEMS.values() for key in problem.formats.own_settings]
_OF_ONE_RUN = ("pin", "from", "keep", "initial", "output", "public", "seed", "workers", "time_limit")
_HEADING = (
    "Options that cpsched remembers. Every command on this input uses them, and the command line wins over them.",
    "Edit or delete any line. Files are named from this file's folder.",
)


def _key(written: str) -> str:
    return fold(written).replace("-", "_")


def _is_block(item: Any) -> bool:
    """Whether TOML gives it a heading, so that it cannot take the place of a line."""
    return isinstance(item, tomlkit.items.Table | tomlkit.items.AoT)


def _set(table: Any, keys: list[str], value: Any, about: str) -> None:
    name = next((written for written in table if _key(written) == keys[0]), keys[0])
    if keys[1:] and (name in table or value is not None):
        if name not in table:
            table[name] = {}
        _set(table[name], keys[1:], value, about)
        return
    item = None if value is None else tomlkit.item(value)
    if name in table and (item is None or _is_block(item) or _is_block(table[name])):
        del table[name]
    if item is not None:
        is_explained = about and name not in table and not _is_block(item)
        table[name] = item.comment(about) if is_explained else value


@frozen
class SettingsFile:
    path: Path
    text: str = ""
    options: dict[str, Any] = field(factory=dict)
    venue: dict[str, Any] = field(factory=dict)  # the keys that a problem reads for itself
    beneath: Path | None = None

    @classmethod
    def read(cls, path: Path, encoding: str | None) -> "SettingsFile":
        return cls.parse(path, File(path, encoding, Account()).text)

    @classmethod
    def parse(cls, path: Path, text: str) -> "SettingsFile":
        options, venue, beneath = {}, {}, None
        for written, node in parse_toml(text, str(path)).entries():
            key = _key(written)
            if key == BENEATH:
                beneath = path.parent / node.text()
            elif key in SETTINGS and not (key in _VENUE_KEYS and isinstance(node.value, list)):
                options[key] = read_value(SETTINGS[key], node)
            elif key in _VENUE_KEYS:
                venue[key] = node.value
            else:
                hint = nearest(key, [*SETTINGS, *_VENUE_KEYS]) if key not in _OF_ONE_RUN else ""
                raise node.error(f"unknown key{hint or '; only the options of reading and of the rules belong here'}")
        return cls(path, text, options, venue, beneath)

    @property
    def named_files(self) -> set[Path]:
        """Those that an input is read with because of this one."""
        files = [value for name, value in self.options.items() if SETTINGS[name].kind == Kind.FILE]
        tables = (Path(text.partition("=")[2]) for text in self.options.get("table", ()))
        return {path.resolve() for path in (*files, *filter(os.path.isfile, tables), self.beneath) if path}

    def with_values(self, values: Mapping[str, Any]) -> "SettingsFile":
        """A dot in a key leads into a table, and None removes the key. All else stays, comments too."""
        document = tomlkit.parse(self.text)
        if not self.text.strip():
            for line in _HEADING:
                document.add(tomlkit.comment(line))
        for key, value in values.items():
            about = SETTINGS[key].text if key in SETTINGS else "The venue's settings." * (key == BENEATH)
            _set(document, key.split("."), value, about)
        return self.parse(self.path, tomlkit.dumps(document))

    def write(self, options: Mapping[str, Any], beneath: Path | None) -> None:
        """With these options added or replaced."""
        folder = self.path.parent
        values = {name: written_value(SETTINGS[name], options[name], folder) for name in SETTINGS if name in options}
        if beneath:
            values[BENEATH] = relative(beneath, folder)
        write_atomically(self.path, self.with_values(values).text.encode())


def place_of_settings(path: Path) -> Path:
    """Of an input."""
    return path / SETTINGS_NAME if os.path.isdir(path) else path.parent / f"{unpacked_name(path).stem}.{SETTINGS_NAME}"


def _is_same(one: Path | None, other: Path) -> bool:
    return one is not None and os.path.realpath(one) == os.path.realpath(other)


@frozen
class Remembered:
    """The files that apply to an input. The first is the one that is written to, and need not exist."""

    own: SettingsFile
    beneath: SettingsFile | None = None
    passed_over: Path | None = None  # the input's own file, where another is named

    @classmethod
    def find(cls, path: Path, named: PathLike | None, encoding: str | None, to_write: bool) -> "Remembered":
        """A venue's settings are never written to: the input's own file then names them."""
        beside = place_of_settings(path)

        def read(place: Path, may_be_absent: bool) -> SettingsFile:
            is_absent = may_be_absent and not os.path.exists(place)
            return SettingsFile(place) if is_absent else SettingsFile.read(place, encoding)

        own, passed_over = read(beside, may_be_absent=True), None
        if named is not None and not _is_same(beside, Path(named)) and not _is_same(own.beneath, Path(named)):
            other = read(Path(named), may_be_absent=to_write)
            if to_write and other.venue:
                return cls(own, other)
            own, passed_over = other, beside if own.text else None
        return cls(own, read(own.beneath, may_be_absent=False) if own.beneath else None, passed_over)

    def __attrs_post_init__(self) -> None:
        if self.beneath and self.beneath.beneath:
            cause = f"{self.own.path} names this file, so it cannot name a further one"
            raise InputError(cause, str(self.beneath.path), BENEATH)
        if self.beneath and self.own.venue:
            cause = f"a venue's settings belong in one file; move {listing(self.own.venue)} to {self.beneath.path}"
            raise InputError(cause, str(self.own.path))

    @property
    def files(self) -> list[SettingsFile]:
        """Those that exist. A later one overrules an earlier."""
        return [file for file in (self.beneath, self.own) if file and file.text]

    @property
    def venue(self) -> Node | None:
        """A venue's own keys, and its zone, which is an option too."""
        file = self.beneath or self.own
        zones = {"timezone": file.options["timezone"]} if "timezone" in file.options else {}
        return Node(file.venue | zones, str(file.path)) if file.venue or zones else None

    def file_of(self, name: str) -> SettingsFile | None:
        return next((file for file in reversed(self.files) if name in file.options), None)

    def under(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """All the options that count."""
        options = {name: value for file in self.files for name, value in file.options.items()}
        for name, value in given.items():
            options[name] = overlaid(SETTINGS[name], options.get(name), value) if name in SETTINGS else value
        return options

    def save(self, options: Mapping[str, Any]) -> Path:
        self.own.write(options, self.beneath.path if self.beneath else None)
        return self.own.path
