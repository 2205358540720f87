"""What has to hold between two solves, whatever the right answer is."""

import math
import random

import pytest
from attrs import evolve, fields, has

import cpsched
from benchmarks import exam_day, ruled, seeded
from cpsched import conference, tv

SEEDS = range(12)


def some(chance, rules):
    return [rule for rule in rules if chance.random() < 0.4]


def drawn(problem, seed):
    """An instance with any number of rules at once."""
    chance = random.Random(seed)
    if problem == "exam" and seed % 4 == 3:
        return exam_day.day_instance(seed, exam_day.some_rules(seed), exams=4, students=6)
    if problem == "exam" and seed % 4:
        return ruled.exam_instance(seed, some(chance, ruled.EXAM_RULES))
    if problem == "exam":
        return seeded.exam_instance(seed)
    if problem == "conference":
        rules = some(chance, ruled.CONFERENCE_RULES) + ["changeover"] * (seed % 2)
        instance = ruled.conference_instance(seed, rules, sessions=4, people=6)
        return evolve(instance, allow_unscheduled=seed % 3 > 0)
    if seed % 2:
        return evolve(ruled.aligned_tv_instance(seed), lexicographic=False, epsilon=0)
    return ruled.venue_instance(seed // 2, some(chance, seeded.EXTENSIONS[:3]), partial=seed % 4 == 0, day=9)


def solved(instance):
    result = cpsched.solve(instance, workers=1, work_limit=5)
    assert result.status in ("optimal", "infeasible")
    return result


def rank(result):
    """Lower is better."""
    if result.solution is None:
        return (math.inf,)
    details, objective = result.details, round(result.objective, 7)
    if result.problem == "exam":
        return details.get("students_affected", 0), objective
    return len(details.get("unscheduled", ())), -objective, details.get("penalty", 0)


def pinned(instance, plan):
    if isinstance(instance, conference.Instance):
        return evolve(instance, pins=plan.placements)
    if isinstance(instance, tv.Instance):
        return evolve(instance, required=[showing.key for showing in plan.showings])
    exams = [evolve(e, allowed=[plan.slots[e.name]], rooms=plan.rooms.get(e.name)) for e in instance.exams]
    return evolve(instance, exams=exams)


def with_each(instance, field, **changes):
    return evolve(instance, **{field: [evolve(thing, **changes) for thing in getattr(instance, field)]})


def looser(instance):
    """The instance with one rule loosened, for each rule."""
    if isinstance(instance, tv.Instance):
        yield evolve(instance, partial=True, termination_penalty=0)
        yield evolve(instance, min_length=instance.min_length // 2)
        yield evolve(instance, required=instance.required[1:])
        yield evolve(instance, priority_blocks=())
        yield evolve(instance, max_consecutive_genre=instance.max_consecutive_genre + 1)
        yield evolve(instance, genre_penalty=(instance.genre_penalty or 0) // 2)
    elif isinstance(instance, conference.Instance):
        yield evolve(instance, changeover=instance.changeover // 2)
        yield evolve(instance, break_after=0)
        yield evolve(instance, pins=())
        yield evolve(instance, allow_unscheduled=True, allow_changing_rooms=True)
        yield with_each(instance, "rooms", capacity=-1, time_needs=())
        yield with_each(instance, "sessions", plenary=False, conflicts=(), dependencies=())
    else:
        yield evolve(instance, max_per_day=None, max_in_days=())
        yield evolve(instance, allow_clashes=True)
        yield evolve(instance, allow_splits=True)
        yield evolve(instance, invigilators=None)
        yield with_each(instance, "staff", unavailable=(), free_for=(), max_duties=None)
        yield with_each(evolve(instance, allow_splits=True), "students", arrangements=None)
        yield with_each(instance, "exams", examiners=())
        yield with_each(instance, "rooms", seats=20, unavailable=())
        yield with_each(instance, "exams", allowed=None, rooms=None, own_room=False)
        yield with_each(instance, "exams", same_slot=(), same_day=(), not_with=(), not_same_day=(), after=())


def renamed(thing):
    """Every text, wherever it stands, becomes another that sorts the other way round."""
    if isinstance(thing, str):
        return "".join(chr(0x500 - ord(letter)) for letter in thing)
    if isinstance(thing, dict):
        return {renamed(key): value for key, value in thing.items()}
    if isinstance(thing, tuple | frozenset):
        return type(thing)(map(renamed, thing))
    if has(type(thing)):
        kept = ("day", "source", "role", "mode")
        return evolve(
            thing, **{f.name: renamed(getattr(thing, f.name)) for f in fields(type(thing)) if f.name not in kept}
        )
    return thing


def reordered(instance, chance):
    def shuffled(thing, *names):
        return evolve(thing, **{name: chance.sample(getattr(thing, name), len(getattr(thing, name))) for name in names})

    if isinstance(instance, tv.Instance):
        instance = evolve(instance, channels=[shuffled(channel, "programmes") for channel in instance.channels])
        return shuffled(instance, "channels", "screens", "time_preferences", "required")
    if isinstance(instance, conference.Instance):
        instance = evolve(instance, people=[shuffled(person, "wishes") for person in instance.people])
        if instance.shape:  # it goes by the order of short talks, and of equally large rooms
            return shuffled(instance, "people")
        return shuffled(instance, "sessions", "rooms", "people")
    instance = evolve(instance, students=[shuffled(student, "exams") for student in instance.students])
    if instance.costs.large_exams:  # of two that are equally large, the first one listed counts
        return shuffled(instance, "students", "rooms")
    return shuffled(instance, "exams", "students", "rooms")


@pytest.mark.parametrize("problem", ["tv", "conference", "exam"])
@pytest.mark.parametrize("seed", SEEDS)
class TestBetweenSolves:
    def test_a_plan_as_pins_is_feasible_and_as_good(self, problem, seed):
        instances = (drawn(problem, seed + len(SEEDS) * attempt) for attempt in range(100))
        instance, result = next((own, result) for own in instances if (result := solved(own)).solution is not None)
        assert rank(solved(pinned(instance, result.solution))) == rank(result)

    def test_a_looser_rule_never_gives_a_worse_optimum(self, problem, seed):
        instance = drawn(problem, seed)
        strict = rank(solved(instance))
        for variant in looser(instance):
            assert variant == instance or rank(solved(variant)) <= strict

    def test_names_and_order_change_nothing(self, problem, seed):
        instance = drawn(problem, seed)
        assert rank(solved(reordered(renamed(instance), random.Random(seed)))) == rank(solved(instance))
