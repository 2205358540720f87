"""Russian doll search: solve the last k bundles for growing k, and bound each search by the optima before it.

It keeps every rule but those of single rooms, so its optimum is a bound, and most often a timetable.
"""

from functools import partial

import numpy as np

from cpsched.exam.facts import Array, Facts
from cpsched.exam.search.proof.doll_kernel import NEVER, Doll, Walk, explore
from cpsched.solving.run import Run, Stint

NODES = 200_000  # between looks at the clock
SECONDS_PER_NODE = 6e-8
GROWTH = 1.5  # each further bundle is taken to multiply the time by at least this
LARGEST_TABLE = 30_000_000
LANES = 8


def _order(shared: Array) -> list[int]:
    """The heaviest first, and then always the one most tied to those before it."""
    order, pull = list[int](), shared.sum(1) / 2.0
    for _ in range(len(shared)):
        order.append(int(pull.argmax()))
        pull += shared[order[-1]]
        pull[order[-1]] = -np.inf
    return order


def _twins(facts: Facts, bundles: Array, shared: Array) -> list[tuple[int, int]]:
    """Pairs of bundles that could trade slots in any timetable, so that the first may be taken to be no later."""
    if facts.busy_groups:
        return []
    linked = {end for link in facts.links for end in (link.bundle, link.other)}
    found = []
    for one, other in zip(*np.triu_indices(len(bundles), 1)):
        a, b = bundles[one], bundles[other]
        alike = np.count_nonzero(shared[one] != shared[other]) == (2 if shared[one, other] else 0)
        same_rules = (facts.allowed[a] == facts.allowed[b]).all() and (facts.slot_cost[a] == facts.slot_cost[b]).all()
        if alike and same_rules and not {a, b} & linked and (facts.size[a] == facts.size[b] or not facts.seats_bind):
            found.append((int(one), int(other)))
    return found


class DollSearch:
    def __init__(self, facts: Facts, bundles: Array, slots: Array) -> None:
        """`slots` is a valid timetable of all bundles, which it tries to beat on these."""
        self._facts, shared = facts, facts.shared_among(bundles)
        order = _order(shared)
        self.bundles, self._shared = bundles[order], shared[np.ix_(order, order)]
        self.slots, self.bound = slots[self.bundles], 0
        place = {bundle: at for at, bundle in enumerate(self.bundles.tolist())}
        groups = [group for group in facts.busy_groups if group[0] in place]
        members = sorted((place[bundle], number) for number, group in enumerate(groups) for bundle in group)
        self._allowance = np.tile(np.array([w.most for w in facts.windows], np.int64), (len(groups), 1))
        width = -(-facts.slots // LANES) * LANES
        slot_cost = np.full((len(bundles), width), NEVER, np.int64)
        slot_cost[:, : facts.slots] = np.where(facts.allowed, facts.slot_cost, NEVER)[self.bundles]
        self._doll = Doll(
            slot_cost=slot_cost,
            pair=self._pair_table(place, width, slot_cost),
            size=facts.size[self.bundles],
            seats=facts.seats.astype(np.int64),
            covers=np.array([w.slots for w in facts.windows], bool).reshape(-1, facts.slots).T.copy(),
            first_group=np.searchsorted([at for at, _ in members], np.arange(len(bundles) + 1)),
            group=np.array([number for _, number in members], np.int64),
            optimum=np.zeros(len(bundles) + 1, np.int64),
            ceiling=np.zeros(1, np.int64),
            width=width,
        )

    @staticmethod
    def can_take(facts: Facts, bundles: int) -> bool:
        worst = facts.shared.sum() * facts.proximity.max() + facts.slot_cost.max(1).sum()
        return (bundles * (facts.slots + LANES)) ** 2 <= LARGEST_TABLE and worst < NEVER

    def _pair_table(self, place: dict[int, int], width: int, slot_cost: Array) -> Array:
        facts, bundles, slots = self._facts, len(place), self._facts.slots
        pair = np.full((bundles, slots, bundles, width), NEVER, np.int64)
        prices = facts.proximity + NEVER * np.eye(slots, dtype=np.int64)
        pair[..., :slots] = self._shared[:, None, :, None] * prices[None, :, None, :]
        for kind, bundle, other in facts.links:
            if bundle in place:
                pair[place[bundle], :, place[other], :slots] += NEVER * ~facts.link_tables[kind]
                pair[place[other], :, place[bundle], :slots] += NEVER * ~facts.link_tables[kind].T
        for one, other in _twins(facts, self.bundles, self._shared):
            pair[one, :, other, :slots] += NEVER * np.tri(slots, k=-1, dtype=np.int64)
        pair[:, :, slot_cost >= NEVER] = NEVER
        return np.minimum(pair, NEVER).astype(np.uint32).reshape(bundles, slots, -1)

    def _cost(self, first: int, slots: Array) -> int:
        pairs = self._shared[first:, first:] * self._facts.proximity[np.ix_(slots[first:], slots[first:])]
        return int(pairs.sum() // 2 + self._doll.slot_cost[np.arange(first, len(slots)), slots[first:]].sum())

    def _walk(self, first: int, share: int, shares: int) -> Walk:
        bundles, width = self._doll.slot_cost.shape
        open_slots = self._doll.slot_cost.copy()
        if self._facts.mirrored:
            open_slots[first, (self._facts.slots + 1) // 2 :] = NEVER
        return Walk(
            rows=np.zeros((bundles + 1, bundles * width), np.uint32),
            open=open_slots,
            paid=np.zeros(bundles, np.int64),
            rest=np.zeros(bundles, np.int64),
            slot=np.zeros(bundles, np.int64),
            load=np.zeros(width, np.int64),
            allowance=self._allowance.copy(),
            best=np.full(bundles, NEVER),
            best_cost=np.array([NEVER]),
            depth=np.array([first]),
            share=share,
            shares=shares,
        )

    def _explore(self, first: int, complete: list[Walk], walk: Walk, stint: Stint) -> None:
        nodes = NODES // 64
        while stint.progress < 1:
            if explore(self._doll, walk, first, nodes):
                complete.append(walk)
                return
            stint.charge(nodes * SECONDS_PER_NODE)
            nodes = min(NODES, 2 * nodes)

    def solve(self, run: Run, length: float) -> bool:
        """Returns whether `bound` is the optimum, which `slots` then has. It gives up once that is out of reach."""
        deadline, workers = run.spent + length, run.options.workers
        for first in reversed(range(len(self.bundles))):
            began, complete = run.spent, list[Walk]()
            known = self._doll.ceiling[0] = self._cost(first, self.slots)
            walks = [self._walk(first, share, workers) for share in range(workers)]
            run.on_each(walks, partial(self._explore, first, complete), deadline - run.spent)
            leader = min(walks, key=lambda walk: walk.best_cost[0])
            cost = int(leader.best_cost[0])
            if first == 0 and cost < known:
                self.slots = leader.best
            if len(complete) < workers:
                return False
            self.bound = self._doll.optimum[first] = min(known, cost)
            took = run.spent - began
            if first and took > 0.05 and took * GROWTH**first > deadline - run.spent:
                return False
        return True
