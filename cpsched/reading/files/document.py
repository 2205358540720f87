"""JSON and TOML documents, read through nodes that know their own place."""

import json
import math
import re
import tomllib
from collections.abc import Callable, Collection
from functools import lru_cache
from typing import Any, TypeVar

from cpsched.core import limits
from cpsched.core.errors import InputError
from cpsched.core.validate import Id
from cpsched.core.words import fold, listing, shown

T = TypeVar("T")

_TOO_DEEP = f"nested more deeply than the limit of {limits.NESTING} levels"


@lru_cache(64)
def _spellings(keys: tuple[str, ...]) -> dict[str, str]:
    """Each key under its folded form. The objects of a long list mostly have the same keys."""
    return {fold(key): key for key in reversed(keys)}


class Node:
    """A value in a document. A key that is absent and one that is null are the same."""

    __slots__ = ("file", "place", "value")

    def __init__(self, value: Any, file: str, place: str = "") -> None:
        self.value, self.file, self.place = value, file, place

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.file, self.place or "top level")

    def _expect(self, kind: type | tuple[type, ...], name: str) -> Any:
        if not isinstance(self.value, kind) or (isinstance(self.value, bool) and kind is not bool):
            raise self.error(f"expected {name}, found {'null' if self.value is None else shown(self.value)}")
        return self.value

    def get(self, key: str, default: Any = None) -> "Node":
        mapping = self._expect(dict, "an object")
        value = mapping.get(key if key in mapping else _spellings(tuple(mapping)).get(key))
        return Node(default if value is None else value, self.file, f"{self.place}.{key}".lstrip("."))

    def __getitem__(self, key: str) -> "Node":
        child = self.get(key)
        if child.value is None and key not in self.value:
            raise self.error(f"the key {key!r} is missing")
        return child

    def has(self, key: str) -> bool:
        return isinstance(self.value, dict) and self.get(key).value is not None

    def allow_only(self, keys: Collection[str]) -> None:
        for key, child in self.entries():
            if fold(key) not in keys:
                raise child.error(f"unknown key; the keys here are {listing(keys, 30)}")

    def entries(self) -> list[tuple[str, "Node"]]:
        mapping = self._expect(dict, "an object")
        return [(k, Node(v, self.file, f"{self.place}.{k}".lstrip("."))) for k, v in mapping.items()]

    def items(self) -> list["Node"]:
        return [Node(v, self.file, f"{self.place}[{i}]") for i, v in enumerate(self._expect(list, "a list"))]

    def integer(self) -> int:
        if isinstance(self.value, float) and self.value.is_integer():
            return int(self.value)
        return self._expect(int, "a whole number")

    def integers(self) -> dict[str, int]:
        """An object of whole numbers, which may be a great many."""
        if set(map(type, self._expect(dict, "an object").values())) <= {int}:
            return self.value
        return {key: child.integer() for key, child in self.entries()}

    def number(self) -> float:
        if isinstance(self.value, float) and not math.isfinite(self.value):
            raise self.error(f"expected a number, found {self.value}")
        return self._expect((int, float), "a number")

    def flag(self) -> bool:
        return self._expect(bool, "true or false")

    def text(self) -> str:
        return self._expect(str, "text").strip()

    def id(self) -> Id:
        return self.text() if isinstance(self.value, str) else self.integer()

    def build(self, make: Callable[..., T], *args: Any, **kwargs: Any) -> T:
        """Call `make`, and blame this node for what it refuses."""
        try:
            return make(*args, **kwargs)
        except InputError as error:
            raise error.at(self.file, self.place) from None


def _root(value: object, file: str) -> Node:
    level = [value]
    for _ in range(limits.NESTING + 1):
        groups = [v.values() if isinstance(v, dict) else v for v in level if isinstance(v, (dict, list))]
        level = [v for group in groups for v in group if isinstance(v, (dict, list))]
    if level:
        raise InputError(_TOO_DEEP, file)
    return Node(value, file)


def parse_json(text: str, file: str) -> Node:
    try:
        return _root(json.loads(text, strict=False), file)
    except json.JSONDecodeError as error:
        cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the file ends too early: is it cut off?" if cut else error.msg.lower()
        raise InputError(f"not valid JSON: {cause}", file, f"line {error.lineno}, column {error.colno}") from None
    except RecursionError:
        raise InputError(_TOO_DEEP, file) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("holds a number with thousands of digits", file) from None


def parse_toml(text: str, file: str) -> Node:
    try:
        value = tomllib.loads(text)
    except ValueError as error:
        hint = '; text goes in straight quotes, as in name = "Spring Fair"' if "Invalid value" in str(error) else ""
        raise InputError(f"not valid TOML: {error}{hint}", file) from None
    except RecursionError:
        raise InputError(_TOO_DEEP, file) from None
    return _root(value, file)


def _in_lines(value: object, levels: int, indent: str = "") -> str:
    if not (levels and value and isinstance(value, dict)):
        return json.dumps(value, ensure_ascii=False)
    inner = indent + " "
    lines = (f"{inner}{_in_lines(key, 0)}: {_in_lines(own, levels - 1, inner)}" for key, own in value.items())
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def dump_json(value: object, levels: int | None = None) -> bytes:
    """With `levels`, what lies deeper in its objects stays on one line, which is several times as quick to write."""
    text = (json.dumps(value, indent=1, ensure_ascii=False) if levels is None else _in_lines(value, levels)) + "\n"
    return re.sub("[\ud800-\udfff]", "\ufffd", text).encode()
