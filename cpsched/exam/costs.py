"""What a timetable costs, and its other figures, in plain code."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain, combinations, pairwise

from cpsched.exam.instance import Instance, Solution

Seating = dict[tuple[int, str], dict[str, int]]  # by slot and room, the students of each exam there
HARDSHIPS = ("students_two_in_a_day", "students_back_to_back", "students_three_in_two_days")


def placed(instance: Instance, solution: Solution) -> dict[str, int]:
    """The slots of the exams that exist, where those do."""
    return {name: s for name, s in solution.slots.items() if name in instance.exam and 1 <= s <= len(instance.slots)}


def lacks_rooms(instance: Instance, solution: Solution) -> bool:
    """Whether the plan gives only slots to exams that could have rooms."""
    return bool(instance.rooms) and not solution.rooms and not instance.in_person.keys().isdisjoint(solution.slots)


def timetables(instance: Instance, slot_of: dict[str, int]) -> list[list[int]]:
    """The sorted slots of each student who has more than one exam."""
    busy = (student.exams for student in instance.students if len(student.exams) > 1)
    return [sorted(filter(None, map(slot_of.get, exams))) for exams in busy]


def slot_pairs(own: list[list[int]]) -> Counter[tuple[int, int]]:
    """How many pairs of one student's exams lie in each two slots, the earlier first. `own` is from `timetables`."""
    return Counter(chain.from_iterable(combinations(slots, 2) for slots in own))


def pair_costs(instance: Instance, first: int, second: int) -> dict[str, int]:
    """What a student pays for exams in these two slots, by part."""
    costs, apart, days = instance.costs, abs(second - first), abs(instance.days[second - 1] - instance.days[first - 1])
    if apart == 0:
        return {}
    return {
        "two_in_a_row": costs.two_in_a_row if days == 0 and apart == 1 else 0,
        "two_in_a_day": costs.two_in_a_day if days == 0 and apart > 1 else 0,
        "period_spread": costs.by_slots[apart - 1] if apart <= len(costs.by_slots) else 0,
        "day_spread": costs.by_days[days] if days < len(costs.by_days) else 0,
    }


def seating(instance: Instance, slot_of: dict[str, int], rooms: dict[str, dict[str, int]]) -> Seating:
    seated: Seating = defaultdict(dict)
    for name, slot in slot_of.items():
        for room, students in rooms.get(name, {}).items():
            if room in instance.room:
                seated[slot, room][name] = students
    return seated


def room_figures(instance: Instance, seated: Seating) -> dict[str, int]:
    lengths = ({instance.exam[name].minutes for name in exams} for exams in seated.values())
    return {
        "exam_rooms": sum(map(len, seated.values())),
        "rooms_in_use": len(seated),
        "mixed_lengths": sum(len(distinct) - 1 for distinct in lengths),
    }


def cost_parts(
    instance: Instance, slot_of: dict[str, int], pairs: Counter[tuple[int, int]], seated: Seating
) -> dict[str, int]:
    """The seven parts of ITC 2007, under its names, and the spread by days."""
    costs, parts = instance.costs, dict.fromkeys(("two_in_a_row", "two_in_a_day", "period_spread", "day_spread"), 0)
    for (first, second), students in pairs.items():
        for part, cost in pair_costs(instance, first, second).items():
            parts[part] += students * cost
    if not costs.by_days:
        del parts["day_spread"]
    last_early = len(instance.slots) - costs.late_slots
    late = [name for name in instance.large_exams if name in slot_of and slot_of[name] > last_early]
    return parts | {
        "mixed_durations": costs.mixed_lengths * room_figures(instance, seated)["mixed_lengths"],
        "front_load": costs.late_penalty * len(late),
        "period_penalty": sum(instance.slots[slot - 1].penalty for slot in slot_of.values()),
        "room_penalty": sum(instance.room[room].penalty * len(exams) for (_, room), exams in seated.items()),
    }


def hardships_of(day: Sequence[int], slots: Sequence[int]) -> tuple[bool, bool, bool]:
    """Which of the HARDSHIPS a student has, whose exams lie in these sorted slots. `day` is by slot number."""
    steps = [later - earlier for earlier, later in pairwise(slots) if day[earlier] == day[later]]
    if not steps:
        return False, False, False
    return True, 1 in steps, any(abs(day[third] - day[first]) <= 1 for first, third in zip(slots, slots[2:]))


def hardships(instance: Instance, own: list[list[int]]) -> dict[str, int]:
    """How many students have each kind of hard day."""
    day = [0, *instance.days]
    kinds = Counter(hardships_of(day, slots) for slots in own)
    return {name: sum(n for kind, n in kinds.items() if kind[at]) for at, name in enumerate(HARDSHIPS)}
