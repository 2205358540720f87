"""How to solve, as opposed to what."""

import math
import os
from numbers import Real
from typing import Any, Literal

from attrs import field, frozen

from cpsched.core import limits
from cpsched.core.errors import InputError
from cpsched.core.validate import flag, whole

Method = Literal["auto", "cpsat", "relaxed"]

DEFAULT_SECONDS = 60.0


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, limits.WORKERS)


def _real(value: float | None) -> float | None:
    return float(value) if isinstance(value, Real) and not isinstance(value, int) else value


def _positive(_owner: object, attribute: Any, value: object) -> None:
    if value is not None and not (isinstance(value, int | float) and 0 < value < math.inf):
        raise InputError(f"the {attribute.name.replace('_', ' ')} must be a number above 0, not {value!r}")


def _gap(_owner: object, attribute: Any, value: object) -> None:
    if value is not None and not (isinstance(value, int | float) and value >= 0):
        raise InputError(f"{attribute.name} must be a number from 0 up, not {value!r}")


@frozen(kw_only=True)
class Options:
    time_limit: float | None = field(default=None, converter=_real, validator=_positive)
    work_limit: float | None = field(default=None, converter=_real, validator=_positive)
    workers: int = field(factory=usable_cores, validator=whole(1, limits.WORKERS))
    seed: int = field(default=0, validator=whole(0, 2**63 - 1))
    method: Method = "auto"
    initial: Any = None
    keep: bool = field(default=False, validator=flag)
    kept: Any = None  # the plan to keep to: under `keep` the initial one, and otherwise perhaps a part of it
    prove: bool = field(default=False, validator=flag)
    gap_rel: float | None = field(default=None, converter=_real, validator=_gap)
    gap_abs: float | None = field(default=None, converter=_real, validator=_gap)
    seconds_used: float = 0.0  # of the time limit, before solving began
    seconds_to_write: float = 0.0  # held back for the result, until a save on the way shows that it takes longer

    @property
    def open_ended(self) -> bool:
        return self.time_limit is None and self.work_limit is None and not self.prove

    @property
    def seconds(self) -> float:
        """The wall time allowed: a work limit alone lifts the default."""
        limit = self.time_limit or (math.inf if self.work_limit else DEFAULT_SECONDS)
        return max(0.01, limit - self.seconds_used)
