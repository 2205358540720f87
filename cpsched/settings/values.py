"""The value of an option: from a file, into a file, and under one that is given anew."""

import os
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Any

from cpsched.core.clock import zone
from cpsched.core.validate import plain, several
from cpsched.core.words import fold, listing, shown
from cpsched.reading.files.document import Node
from cpsched.reading.tables.choices import IGNORE, role_key
from cpsched.settings.declared import Kind, Setting

_BY_ROLE = ("column", "table", "weight")  # each of their texts is ROLE=VALUE


def _text(node: Node) -> str:
    """People also write `date = 2027-05-15` and `day_costs = [20, 5]`."""
    if isinstance(node.value, list):
        return ",".join(str(item.integer()) for item in node.items())
    return str(node.value) if type(node.value) in (date, int) else node.text()


def _texts(node: Node) -> list[str]:
    if isinstance(node.value, dict):
        return [f"{role}={text}" for role, child in node.entries() for text in _texts(child)]
    return [str(item.id()) for item in (node.items() if isinstance(node.value, list) else [node])]


def _table_from(folder: Path, text: str) -> str:
    role, _, name = text.partition("=")
    return f"{role}={folder / name}" if os.path.isfile(folder / name) else text


def read_value(setting: Setting, node: Node) -> Any:
    """Files are named from the folder of the settings, so that the command works from anywhere."""
    folder = Path(node.file).parent
    if setting.kind == Kind.FLAG:
        return node.flag()
    if setting.kind == Kind.NUMBER:
        return node.integer()
    if setting.kind == Kind.FILE:
        return folder / node.text()
    if setting.kind == Kind.TEXTS:
        return [_table_from(folder, text) if setting.name == "table" else text for text in _texts(node)]
    text = _text(node)
    if setting.name == "timezone":
        node.build(zone, text)
    if setting.choices and text not in setting.choices:
        raise node.error(f"expected one of {listing(setting.choices)}, found {shown(text)}")
    return text


def relative(path: Any, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # it is on another drive
        return Path(path).resolve().as_posix()


def _spelled(setting: Setting, value: Any) -> list[str]:
    """A repeated option as the command line has it, from any form that the library takes."""
    if isinstance(value, Mapping):
        return [f"{role}={name}" for role, names in value.items() for name in several(names)]
    items = list(several(value))
    if setting.name != "max_in_days":
        return list(map(str, items))
    pairs = [items] if items and isinstance(items[0], int) else items
    return ["/".join(map(str, several(pair))) for pair in pairs]


def _table_for(folder: Path, text: str) -> str:
    role, _, name = text.partition("=")
    return f"{role}={relative(name, folder)}" if os.path.isfile(name) else text


def written_value(setting: Setting, value: Any, folder: Path) -> Any:
    if setting.kind == Kind.FILE:
        return relative(value, folder)
    if setting.kind == Kind.TEXTS:
        return [_table_for(folder, text) if setting.name == "table" else text for text in _spelled(setting, value)]
    if setting.kind == Kind.TEXT:
        return ",".join(map(str, several(value)))
    return bool(value) if setting.kind == Kind.FLAG else plain(value)


def _overrules(setting: Setting, new: str, old: str) -> bool:
    """By giving the same role, or a role to the same column or sheet. Any number of those can be ignored."""
    (role, _, value), (old_role, _, old_value) = new.partition("="), old.partition("=")
    is_same_role = role_key(role) == role_key(old_role) and role_key(role.rpartition(".")[2]) != IGNORE
    sheets = {role_key(own.rpartition(".")[0]) for own in (role, old_role)} - {""}
    return is_same_role or (setting.name != "weight" and fold(value) == fold(old_value) and len(sheets) < 2)


def overlaid(setting: Setting, remembered: Any, given: Any) -> Any:
    """What is given wins. Of roles and weights, it replaces only those that it names."""
    if setting.name not in _BY_ROLE or remembered is None:
        return given
    texts = _spelled(setting, given)
    return [old for old in remembered if not any(_overrules(setting, new, old) for new in texts)] + texts
