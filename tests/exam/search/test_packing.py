"""Allotting a slot's rooms anew keeps every rule, and finds the fewest splits."""

import random

import numpy as np
from attrs import evolve

import cpsched
from cpsched.exam import Exam, Instance, Room, Student
from cpsched.exam.facts import Facts, Plan
from cpsched.exam.home import Home
from cpsched.exam.search.greedy import with_rooms
from cpsched.exam.search.ledger import Ledger
from cpsched.exam.search.seating import seating_rank
from cpsched.exam.search.tidying import packing
from cpsched.solving import rng
from cpsched.solving.run import Stint, idle_run


def one_slot(sizes, seats):
    students = [Student(f"{exam}-{n}", [f"E{exam}"]) for exam, size in enumerate(sizes) for n in range(size)]
    rooms = [Room(f"R{number}", size) for number, size in enumerate(seats)]
    return Instance(exams=[Exam(f"E{exam}") for exam in range(len(sizes))], students=students, slots=1, rooms=rooms)


def before_and_after(instance):
    facts = Facts(instance)
    home, random_state = Home(facts, None), rng.new_state(np.random.default_rng(0))
    first = with_rooms(facts, np.zeros(facts.bundles, np.int64), home)
    seats = packing.repacked(facts, 0, first.seats, home, Ledger(facts, first), random_state, Stint(idle_run(), 60))
    assert cpsched.check(instance, facts.solution(Plan(first.slots, seats))).valid
    return seating_rank(facts, 0, first.seats, home), seating_rank(facts, 0, seats, home)


def test_it_splits_one_exam_to_spare_two():
    before, after = before_and_after(one_slot([60, 35, 25, 24], [84, 30, 30]))
    assert (before.pieces, after.pieces) == (6, 5)


def test_it_keeps_the_rules_of_rooms():
    gains = 0
    for seed in range(15):
        chance = random.Random(seed)
        instance = one_slot([chance.randint(0, 40) for _ in range(14)], [chance.randint(8, 40) for _ in range(22)])
        names = [room.name for room in instance.rooms]
        exams = [
            evolve(
                exam, minutes=chance.choice([60, 90]), own_room=chance.random() < 0.2, rooms=chance.sample(names, 17)
            )
            for exam in instance.exams
        ]
        rooms = [evolve(room, penalty=chance.choice([0, 0, 0, seed % 2])) for room in instance.rooms]
        before, after = before_and_after(evolve(instance, exams=exams, rooms=rooms))
        gains += after < before
    assert gains >= 10
