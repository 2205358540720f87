"""attrs converters and validators. What a caller passes either works as meant, or raises an input error at once."""

import operator
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import suppress
from typing import Any

from cpsched.core import limits
from cpsched.core.errors import InputError
from cpsched.core.words import shown

Id = int | str
Validator = Callable[[Any, Any, Any], None]


def plain(value: Any) -> Any:
    """A numpy integer, flag or string as Python's own."""
    if type(value) in (int, str, bool) or not (hasattr(value, "dtype") or hasattr(value, "__index__")):
        return value
    if hasattr(value, "dtype") and getattr(value, "shape", None) == ():
        return value.item()
    with suppress(TypeError):
        return operator.index(value)
    return value


def several(items: Any) -> Iterator[Any]:
    """The items of a list. One string, number or record stands for a list of just that."""
    return map(plain, items if isinstance(items, Iterable) and not isinstance(items, str | bytes) else [items])


def as_tuple(items: Iterable[Any]) -> tuple[Any, ...]:
    return () if isinstance(items, tuple) and not items else tuple(several(items))


def as_set(items: Iterable[Any]) -> frozenset[Any]:
    return frozenset(several(items))


def as_optional_set(items: Iterable[Any] | None) -> frozenset[Any] | None:
    return None if items is None else as_set(items)


def require_whole(name: str, value: Any, low: int = 0, high: int = limits.NUMBER) -> int:
    value = plain(value)
    if isinstance(value, bool) or not isinstance(value, int):
        raise InputError(f"{name} must be a whole number, not {shown(value)}")
    if not low <= value <= high:
        raise InputError(f"{name} must be from {low:,} to {high:,}, not {shown(value)}")
    return value


def require_flag(name: str, value: Any) -> bool:
    value = plain(value)
    if not isinstance(value, int) or value not in (0, 1):
        raise InputError(f"{name} must be True or False, not {shown(value)}")
    return bool(value)


# These validators also store the plain value, so that each field keeps its declared type for type checkers.


def whole(low: int = 0, high: int = limits.NUMBER, optional: bool = False) -> Validator:
    def validate(owner: object, attribute: Any, value: object) -> None:
        if not ((type(value) is int and low <= value <= high) or (optional and value is None)):
            object.__setattr__(owner, attribute.name, require_whole(attribute.name, value, low, high))

    return validate


def flag(owner: object, attribute: Any, value: object) -> None:
    object.__setattr__(owner, attribute.name, require_flag(attribute.name, value))


def of_type(kinds: Any, name: str) -> Validator:
    def validate(owner: object, attribute: Any, value: object) -> None:
        if not isinstance(value, kinds):
            if not isinstance(plain(value), kinds):
                raise InputError(f"{type(owner).__name__}.{attribute.name} must be {name}, not {shown(value)}")
            object.__setattr__(owner, attribute.name, plain(value))

    return validate


text = of_type(str, "text")
identifier = of_type(int | str | None, "text or a whole number")


def each(kind: type) -> Validator:
    def validate(owner: object, attribute: Any, items: Iterable[object] | None) -> None:
        for item in items or ():
            if not isinstance(item, kind):
                place = f"{type(owner).__name__}.{attribute.name}"
                raise InputError(f"{place} must hold {kind.__name__} values, not {shown(item)}")

    return validate


def require_distinct(keys: Iterable[Hashable], what: str) -> None:
    for key, uses in Counter(keys).items():
        if uses > 1:
            raise InputError(f"{what} {shown(key)} is used {uses} times")
