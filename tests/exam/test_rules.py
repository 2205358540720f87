"""The rules beyond the published problem: brute force, CP-SAT and the default method agree."""

import random

import numpy as np
import pytest
from attrs import evolve
from brute_force import exam_timetables
from helpers import solved_both_ways, why

import cpsched
from benchmarks import ruled
from cpsched.exam import Exam, Instance, Room, Slot, Solution, Student
from cpsched.exam.facts import Facts, Plan
from cpsched.exam.home import Home
from cpsched.exam.search.annealer import Annealer
from cpsched.exam.search.halls import read_seats
from cpsched.exam.search.state import make_graph


def rules_for(seed):
    chance = random.Random(seed)
    return {ruled.EXAM_RULES[seed % len(ruled.EXAM_RULES)], *chance.sample(ruled.EXAM_RULES, chance.randint(0, 2))}


def goals(details, objective):
    return (
        details.get("students_affected", 0),
        objective,
        *(details.get(k) for k in ("exam_rooms", "rooms_in_use", "mixed_lengths")),
    )


@pytest.mark.parametrize("seed", range(64))
def test_against_brute_force(seed):
    instance = ruled.exam_instance(seed, rules_for(seed), exams=4)
    instance = ruled.exam_instance(seed, rules_for(seed), exams=3) if instance.rooms else instance
    found = [goals(verdict.details, verdict.objective) for _, verdict in exam_timetables(instance)]
    for result in solved_both_ways(instance, found):
        assert goals(result.details, result.objective) == min(found)


@pytest.mark.parametrize("seed", range(16))
def test_keeping_to_slots_and_then_to_rooms(seed):
    instance, chance = ruled.exam_instance(seed, ["rooms", "links"][: 1 + seed % 2], exams=3), random.Random(seed)
    slots = {name: chance.randint(1, len(instance.slots)) for name in instance.exam}
    old = Solution(slots, {name: {chance.choice("ABZ"): instance.sizes[name]} for name in slots if seed % 4})

    def changes(new):
        staying = [name for name in slots if new.slots[name] == slots[name]]
        return len(slots) - len(staying), sum(
            name in old.rooms and new.rooms[name].keys() != old.rooms[name].keys() for name in staying
        )

    found = [(*changes(solution), verdict.objective) for solution, verdict in exam_timetables(instance)]
    for result in solved_both_ways(instance, found, initial=old, keep=True):
        assert (*changes(result.solution), result.objective) == min(found)
        assert len(result.details["moved"]) == sum(min(found)[:2])


@pytest.mark.parametrize("seed", range(48))
def test_the_kernels_keep_count(seed):
    instances = (ruled.exam_instance(seed + 100 * n, rules_for(seed), exams=9) for n in range(100))
    facts = next(facts for facts in map(Facts, instances) if facts.allowed.any(1).all())
    annealer, other = (
        Annealer(facts, make_graph(facts), Home(facts, None), np.random.default_rng([seed, n])) for n in range(2)
    )
    annealer.start(facts.plan(None))
    for progress in np.linspace(0, 1, 25):
        other.load(annealer.save())  # they take turns at one timetable
        annealer, other = other, annealer
        annealer.step(annealer.cooling.at(progress), 5000)
        verdict = cpsched.check(
            facts.instance, facts.solution(Plan(annealer.tables.slot, read_seats(annealer.halls, "")))
        )
        assert (annealer.tally["cost"], annealer.tally["faults"] == 0) == (verdict.objective, verdict.valid)


def office(exams, rooms=(), slots=2, **rules):
    """Each exam is a name, its students, and its rules."""
    students = {
        f"{name}{n}" if isinstance(own, int) else n: []
        for name, own, _ in exams
        for n in (range(own) if isinstance(own, int) else own)
    }
    for name, own, _ in exams:
        for student in [f"{name}{n}" for n in range(own)] if isinstance(own, int) else own:
            students[student].append(name)
    made = [Exam(name, **more) for name, _, more in exams]
    return Instance(
        exams=made, students=[Student(*entry) for entry in students.items()], slots=slots, rooms=rooms, **rules
    )


def test_a_large_exam_is_split_over_the_fewest_rooms():
    rooms = [Room(f"R{seats}", seats) for seats in (21, 40, 60, 100, 120, 200, 250, 300)]
    result = cpsched.solve(office([("Big", 797, {}), ("Mid", 190, {}), ("Small", 20, {})], rooms))
    assert (result.status, [len(result.solution.rooms[name]) for name in ("Big", "Mid", "Small")]) == (
        "optimal",
        [4, 1, 1],
    )


@pytest.mark.parametrize(
    ("instance", "parts"),
    [
        (
            office([("Art", 1, {"minutes": 200})], slots=[Slot(minutes=120)]),
            ["Art lasts 200 minutes, and the longest slot has only 120"],
        ),
        (office([("Art", 9, {})], [Room("A", 4), Room("B", 4)]), ["A 4 and B 4", "Art 9"]),
        (office([("Art", 1, {"needs": "easel"})], [Room("A", 4)]), ["Art needs a room with 'easel'"]),
        (office([("Art", 5, {"rooms": "A"})], [Room("A", 4), Room("B", 9)]), ["Art may use only A"]),
        (office([("Art", 1, {"allowed": 1})], [Room("A", 4, unavailable=1)]), ["The room A is unavailable in slot 1"]),
        (office([("Art", 1, {"own_room": True}), ("Law", 1, {})], [Room("A", 4)], 1), ["Art needs a room of its own"]),
        (
            office([("Art", 1, {"after": "Law"}), ("Law", 1, {"after": "Art"})]),
            ["Art has to come after Law", "Law has to come after Art"],
        ),
        (
            office([("Art", "s", {"same_slot": "Law"}), ("Law", "s", {})]),
            ["Art has to be in the same slot as Law", "share a student"],
        ),
        (
            office([("Art", 1, {"not_with": "Law"}), ("Law", 1, {})], slots=1),
            ["Art has to be in another slot than Law"],
        ),
        (
            office([("Art", "s", {"same_day": "Law"}), ("Law", "s", {})], slots=[Slot(day="Mon"), Slot(day="Tue")]),
            ["on the same day as Law"],
        ),
        (
            office(
                [("Art", "s", {}), ("Law", "s", {})], slots=[Slot(day="Mon"), Slot(day="Tue")], max_in_days=[(1, 2)]
            ),
            ["1 in 2 days"],
        ),
    ],
)
def test_each_rule_is_explained_and_checked(instance, parts):
    with_bystander = evolve(instance, exams=[*instance.exams, Exam("Zoo")]) if len(instance.slots) > 1 else instance
    text = why(with_bystander)
    assert [part for part in parts if part not in text] == []
    assert "Zoo" not in text
    assert exam_timetables(instance) == []


def test_a_draft_is_never_valid_without_its_option():
    draft = office([("Art", "st", {}), ("Law", "su", {}), ("Zoo", "stu", {})], allow_clashes=True)
    result = cpsched.solve(draft)
    assert (result.status, result.details["students_affected"], list(result.details["clashes"])) == (
        "optimal",
        1,
        ["s"],
    )
    assert not cpsched.check(evolve(draft, allow_clashes=False), result.solution).valid
