"""One cooling of many plans at once, in which the worse take over the state of the better as it goes.

Where the heavy parts of a plan settle decides most of its value, and is much a matter of luck. A population has
many tries at that, and spends no time on finishing those that went badly.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import Generic, NamedTuple, Protocol, TypeVar

from cpsched.solving.run import Run, Stint

T = TypeVar("T")

LARGEST = 100
GENERATIONS = 60  # in a whole cooling
REPLACED = 0.33  # the share of the plans that give way after each
PREVIEWS = (0.3, 0.55)  # where in the cooling copies of the leaders are finished quickly, for those who stop early
PREVIEW_SHARE = 0.015  # of the time, for each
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


class Pause(NamedTuple):
    """In which the leaders go through the rest of the cooling, each on a worker."""

    at: float
    length: float
    is_last: bool


class Worker(Protocol[T]):
    def advance(self, state: T, leg: Leg, stint: Stint) -> Member[T]: ...


class Population(Generic[T]):
    def __init__(self, run: Run, workers: Sequence[Worker[T]], state: T, size: float) -> None:
        """The size is rounded, so that each worker has as many members."""
        self._run, self._workers = run, workers
        self._size = len(workers) * max(1, round(min(LARGEST, size) / len(workers)))
        self._owed = 0.0  # replacements; a small population has none in most generations
        self.start_from(state)

    def start_from(self, state: T) -> None:
        self._members = [Member((), state)] * self._size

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

    def cool_with_pauses(self, whole: Leg, length: float, shortest: float) -> Iterator[Pause]:
        """`length` includes the pauses, of which the last is at the leg's end. No preview is under `shortest`."""
        run, end, preview = self._run, self._run.spent + length, PREVIEW_SHARE * length
        previews = [at for at in PREVIEWS if at > whole.begin and preview > shortest]
        for leg in map(Leg._make, pairwise((whole.begin, *previews, whole.end))):
            self.cool(leg, (end - run.spent) * (leg.end - leg.begin) / (1 - leg.begin))
            is_last = leg.end == whole.end
            yield Pause(leg.end, end - run.spent if is_last else preview, is_last)
            run.checkpoint()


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
