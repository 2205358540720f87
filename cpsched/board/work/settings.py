"""Changing an input's settings, in the files that the command reads."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from cpsched.board.work.workbench import Workbench
from cpsched.core.errors import InputError
from cpsched.core.files import write_atomically
from cpsched.settings.declared import READING, SETTINGS
from cpsched.settings.file import Remembered, SettingsFile
from cpsched.settings.values import overlaid, written_value


def require_given(file: SettingsFile, given: Collection[Path]) -> None:
    """Nothing that comes through the page may lead the board to a file that it was not given."""
    for path in sorted(file.named_files - {own.resolve() for own in given}):
        raise InputError(f"it names {path.name}, which was not given to the board; drop that too", file.path.name)


def remembered(bench: Workbench) -> Remembered:
    opening = bench.input.opening
    return opening.remembered if opening else Remembered.find(bench.path, bench.settings, None, to_write=True)


def _file_for(files: Remembered, key: str, value: Any) -> SettingsFile:
    """The one that has the key; else the venue's, for what is no option; else the input's own."""
    is_venues = key not in SETTINGS or key == "timezone" or (key == "screens" and isinstance(value, list))
    return files.file_of(key) or (files.beneath if is_venues and files.beneath else files.own)


def change(bench: Workbench, key: str, value: Any, attached: Collection[Path] = ()) -> None:
    """A rule with which the input is refused is not kept. A way of reading is, as it may take several to be right."""
    bench.require_idle()
    bench.follow_files()
    old, was_read = _file_for(remembered(bench), key, value), bench.input.instance is not None
    try:
        new = old.with_values({key: value})
    except InputError as error:
        raise InputError(error.cause) from None
    require_given(new, [*old.named_files, *attached])
    write_atomically(new.path, new.text.encode())
    refusal = bench.read_input().refusal
    if refusal and was_read and key not in READING:
        if old.text:
            write_atomically(old.path, old.text.encode())
        else:
            old.path.unlink()
        bench.read_input()
        bench.notice = None
        cause = refusal.removeprefix(f"{bench.path}: ").removeprefix(f"{old.path}: ")
        raise InputError(cause.replace(f" ({key} is set in {old.path})", ""))


def value_of(bench: Workbench, name: str) -> Any:
    """Of an option, as its file has it. None if it is not set."""
    file = remembered(bench).file_of(name)
    return written_value(SETTINGS[name], file.options[name], file.path.parent) if file else None


def texts_of(bench: Workbench, name: str) -> list[str]:
    """Of a repeated option."""
    return value_of(bench, name) or []


def choose(bench: Workbench, name: str, text: str) -> None:
    """Add a ROLE=VALUE to a repeated option, in place of any that it overrules."""
    change(bench, name, overlaid(SETTINGS[name], texts_of(bench, name), [text]))


def replace_texts(bench: Workbench, name: str, dropped: Collection[str], added: Collection[str] = ()) -> None:
    change(bench, name, [*(text for text in texts_of(bench, name) if text not in dropped), *added] or None)
