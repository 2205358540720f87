"""An input as it was last read, and whether its files have changed since."""

import os
import shutil
import time
from collections.abc import Iterable
from itertools import count
from pathlib import Path
from typing import Any

from attrs import field, frozen

from cpsched import problems
from cpsched.core.errors import InputError, fault_report, warnings_heard
from cpsched.core.files import free_name
from cpsched.opening import Opening
from cpsched.problem import Problem
from cpsched.reading.files.file import SETTINGS_NAME, TABLE_SUFFIXES
from cpsched.reading.files.unpacking import suffix, unpacked_name
from cpsched.reading.source import Source
from cpsched.settings.file import place_of_settings

# By these a page tells what it has already. It may have them from an earlier board on the same port.
next_serial = count(time.time_ns() // 1000).__next__


def stamp_of(path: Path) -> object:
    """It changes when a file is written, or a folder gains or loses one. None if there is nothing."""
    try:
        if path.is_dir():
            return sorted(name for name in os.listdir(path) if name[0] not in ".~" and name != SETTINGS_NAME)
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


def beside(path: Path, ending: str) -> Path:
    """A file that belongs to an input. It never lies in an input's folder, where it would be read as a table."""
    return path.with_name((path.name if path.is_dir() else unpacked_name(path).stem) + ending)


def keep_earlier(file: Path, owner: Path) -> Path:
    """A copy of a file that is about to be replaced, in a folder beside the input or plan that it belongs to."""
    folder = beside(owner, "")
    folder = folder.with_name(folder.name.removesuffix(".plan") + ".earlier")
    try:
        folder.mkdir(exist_ok=True)
        return Path(shutil.copy2(file, free_name(folder / file.name)))
    except OSError as error:
        raise InputError(f"a copy of {file.name} cannot be kept here: {error.strerror}", str(folder)) from None


@frozen(kw_only=True, eq=False)
class Input:
    path: Path
    opening: Opening | None  # None if the input or its settings could not even be opened
    instance: Any  # None if it was refused
    refusal: str
    warnings: list[str]
    stamps: dict[Path, object]
    serial: int = field(factory=next_serial)

    @classmethod
    def read(cls, path: Path, settings: Path | None, earlier_files: Iterable[Path] = ()) -> "Input":
        """Files are stamped before they are read, so that a save in between is not missed."""
        own = [path, settings or place_of_settings(path)]
        stamps = {file: stamp_of(file) for file in (*own, *earlier_files)}
        opening, instance, refusal = None, None, ""
        with warnings_heard() as warnings:
            try:
                opening = Opening(path, {"settings": settings})
                instance = opening.read()
            except InputError as error:
                refusal = str(error)
            except Exception as error:
                refusal = f"{path}: this is our fault, not the input's: {fault_report(error)}"
        watched = [*own, *(opening.source.opened if opening else ()), *(stamps if refusal else ())]
        stamps = {file: stamps[file] if file in stamps else stamp_of(file) for file in watched}
        return cls(path=path, opening=opening, instance=instance, refusal=refusal, warnings=warnings, stamps=stamps)

    @property
    def source(self) -> Source | None:
        return self.opening.source if self.opening else None

    @property
    def problem(self) -> Problem[Any, Any] | None:
        name = self.source.account.problem if self.source else ""
        return problems.named(name) if name else None

    @property
    def changed_files(self) -> list[Path]:
        return [file for file, stamp in self.stamps.items() if stamp_of(file) != stamp]

    def includes(self, file: Path) -> bool:
        """Whether it is a part of the input, or would be if it existed."""
        whole = Path(os.path.realpath(file))
        if self.path.is_dir() and whole.parent == self.path.resolve() and suffix(whole) in TABLE_SUFFIXES:
            return True
        return any(
            whole == own.resolve() or (whole.exists() and own.exists() and whole.samefile(own)) for own in self.stamps
        )
