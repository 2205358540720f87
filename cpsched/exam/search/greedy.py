"""A first timetable, and rooms for any timetable, with no compiled code. Either may break rules."""

from collections import defaultdict
from functools import partial

import numpy as np

from cpsched.exam.facts import UNPLACED, Array, Facts, Plan, Seats
from cpsched.exam.home import Home
from cpsched.exam.search.ledger import Ledger
from cpsched.exam.search.seating import Packer, seating_rank
from cpsched.solving.run import Run


def _links_of(facts: Facts) -> dict[int, list[tuple[int, Array]]]:
    """For each bundle: the others, each with a table [the bundle's slot, the other's] of where a link holds.

    Examiners and extra time make many links. Without those there are few, and they are left to the kernels.
    """
    links = defaultdict(list)
    for kind, bundle, other in facts.links if facts.instance.has_day_rules else ():
        links[bundle].append((other, facts.link_tables[kind]))
        links[other].append((bundle, facts.link_tables[kind].T))
    return links


def greedy(facts: Facts, wanted: Array) -> Array:
    """Leave bundles in the `wanted` slots that they may use. Of the rest, always place the most hemmed in."""
    slots = np.full(facts.bundles, UNPLACED)
    blocked = np.where(facts.allowed, 0, facts.bundles + 1).astype(np.int32)  # neighbours in each slot
    spare = facts.seats.copy()
    links, degree = _links_of(facts), np.diff(facts.first_edge)
    urgency = (~facts.allowed).sum(1) + degree / (1 + degree.max(initial=0))

    def place(bundle: int, slot: int) -> None:
        others = facts.target[facts.edges(bundle)]
        urgency[others] += blocked[others, slot] == 0
        blocked[others, slot] += 1
        for other, holds in links.get(bundle, ()):
            urgency[other] += np.count_nonzero(~holds[slot] & (blocked[other] == 0))
            blocked[other] += ~holds[slot]
        slots[bundle], urgency[bundle] = slot, -np.inf
        spare[slot] -= facts.size[bundle]

    for bundle in np.flatnonzero((wanted != UNPLACED) & facts.allowed[np.arange(facts.bundles), wanted]).tolist():
        place(bundle, wanted[bundle])
    for _ in range(np.count_nonzero(slots == UNPLACED)):
        bundle = int(urgency.argmax())
        trouble = blocked[bundle] + (spare < facts.size[bundle])
        if facts.instance.rooms:  # full slots are hard to put into rooms
            trouble = trouble + 1 / (2 + np.maximum(spare, 0))
        place(bundle, int(trouble.argmin()))
    return slots


def _pack_slot(facts: Facts, slot: int, parties: list[int], home: Home, ledger: Ledger, by_length: bool) -> Seats:
    packer = Packer(facts, slot, ledger, by_length)
    for party in parties:
        packer.put_at_home(party, home)
    return packer.place_all(parties)


def parties_by_slot(facts: Facts, slots: Array) -> dict[int, list[int]]:
    parties: dict[int, list[int]] = {}
    for party, slot in enumerate(slots[facts.parties.bundle].tolist()):
        parties.setdefault(slot, []).append(party)
    return parties


def with_rooms(facts: Facts, slots: Array, home: Home, seats: Seats | None = None, staff: Array | None = None) -> Plan:
    """Pack each slot afresh, and keep the `seats` that it has where those are better. `staff` is as in a Ledger."""
    if not facts.instance.rooms:
        return Plan(slots, {})
    packed, ledger = Seats(), Ledger(facts, Plan(slots, seats or {}), staff)
    for slot, parties in sorted(parties_by_slot(facts, slots).items()):
        options = [{party: seats[party] for party in parties}] if seats else []
        options.append(_pack_slot(facts, slot, parties, home, ledger, by_length=False))
        if facts.parties.length_class.any():
            options.append(_pack_slot(facts, slot, parties, home, ledger, by_length=True))
        best = min(options, key=partial(seating_rank, facts, slot, home=home, ledger=ledger))
        ledger.enter(slot, best)
        packed |= best
    return Plan(slots, packed)


def hand_in_rooms(facts: Facts, run: Run, plan: Plan) -> bool:
    """For the best timetable in other rooms. Returns whether it is valid, as it is unless no rota fills it."""
    best = run.best
    assert best
    solution = facts.solution(plan, best.solution.duties)
    if facts.crew:
        return run.consider(solution, best.engine).valid
    run.offer(solution, best.engine)
    return True
