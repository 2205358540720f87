"""Every schedule of a tiny instance, judged by the checker alone."""

from itertools import chain, combinations, product

from attrs import evolve

import cpsched
from cpsched import conference, exam, tv


def _valid(instance, solutions):
    return [(s, verdict) for s in solutions if (verdict := cpsched.check(instance, s)).valid]


def tv_schedules(instance):
    """With --partial, every minute is tried as a start and as an end."""
    lenient = evolve(instance, required=(), min_length=0)
    pieces = [
        tv.Showing(p.id, channel.id, start, end)
        for channel, p in instance.guide.values()
        for start, end in (combinations(range(p.start, p.end + 1), 2) if instance.partial else [(p.start, p.end)])
    ]
    pieces = [piece for piece in pieces if cpsched.check(lenient, tv.Solution([piece])).valid]

    def extend(chosen):
        yield tv.Solution(chosen)
        for piece in pieces:
            if not chosen or (piece.start >= chosen[-1].end and all(piece.key != s.key for s in chosen)):
                yield from extend([*chosen, piece])

    return _valid(instance, extend([]))


def exam_timetables(instance):
    names = [e.name for e in instance.exams]
    choices = product(range(1, len(instance.slots) + 1), repeat=len(names))
    return _valid(instance, (exam.Solution(zip(names, slots)) for slots in choices))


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
            [conference.Placement(session.id, room.id, [slot.id for slot in block[at : at + session.duration]], crowd)]
            for block in instance.blocks
            for at in range(len(block) - session.duration + 1)
            for room in instance.rooms
            for crowd in crowds
        ] + [[]] * instance.allow_unscheduled
        longer = (conference.Solution(plan + option) for plan in plans for option in options)
        plans = [list(solution.placements) for solution, _ in _valid(so_far, longer)]
    return _valid(instance, map(conference.Solution, plans))
