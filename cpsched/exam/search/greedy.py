"""A first timetable that needs no compiled code. It may break rules."""

import numpy as np

from cpsched.exam.facts import UNPLACED, Array, Facts


def greedy(facts: Facts, wanted: Array) -> Array:
    """Leave exams in the `wanted` slots that they may use. Of the rest, always place the most hemmed in."""
    slots = np.full(facts.exams, UNPLACED)
    blocked = np.where(facts.allowed, 0, facts.exams).astype(np.int32)  # neighbours in each slot
    spare = facts.seats.copy()
    degree = np.diff(facts.first_edge)
    urgency = (~facts.allowed).sum(1) + degree / (1 + degree.max(initial=0))

    def place(exam: int, slot: int) -> None:
        others = facts.target[facts.edges(exam)]
        urgency[others] += blocked[others, slot] == 0
        blocked[others, slot] += 1
        slots[exam], urgency[exam] = slot, -np.inf
        spare[slot] -= facts.size[exam]

    for exam in np.flatnonzero((wanted != UNPLACED) & facts.allowed[np.arange(facts.exams), wanted]).tolist():
        place(exam, wanted[exam])
    for _ in range(np.count_nonzero(slots == UNPLACED)):
        exam = int(urgency.argmax())
        place(exam, int((blocked[exam] + (spare < facts.size[exam])).argmin()))
    return slots
