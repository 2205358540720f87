"""docs/exams.md, student by student."""

from datetime import timedelta
from itertools import combinations

from judges import exam_day


def _days(instance):
    """By slot number. Days that have no date follow one another."""
    names = list(dict.fromkeys(slot.day for slot in instance.slots))
    slots = enumerate(instance.slots, 1)
    return {number: slot.start.toordinal() if slot.start else names.index(slot.day) for number, slot in slots}


def _size(instance, exam):
    return sum(exam.name in student.exams for student in instance.students)


def _fits_its_slot(instance, exam, number):
    slot = instance.slots[number - 1]
    minutes = (slot.end - slot.start) / timedelta(minutes=1) if slot.end else slot.minutes
    is_too_long = exam.minutes and minutes and exam.minutes > minutes and exam.mode != "take-home"
    return not is_too_long and (exam.allowed is None or number in exam.allowed)


def _seats_hold(instance, number, students):
    slot, open_rooms = instance.slots[number - 1], [room for room in instance.rooms if number not in room.unavailable]
    fit_the_rooms = not instance.rooms or students <= sum(room.seats for room in open_rooms)
    return fit_the_rooms and (slot.seats is None or students <= slot.seats)


def _keeps_its_links(exam, slot, day):
    own = slot[exam.name]
    return (
        all(own == slot[other] for other in exam.same_slot)
        and all(day[own] == day[slot[other]] for other in exam.same_day)
        and all(own != slot[other] for other in exam.not_with if other != exam.name)
        and all(day[own] != day[slot[other]] for other in exam.not_same_day if other != exam.name)
        and all(own > slot[other] for other in exam.after if other != exam.name)
    )


def _can_sit(instance, slots, day):
    """For one student."""
    limits = [*instance.max_in_days, (instance.max_per_day or len(slots), 1)]
    return (instance.allow_clashes or len(set(slots)) == len(slots)) and all(
        sum(0 <= day[other] - day[first] < days for other in slots) <= most for first in slots for most, days in limits
    )


def _has_its_rooms(instance, solution, exam):
    number, seats = solution.slots[exam.name], solution.rooms.get(exam.name, {})
    if exam.mode:
        return not seats
    is_whole = len(seats) == 1 or (solution.seats and len(exam_day.rooms_of_the_others(instance, solution, exam)) < 2)
    rooms = [room for room in instance.rooms if room.name in seats]
    return (
        sum(seats.values()) == _size(instance, exam)
        and (instance.allow_splits or is_whole)
        and all(exam.needs <= room.features and number not in room.unavailable for room in rooms)
        and (exam.rooms is None or set(seats) <= exam.rooms)
    )


def _judge_rooms(instance, solution):
    slot, seats, cost = solution.slots, solution.rooms, 0
    if not all(_has_its_rooms(instance, solution, exam) for exam in instance.exams):
        return None
    for number in set(slot.values()):
        for room in instance.rooms:
            here = [
                exam for exam in instance.exams if slot[exam.name] == number and room.name in seats.get(exam.name, ())
            ]
            if sum(seats[exam.name][room.name] for exam in here) > room.seats:
                return None
            if len(here) > 1 and any(exam.own_room for exam in here):
                return None
            further_lengths = max(0, len({exam.minutes for exam in here}) - 1)
            cost += room.penalty * len(here) + instance.costs.mixed_lengths * further_lengths
    return cost


def _cost_of_pair(costs, first, second, day):
    slots_apart, days_apart = second - first, day[second] - day[first]
    if slots_apart == 0:
        return 0
    cost = dict(enumerate(costs.by_slots, 1)).get(slots_apart, 0) + dict(enumerate(costs.by_days)).get(days_apart, 0)
    if days_apart == 0:
        cost += costs.two_in_a_row if slots_apart == 1 else costs.two_in_a_day
    return cost


def _cost_of_slots(instance, slot):
    costs = instance.costs
    largest = sorted(instance.exams, key=lambda exam: -_size(instance, exam))[: costs.large_exams]
    late = sum(slot[exam.name] > len(instance.slots) - costs.late_slots for exam in largest)
    return costs.late_penalty * late + sum(instance.slots[number - 1].penalty for number in slot.values())


def judge(instance, solution):
    """A timetable that gives no rooms only has to fit their seats in all."""
    slot, day = solution.slots, _days(instance)
    timetables = [sorted(slot[name] for name in student.exams) for student in instance.students]
    seated = [slot[name] for student in instance.students for name in student.exams if not instance.exam[name].mode]
    cost_of_rooms = _judge_rooms(instance, solution) if solution.rooms else 0
    is_valid = (
        all(_fits_its_slot(instance, e, slot[e.name]) and _keeps_its_links(e, slot, day) for e in instance.exams)
        and all(_can_sit(instance, timetable, day) for timetable in timetables)
        and all(_seats_hold(instance, number, seated.count(number)) for number in set(seated))
        and cost_of_rooms is not None
        and exam_day.holds(instance, solution)
    )
    if not is_valid:
        return None
    pairs = (pair for timetable in timetables for pair in combinations(timetable, 2))
    cost_of_pairs = sum(_cost_of_pair(instance.costs, first, second, day) for first, second in pairs)
    return cost_of_pairs + _cost_of_slots(instance, slot) + cost_of_rooms
