"""How temperature and prices change over one cooling. One policy serves every instance.

A *unit* is a sixteenth of the dearest pair, so that the numbers hold for any table of costs.
"""

import math

import numpy as np
from attrs import evolve, frozen

from cpsched.exam.facts import Array, Facts
from cpsched.exam.search.state import Settings

# Temperatures. A hotter start forgets more, and spends longer where nothing is decided.
HOT = 3.3  # units, times the typical bundle's root of summed squares of shared students
HOT_IN_COSTS = 1.8  # or times that of what its pairs cost in a good timetable, which is far less with many slots
COLD, COLDEST = 2.0, 0.55  # the end lies between these; a colder one settles the smallest costs
SPAN = 200  # hot over cold, where those two allow
QUENCH_FROM, QUENCH = 0.985, 0.2  # the very end is this much colder

# Prices of broken rules. Lower ones let bundles pass each other, and risk ending with a fault.
PER_STUDENT = 41.0  # units, for each student in a clash
PER_ROOM = 10.0  # temperatures, for a strained room
STEP = 0.65  # temperatures, by which a price rises in each sweep
STEP_RISE = 1.4  # that grows by this power of e over a cooling
GROWTH = 0.008  # and a price also rises by this share of itself
DECAY = 0.009  # the share of its rise that it loses in each sweep
DECAY_FALL = 1.25  # the power by which that fades over a cooling
FIRM_FROM = 0.95  # from here on prices only rise, so that the last faults go
LATE_STEP, LATE_GROWTH = 20, 0.05  # and this much faster by the end
FIRMEST = 3  # each degree of firmness makes prices rise 4 times as fast, and fall half as fast
SOFTENING = 0.3  # firmness that is given back after coolings without faults; those with faults add 1
WALL = 300  # starting temperatures, for every fault at the firmest

# Effort in a sweep.
SLOT_PAIRS = 0.7  # for each slot: pairs whose Kempe chains are tried
CROWDED = 60  # bundles in a slot; beyond this fewer are tried, as their work grows with the square
IDLE = 0.2  # the chance of a visit to a bundle that pays nothing; with many slots, most of them only wander
LIGHT = 30.0  # temperatures; bundles of less weight are visited less often, which leaves the time to the heavy ones

# The search for a first timetable counts faults in hundreds, so that they outweigh what rooms cost.
FAULT, FAULT_TEMPERATURE, FAULT_STEP, FAULT_ROOM_STEP, FAULT_DECAY = 100.0, 0.08, 0.2, 0.25, 0.002
DRAFT_HOT, DRAFT_COLD = 2.0, 0.1  # students, in the search for the fewest clashes


@frozen(kw_only=True)
class Cooling:
    hot: float
    slots: int
    slot_pairs: int
    swaps: int  # one for each bundle that has neighbours
    idle: float
    unit: float
    move_price: float  # 0 unless there is a plan to keep to; more than any cost that a move could save
    draft_price: float  # 0 unless clashes are allowed; for each student in one, more than that again
    firmness: float = 0  # raised when a cooling ends with faults; near FIRMEST, none is let in at all

    @classmethod
    def of(cls, facts: Facts, keep: bool) -> "Cooling":
        typical = math.sqrt((facts.shared.astype(float) ** 2).sum() / max(1, np.count_nonzero(facts.weight)))
        unit = max(1, int(facts.proximity.max())) / 16
        own = facts.slot_cost.max(initial=0) + facts.room_penalty.max(initial=0) + facts.instance.costs.mixed_lengths
        beyond_costs = 32.0 * unit * (1 + facts.weight.max(initial=0)) + 2.0 * own
        draft_price = (4 if keep else 1) * beyond_costs if facts.instance.allow_clashes else 0.0
        return cls(
            hot=max(HOT, HOT * unit * typical),
            slots=facts.slots,
            slot_pairs=math.ceil(SLOT_PAIRS * facts.slots / max(1, facts.bundles / facts.slots / CROWDED) ** 2),
            swaps=int(np.count_nonzero(facts.weight)),
            idle=1.0 if facts.instance.rooms else IDLE,  # one that moves may free a room
            unit=unit,
            move_price=beyond_costs if keep else 0.0,
            draft_price=draft_price,
        )

    def fitted(self, facts: Facts, slots: Array) -> "Cooling":
        """To a good timetable. Pairs that are easily kept far apart need no heat, however many students they share."""
        costs = (facts.shared * facts.proximity[slots[facts.source], slots[facts.target]]).astype(float)
        typical = math.sqrt((costs**2).sum() / max(1, len(np.unique(facts.source[costs > 0]))))
        floor = max(HOT, facts.instance.costs.mixed_lengths, facts.instance.costs.late_penalty)
        return evolve(self, hot=min(self.hot, max(floor, HOT_IN_COSTS * typical)))

    def after(self, has_failed: bool) -> "Cooling":
        """Much firmer if coolings have ended with faults, and a little softer if not."""
        return evolve(self, firmness=min(FIRMEST, max(0, self.firmness + (1 if has_failed else -SOFTENING))))

    def at(self, progress: float) -> Settings:
        cold = min(COLD, max(COLDEST, self.hot / SPAN))
        temperature = self.hot * (cold / self.hot) ** progress
        late = max(0.0, (progress - FIRM_FROM) / (1 - FIRM_FROM))
        step = STEP * 4**self.firmness * (1 + LATE_STEP * late) * math.exp(STEP_RISE * (progress - 0.5)) * temperature
        return Settings(
            temperature=temperature * (QUENCH if progress > QUENCH_FROM else 1),
            per_student=self.draft_price or PER_STUDENT * self.unit,
            per_room=PER_ROOM * temperature + self.draft_price,
            floor=1.5 * self.move_price + (WALL * self.hot if self.firmness > FIRMEST - 0.9 else 0),
            step=step + max(self.move_price, self.draft_price) / 20,
            growth=GROWTH + LATE_GROWTH * late,
            room_step=1.0,
            decay=DECAY / 2**self.firmness * max(0.0, 1 - progress / FIRM_FROM) ** DECAY_FALL,
            slot_pairs=self.slot_pairs,
            light=LIGHT * temperature,
            idle=self.idle,
            swaps=self.swaps,
        )

    def without_cost(self) -> Settings:
        """For a first timetable: only faults count, and moves from a plan to keep to."""
        fault = self.move_price or FAULT
        return Settings(
            temperature=FAULT_TEMPERATURE * fault,
            per_student=0.0,
            per_room=0.0,
            floor=fault,
            step=FAULT_STEP * fault,
            growth=0.0,
            room_step=FAULT_ROOM_STEP,
            decay=FAULT_DECAY,
            slot_pairs=self.slots // 4,
            light=1.0,
        )

    def for_clashes(self, progress: float) -> Settings:
        """For a draft: the students in clashes count, and then moves."""
        student = 4 * self.move_price or FAULT
        temperature = student * DRAFT_HOT * (DRAFT_COLD / DRAFT_HOT) ** progress
        return self.without_cost()._replace(
            temperature=temperature, per_student=student, per_room=student, floor=0.0, step=student
        )
