"""docs/exam-day.md, student by student. Every student at an exam in rooms has to have a seat."""

import math
from datetime import timedelta
from itertools import combinations, product


def _span(instance, number, minutes=0):
    """Of somebody who stays for the slot, or else for so many minutes."""
    slot = instance.slots[number - 1]
    return slot.start, max(slot.end, slot.start + timedelta(minutes=minutes))


def _meet(one, other):
    return one[0] < other[1] and other[0] < one[1]


def _span_of_student(instance, student, exam, number):
    own, slot = student.arrangements, instance.slots[number - 1]
    if not own or exam.mode == "take-home":
        return _span(instance, number)
    minutes = exam.minutes or (slot.end - slot.start) // timedelta(minutes=1)
    return _span(instance, number, math.ceil(minutes * (100 + own.extra_percent) / 100) + own.extra_minutes)


def _is_free(instance, who, number, span):
    leaves = [span[0] + timedelta(minutes=minutes) for slot, minutes in who.free_for if slot == number]
    is_away = any(_meet(span, _span(instance, slot)) for slot in who.unavailable)
    return not is_away and all(span[1] <= moment for moment in leaves)


def sittings(instance, solution):
    """By slot and room: its students, each with their exam and span."""
    inside = {}
    for student in instance.students:
        for name in student.exams:
            if solution.rooms and not instance.exam[name].mode:
                number = solution.slots[name]
                span = _span_of_student(instance, student, instance.exam[name], number)
                inside.setdefault((number, solution.seats[name][student.name].room), []).append((student, name, span))
    return inside


def _has_arrangements(student):
    own = student.arrangements
    return bool(own and (own.extra_percent or own.extra_minutes or own.own_room or own.needs))


def rooms_of_the_others(instance, solution, exam):
    students = (student for student in instance.students if exam.name in student.exams)
    return {solution.seats[exam.name][student.name].room for student in students if not _has_arrangements(student)}


def _students_can_come(instance, slot):
    for student in (student for student in instance.students if student.arrangements):
        spans = {name: _span_of_student(instance, student, instance.exam[name], slot[name]) for name in student.exams}
        if not all(_is_free(instance, student.arrangements, slot[name], span) for name, span in spans.items()):
            return False
        if any(slot[a] != slot[b] and _meet(spans[a], spans[b]) for a, b in combinations(spans, 2)):
            return False
    return True


def _examiners_can_come(instance, slot):
    at = [(name, slot[exam.name]) for exam in instance.exams for name in exam.examiners]
    away = [(member.name, number) for member in instance.staff for number in member.unavailable]
    return len(set(at)) == len(at) and not set(at) & set(away)


def _rooms_suit(instance, inside, spans):
    for (number, name), sitters in inside.items():
        room, wishes = instance.room[name], [student.arrangements for student, _, _ in sitters if student.arrangements]
        if any(not own.needs <= room.features or (own.own_room and len(sitters) > 1) for own in wishes):
            return False
        if not _is_free(instance, room, number, spans[number, name]):
            return False
    return not any(a[1] == b[1] and _meet(spans[a], spans[b]) for a, b in combinations(spans, 2))


def _can_serve(instance, slot, member, places, spans):
    examining = [_span(instance, slot[exam.name]) for exam in instance.exams if member.name in exam.examiners]
    return (
        (member.max_duties is None or len(places) <= member.max_duties)
        and all(_is_free(instance, member, place[0], spans[place]) for place in places)
        and not any(_meet(spans[a], spans[b]) for a, b in combinations(places, 2))
        and not any(_meet(spans[place], own) for place in places for own in examining)
    )


def _spans(inside):
    return {place: max(span for _, _, span in sitters) for place, sitters in inside.items()}


def rotas(instance, solution):
    """Each valid one with no duty to spare, as everybody's places; or else the plan's own, if that is valid."""
    inside = sittings(instance, solution)
    needed = {place: math.ceil(len(sitters) / instance.invigilators) for place, sitters in inside.items()}
    teams = [combinations([member.name for member in instance.staff], n) for n in needed.values()]
    if solution.duties:
        given = [{duty.invigilator for duty in solution.duties if duty[1:] == place} for place in needed]
        is_whole = all(duty[1:] in needed and duty.invigilator in instance.member for duty in solution.duties)
        teams = [[team] if is_whole and len(team) >= n else [] for team, n in zip(given, needed.values())] or [[]]
    for chosen in product(*teams):
        places = {m.name: [place for place, team in zip(needed, chosen) if m.name in team] for m in instance.staff}
        if all(_can_serve(instance, solution.slots, m, places[m.name], _spans(inside)) for m in instance.staff):
            yield places


def holds(instance, solution):
    if not (_students_can_come(instance, solution.slots) and _examiners_can_come(instance, solution.slots)):
        return False
    if not (solution.rooms and (instance.invigilators or any(map(_has_arrangements, instance.students)))):
        return True
    inside = sittings(instance, solution)
    return _rooms_suit(instance, inside, _spans(inside)) and (
        not instance.invigilators or any(rotas(instance, solution))
    )


def comforts(instance, solution):
    """Students with extra time who sit among others, and the further buildings of exams."""
    disturbed = 0
    for sitters in sittings(instance, solution).values():
        entitled = [
            s
            for s, _, _ in sitters
            if s.arrangements and (s.arrangements.extra_percent or s.arrangements.extra_minutes)
        ]
        disturbed += len(entitled) * (len(entitled) < len(sitters))
    rooms = (rooms_of_the_others(instance, solution, exam) for exam in instance.exams if not exam.mode)
    return disturbed, sum(max(0, len({instance.room[name].building for name in own}) - 1) for own in rooms)
