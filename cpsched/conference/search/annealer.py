"""Drives the kernels: a complete plan first, then coolings for the wishes, and for the penalty."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from cpsched.conference.facts import Facts, Place
from cpsched.conference.instance import Instance
from cpsched.conference.records import Room, Session, Slot, Solution
from cpsched.conference.search.arrays import GIVEN, NONE
from cpsched.conference.search.kernels import COMPLETING, FOR_PENALTY, FOR_WISHES, SAME, anneal
from cpsched.conference.search.state import Saved, State
from cpsched.solving.population import Leg, Member
from cpsched.solving.run import SEARCH, Run, Stint, idle_run

CHUNK = 3_000_000  # kernel work between looks at the clock
SECONDS_PER_WORK = 5e-9
STEPS = 50  # changes of temperature in one cooling, at least
OFFER_INTERVAL = 1.0  # seconds; each offer is checked, which takes time from the search
# A hotter start forgets more of the plan before; a colder end spends longer on small gains.
HOT, COLD = 1.4, 0.11  # for the wishes, in mean weights of a wish
SECOND_HOT, SECOND_COLD = 0.4, 0.01  # for the penalty, in the price of a track's further room
SHAPE_HOT = 0.6  # the same where it has a shape
# While the wishes are sought, the shape is kept as at this temperature, so that it need not be made afterwards.
GUIDED = 1.0


class Annealer:
    def __init__(
        self, facts: Facts, run: Run, home: Mapping[int, Place], generator: np.random.Generator, rough: bool = False
    ) -> None:
        """A `rough` one leaves out the figures of the days, which weigh next to nothing where tracks come first."""
        instance, self._run = facts.instance, run
        self._offered_at = run.spent
        self._shapes = instance.shape and not rough
        self._is_guided = self._shapes and instance.point == 1
        self.state = State(facts, home, generator, with_days=self._shapes)
        self._unit, prices = self.state.losses.unit, facts.instance.weights
        self._second_unit = (1 if self._shapes else instance.point) * float(
            max(prices.track_rooms + prices.track_moves, prices.overflow / 2, 10 * prices.track_holes, 1)
        )

    def step(self, aim: int, temperature: float, work: int, given: Mapping[int, Place] | None = None) -> float:
        """Returns the work done, in the run's units. The `given` places are filled first."""
        state, work_before = self.state, int(self.state.tally["work"])
        rows = [(a, place.start, state.room_rank[place.room]) for a, place in (given or {}).items()]
        parts = state.grid, state.crowd, state.access, state.losses, state.quality, state.shape
        anneal(*parts, np.array(rows, GIVEN), temperature, aim, work)
        return (int(state.tally["work"]) - work_before + 1000) * SECONDS_PER_WORK

    def load(self, plan: Solution, with_attendance: bool = False) -> None:
        """Into an empty state. The kernels find the attendance anew, which can differ a little from the plan's."""
        state = self.state
        places = state.facts.places(plan)
        self.step(COMPLETING, temperature=0.0, work=0, given={a: place for a, place in places.items() if place.exists})
        all_placed = len(places) == np.count_nonzero(state.sessions["start"] != NONE)
        if with_attendance and all_placed:
            state.set_attendance(state.facts.taken(plan))

    def complete(self, stint: Stint) -> None:
        """Place as many sessions as it can."""
        while self.state.tally["missing"] and stint.progress < 1:
            stint.charge(self.step(COMPLETING, temperature=0.0, work=CHUNK // 10))
        self.offer()

    def hold(self, sessions: Iterable[int]) -> None:
        """From now on, those of them that are placed stay where they are."""
        grid = self.state.grid
        for a in (a for a in sessions if grid.sessions[a]["start"] != NONE):
            grid.may_start[a] = np.arange(len(grid.slots)) == grid.sessions[a]["start"]
            grid.may_use[a] = np.arange(len(grid.capacity)) == grid.sessions[a]["room"]

    def _cool(self, stint: Stint, aim: int, hot: float, cold: float, leg: Leg) -> None:
        steps = max(2.0, STEPS * (leg.end - leg.begin))
        work = min(CHUNK, 1 + int(stint.length / steps / SECONDS_PER_WORK))
        while (progress := stint.progress) < 1 and not (aim == FOR_WISHES and self._run.objective_proven):
            temperature = hot * math.pow(cold / hot, leg.at(progress))
            if aim == FOR_WISHES and self._is_guided:
                self.state.tally["guidance"] = (1 - leg.at(progress)) * temperature / (GUIDED * self._second_unit)
            stint.charge(self.step(aim, temperature, work))
            if self._run.spent - self._offered_at > OFFER_INTERVAL:
                self.offer()

    def cool(self, stint: Stint, heat: float = 1.0) -> None:
        """For the wishes. `heat` is the share of the temperature range to go through."""
        self._cool(stint, FOR_WISHES, HOT * self._unit, COLD * self._unit, Leg(1 - heat, 1.0))
        self.offer()

    def advance(self, state: Saved, leg: Leg, stint: Stint) -> Member[Saved]:
        """A part of a cooling for the wishes."""
        self.state.restore(state)
        tally = self.state.tally
        moves, earned = int(tally["move"]), float(tally["earned"])
        self._cool(stint, FOR_WISHES, HOT * self._unit, COLD * self._unit, leg)
        mean = (tally["earned"] - earned) / (tally["move"] - moves) if tally["move"] > moves else -math.inf
        return Member((tally["missing"], tally["moved"], -mean), self.state.save())

    def polish(self, stint: Stint, heat: float = 1.0) -> None:
        """For the penalty, without giving up any wish."""
        hot = SHAPE_HOT if self._shapes else SECOND_HOT
        self._cool(stint, FOR_PENALTY, hot * self._second_unit, SECOND_COLD * self._second_unit, Leg(1 - heat, 1.0))
        self.offer()

    @property
    def best_penalty(self) -> float:
        return self.state.facts.instance.in_points(int(self.state.tally["best_second"]))

    def _may_beat_the_run(self) -> bool:
        """Whether the best plan here is worth the check that an offer costs."""
        run, tally = self._run, self.state.tally
        if run.best is None or any(run.standing):
            return True
        gain = tally["best_value"] - run.best.verdict.objective
        if abs(gain) > SAME:
            return gain > 0
        return self.best_penalty < run.best.rank[-1]

    def offer(self) -> None:
        self._offered_at = self._run.spent
        if not self.state.best_is_valid:
            if self._run.best is None:
                self._run.consider(self.state.best(), SEARCH)
        elif self._may_beat_the_run():
            self._run.offer(self.state.best(), SEARCH)


def warm_up() -> None:
    instance = Instance(sessions=[Session(0)], rooms=[Room(0)], blocks=[[Slot(0)]])
    Annealer(Facts(instance), idle_run(), {}, np.random.default_rng(0)).load(Solution())
