"""Every schedule of a tiny instance. The manual's rules judge each, and the checker has to agree."""

from collections import Counter
from itertools import chain, combinations, product

import judges.conference
import judges.exam
import judges.tv
from attrs import evolve
from helpers import solved_both_ways

import cpsched
from cpsched import conference, exam, tv

JUDGES = {tv.Instance: judges.tv.judge, conference.Instance: judges.conference.judge, exam.Instance: judges.exam.judge}


def judged(instance, solution):
    """The checker's verdict, once the judge has come to the same."""
    objective, verdict = JUDGES[type(instance)](instance, solution), cpsched.check(instance, solution)
    assert verdict.valid == (objective is not None), (solution, verdict.violations)
    assert objective is None or abs(verdict.objective - objective) < 1e-9, (solution, objective, verdict.objective)
    return verdict


def _valid(instance, solutions):
    return [(s, verdict) for s in solutions if (verdict := judged(instance, s)).valid]


def _days(instance, screen):
    """Of one screen. Every minute of a programme is tried as a start and as an end."""
    pieces = [
        tv.Showing(p.id, channel.id, start, end, screen=screen)
        for channel in instance.channels
        for p in channel.programmes
        for start, end in combinations(range(p.start, p.end + 1), 2)
    ]
    lenient = evolve(instance, min_length=0, required=())
    pieces = [piece for piece in pieces if judged(lenient, tv.Solution([piece])).valid]

    def extend(chosen):
        yield chosen
        for piece in pieces:
            if not chosen or (piece.start >= chosen[-1].end and all(piece.key != s.key for s in chosen)):
                yield from extend([*chosen, piece])

    return list(extend([]))


def tv_schedules(instance):
    days = [_days(instance, screen + 1) for screen in range(len(instance.screens))]
    together = (list(chain.from_iterable(each)) for each in product(*days))
    may_repeat = any(p.screens > 1 for channel in instance.channels for p in channel.programmes)
    plans = (all_ for all_ in together if may_repeat or len({s.key for s in all_}) == len(all_))
    return _valid(instance, map(tv.Solution, plans))


def _tv_goals(verdict):
    return verdict.details["switches"], -verdict.details["minutes"], -round(verdict.objective, 9)


def assert_tv_optimum(instance):
    """Both methods prove what brute force finds."""
    verdicts = [verdict for _, verdict in tv_schedules(instance)]
    for result in solved_both_ways(instance, verdicts):
        best = max(v.objective for v in verdicts)
        least = best - instance.epsilon - 1e-9
        assert result.bound == best
        assert least <= result.objective <= best
        if instance.lexicographic:
            assert _tv_goals(result) == min(_tv_goals(v) for v in verdicts if v.objective >= least)


def _seatings(instance, name):
    """Every way to divide an exam's students among the rooms."""
    size, rooms = instance.sizes[name], [room.name for room in instance.rooms]
    if size == 0:
        return [{room: 0} for room in rooms]
    shares = (share for share in product(range(size + 1), repeat=len(rooms)) if sum(share) == size)
    return [{room: students for room, students in zip(rooms, share) if students} for share in shares]


def exam_timetables(instance):
    names = [e.name for e in instance.exams]
    choices = product(range(1, len(instance.slots) + 1), repeat=len(names))
    timetables = _valid(instance, (exam.Solution(zip(names, slots)) for slots in choices))
    if not instance.rooms:
        return timetables
    seatings = [dict(zip(names, own)) for own in product(*(_seatings(instance, name) for name in names))]
    return _valid(instance, (evolve(solution, rooms=rooms) for solution, _ in timetables for rooms in seatings))


def _rooms_of_students(instance, name, slot):
    """Every way to give each of an exam's students a room, with how many each room then has."""
    students = instance.sitting[name]
    for rooms in product(instance.room, repeat=max(1, len(students))):
        counts = Counter(rooms) if students else {rooms[0]: 0}
        if all(n <= instance.room[room].seats for room, n in counts.items()):
            yield counts, {student: exam.Seat(slot, room, 0) for student, room in zip(students, rooms)}


def seated_timetables(instance):
    """Like `exam_timetables`, where it matters who sits in which room."""
    choices = product(range(1, len(instance.slots) + 1), repeat=len(instance.exams))
    names, found = list(instance.in_person), []
    for bare, _ in _valid(
        evolve(instance, invigilators=None), (exam.Solution(zip(instance.exam, own)) for own in choices)
    ):
        for chosen in product(*(_rooms_of_students(instance, name, bare.slots[name]) for name in names)):
            rooms, seats = ({name: own[part] for name, own in zip(names, chosen)} for part in (0, 1))
            found += _valid(instance, [evolve(bare, rooms=rooms, seats=seats)])
    return found


def conference_plans(instance):
    """Sessions are added one by one. A part that breaks a rule is dropped, as adding to it cannot mend it."""
    plans = [[]]
    for session in instance.sessions:
        decided = {s.id for s in instance.sessions[: instance.sessions.index(session) + 1]}
        so_far = evolve(instance, allow_unscheduled=True, pins=[p for p in instance.pins if p.session in decided])
        pinned = {person for pin in instance.pins if pin.session == session.id for person in pin.attendees}
        people = [p.id for p in instance.people if session.id in p.interests or p.id in pinned]
        crowds = list(chain.from_iterable(combinations(people, n) for n in range(len(people) + 1)))
        options = [
            [conference.Placement(session.id, room.id, [slot.id for slot in block[first:end]], crowd)]
            for block in instance.blocks
            for first, end in combinations(range(len(block) + 1), 2)
            if session.minutes or end - first == session.duration
            for room in instance.rooms
            for crowd in crowds
        ] + [[]] * instance.allow_unscheduled
        free = evolve(
            so_far,
            pins=[p for p in instance.pins if p.session == session.id],
            sessions=[evolve(s, dependencies=()) for s in instance.sessions],
        )
        options = [option for option in options if judged(free, conference.Solution(option)).valid]
        longer = (conference.Solution(plan + option) for plan in plans for option in options)
        plans = [list(solution.placements) for solution, _ in _valid(so_far, longer)]
    return _valid(instance, map(conference.Solution, plans))
