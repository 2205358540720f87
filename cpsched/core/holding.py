"""What is held in place while the rest is planned. Each problem turns that into rules of its instance."""

from collections.abc import Container
from datetime import datetime
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

from cpsched.core.errors import log
from cpsched.core.identity import Carried

I = TypeVar("I")  # noqa: E741

Since = str | int | datetime


def note_lost_pins(plan: Carried, things: Container[Any]) -> None:
    for key in sorted((key for key in plan.pinned if key not in things), key=str):
        log.warning("%s is pinned, but is no longer in the input", plan.gone[key].name if key in plan.gone else key)


def note_unwritten_pins(plan: Carried, path: Path) -> None:
    if plan.pinned:
        log.warning("%s: this format has no place for pins; a spreadsheet keeps them", path)


class Past(NamedTuple):
    """All that began before this time."""

    since: Since
    date_order: str | None = None


class Held(NamedTuple, Generic[I]):
    instance: I  # with the further rules; a schedule that is valid for it is as good for the original
    pinned: list[str]  # the names of what is held, like the next
    begun: list[str]
    since: str = ""  # as it was understood
    faults: list[str] = []  # why something cannot stay, where no rule can say so
    kept: Any = None  # a part of the plan that no rule holds in every detail, and that comes before all goals
