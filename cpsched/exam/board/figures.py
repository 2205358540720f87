"""The figures of a timetable in words, and the exams that cause each."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import combinations, pairwise

from cpsched.core.board import Cause, Measure
from cpsched.core.result import Verdict
from cpsched.core.words import count, listing
from cpsched.exam.costs import pair_costs, placed, seating
from cpsched.exam.day.check import late_ends
from cpsched.exam.day.sittings import Sittings
from cpsched.exam.day.stays import until
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.views.terminal import rooms_of

_HARDSHIPS = {
    "students_affected": "with a clash",
    "students_two_in_a_day": "with two in a day",
    "students_back_to_back": "with two back to back",
    "students_three_in_two_days": "with three in two days",
}
MEASURES = {
    "objective": Measure("penalty point"),
    **{name: Measure(f"student {words}", f"students {words}") for name, words in _HARDSHIPS.items()},
    "past_slot_end": Measure("end after its slot", "ends after their slots", is_a_flaw=True),
    "disturbed": Measure("with extra time among others", "with extra time among others"),
    "further_buildings": Measure("further building for an exam", "further buildings for exams", is_a_flaw=True),
    "duties": Measure("duty", "duties"),
    "split": Measure("exam split over rooms", "exams split over rooms"),
    "exam_rooms": Measure("room for it", "rooms for it"),
    "rooms_in_use": Measure("room in use", "rooms in use"),
    "mixed_lengths": Measure("extra length within a room", "extra lengths within rooms"),
}


def _split(instance: Instance, solution: Solution) -> list[str]:
    """Not only for the sake of arrangements."""
    day = Sittings(instance, solution)
    return [exam for exam in solution.rooms if len(day.main_rooms(exam)) > 1]


def figures(instance: Instance, solution: Solution, verdict: Verdict) -> dict[str, float]:
    details = verdict.details
    values = {"objective": verdict.objective} | {name: details[name] for name in _HARDSHIPS if name in details}
    values |= {name: details[name] for name in _OF_THE_DAY if name in details}
    if solution.rooms and instance.allow_splits:
        values["split"] = len(_split(instance, solution))
    if "mixed_lengths" in details and len({exam.minutes for exam in instance.exams}) > 1:
        values["mixed_lengths"] = details["mixed_lengths"]
    return values


def _agendas(instance: Instance, slot_of: dict[str, int]) -> Iterator[tuple[str, list[str]]]:
    """Each student, with their exams in the order of time."""
    for name, student in instance.student.items():
        yield name, sorted((exam for exam in student.exams if exam in slot_of), key=lambda e: (slot_of[e], e))


def _hard_groups(instance: Instance, slot_of: dict[str, int], exams: list[str], name: str) -> list[tuple[str, ...]]:
    """Those of one student's exams that make a hardship."""

    def days(first: str, last: str) -> int:
        return abs(instance.days[slot_of[last] - 1] - instance.days[slot_of[first] - 1])

    if name == "students_three_in_two_days":
        return [own for own in zip(exams, exams[1:], exams[2:]) if days(own[0], own[2]) <= 1]
    if name == "students_affected":
        return [(a, b) for a, b in pairwise(exams) if slot_of[a] == slot_of[b]]
    on_one_day = [(a, b) for a, b in pairwise(exams) if days(a, b) == 0]
    return [(a, b) for a, b in on_one_day if name == "students_two_in_a_day" or slot_of[b] - slot_of[a] == 1]


def _hardships(instance: Instance, slot_of: dict[str, int], name: str) -> Iterator[Cause]:
    students = defaultdict(list)
    for student, exams in _agendas(instance, slot_of):
        for group in _hard_groups(instance, slot_of, exams, name):
            students[group].append(student)
    for group, own in students.items():
        yield Cause(len(own), f"{listing(group)}: {count(len(own), 'student')} ({listing(own, 4)}).", group)


def _close_pairs(instance: Instance, slot_of: dict[str, int]) -> Iterator[Cause]:
    price = cache(lambda first, second: sum(pair_costs(instance, first, second).values()))
    pairs = Counter(pair for _, exams in _agendas(instance, slot_of) for pair in combinations(exams, 2))
    for (first, second), students in pairs.items():
        if each := price(slot_of[first], slot_of[second]):
            apart = count(slot_of[second] - slot_of[first], "slot")
            sentence = f"{first} and {second} share {count(students, 'student')}, and are {apart} apart."
            yield Cause(each * students, sentence, [first, second])


def _mixed_lengths(instance: Instance, solution: Solution, price: int) -> Iterator[Cause]:
    for (slot, room), exams in seating(instance, placed(instance, solution), solution.rooms).items():
        lengths = sorted({instance.exam[exam].minutes or 0 for exam in exams})
        sentence = f"In {instance.slot_label(slot)}, the room {room} has exams of {listing(lengths)} minutes."
        yield Cause(price * (len(lengths) - 1), sentence, list(exams))


def _own_costs(instance: Instance, solution: Solution, exam: str, slot: int) -> Iterator[Cause]:
    costs = instance.costs
    yield Cause(instance.slots[slot - 1].penalty, f"{exam} is in a slot that is to be avoided.", [exam])
    for room in (room for room in solution.rooms.get(exam, ()) if room in instance.room):
        yield Cause(instance.room[room].penalty, f"{exam} is in the room {room}, which is to be avoided.", [exam])
    if slot > len(instance.slots) - costs.late_slots and exam in instance.large_exams:
        yield Cause(costs.late_penalty, f"{exam} is large, and late.", [exam])


def _late_ends(day: Sittings) -> Iterator[Cause]:
    for exam, slot in day.slot_of.items():
        if ends := late_ends(day, exam, slot):
            end = until(day.instance, slot, max(ends))
            yield Cause(len(ends), f"With extra time, {exam} lasts {end} for {count(len(ends), 'student')}.", [exam])


def _disturbed(day: Sittings) -> Iterator[Cause]:
    for (slot, room), arranged in day.arranged.items():
        entitled = [sitter for sitter in arranged if sitter.own.has_extra_time]
        who = listing((sitter.student for sitter in entitled), 4)
        sentence = f"In {day.instance.slot_label(slot)}, others leave {room} before {who}."
        yield Cause(day.disturbed_in(slot, room), sentence, list(dict.fromkeys(sitter.exam for sitter in entitled)))


def _buildings(day: Sittings) -> Iterator[Cause]:
    for exam in day.slot_of:
        if (buildings := len(day.buildings_of(exam))) > 1:
            yield Cause(buildings - 1, f"{exam} is in {buildings} buildings: {listing(day.main_rooms(exam))}.", [exam])


def _duties(day: Sittings) -> Iterator[Cause]:
    for slot, room, needed, _ in day.posts:
        sentence = (
            f"{room}, in {day.instance.slot_label(slot)}: {listing(day.on_duty.get((slot, room), [])) or 'nobody'}."
        )
        yield Cause(needed, sentence, list(day.seated[slot, room]))


_OF_THE_DAY = {"past_slot_end": _late_ends, "disturbed": _disturbed, "further_buildings": _buildings, "duties": _duties}


def causes(instance: Instance, solution: Solution, name: str) -> Iterator[Cause]:
    slot_of = placed(instance, solution)
    if name in _HARDSHIPS:
        yield from _hardships(instance, slot_of, name)
    elif name == "split":
        yield from (
            Cause(1, f"{exam} is in {rooms_of(solution, exam)}.", [exam]) for exam in _split(instance, solution)
        )
    elif name in _OF_THE_DAY:
        yield from _OF_THE_DAY[name](Sittings(instance, solution))
    elif name == "mixed_lengths":
        yield from _mixed_lengths(instance, solution, 1)
    else:
        yield from _close_pairs(instance, slot_of)
        yield from _mixed_lengths(instance, solution, instance.costs.mixed_lengths)
        for exam, slot in slot_of.items():
            yield from _own_costs(instance, solution, exam, slot)
