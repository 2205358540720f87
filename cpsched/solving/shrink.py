"""Cutting a set of rules that cannot hold together down to a few."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

from cpsched.solving.run import Run, Stopped

T = TypeVar("T")

SECONDS = 6.0  # for one set; a larger explanation is better than a long wait
TRIAL_SECONDS = 1.0


def shrink(rules: Sequence[T], impossible: Callable[[list[T]], bool], run: Run) -> list[T]:
    """Drop rules, in ever smaller groups, while the rest are still proven impossible.

    Given the time, no single rule can be dropped from what is returned.
    """
    kept, size = list(rules), max(1, len(rules) // 2)
    deadline = run.spent + SECONDS
    with suppress(Stopped):
        while size:
            at = 0
            while at < len(kept) and run.spent < deadline:
                rest = kept[:at] + kept[at + size :]
                if impossible(rest):
                    kept = rest
                else:
                    at += size
            size //= 2
    return kept
