"""One cooling of many plans at once, in which the worse take over the state of the better as it goes.

Where the heavy parts of a plan settle decides most of its value, and is much a matter of luck. A population has
many tries at that, and spends no time on finishing those that went badly.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Generic, NamedTuple, Protocol, TypeVar

from cpsched.solving.run import Run, Stint

T = TypeVar("T")

GENERATIONS = 60  # in a whole cooling
REPLACED = 0.33  # the share of the plans that give way after each
TRIAL_SHARE = 0.01  # of the time, for a round of separate coolings
FEWEST_TRIALS, MOST_TRIALS = 4, 45  # in a run with no limit of its own


class Member(NamedTuple, Generic[T]):
    energy: tuple[float, ...]  # of late, in each goal; lower is better
    state: T  # it is never changed, so members can share it


class Leg(NamedTuple):
    """A part of a cooling, which runs from 0 for hot to 1 for cold."""

    begin: float
    end: float

    def at(self, progress: float) -> float:
        return self.begin + progress * (self.end - self.begin)


class Worker(Protocol[T]):
    def advance(self, state: T, leg: Leg, stint: Stint) -> Member[T]: ...


class Population(Generic[T]):
    def __init__(self, run: Run, workers: Sequence[Worker[T]], state: T, each: int) -> None:
        """It has `each` members for each worker, which start alike."""
        self._run, self._workers = run, workers
        self._members = [Member((), state)] * (each * len(workers))
        self._owed = 0.0  # replacements; a small population has none in most generations

    @property
    def states(self) -> list[T]:
        """The best first."""
        return [member.state for member in self._members]

    def _advance_share(self, leg: Leg, worker: int, whole: Stint) -> None:
        places = range(worker, len(self._members), len(self._workers))
        for place, stint in zip(places, whole.parts(len(places))):
            self._members[place] = self._workers[worker].advance(self._members[place].state, leg, stint)

    def _select(self) -> None:
        self._owed += REPLACED * len(self._members)
        count = int(self._owed)
        self._owed -= count
        self._members = sorted(self._members[:count] + self._members[: len(self._members) - count], key=_energy)

    def cool(self, leg: Leg, length: float) -> None:
        """It goes by the clock, so that it ends cold even where generations overrun."""
        run, began, done = self._run, self._run.spent, 0.0
        step = 1 / max(1, round(GENERATIONS * (leg.end - leg.begin)))
        while length > 0 and done < 1 - step / 2 and not run.over:
            until = 1.0 if done + 1.5 * step > 1 else done + step
            self._select()
            advance = partial(self._advance_share, Leg(leg.at(done), leg.at(until)))
            run.on_each(range(len(self._workers)), advance, (until - done) * length)
            self._members.sort(key=_energy)
            done = max(until, (run.spent - began) / length)


def _energy(member: Member) -> tuple[float, ...]:
    return member.energy


def trials(run: Run, length: float, shortest: float) -> Iterator[float]:
    """The lengths of rounds of separate coolings, which go before a population if `shortest` leaves time for them.

    An easy instance ends with them: they reach its bound, or, in a run with no limit, keep arriving at one best.
    """
    if TRIAL_SHARE * length < shortest:
        return
    for done in range(MOST_TRIALS if run.options.open_ended else 1):
        if run.over or run.settled or (done >= FEWEST_TRIALS and run.agreeing < 2):
            return
        yield TRIAL_SHARE * length
