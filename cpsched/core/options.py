"""How to solve, as opposed to what."""

import math
import os
from typing import Any

from attrs import field, frozen

from cpsched.core import limits
from cpsched.core.errors import InputError
from cpsched.core.validate import whole

DEFAULT_SECONDS = 60.0


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, limits.WORKERS)


def _positive(_owner: object, attribute: Any, value: object) -> None:
    if value is not None and not (isinstance(value, int | float) and 0 < value < math.inf):
        raise InputError(f"the {attribute.name.replace('_', ' ')} must be a number above 0, not {value!r}")


@frozen(kw_only=True)
class Options:
    time_limit: float | None = field(default=None, validator=_positive)
    work_limit: float | None = field(default=None, validator=_positive)
    workers: int = field(factory=usable_cores, validator=whole(1, limits.WORKERS))
    seed: int = field(default=0, validator=whole(0, 2**63 - 1))
    method: str = "auto"
    initial: Any = None
    keep: bool = False

    @property
    def seconds(self) -> float:
        """The wall time allowed: a work limit alone lifts the default."""
        return self.time_limit or (math.inf if self.work_limit else DEFAULT_SECONDS)
