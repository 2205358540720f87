"""attrs converters, and validators that raise input errors."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from typing import Any

from cpsched.core import limits
from cpsched.core.errors import InputError
from cpsched.core.words import shown

Id = int | str
Validator = Callable[[Any, Any, Any], None]


def as_tuple(items: Iterable[Any]) -> tuple[Any, ...]:
    """A converter; unlike `tuple` itself, type checkers can follow it."""
    return tuple(items)


def require_whole(name: str, value: object, low: int = 0, high: int = limits.NUMBER) -> None:
    if isinstance(value, bool) or not isinstance(value, int):
        raise InputError(f"{name} must be a whole number, not {shown(value)}")
    if not low <= value <= high:
        raise InputError(f"{name} must be from {low:,} to {high:,}, not {shown(value)}")


def whole(low: int = 0, high: int = limits.NUMBER, optional: bool = False) -> Validator:
    def validate(_owner: object, attribute: Any, value: object) -> None:
        if not (optional and value is None):
            require_whole(attribute.name, value, low, high)

    return validate


def require_distinct(keys: Iterable[Hashable], what: str) -> None:
    for key, uses in Counter(keys).items():
        if uses > 1:
            raise InputError(f"{what} {shown(key)} is used {uses} times")
