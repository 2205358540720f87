"""How temperature and prices change over one cooling. One policy serves every instance."""

import math

import numpy as np
from attrs import frozen

from cpsched.exam.facts import Facts
from cpsched.exam.search.state import Settings

HOT = 3.3  # times the typical exam's root of summed squares of shared students
COLD = 1.2
SPAN = 120  # hot over cold, at least, unless that would be colder than anything moves
BEND = 1.1
PER_STUDENT = 41.0
STEP = 0.65  # in temperatures
STEP_RISE = 1.4
GROWTH = 0.008
DECAY = 0.0065
DECAY_FALL = 1.25
SLOT_PAIRS = 0.9  # for each slot
LIGHT = 3.5  # in temperatures
FIRM_FROM = 0.95  # from here on prices only rise, so that the last clashes go
QUENCH_FROM = 0.985
FIRMEST = 3


@frozen
class Schedule:
    hot: float
    slots: int
    move_price: float  # 0 unless there is a plan to keep to
    firmness: float = 0  # raised when a cooling ends with faults; near FIRMEST, none is let in at all

    @classmethod
    def of(cls, facts: Facts, keep: bool) -> "Schedule":
        typical = math.sqrt((facts.shared.astype(float) ** 2).sum() / max(1, np.count_nonzero(facts.weight)))
        return cls(HOT * max(1.0, typical), facts.slots, keep * 32.0 * (1 + facts.weight.max(initial=0)))

    def at(self, progress: float) -> Settings:
        cold = min(COLD, max(0.25, self.hot / SPAN))
        temperature = self.hot * (cold / self.hot) ** (progress**BEND)
        late = max(0.0, (progress - FIRM_FROM) / (1 - FIRM_FROM))
        step = STEP * 4**self.firmness * (1 + 20 * late) * math.exp(STEP_RISE * (progress - 0.5)) * temperature
        return Settings(
            temperature=temperature * (0.2 if progress > QUENCH_FROM else 1),
            per_student=PER_STUDENT,
            floor=1.5 * self.move_price + 300 * self.hot * (self.firmness > FIRMEST - 0.9),
            step=step + self.move_price / 20,
            growth=GROWTH + 0.05 * late,
            decay=DECAY / 2**self.firmness * max(0.0, 1 - progress / FIRM_FROM) ** DECAY_FALL,
            slot_pairs=math.ceil(SLOT_PAIRS * self.slots),
            light=LIGHT * temperature,
        )

    def without_cost(self) -> Settings:
        """For a first timetable: only faults count, and moves from a plan to keep to."""
        unit = self.move_price or 1.0
        return Settings(0.08 * unit, 0.0, unit, 0.2 * unit, 0.0, 0.002, self.slots // 4, 0.0)
